import type { Entry } from './format';
import type { Outcome } from './settings';

/** Something that a device keeps in a database of its own. The backup's format has one kind of entry for it. */
export interface BackupStore {
  readonly is: Entry['is'];
  /** One that cannot be read is named to `leftOut`, in a sentence, and the rest follow. */
  entries(leftOut: (what: string) => void): AsyncIterable<Entry>;
  /** Adds one of its entries, and never overwrites. */
  add(entry: Entry): Promise<Outcome>;
}
