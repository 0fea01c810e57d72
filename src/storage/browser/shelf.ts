import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import type { Shelf, StoredDocument } from '../shelf';

const DATABASE = 'inkwire-documents';
const VERSION = 1;

interface Schema extends DBSchema {
  documents: { key: [kind: string, id: string]; value: StoredDocument; indexes: { kind: string } };
  opened: { key: string; value: string };
}
type Database = IDBPDatabase<Schema>;

const CAUSES: Readonly<Record<string, string>> = {
  QuotaExceededError: 'The browser’s storage is full. Delete what you do not need, or free some disk space.',
  VersionError: 'A newer Inkwire has changed the stored documents. Reload this page to update it.',
  OtherTab: 'An older Inkwire in another tab is holding the stored documents. Close that tab.',
};
const BLOCKED = 'The browser’s storage is blocked. Allow this site to store data.';

let opening: Promise<Database> | undefined;

function connect(): Promise<Database> {
  return new Promise((resolve, reject) => {
    const request = openDB<Schema>(DATABASE, VERSION, {
      upgrade(database) {
        database.createObjectStore('documents', { keyPath: ['kind', 'id'] }).createIndex('kind', 'kind');
        database.createObjectStore('opened');
      },
      blocked: () => reject(new DOMException('', 'OtherTab')),
      // Make way for a newer version in another tab.
      blocking() {
        opening = undefined;
        void request.then((database) => database.close());
      },
      terminated: () => (opening = undefined),
    });
    request.then(resolve, reject);
  });
}

async function use<T>(action: (database: Database) => Promise<T>): Promise<T> {
  try {
    return await action(await (opening ??= connect()));
  } catch (error) {
    // The next call starts afresh, in case the user has put it right.
    void opening?.then(
      (database) => database.close(),
      () => undefined,
    );
    opening = undefined;
    throw new Error(CAUSES[(error as Error).name] ?? BLOCKED, { cause: error });
  }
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
  list: (kind) => use((database) => database.getAllFromIndex('documents', 'kind', kind)),
  put: (document) => use((database) => put(database, document)),
  remove: (kind, id) => use((database) => database.delete('documents', [kind, id])),
  lastOpened: (kind) => use((database) => database.get('opened', kind)),
  setLastOpened: (kind, id) => use((database) => database.put('opened', id, kind)),
  // Not randomUUID, which a page served over plain HTTP lacks.
  newId: () => crypto.getRandomValues(new Uint32Array(3)).join('-'),
};
