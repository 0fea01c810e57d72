import { plural } from '../../../core/bytes/parsed';
import { captureName } from '../../../core/storage/capture-name';
import type { StoredCapture } from '../../../core/storage/stored-capture';
import { putSegment } from '../../../ui/browser/capture-store';
import { shelf } from '../../../ui/browser/shelf';
import { listCaptures } from '../../../ui/browser/stored-captures';
import { digest, NOUNS, type Entry, type EntryOf } from '../format';
import { addSetting, importedName, type Outcome } from '../settings';
import type { BackupStore } from '../store';
import { settingStore } from './store';

async function addDocument({ kind, id, name, text, open }: EntryOf<'document'>): Promise<Outcome> {
  const here = await shelf.list(kind);
  const [, stem = name, extension = ''] = /^(.+)(\.\w{3})$/.exec(name) ?? [];
  if (here.some((each) => each.text === text && (each.name === name || each.name.startsWith(`${stem} (imported`))))
    return 'present';
  let free = name;
  for (let count = 1; here.some((each) => each.name.toLowerCase() === free.toLowerCase()); count++)
    free = importedName(stem, count) + extension;
  // Fonts and logos go by their file names.
  const wanted = id === name.toLowerCase() ? free.toLowerCase() : id;
  const newId = here.some((each) => each.id === wanted) ? shelf.newId() : wanted;
  if ((await shelf.put({ kind, id: newId, name: free, text, updated: 0 })) === 'conflict')
    throw new Error(`Another tab is changing “${name}”.`);
  if (open && here.length === 0) await shelf.setLastOpened(kind, newId);
  return free === name ? 'new' : 'beside';
}

/** Adds a backup's entries to what is stored, and counts them. */
export class Importer {
  private readonly outcomes: { is: keyof typeof NOUNS; outcome: Outcome }[] = [];
  /** The capture whose segments come next. `held` of them are stored already. */
  private target: { capture: StoredCapture; held: number } | undefined;

  /** `incomplete` has the ids of the captures that have a gap in this file. */
  constructor(
    private readonly stores: readonly BackupStore[],
    private readonly incomplete: ReadonlySet<string>,
  ) {}

  get added(): boolean {
    return this.outcomes.some(({ outcome }) => outcome !== 'present');
  }

  get summary(): string {
    const count = (wanted: Outcome): number => this.outcomes.filter(({ outcome }) => outcome === wanted).length;
    const kinds = Object.entries(NOUNS).flatMap(([kind, noun]) => {
      const added = this.outcomes.filter(({ is, outcome }) => is === kind && outcome !== 'present').length;
      return added === 0 ? [] : plural(added, noun).replace('group of settingss', 'groups of settings');
    });
    return [
      this.added ? `Imported ${kinds.join(', ')}.` : 'Nothing was added.',
      count('present') > 0 ? `Already here: ${plural(count('present'), 'item')}.` : '',
      count('beside') > 0 ? `${plural(count('beside'), 'item')} differed from yours. Both are saved.` : '',
    ]
      .join(' ')
      .trim();
  }

  readonly take = async (entry: Entry): Promise<void> => {
    if (entry.is === 'segment') await this.addSegment(entry);
    else if (entry.is === 'setting')
      this.outcomes.push({ is: entry.is, outcome: addSetting(settingStore, entry.key, entry.text) });
    else if (entry.is === 'document')
      this.outcomes.push({
        is: entry.kind.startsWith('report.') ? 'report' : entry.is,
        outcome: await addDocument(entry),
      });
    else if (entry.is === 'capture') this.outcomes.push({ is: entry.is, outcome: await this.addCapture(entry) });
    else if (entry.is !== 'end')
      for (const store of this.stores.filter(({ is }) => is === entry.is))
        this.outcomes.push({ is: entry.is, outcome: await store.add(entry) });
  };

  /** A capture only ever grows at its end, so a shorter one here, as from an import that was stopped, is completed. */
  private async addCapture({ capture }: EntryOf<'capture'>): Promise<Outcome> {
    const all = await listCaptures();
    const marks = ({ name, notes }: StoredCapture): string =>
      JSON.stringify([name, notes.map(({ t, dir, nth, text }) => [t, dir, nth, text])]);
    const differs = all.some((each) => each.id === capture.id && marks(each) !== marks(capture));
    const heldOf = (wanted: string): number => all.find((each) => each.id === wanted)?.segments ?? 0;
    let id = differs ? `${capture.id}-${digest(marks(capture))}` : capture.id;
    let name = differs ? `${captureName(capture)} (imported)` : capture.name;
    if (heldOf(id) >= capture.segments) {
      this.target = undefined;
      return 'present';
    }
    // One with a gap is kept apart, so that a sound copy of the file can still bring the whole capture.
    const hasGap = this.incomplete.has(capture.id);
    if (hasGap) [id, name] = [`${id}-incomplete`, `${captureName(capture)} (incomplete)`];
    this.target = { capture: { ...capture, id, name, segments: 0, bytes: 0 }, held: heldOf(id) };
    if (hasGap && heldOf(id) > 0) return 'present';
    return differs ? 'beside' : 'new';
  }

  private async addSegment({ records, base64 }: EntryOf<'segment'>): Promise<void> {
    const { target } = this;
    if (!target) return;
    const text = atob(base64);
    const { segments, bytes } = target.capture;
    target.capture = { ...target.capture, segments: segments + 1, bytes: bytes + text.length };
    if (segments < target.held) return;
    const data = new Uint8Array(text.length).map((_, at) => text.charCodeAt(at));
    if ((await putSegment(target.capture, { version: 1, records, data })) === 'gone')
      throw new Error(`“${captureName(target.capture)}” was deleted meanwhile.`);
  }
}
