import type { DBSchema } from 'idb';
import type { Segment } from '../../core/capture/segment';
import type { Note } from '../../core/capture/source';
import { mergeChange } from '../../core/storage/merge';
import type { StoredCapture } from '../../core/storage/stored-capture';
import { database } from './database';

interface Schema extends DBSchema {
  captures: { key: string; value: StoredCapture };
  segments: { key: [id: string, index: number]; value: Segment };
}

export const useCaptures = database<Schema>('inkwire-captures', 'captures', [
  (created) => {
    created.createObjectStore('captures', { keyPath: 'id' });
    created.createObjectStore('segments');
  },
]);

/** Held for as long as a tab records to that capture. */
export const lockName = (id: string): string => `inkwire-capture-${id}`;

/**
 * A segment and the count that includes it go in together or not at all, so a stored capture is whole up to its end.
 * Its name and notes stay as they are stored. If what came before is no longer there, nothing is written.
 */
export function putSegment(capture: StoredCapture, segment: Segment): Promise<'stored' | 'gone'> {
  return useCaptures(async (db) => {
    const transaction = db.transaction(['captures', 'segments'], 'readwrite');
    const write = async (): Promise<'stored' | 'gone'> => {
      const captures = transaction.objectStore('captures');
      const old = await captures.get(capture.id);
      if (!old && capture.segments > 1) return 'gone';
      const { name, notes } = old ?? capture;
      await transaction.objectStore('segments').put(segment, [capture.id, capture.segments - 1]);
      await captures.put({ ...capture, name, notes });
      return 'stored';
    };
    return (await Promise.all([write(), transaction.done]))[0];
  });
}

export function changeCapture(id: string, change: (old: StoredCapture) => Partial<StoredCapture>): Promise<void> {
  return useCaptures(async (db) => {
    const { store, done } = db.transaction('captures', 'readwrite');
    await Promise.all([store.get(id).then((old) => old && store.put({ ...old, ...change(old) })), done]);
  });
}

/** Keeps the notes that other tabs have written meanwhile. */
export function changeNotes(id: string, before: readonly Note[], after: readonly Note[]): Promise<void> {
  return changeCapture(id, ({ notes }) => ({ notes: mergeChange(before, after, notes) }));
}
