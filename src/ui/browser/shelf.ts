import type { DBSchema, IDBPDatabase } from 'idb';
import * as v from 'valibot';
import { salvage } from '../../core/storage/salvage';
import type { Shelf, StoredDocument } from '../../core/storage/shelf';
import { database, storageCleared } from './database';
import { readEach } from './read-each';

interface Schema extends DBSchema {
  documents: { key: [kind: string, id: string]; value: StoredDocument; indexes: { kind: string } };
  opened: { key: string; value: string };
}
type Database = IDBPDatabase<Schema>;

const use = database<Schema>('inkwire-documents', 'documents', [
  (created) => {
    created.createObjectStore('documents', { keyPath: ['kind', 'id'] }).createIndex('kind', 'kind');
    created.createObjectStore('opened');
  },
]);

const documentSchema = v.object({
  kind: v.string(),
  id: v.string(),
  name: v.string(),
  text: v.string(),
  updated: v.number(),
});

/** One whose text is damaged is listed with none, so that it can be named and deleted. */
async function list(wanted?: string): Promise<StoredDocument[]> {
  // A list comes after every string, in the order of keys.
  const range = wanted === undefined ? undefined : IDBKeyRange.bound([wanted], [wanted, []]);
  return (await readEach(use, 'documents', range)).map(([[kind, id], stored]) => {
    const { value, damage } = salvage(documentSchema, { kind, id, name: id, text: '', updated: 1 }, stored);
    return { ...value, damage };
  });
}

export function whenShelfCleared(storeAgain: () => Promise<void>): void {
  storageCleared.listen((contents) => void (contents === 'documents' && storeAgain()));
}

async function put(database: Database, document: StoredDocument): Promise<number | 'conflict'> {
  // One transaction, so that no other tab can write between the check and the write.
  const { store, done } = database.transaction('documents', 'readwrite');
  const write = async (): Promise<number | 'conflict'> => {
    const old = await store.get([document.kind, document.id]);
    if (old?.text === document.text && old.name === document.name) return old.updated;
    if (old && old.updated !== document.updated) return 'conflict';
    const updated = Math.max(Date.now(), document.updated + 1);
    await store.put({ ...document, updated });
    return updated;
  };
  const [result] = await Promise.all([write(), done]);
  return result;
}

export const shelf: Shelf = {
  list,
  async put(document) {
    // A task of its own, so that the frame which shows a keystroke comes first.
    await new Promise((resolve) => setTimeout(resolve));
    return use((database) => put(database, document));
  },
  remove: (kind, id) => use((database) => database.delete('documents', [kind, id])),
  lastOpened: (kind) => use((database) => database.get('opened', kind)),
  setLastOpened: (kind, id) => use((database) => database.put('opened', id, kind)),
  // Not randomUUID, which a page served over plain HTTP lacks.
  newId: () => crypto.getRandomValues(new Uint32Array(3)).join('-'),
};
