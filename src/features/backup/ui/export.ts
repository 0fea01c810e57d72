import { longByteString } from '../../../core/bytes/ascii';
import { packSegment } from '../../../core/capture/segment';
import { shelf } from '../../../ui/browser/shelf';
import { listCaptures, storedSource } from '../../../ui/browser/stored-captures';
import { MAX_BACKUP_BYTES, writeBackup, type Entry } from '../format';
import type { BackupStore } from '../store';
import { settingStore } from './store';

/** Text goes into a blob at this length, and the browser keeps blobs outside the page's memory. */
const PART_CHARACTERS = 1 << 22;

function base64Of(bytes: Uint8Array): string {
  return btoa(longByteString(bytes));
}

type LeftOut = (what: string) => void;

function* settings(): Iterable<Entry> {
  for (const key of settingStore.keys()) {
    const text = settingStore.get(key);
    if (text !== null) yield { is: 'setting', key, text };
  }
}

async function* documents(leftOut: LeftOut): AsyncIterable<Entry> {
  for (const { kind, id, name, text, damage } of await shelf.list()) {
    if (damage && !text) leftOut(`The document “${name}” is damaged, and was left out.`);
    else yield { is: 'document', kind, id, name, text, open: id === (await shelf.lastOpened(kind)) };
  }
}

async function* captures(leftOut: LeftOut): AsyncIterable<Entry> {
  for (const { damage, ...capture } of await listCaptures()) {
    const source = storedSource({ ...capture, damage });
    yield { is: 'capture', capture };
    for await (const batch of source.batches()) {
      const { records, data } = packSegment(batch);
      yield { is: 'segment', records, base64: base64Of(data) };
    }
    for (const remark of source.remarks) leftOut(`The capture “${source.name}”: ${remark}`);
  }
}

async function* stored(stores: readonly BackupStore[], leftOut: LeftOut): AsyncIterable<Entry> {
  const parts = [
    { noun: 'settings', entries: settings() },
    { noun: 'documents', entries: documents(leftOut) },
    ...stores.map((store) => ({ noun: `${store.is}s`, entries: store.entries(leftOut) })),
    { noun: 'captures', entries: captures(leftOut) },
  ];
  for (const { noun, entries } of parts) {
    try {
      yield* entries;
    } catch (error) {
      leftOut(`The ${noun} were left out. ${(error as Error).message}`);
    }
  }
}

/** What cannot be read is named to `leftOut`, and blocks nothing else. Rejects with an `Error` for the user. */
export async function exportBackup(stores: readonly BackupStore[], made: string, leftOut: LeftOut): Promise<Blob> {
  const parts: Blob[] = [];
  let [text, size] = ['', 0];
  for await (const line of writeBackup(stored(stores, leftOut), made)) {
    text += line;
    if (text.length < PART_CHARACTERS) continue;
    const part = new Blob([text]);
    parts.push(part);
    text = '';
    if ((size += part.size) > MAX_BACKUP_BYTES) break;
  }
  const file = new Blob([...parts, text], { type: 'application/x-ndjson' });
  if (file.size <= MAX_BACKUP_BYTES) return file;
  throw new Error(
    `It would be larger than ${MAX_BACKUP_BYTES / 1e9} GB. Save the largest captures one by one, then delete them.`,
  );
}
