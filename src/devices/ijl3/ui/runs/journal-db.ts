import type { DBSchema, IDBPDatabase } from 'idb';
import * as v from 'valibot';
import { salvage } from '../../../../core/storage/salvage';
import { database } from '../../../../ui/browser/database';
import { readEach } from '../../../../ui/browser/read-each';
import { Journal, type JournalStore } from '../../tasks/run/journal';
import { readJournal, type JournalHeader, type JournalRecord } from '../../tasks/run/journal-format';

const STORES = ['runs', 'headers', 'records'] as const;
const STRICT = { durability: 'strict' } as const;

/** Kept apart from the header, which may hold 100,000 labels. */
const summarySchema = v.object({
  id: v.string(),
  title: v.string(),
  started: v.pipe(v.string(), v.isoTimestamp()),
  emulated: v.boolean(),
});
export type RunSummary = Readonly<v.InferOutput<typeof summarySchema>>;

interface Schema extends DBSchema {
  runs: { key: string; value: RunSummary };
  headers: { key: string; value: unknown };
  records: { key: [id: string, index: number]; value: unknown };
}

const open = database<Schema>('inkwire-journals', 'journals', [
  (created) => STORES.forEach((name) => created.createObjectStore(name)),
]);

function use<T>(action: (database: IDBPDatabase<Schema>) => Promise<T>): Promise<T> {
  return open(action).catch((error: unknown) => {
    throw new Error(`The journal cannot be saved. ${(error as Error).message}`, { cause: error });
  });
}

const recordsOf = (id: string, from = 0): IDBKeyRange => IDBKeyRange.bound([id, from], [id, Infinity]);

class RecordLog implements JournalStore {
  /** What a failed write leaves goes first in the next, so that the stored records never have a gap. */
  private written: number;
  private writing: Promise<void> = Promise.resolve();
  private mayBeGone = false;

  /** It keeps all of the journal, to store it again if the site's data is cleared. */
  constructor(
    private readonly summary: RunSummary,
    private readonly header: unknown,
    private readonly records: unknown[],
  ) {
    this.written = records.length;
  }

  get isBehind(): boolean {
    return this.mayBeGone || this.written < this.records.length;
  }

  append(record: JournalRecord): Promise<void> {
    this.records.push(record);
    return this.flush();
  }

  flush(): Promise<void> {
    const write = (): Promise<void> => this.write();
    return (this.writing = this.writing.then(write, write));
  }

  storeAgain(): Promise<void> {
    this.mayBeGone = true;
    return this.flush();
  }

  /** Whether another tab has added to the journal, or deleted it. */
  isStale(): Promise<boolean> {
    const { id } = this.summary;
    return use(
      async (database) =>
        (!this.mayBeGone && (await database.getKey('runs', id)) === undefined) ||
        (await database.getKey('records', recordsOf(id, this.written))) !== undefined,
    );
  }

  private async write(): Promise<void> {
    if (!this.isBehind) return;
    const { summary, header, records, written } = this;
    const [{ id }, batch] = [summary, records.slice(written)];
    const store = async (database: IDBPDatabase<Schema>): Promise<void> => {
      const change = database.transaction(STORES, 'readwrite', STRICT);
      const log = change.objectStore('records');
      const putBack = async (): Promise<void> => {
        const [run, last] = await Promise.all([change.objectStore('runs').getKey(id), log.getKey([id, written - 1])]);
        if (run !== undefined && (written === 0 || last)) return;
        await Promise.all([
          change.objectStore('runs').put(summary, id),
          change.objectStore('headers').put(header, id),
          ...records.slice(0, written).map((record, at) => log.put(record, [id, at])),
        ]);
      };
      await Promise.all([putBack(), ...batch.map((record, at) => log.add(record, [id, written + at])), change.done]);
    };
    await use(store);
    this.written += batch.length;
    this.mayBeGone = false;
  }
}

export interface StoredRun {
  readonly summary: RunSummary;
  readonly journal: Journal;
  readonly log: RecordLog;
}

/** The newest first. */
export async function listRuns(): Promise<RunSummary[]> {
  const runs = (await readEach(use, 'runs')).map(([id, stored]) => {
    const blank = { id, title: 'Damaged run', started: new Date(0).toISOString(), emulated: false };
    return salvage(summarySchema, blank, stored).value;
  });
  return runs.sort((one, other) => other.started.localeCompare(one.started));
}

/** Stores a whole run under an id that is not in use. */
export async function restoreRun(summary: RunSummary, header: unknown, records: readonly unknown[]): Promise<void> {
  const { id } = summary;
  await use((database) => {
    const change = database.transaction(STORES, 'readwrite', STRICT);
    return Promise.all([
      change.objectStore('runs').add(summary, id),
      change.objectStore('headers').add(header, id),
      ...records.map((record, at) => change.objectStore('records').add(record, [id, at])),
      change.done,
    ]);
  });
}

/** Unchecked. The header is undefined if there is no such run. */
export function storedJournal(id: string): Promise<[header: unknown, records: unknown[]]> {
  return use((database) => Promise.all([database.get('headers', id), database.getAll('records', recordsOf(id))]));
}

export async function createRun(header: JournalHeader, title: string, emulated: boolean): Promise<StoredRun> {
  const id = crypto.getRandomValues(new Uint32Array(3)).join('-');
  const summary = { id, title, started: header.started, emulated };
  await restoreRun(summary, header, []);
  const log = new RecordLog(summary, header, []);
  return { summary, log, journal: new Journal(header, [], log) };
}

export async function loadRun(summary: RunSummary): Promise<StoredRun> {
  const { id } = summary;
  const [header, records] = await storedJournal(id);
  if (header === undefined) throw new Error('This run has been deleted, in another tab or with the site’s data.');
  const read = readJournal(header, records);
  if (!read.ok) throw new Error(read.message);
  const log = new RecordLog(summary, header, records);
  return { summary, log, journal: new Journal(read.value.header, read.value.records, log) };
}

export async function deleteRun(id: string): Promise<void> {
  await use((database) => {
    const change = database.transaction(STORES, 'readwrite');
    return Promise.all([
      ...STORES.map((name) => change.objectStore(name).delete(name === 'records' ? recordsOf(id) : id)),
      change.done,
    ]);
  });
}
