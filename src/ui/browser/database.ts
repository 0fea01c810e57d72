import type { DBSchema, IDBPDatabase, IDBPTransaction, StoreNames } from 'idb';
import { Emitter } from '../../core/emitter';
import { LOAD_FAILED } from '../lazy';

export type Use<Schema extends DBSchema> = <T>(action: (database: IDBPDatabase<Schema>) => Promise<T>) => Promise<T>;

/** Leads from one version to the next. It may wait for its own requests, and for nothing else. */
export type Upgrade<Schema extends DBSchema> = (
  database: IDBPDatabase<Schema>,
  transaction: IDBPTransaction<Schema, StoreNames<Schema>[], 'versionchange'>,
) => unknown;

/** The browser clears a site's data a part at a time, and refuses or clears what is stored meanwhile. */
export const CLEARING_MS = 1000;

/** The browser has taken away a database that this tab had open, as when the site's data is cleared. Gives its contents. */
export const storageCleared = new Emitter<string>();

/**
 * A database that is opened on first use. Its version is the number of its `upgrades`, of which the first creates it:
 * add one at the end, and never change those before. Whatever fails rejects with an `Error` written for the user.
 */
export function database<Schema extends DBSchema>(
  name: string,
  contents: string,
  upgrades: readonly Upgrade<Schema>[],
): Use<Schema> {
  let loading: Promise<Use<Schema>> | undefined;
  return async (action) => {
    // The first screen stores nothing, and so goes without this code.
    loading ??= import('./open-database').then(
      ({ openDatabase }) => openDatabase(name, contents, upgrades),
      () => Promise.reject(new Error(LOAD_FAILED)),
    );
    return (await loading)(action);
  };
}
