import { openDB, type DBSchema, type IDBPDatabase } from 'idb';
import { CLEARING_MS, storageCleared, type Upgrade, type Use } from './database';

/** An opening that waits behind another tab's gets no event to say so. */
const MAX_OPENING_MS = 15_000;
function explain(error: unknown, contents: string): string {
  switch ((error as Error).name) {
    case 'QuotaExceededError':
      return 'The browser’s storage is full. Delete what you do not need, or free some disk space.';
    case 'VersionError':
      return `A newer Inkwire has changed the stored ${contents}. Reload this page to update it.`;
    case 'ConstraintError':
      return `Another tab has written to the same ${contents}. Reload this page.`;
    case 'OtherTab':
      return `An older Inkwire in another tab is using the stored ${contents}. Close that tab.`;
    case 'TimeoutError':
      return `The stored ${contents} do not open. Close Inkwire’s other tabs.`;
    case 'Upgrade':
      return `The stored ${contents} could not be updated for this Inkwire, and are unchanged. Free some disk space.`;
    default:
      return 'The browser’s storage is blocked or damaged. Allow this site to store data.';
  }
}

/** Keeps one connection, which it opens and upgrades when it is needed. */
export function openDatabase<Schema extends DBSchema>(
  name: string,
  contents: string,
  upgrades: readonly Upgrade<Schema>[],
): Use<Schema> {
  /** While another tab is in the way, it stays rejected. The opening goes on, and replaces it when it ends. */
  let opening: Promise<IDBPDatabase<Schema>> | undefined;
  let clearing: Promise<void> | undefined;

  const connect = (): Promise<IDBPDatabase<Schema>> =>
    new Promise((resolve, reject) => {
      const fail = (cause: string): void => reject(new DOMException('', cause));
      const request = openDB<Schema>(name, upgrades.length, {
        upgrade(opened, from, _to, transaction) {
          clearTimeout(timer);
          const run = async (): Promise<void> => {
            for (const step of upgrades.slice(from)) await step(opened, transaction);
          };
          transaction.done.catch(() => undefined);
          run()
            .catch(() => {
              if (from > 0) fail('Upgrade');
              transaction.abort();
            })
            // A request that failed has aborted it already.
            .catch(() => undefined);
        },
        blocked: () => fail('OtherTab'),
        // Makes way for a newer version in another tab, or for a deletion.
        blocking(_from, to, { target }) {
          (target as IDBDatabase).close();
          opening = undefined;
          if (to === null) storageCleared.emit(contents);
        },
        terminated() {
          clearing = new Promise((done) => setTimeout(done, CLEARING_MS));
          opening = undefined;
          storageCleared.emit(contents);
        },
      });
      const timer = setTimeout(() => fail('TimeoutError'), MAX_OPENING_MS);
      const end = (next: typeof opening): void => {
        clearTimeout(timer);
        opening = next;
      };
      request.then(
        () => end(request),
        () => end(undefined),
      );
      request.then(resolve, reject);
    });

  return async (action) => {
    await clearing;
    try {
      return await action(await (opening ??= connect()));
    } catch (error) {
      // The connection is closed, or the browser refused at once to open one. The next call starts afresh.
      if (['InvalidStateError', 'SecurityError'].includes((error as Error).name)) opening = undefined;
      throw new Error(explain(error, contents), { cause: error });
    }
  };
}
