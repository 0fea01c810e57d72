import type { DBSchema, StoreKey, StoreNames } from 'idb';
import type { Use } from './database';

/** A store's keys with their unchecked values. One that the browser cannot read is undefined, and spoils no other. */
export async function readEach<Schema extends DBSchema, Name extends StoreNames<Schema>>(
  use: Use<Schema>,
  name: Name,
  range?: IDBKeyRange,
): Promise<[key: StoreKey<Schema, Name>, value: unknown][]> {
  const [keys, values] = await use(async (database) => {
    const { store, done } = database.transaction(name);
    const [keys, values] = await Promise.all([store.getAllKeys(range), store.getAll(range), done]);
    return [keys, values] as const;
  }).catch(async () => {
    const keys = await use((database) => database.getAllKeys(name, range));
    const reads = keys.map((key) => use((database) => database.get(name, key)).catch(() => undefined));
    return [keys, await Promise.all(reads)] as const;
  });
  return keys.map((key, index) => [key, values[index]]);
}
