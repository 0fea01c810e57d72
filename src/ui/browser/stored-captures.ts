import { plural } from '../../core/bytes/parsed';
import type { CaptureRecord } from '../../core/capture/record';
import { lostPart } from '../../core/capture/segment';
import type { CaptureSource } from '../../core/capture/source';
import { captureName } from '../../core/storage/capture-name';
import { salvage } from '../../core/storage/salvage';
import { readSegment, storedCaptureSchema, type StoredCapture } from '../../core/storage/stored-capture';
import { lockName, useCaptures as use } from './capture-store';
import { readEach } from './read-each';

const SEGMENTS_A_READ = 16;
const BLANK = {
  version: 1,
  name: 'Damaged capture',
  device: 'unknown',
  emulated: false,
  bytes: 0,
  durationMs: 0,
  notes: [],
} as const;

const range = (id: string, from: number, to: number): IDBKeyRange =>
  IDBKeyRange.bound([id, from], [id, to], false, true);

export interface ListedCapture extends StoredCapture {
  /** What is wrong with its name, notes and the like. Its records may still be whole. */
  readonly damage?: string;
}

async function listed([id, stored]: [string, unknown]): Promise<ListedCapture> {
  const blank = { ...BLANK, id, started: new Date(0).toISOString(), segments: 0 };
  const { value, damage } = salvage(storedCaptureSchema, blank, stored);
  if (damage === undefined) return value;
  return { ...value, damage, segments: await use((db) => db.count('segments', range(id, 0, Infinity))) };
}

/** The newest first. */
export async function listCaptures(): Promise<ListedCapture[]> {
  const captures = await Promise.all((await readEach(use, 'captures')).map(listed));
  return captures.sort((a, b) => b.started.localeCompare(a.started));
}

export async function isBeingRecorded(id: string): Promise<boolean> {
  return (
    'locks' in navigator && ((await navigator.locks.query()).held?.some(({ name }) => name === lockName(id)) ?? false)
  );
}

export async function deleteCapture(id: string): Promise<void> {
  if (await isBeingRecorded(id)) throw new Error('Another tab is recording to that capture. Close that tab first.');
  await use(async (db) => {
    const transaction = db.transaction(['captures', 'segments'], 'readwrite');
    await Promise.all([
      transaction.objectStore('captures').delete(id),
      transaction.objectStore('segments').delete(range(id, 0, Infinity)),
      transaction.done,
    ]);
  });
}

/**
 * A batch for each segment, and it never fails. A row marks each place where segments cannot be read, and in the end
 * `remarks` says so once.
 */
export async function* storedBatches(id: string, segments: number, remarks: string[]): AsyncIterable<CaptureRecord[]> {
  let cause = 'They are damaged, or were deleted in another tab or with the site’s data.';
  let [t, lost, lastLost] = [0, 0, -2];
  for (let from = 0; from < segments; from += SEGMENTS_A_READ) {
    const to = Math.min(segments, from + SEGMENTS_A_READ);
    const read = await readEach(use, 'segments', range(id, from, to)).catch((error: unknown) => {
      cause = (error as Error).message;
      return [];
    });
    for (let index = from; index < to; index++) {
      const records = readSegment(read.find(([key]) => key[1] === index)?.[1]);
      t = records?.at(-1)?.t ?? t;
      yield records ?? (lastLost === index - 1 ? [] : [lostPart(t)]);
      if (!records) [lost, lastLost] = [lost + 1, index];
    }
  }
  const remark = `Not all of it could be read: ${lost} of ${plural(segments, 'stored part')} missing. ${cause}`;
  if (lost > 0 && !remarks.includes(remark)) remarks.push(remark);
}

export function storedSource(capture: ListedCapture): CaptureSource {
  const { id, device, started, segments, notes, damage } = capture;
  const remarks = damage === undefined ? [] : [`In its stored details, ${damage}.`];
  return {
    name: captureName(capture),
    header: { device, started },
    notes,
    remarks,
    batches: () => storedBatches(id, segments, remarks),
  };
}
