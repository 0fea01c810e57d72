import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPackets, writePackets } from '../../../src/core/storage/saved-packets';
import { writeBackup } from '../../../src/features/backup/format';
import { readBackup } from '../../../src/features/backup/reader';
import { addSetting, listSetAside, restore } from '../../../src/features/backup/settings';
import { backupText } from '../../../src/features/backup/ui/text';

const FIXTURE = readFileSync('test/fixtures/backup-v1.jsonl', 'utf8');
const without = (line) =>
  FIXTURE.split('\n')
    .toSpliced(line - 1, 1)
    .join('\n');

test.each([1, 2])('version %i opens wherever it is split, and its entries are written again the same', (version) =>
  fc.assert(
    fc.asyncProperty(fc.nat(FIXTURE.length), async (at) => {
      const [file, entries] = [readFileSync(`test/fixtures/backup-v${version}.jsonl`, 'utf8'), []];
      await readBackup([file.slice(0, at), file.slice(at)], (entry) => entries.push(entry));
      let text = '';
      for await (const line of writeBackup(entries, '2026-01-05T10:00:00.000Z')) text += line;
      expect(text).toBe(file.replace(`"version":${version}`, '"version":2'));
    }),
  ),
);

test('line ends, blank lines and a byte order mark change nothing', async () =>
  expect(await readBackup([`\uFEFF${FIXTURE.replaceAll('\n', '\r\n\r\n')}`])).toEqual({ ok: true, value: 6 }));

test.each([
  ['CR line ends', FIXTURE.replaceAll('\n', '\r')],
  ['spaces and escapes in its JSON', FIXTURE.replaceAll('",{"is":', '", {"\\u0069s": ')],
  ['UTF-16 with no mark', Buffer.from(FIXTURE, 'utf16le')],
])('it opens with %s', async (_, content) =>
  expect(await readBackup(backupText(new Blob([content])))).toEqual({ ok: true, value: 6 }),
);

test('a CR LF that is split between two pieces is one line end', async () =>
  expect(
    (
      await readBackup(
        without(2)
          .replaceAll('\n', '\r\n')
          .split(/(?<=\r)/),
      )
    ).message,
  ).toMatch(/^Line 7 /));

test.each([
  [/Line 4 is damaged: its checksum/, FIXTURE.replace('Morning', 'Mourning')],
  [/Line 7 is damaged: it is cut off/, FIXTURE.slice(0, -60)],
  [/cut off: its last line/, without(8)],
  [/is missing 1 part/, without(7)],
  [/does not belong to a capture/, without(6)],
  [/counts 6 entries, and the file has 5/, without(2)],
  [/after the end/, FIXTURE + FIXTURE],
  [/version 3/, FIXTURE.replace('"version":1', '"version":3')],
  [/not an Inkwire backup/, readFileSync('test/fixtures/capture-v1.jsonl', 'utf8')],
])('refuses with %s', async (message, text) => expect((await readBackup([text])).message).toMatch(message));

function storeOf(key, text) {
  const map = new Map([[key, text]]);
  const store = {
    keys: () => [...map.keys()],
    get: (key) => map.get(key) ?? null,
    set: (key, text) => map.set(key, text),
    remove: (key) => map.delete(key),
  };
  return { store, both: () => [map.get(key), ...listSetAside(store).map(({ text }) => text)] };
}

test('settings that an import replaced change places with those in use, as often as asked', () => {
  const { store, both } = storeOf('inkwire.preferences.ijl3', 'mine');
  expect(addSetting(store, 'inkwire.preferences.ijl3', 'theirs')).toBe('beside');
  expect(both()).toEqual(['theirs', 'mine']);
  restore(store, listSetAside(store)[0]);
  expect(both()).toEqual(['mine', 'theirs']);
  addSetting(store, 'inkwire.preferences.ijl3', 'theirs');
  expect(both()).toEqual(['theirs', 'mine']);
});

const PACKETS = 'inkwire.packets.ijl3';

test('an imported packet never takes the name of another, and comes in once', () => {
  const { store } = storeOf(PACKETS, writePackets([{ name: 'Go', hex: '01' }]));
  const theirs = writePackets([{ name: 'Go', hex: '02' }]);
  expect([addSetting(store, PACKETS, theirs), addSetting(store, PACKETS, theirs)]).toEqual(['beside', 'present']);
  expect(readPackets(store.get(PACKETS)).value.map(({ name }) => name)).toEqual(['Go', 'Go (imported)']);
});

test('packets that do not fit are set aside, and join the others once there is room', () => {
  const list = (letter, length) => writePackets(Array.from({ length }, (_, at) => ({ name: letter + at, hex: '01' })));
  const { store, both } = storeOf(PACKETS, list('a', 30));
  addSetting(store, PACKETS, list('b', 20));
  expect(restore(store, listSetAside(store)[0])).toBe('swapped');
  expect(both()).toEqual([list('b', 20), list('a', 30)]);
  store.set(PACKETS, list('b', 10));
  expect(restore(store, listSetAside(store)[0])).toBe('joined');
  expect(both().map((text) => readPackets(text).value.length)).toEqual([40]);
});
