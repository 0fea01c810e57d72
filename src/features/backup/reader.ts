import { accept, grouped, plural, refuse, type Parsed } from '../../core/bytes/parsed';
import { BACKUP_FORMAT, MAX_LINE_CHARACTERS, readEntry, type Entry } from './format';
import { readVersionedJson } from '../../core/storage/versioned-json';

const MAX_HEADER_CHARACTERS = 1000;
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

/** Gives each sound entry to `take`, holding one line at a time. Run it with no `take` first, to check the whole file. */
export async function readBackup(pieces: Pieces, take?: (entry: Entry) => Promise<void>): Promise<Parsed<number>> {
  let [number, entries, segmentsOwed] = [0, 0, 0];
  let state: 'header' | 'entries' | 'ended' = 'header';
  const damaged = (why: string): Parsed<never> => refuse(`Line ${grouped(number)} is damaged: ${why}.`);
  for await (const untrimmed of linesOf(pieces)) {
    number++;
    const line = untrimmed.trim();
    if (line === '') continue;
    if (state === 'ended') return damaged('it comes after the end of the backup');
    if (state === 'header') {
      const header = readVersionedJson(line.slice(0, MAX_HEADER_CHARACTERS), FORMAT);
      if (!header.ok) return header;
      state = 'entries';
      continue;
    }
    const read = readEntry(line);
    if (!read.ok) return damaged(read.message);
    const entry = read.value;
    if (entry.is === 'segment') {
      if (segmentsOwed-- === 0) return damaged('it does not belong to a capture');
    } else if (segmentsOwed > 0) return damaged(`the capture before it is missing ${plural(segmentsOwed, 'part')}`);
    if (entry.is === 'capture') segmentsOwed = entry.capture.segments;
    if (entry.is === 'end') {
      if (entry.entries !== entries) return damaged(`it counts ${entry.entries} entries, and the file has ${entries}`);
      state = 'ended';
    } else {
      entries++;
      await take?.(entry);
    }
  }
  if (state === 'header') return refuse('It is empty.');
  return state === 'ended' ? accept(entries) : refuse('It is cut off: its last line, the end mark, is missing.');
}
