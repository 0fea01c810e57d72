import * as v from 'valibot';
import { accept, grouped, plural, refuse, type Parsed } from '../bytes/parsed';
import { bytesOfHex, DataLineReader } from './data-line';
import { eventSchema } from './event-schema';
import { CAPTURE_FORMAT } from './json-lines';
import type { CaptureRecord } from './record';
import type { CaptureHeader, CaptureSource, Note } from './source';

const BATCH_LINES = 1000;

const noteSchema = v.object({
  event: v.literal('note'),
  text: v.string(),
  row: v.object({ t: v.number(), dir: v.picklist(['tx', 'rx', 'event']), nth: v.number() }),
});
const headerSchema = v.object({
  format: v.literal(CAPTURE_FORMAT),
  version: v.number(),
  device: v.string(),
  started: v.optional(v.string(), ''),
});

function parseLine(line: string): Record<string, unknown> | undefined {
  try {
    const json: unknown = JSON.parse(line);
    return typeof json === 'object' && json !== null ? (json as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

function readHex(written: string): Uint8Array | undefined {
  const hex = written.includes(' ') ? written.replaceAll(' ', '') : written;
  return hex.length % 2 === 1 || /[^0-9a-f]/i.test(hex) ? undefined : bytesOfHex(hex, 0, hex.length);
}

function toRecord(line: Record<string, unknown>): CaptureRecord | undefined {
  const { t, dir, hex, event, wireMs, manual } = line;
  if (typeof t !== 'number' || !Number.isFinite(t)) return undefined;
  if (hex !== undefined && (dir === 'tx' || dir === 'rx')) {
    const bytes = typeof hex === 'string' ? readHex(hex) : undefined;
    return (
      bytes && { t, dir, bytes, ...(typeof wireMs === 'number' && { wireMs }), ...(manual === true && { manual }) }
    );
  }
  if (typeof event !== 'string') return undefined;
  // An event from a later version, or another program, is kept as it is.
  return v.is(eventSchema, line) ? { ...line, t } : { t, event: 'other', name: event, line };
}

/** Goes through a file's lines, and sorts them into records, notes and faults. */
class LineSorter {
  readonly notes: Note[] = [];
  private readonly reader: DataLineReader;
  private readonly ends = /\r\n?|\n|$/g;
  /** Of the line that was read last. */
  private number = 0;
  private readonly bad = { count: 0, first: 0 };
  private cutLine = 0;

  constructor(private readonly text: string) {
    this.reader = new DataLineReader(text);
  }

  get done(): boolean {
    return this.reader.at >= this.text.length;
  }

  get remarks(): string[] {
    const { bad, cutLine } = this;
    return [
      cutLine > 0 && `The file is cut off in line ${grouped(cutLine)}. It is shown up to the cut.`,
      bad.count > 0 &&
        `${plural(bad.count, 'line')} could not be read. The first is line ${grouped(bad.first)}. The rest is shown.`,
    ].filter((remark) => remark !== false);
  }

  /** The first line that is not blank. */
  readHeader(): Record<string, unknown> | undefined {
    let line = '';
    while (line.trim() === '' && !this.done) line = this.nextLine();
    return parseLine(line);
  }

  readBatch(): CaptureRecord[] {
    const records: CaptureRecord[] = [];
    while (records.length < BATCH_LINES && !this.done) {
      const data = this.reader.read();
      if (data) this.number++;
      const record = data ?? this.sort(this.nextLine());
      if (record) records.push(record);
    }
    return records;
  }

  private nextLine(): string {
    const { text, reader, ends } = this;
    ends.lastIndex = reader.at;
    const line = text.slice(reader.at, ends.exec(text)?.index);
    reader.at = ends.lastIndex;
    this.number++;
    return line;
  }

  private sort(line: string): CaptureRecord | undefined {
    if (line.trim() === '') return undefined;
    const json = parseLine(line);
    const record = json && toRecord(json);
    if (json?.event === 'note' && v.is(noteSchema, json)) this.notes.push({ ...json.row, text: json.text });
    else if (record) return record;
    else if (!json && this.done && this.text.endsWith(line)) this.cutLine = this.number;
    else if (this.bad.count++ === 0) this.bad.first = this.number;
    return undefined;
  }
}

export function looksLikeJsonLines(text: string): boolean {
  return /^\s*\{\s*"/.test(text.slice(0, 1000));
}

/** Checks the header at once; the records are read as they are asked for. A bad line is passed over, and named. */
export function readJsonLines(name: string, text: string): Parsed<CaptureSource> {
  const head = v.safeParse(headerSchema, new LineSorter(text).readHeader());
  if (!head.success)
    return refuse(
      `Its first line is not the header of a capture, with the format “${CAPTURE_FORMAT}”, a version and a device.`,
    );
  const { version, device, started } = head.output;
  if (version !== 1) return refuse(`It is in version ${version} of the format, and this Inkwire reads version 1.`);
  const header: CaptureHeader = { device, started };
  const source = {
    name,
    header,
    remarks: [] as string[],
    notes: [] as Note[],
    async *batches() {
      const lines = new LineSorter(text);
      lines.readHeader();
      let records = lines.readBatch();
      for (; !lines.done; records = lines.readBatch()) yield await Promise.resolve(records);
      Object.assign(source, { notes: lines.notes, remarks: lines.remarks });
      yield records;
    },
  };
  return accept(source);
}
