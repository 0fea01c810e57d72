import 'fake-indexeddb/auto';
import { deleteDB, openDB } from 'idb';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { accept } from '../../../src/core/bytes/parsed';
import { Documents } from '../../../src/core/storage/documents';
import { newHeader } from '../../../src/devices/ijl3/tasks/run/journal';
import { stores } from '../../../src/devices/ijl3/ui/runs/journal-backup';
import { createRun, listRuns, loadRun } from '../../../src/devices/ijl3/ui/runs/journal-db';
import { readBackup } from '../../../src/features/backup/reader';
import { exportBackup } from '../../../src/features/backup/ui/export';
import { Importer } from '../../../src/features/backup/ui/import';
import { changeNotes, useCaptures } from '../../../src/ui/browser/capture-store';
import { database } from '../../../src/ui/browser/database';
import { Recorder } from '../../../src/ui/browser/recorder';
import { shelf, whenShelfCleared } from '../../../src/ui/browser/shelf';
import { listCaptures, storedSource } from '../../../src/ui/browser/stored-captures';
import { FakeClock } from '../../support/fake-clock';

const NAMES = ['inkwire-captures', 'inkwire-documents', 'inkwire-journals'];
const LINE = { baudRate: 9600, dataBits: 8, parity: 'none', stopBits: 1, flow: 'none' };
const LOST = 'Part of the capture was lost here';

const clearSiteData = () => Promise.all(NAMES.map((name) => deleteDB(name)));
/** More turns of the event loop than any of these transactions takes. */
async function settle() {
  for (let turn = 0; turn < 100; turn++) await new Promise((resolve) => setImmediate(resolve));
}

async function tamper(name, change) {
  const opened = await openDB(name);
  await change(opened);
  opened.close();
}

beforeEach(async () => {
  for (const name of ['addEventListener', 'removeEventListener']) vi.stubGlobal(name, () => {});
  vi.stubGlobal('navigator', {});
  vi.stubGlobal('localStorage', {});
  await clearSiteData();
  // Loads the code that opens a database, which `settle` would not wait for.
  await listCaptures();
});

describe('upgrades', () => {
  const create = (opened) => opened.createObjectStore('items');
  const double = async (_, { store }) => store.put(2 * (await store.get('a')), 'a');
  const addOne = async (_, { store }) => store.put(1 + (await store.get('a')), 'a');
  const read = (use) => use((opened) => opened.get('items', 'a'));
  async function firstVersion(name) {
    const use = database(name, 'items', [create]);
    await use((opened) => opened.put('items', 5, 'a'));
    return use;
  }

  test('run in order and once, and an older tab makes way and says why it stores no more', async () => {
    const older = await firstVersion('order');
    expect(await read(database('order', 'items', [create, double, addOne]))).toBe(11);
    expect(await read(database('order', 'items', [create, double, addOne, double]))).toBe(22);
    await expect(read(older)).rejects.toThrow('A newer Inkwire has changed the stored items');
  });

  test('one that fails changes nothing', async () => {
    const older = await firstVersion('failing');
    const newer = database('failing', 'items', [create, double, () => Promise.reject(new Error('No.'))]);
    await expect(read(newer)).rejects.toThrow('could not be updated');
    expect(await read(older)).toBe(5);
  });

  test('a tab that does not make way is named at each try, until it closes', async () => {
    await firstVersion('held');
    const holder = await openDB('held');
    const newer = database('held', 'items', [create, double]);
    for (let tries = 0; tries < 2; tries++) await expect(read(newer)).rejects.toThrow('Close that tab');
    holder.close();
    await settle();
    expect(await read(newer)).toBe(10);
  });
});

async function recording(...texts) {
  const clock = new FakeClock();
  const recorder = new Recorder('generic', clock);
  const receive = async (text) => {
    recorder.append({ t: clock.now(), dir: 'rx', bytes: new TextEncoder().encode(text) });
    clock.tick(5000);
    await settle();
  };
  recorder.append({ t: 0, event: 'open', link: 'Serial port', emulated: false, settings: LINE });
  for (const text of texts) await receive(text);
  return { recorder, receive, clock };
}

async function contentOf(source) {
  const words = [];
  for await (const batch of source.batches())
    words.push(...batch.map(({ name, event, bytes }) => name ?? event ?? String.fromCharCode(...bytes)));
  return words;
}

const startRun = () =>
  createRun(
    newHeader({ kind: 'counter', prefix: 'A', first: '1', count: 9 }, Uint8Array.of(2), new Date(0)),
    'A',
    true,
  );
const print = ({ journal }) => journal.record({ step: 'printed', count: 1, by: 'user' });

async function backup() {
  const [leftOut, entries] = [[], []];
  const file = await exportBackup(stores, '', (what) => leftOut.push(what));
  expect(await readBackup([await file.text()], (entry) => entries.push(entry))).toMatchObject({
    value: { faults: [] },
  });
  return { leftOut, entries, kinds: entries.map(({ is }) => is) };
}

test('a capture with a damaged part is imported apart, once, and a sound file still brings all of it', async () => {
  await recording('one', 'two', 'three');
  const sound = await (await exportBackup(stores, '', () => undefined)).text();
  const damaged = sound.replace(btoa('two'), btoa('tw0'));
  const importAndList = async (file) => {
    const importer = new Importer(stores, (await readBackup([file])).value.incomplete);
    await readBackup([file], importer.take);
    const captures = (await listCaptures()).toSorted((a, b) => a.id.localeCompare(b.id));
    const content = async (each) => [each.name.endsWith('(incomplete)'), ...(await contentOf(storedSource(each)))];
    return [importer.added, ...(await Promise.all(captures.map(content)))];
  };
  const [whole, gapped] = [
    [false, 'open', 'one', 'two', 'three'],
    [true, 'open', 'one', LOST, 'three'],
  ];
  expect(await importAndList(damaged)).toEqual([false, whole]);
  await clearSiteData();
  expect(await importAndList(damaged)).toEqual([true, gapped]);
  expect(await importAndList(damaged)).toEqual([false, gapped]);
  expect(await importAndList(sound)).toEqual([true, whole, gapped]);
});

describe('cleared storage', () => {
  test('a recording goes on as a stored capture that begins with its link', async () => {
    const { recorder, receive } = await recording('one', 'two');
    await clearSiteData();
    const { source } = recorder;
    expect([await contentOf(source), source.remarks]).toEqual([[LOST], [expect.stringContaining('2 of 2')]]);

    await receive('three');
    const [capture, ...others] = await listCaptures();
    expect([capture.id, capture.bytes, others]).toEqual([recorder.id, 5, []]);
    for (const each of [recorder.source, storedSource(capture)])
      expect(await contentOf(each)).toEqual([LOST, 'open', 'three']);
    expect(await backup()).toMatchObject({ kinds: ['capture', 'segment', 'segment'], leftOut: [] });
  });

  test('a journal is whole after its next record, or once it is stored again', async () => {
    const run = await startRun();
    for (const next of [() => print(run), () => run.log.storeAgain()]) {
      await print(run);
      await clearSiteData();
      await next();
      const [summary] = await listRuns();
      expect((await loadRun(summary)).journal.table()).toEqual(run.journal.table());
    }
    expect([run.journal.totals.printed, await run.log.isStale()]).toEqual([3, false]);
  });

  test('every document that the tab has is stored again', async () => {
    const documents = new Documents({ kind: 'note', noun: 'note', read: accept, write: String }, shelf);
    whenShelfCleared(() => documents.storeAgain());
    for (const name of ['A', 'B']) documents.add(name, name);
    await documents.refresh();
    await clearSiteData();
    await documents.refresh();
    await settle();
    expect((await shelf.list('note')).map(({ text }) => text).sort()).toEqual(['A', 'B']);
    expect(await shelf.lastOpened('note')).toBe(documents.current.id);
    for (let left = 2; left > 0; left--) await documents.remove();
  });
});

test('each damaged item is named, and the backup has the rest', async () => {
  const { recorder } = await recording('one', 'two', 'three');
  const [run] = [await startRun(), await startRun()];
  for (const id of ['good', 'torn']) await shelf.put({ kind: 'note', id, name: id, text: id, updated: 0 });
  await tamper('inkwire-captures', async (opened) => {
    await opened.put('segments', { version: 1, records: '[{"t"', data: new Uint8Array() }, [recorder.id, 1]);
    await opened.put('captures', { ...(await opened.get('captures', recorder.id)), name: 'Line 2', started: null });
  });
  await tamper('inkwire-documents', (opened) => opened.put('documents', { kind: 'note', id: 'torn', text: 7 }));
  await tamper('inkwire-journals', (opened) =>
    Promise.all(['runs', 'headers'].map((store) => opened.put(store, null, run.summary.id))),
  );

  expect(await contentOf(storedSource((await listCaptures())[0]))).toEqual(['open', 'one', LOST, 'three']);
  const { kinds, leftOut } = await backup();
  expect(kinds).toEqual(['document', 'journal', 'capture', 'segment', 'segment', 'segment']);
  expect(leftOut.join('\n')).toMatch(/“torn”.*\n.*“Damaged run”.*\n.*“Line 2”.*“started”.*\n.*“Line 2”.*1 of 3/);
});

test('a value that the browser cannot read spoils no other', async () => {
  for (const id of ['good', 'torn']) await shelf.put({ kind: 'note', id, name: id, text: id, updated: 0 });
  const { get } = IDBObjectStore.prototype;
  const unreadable = () => {
    throw new DOMException('', 'NotReadableError');
  };
  vi.spyOn(IDBObjectStore.prototype, 'getAll').mockImplementation(unreadable);
  vi.spyOn(IDBObjectStore.prototype, 'get').mockImplementation(function (key) {
    return key[1] === 'torn' ? unreadable() : get.call(this, key);
  });
  expect(await backup()).toMatchObject({ entries: [{ text: 'good' }], leftOut: [expect.stringContaining('“torn”')] });
});

test('under a newer version’s database, a recording stays in memory and the other databases are exported', async () => {
  const { recorder, receive } = await recording('one');
  await startRun();
  (await openDB('inkwire-captures', 99)).close();
  await receive('two');
  const { source } = recorder;
  expect([await contentOf(source), recorder.onlyInMemory]).toEqual([[LOST, 'two'], true]);
  expect(source.remarks.join()).toContain('A newer Inkwire');
  expect(await backup()).toMatchObject({ kinds: ['journal'], leftOut: [expect.stringContaining('A newer Inkwire')] });
});

test('notes from two tabs on a capture that is being recorded are both kept', async () => {
  const { recorder, receive } = await recording('one');
  const note = (t, text) => ({ t, dir: 'rx', nth: 0, text });
  await changeNotes(recorder.id, [], [note(0, 'theirs')]);
  await receive('two');
  recorder.notes.set(note(5000, 'mine'));
  recorder.notes.replace([note(5000, 'mine, corrected')]);
  await settle();
  const { notes } = await useCaptures((opened) => opened.get('captures', recorder.id));
  expect(notes.map(({ text }) => text)).toEqual(['theirs', 'mine, corrected']);
});
