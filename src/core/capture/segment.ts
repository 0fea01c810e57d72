import type { CaptureRecord, DataRecord, EventRecord } from './record';

/** Some records as they are stored: the bytes of all of them end to end, and the rest as JSON. */
export interface Segment {
  readonly version: 1;
  readonly records: string;
  readonly data: Uint8Array<ArrayBuffer>;
}

type Packed = EventRecord | (Omit<DataRecord, 'bytes'> & { bytes: number });

export function packSegment(records: readonly CaptureRecord[]): Segment {
  const data = new Uint8Array(records.reduce((sum, record) => sum + ('event' in record ? 0 : record.bytes.length), 0));
  let at = 0;
  const packed = records.map((record): Packed => {
    if ('event' in record) return record;
    data.set(record.bytes, at);
    at += record.bytes.length;
    return { ...record, bytes: record.bytes.length };
  });
  return { version: 1, records: JSON.stringify(packed), data };
}

export function unpackSegment({ records, data }: Segment): CaptureRecord[] {
  let at = 0;
  return (JSON.parse(records) as Packed[]).map((record) =>
    'event' in record ? record : { ...record, bytes: data.subarray(at, (at += record.bytes)) },
  );
}

/** A row that stands where stored records are gone. */
export function lostPart(t: number): EventRecord {
  const name = 'Part of the capture was lost here';
  return { t, event: 'other', name, line: { t, event: name } };
}
