import { accept, grouped, plural, refuse, type Parsed } from '../../core/bytes/parsed';
import { readVersionedJson } from '../../core/storage/versioned-json';
import { CaptureParts } from './capture-parts';
import { BACKUP_FORMAT, MAX_LINE_CHARACTERS, NOUNS, readEntry, type Entry } from './format';

const MAX_HEADER_CHARACTERS = 1000;
const MAX_NAMED_FAULTS = 10;
/** An entry's kind and name are near the start of its line. */
const NAMING_CHARACTERS = 500;
const FORMAT = {
  ...BACKUP_FORMAT,
  oldestVersion: 1,
  noun: 'an Inkwire backup',
  foreign: 'It is not an Inkwire backup.',
};

type Pieces = AsyncIterable<string> | Iterable<string>;

/** A line that passes its limit is given as far as it was read, and is the last. */
async function* linesOf(pieces: Pieces): AsyncIterable<string> {
  let most = MAX_HEADER_CHARACTERS;
  let line = '';
  let afterReturn = false;
  for await (const piece of pieces) {
    // A line end that falls between two pieces is one line end.
    const text = afterReturn && piece.startsWith('\n') ? piece.slice(1) : piece;
    if (piece !== '') afterReturn = piece.endsWith('\r');
    for (const [index, part] of text.split(/\r\n?|\n/).entries()) {
      if (index > 0) {
        yield line;
        if (line.trim()) most = MAX_LINE_CHARACTERS;
        line = '';
      }
      line += part;
      if (line.length > most) {
        yield line;
        return;
      }
    }
  }
  yield line;
}

export interface BackupCheck {
  /** How many are sound. */
  readonly entries: number;
  /** What is damaged or missing, in sentences. */
  readonly faults: readonly string[];
  /** The ids of the captures that have a gap. */
  readonly incomplete: ReadonlySet<string>;
}

/** What a damaged line still shows of its entry. */
function traces(line: string): { is?: string; name?: string } {
  const start = line.slice(0, NAMING_CHARACTERS);
  return { is: /"is":\s*"(\w+)"/.exec(start)?.[1], name: /"(?:name|title|key)":\s*"([^"]{1,80})"/.exec(start)?.[1] };
}

/**
 * Gives each sound entry to `take`, holding one line at a time. Only a file that is no backup is refused: a damaged
 * line is named, and blocks nothing else. Run it with no `take` first, to learn which captures have gaps.
 */
export async function readBackup(
  pieces: Pieces,
  take: (entry: Entry) => unknown = () => undefined,
): Promise<Parsed<BackupCheck>> {
  let [number, entries, faultCount] = [0, 0, 0];
  let state: 'header' | 'entries' | 'ended' = 'header';
  const faults: string[] = [];
  const fault = (text: string): void => {
    if (++faultCount <= MAX_NAMED_FAULTS) faults.push(text);
  };
  const parts = new CaptureParts(take, fault);
  for await (const untrimmed of linesOf(pieces)) {
    number++;
    const line = untrimmed.trim();
    if (line === '') continue;
    if (state === 'ended') {
      fault(`Line ${grouped(number)} and what follows were left out: they come after the end of the backup.`);
      break;
    }
    if (state === 'header') {
      const header = readVersionedJson(line.slice(0, MAX_HEADER_CHARACTERS), FORMAT);
      if (!header.ok) return header;
      state = 'entries';
      continue;
    }
    const read = readEntry(line);
    if (!read.ok) {
      const { is, name } = traces(line);
      const noun = Object.entries(NOUNS).find(([kind]) => kind === is)?.[1];
      if (noun) await parts.end();
      const item = noun ? `the ${noun}${name ? ` “${name}”` : ''}` : await parts.markGap();
      fault(`Line ${grouped(number)}${item ? `, ${item},` : ''} is damaged, and was left out: ${read.message}.`);
      continue;
    }
    const entry = read.value;
    if (entry.is === 'segment') await parts.add(entry, number);
    else await parts.end();
    if (entry.is === 'end') {
      if (entry.entries !== entries && faultCount === 0)
        fault(`Lines are missing or added: the backup was made with ${entry.entries} entries, and has ${entries}.`);
      state = 'ended';
      continue;
    }
    entries++;
    if (entry.is === 'capture') parts.start(entry.capture);
    if (entry.is !== 'segment') await take(entry);
  }
  if (state === 'header') return refuse('It is empty.');
  await parts.end();
  if (faultCount > MAX_NAMED_FAULTS) faults.push(`And ${plural(faultCount - MAX_NAMED_FAULTS, 'more fault')}.`);
  if (state !== 'ended') faults.push('The file may be cut off: its last line, the end mark, is missing.');
  return accept({ entries, faults, incomplete: parts.incomplete });
}
