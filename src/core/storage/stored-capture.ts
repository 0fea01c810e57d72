import * as v from 'valibot';
import { eventSchema } from '../capture/event-schema';
import type { CaptureRecord } from '../capture/record';
import { unpackSegment, type Segment } from '../capture/segment';

const text = v.string();
const count = v.pipe(v.number(), v.integer(), v.minValue(0));
const time = v.pipe(v.number(), v.finite());
const note = v.object({ t: time, dir: v.picklist(['tx', 'rx', 'event']), nth: count, text });

export const storedCaptureSchema = v.object({
  version: v.literal(1),
  id: text,
  /** Empty until the user gives one. */
  name: text,
  device: text,
  started: text,
  emulated: v.boolean(),
  segments: count,
  bytes: count,
  durationMs: time,
  notes: v.pipe(v.array(note), v.readonly()),
});

export type StoredCapture = v.InferOutput<typeof storedCaptureSchema>;

/** An event from a later version is kept as it is, as in a file. */
function checked(record: CaptureRecord): CaptureRecord | undefined {
  const { t, dir, event } = record as { t?: unknown; dir?: unknown; event?: unknown };
  if (typeof t !== 'number') return undefined;
  if (!('event' in record)) return dir === 'tx' || dir === 'rx' ? record : undefined;
  if (typeof event !== 'string') return undefined;
  const isOther = v.is(v.object({ event: v.literal('other'), name: text, line: v.object({}) }), record);
  return isOther || v.is(eventSchema, record) ? record : { t, event: 'other', name: event, line: record };
}

/** Undefined if the segment is damaged, or is none. */
export function readSegment(stored: unknown): CaptureRecord[] | undefined {
  const segment = stored as Segment;
  try {
    const records: CaptureRecord[] = [];
    let size = 0;
    for (const unpacked of unpackSegment(segment)) {
      const record = checked(unpacked);
      if (!record) return undefined;
      records.push(record);
      if (!('event' in record)) size += record.bytes.length;
    }
    return size === segment.data.length ? records : undefined;
  } catch {
    return undefined;
  }
}
