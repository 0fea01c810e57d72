import * as v from 'valibot';
import { accept, refuse, type Parsed } from '../../core/bytes/parsed';
import { storedCaptureSchema } from '../../core/storage/stored-capture';

/** Version 1 is the same, but its readers refuse a capture with an event that they do not know. */
export const BACKUP_FORMAT = { format: 'inkwire-backup', version: 2 };
export const MAX_BACKUP_BYTES = 2_000_000_000;
/** The longest line is a journal of 100,000 labels, which takes a fraction of this. */
export const MAX_LINE_CHARACTERS = 100_000_000;
export const SETTING_PREFIX = 'inkwire.';

/** What the user calls each kind of item. */
export const NOUNS = {
  setting: 'group of settings',
  document: 'document',
  report: 'service report',
  journal: 'run journal',
  capture: 'capture',
};

const text = v.string();
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const packedRecords = v.array(
  v.union([
    v.object({ t: v.number(), dir: v.picklist(['tx', 'rx']), bytes: count }),
    v.object({ t: v.number(), event: text }),
  ]),
);

const entrySchema = v.variant('is', [
  v.object({ is: v.literal('setting'), key: v.pipe(text, v.startsWith(SETTING_PREFIX)), text }),
  v.object({ is: v.literal('document'), kind: text, id: text, name: text, text, open: v.boolean() }),
  v.object({
    is: v.literal('journal'),
    summary: v.object({ id: text, title: text, started: text, emulated: v.boolean() }),
    // Carried as they are stored. They have a version of their own, and are checked when the run is opened.
    header: v.looseObject({}),
    records: v.array(v.unknown()),
  }),
  v.object({ is: v.literal('capture'), capture: storedCaptureSchema }),
  /** As many of these follow a capture as it has segments. */
  v.object({ is: v.literal('segment'), records: text, base64: v.pipe(text, v.regex(/^[A-Za-z0-9+/]*={0,2}$/)) }),
  v.object({ is: v.literal('end'), entries: count }),
]);

export type Entry = v.InferOutput<typeof entrySchema>;
export type EntryOf<Is extends Entry['is']> = Extract<Entry, { is: Is }>;

/** FNV-1a over UTF-16 units, in 8 hex digits. It finds accidents, and is no defence against forgery. */
export function digest(content: string): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < content.length; at++) hash = Math.imul(hash ^ content.charCodeAt(at), 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

function entryLine(entry: Entry): string {
  const json = JSON.stringify(entry);
  return `["${digest(json)}",${json}]\n`;
}

/** The file, a line at a time. */
export async function* writeBackup(entries: AsyncIterable<Entry>, made: string): AsyncIterable<string> {
  yield `${JSON.stringify({ ...BACKUP_FORMAT, made })}\n`;
  let written = 0;
  for await (const entry of entries) {
    written++;
    yield entryLine(entry);
  }
  yield entryLine({ is: 'end', entries: written });
}

function isWhole({ records, base64 }: EntryOf<'segment'>): boolean {
  const packed = v.parse(packedRecords, JSON.parse(records));
  const bytes = (base64.length / 4) * 3 - (base64.endsWith('==') ? 2 : Number(base64.endsWith('=')));
  return bytes === packed.reduce((sum, record) => sum + ('bytes' in record ? record.bytes : 0), 0);
}

function parseLine(line: string): [sum: string, content: unknown] | undefined {
  try {
    return v.parse(v.strictTuple([text, v.unknown()]), JSON.parse(line));
  } catch {
    return undefined;
  }
}

export function readEntry(line: string): Parsed<Entry> {
  const [sum, content] = parseLine(line) ?? [];
  if (sum === undefined) return refuse('it is cut off, or is not an entry');
  try {
    // Of the entry as we write it, so that the spaces and escapes of another JSON program do no harm.
    if (sum !== digest(JSON.stringify(content))) return refuse('its checksum does not match');
    const result = v.safeParse(entrySchema, content);
    if (!result.success) return refuse(`its “${v.getDotPath(result.issues[0]) ?? 'entry'}” is not valid`);
    const entry = result.output;
    return entry.is !== 'segment' || isWhole(entry) ? accept(entry) : refuse('its bytes do not match its records');
  } catch {
    return refuse('its content cannot be read');
  }
}
