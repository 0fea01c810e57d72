import type { Values } from '../../core/protocol/command';
import type { Device } from '../../core/protocol/device';
import { EchoFilter } from '../../core/protocol/echo-filter';
import type { Frame } from '../../core/protocol/frame';
import type { CaptureRecord } from '../../core/capture/record';
import type { CaptureSource, Note } from '../../core/capture/source';

/** A record, with the frames that begin in it and the notes on their rows. */
export interface Annotated {
  readonly record: CaptureRecord;
  readonly frames: Frame[];
  readonly notes: Note[];
}

/** Records are held back this long for their frames to end. A longer frame goes with the oldest that is left. */
const HELD_RECORDS = 8000;

const sideOf = (record: CaptureRecord): Note['dir'] => ('event' in record ? 'event' : record.dir);

/** A file's notes are known only once it has been read to its end. */
async function notesOf(source: CaptureSource): Promise<Note[]> {
  const batches = source.batches()[Symbol.asyncIterator]();
  while (!(await batches.next()).done);
  return source.notes.toSorted((a, b) => a.t - b.t || a.nth - b.nth);
}

/** The record in which a frame began: of those with its time, the first that has bytes left over. */
function homeOf(frame: Frame, held: readonly Annotated[]): Annotated | undefined {
  let home: Annotated | undefined;
  for (let at = held.length - 1; at >= 0; at--) {
    const entry = held[at];
    if (!entry || 'event' in entry.record || entry.record.dir !== frame.dir) continue;
    const taken = entry.frames.length > 0 && entry.frames.length >= entry.record.bytes.length;
    if (home && home.record.t <= frame.t && (entry.record.t < home.record.t || taken)) break;
    home = entry;
    if (entry.frames.length > 0 && entry.record.t <= frame.t && !taken) break;
  }
  return home ?? held[0];
}

/** Every record in order, a batch at a time, with what it means. */
export async function* annotate(source: CaptureSource, device: Device, settings: Values): AsyncIterable<Annotated[]> {
  const notes = await notesOf(source);
  const waiting = Object.fromEntries(
    ['tx', 'rx', 'event'].map((side) => [side, notes.filter(({ dir }) => dir === side).reverse()]),
  );
  const held: Annotated[] = [];
  const place = (frame: Frame): void => void homeOf(frame, held)?.frames.push(frame);
  const dissector = device.createDissector({ frame: place, terminal: () => undefined }, () => settings);
  const output = { record: (record: CaptureRecord) => dissector.push(record), echo: place };
  const echoes = new EchoFilter(
    device,
    () => settings,
    () => dissector.state,
    output,
  );
  for await (const batch of source.batches()) {
    for (const record of batch) {
      const entry: Annotated = { record, frames: [], notes: [] };
      const due = waiting[sideOf(record)] ?? [];
      while ((due.at(-1)?.t ?? Infinity) <= record.t) entry.notes.push(...due.splice(-1));
      held.push(entry);
      echoes.push(record);
    }
    if (held.length > HELD_RECORDS) yield held.splice(0, held.length - HELD_RECORDS);
  }
  echoes.release();
  [...dissector.unfinished(), ...echoes.unfinished()].forEach(place);
  held.at(-1)?.notes.push(...Object.values(waiting).flat());
  yield held;
}

export function meaningOf({ summary, checksum }: Frame): string {
  return checksum?.ok === false ? `${summary} (${checksum.verdict})` : summary;
}
