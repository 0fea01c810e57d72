import { digest, type Entry, type EntryOf } from '../../../../features/backup/format';
import type { Outcome } from '../../../../features/backup/settings';
import type { BackupStore } from '../../../../features/backup/store';
import { listRuns, restoreRun, storedJournal } from './journal-db';

const same = (one: unknown, other: unknown): boolean => JSON.stringify(one) === JSON.stringify(other);

async function addJournal({ summary, header, records }: EntryOf<'journal'>): Promise<Outcome> {
  const id = `${summary.id}-${digest(JSON.stringify([header, records]))}`;
  for (const place of [summary, { ...summary, id, title: `${summary.title} (imported)` }]) {
    const [headerHere, recordsHere] = await storedJournal(place.id);
    if (headerHere === undefined) {
      await restoreRun(place, header, records);
      return place === summary ? 'new' : 'beside';
    }
    // An earlier state of a run is left out: resuming it would print labels twice.
    if (same(records, recordsHere.slice(0, records.length))) break;
  }
  return 'present';
}

async function* entries(leftOut: (what: string) => void): AsyncIterable<Entry> {
  for (const summary of await listRuns()) {
    const [header, records] = await storedJournal(summary.id).catch((): [unknown, unknown[]] => [undefined, []]);
    if (typeof header === 'object' && header) yield { is: 'journal', summary, header: { ...header }, records };
    else leftOut(`The run journal “${summary.title}” is damaged, and was left out.`);
  }
}

export const stores: BackupStore[] = [{ is: 'journal', entries, add: addJournal }];
