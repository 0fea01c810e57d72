import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readPackets, writePackets } from '../../../src/core/storage/saved-packets';
import { writeBackup } from '../../../src/features/backup/format';
import { readBackup } from '../../../src/features/backup/reader';
import { addSetting, listSetAside, restore } from '../../../src/features/backup/settings';
import { backupText } from '../../../src/features/backup/ui/text';

const FIXTURE = readFileSync('test/fixtures/backup-v1.jsonl', 'utf8');
const WHOLE = { value: { entries: 6, faults: [] } };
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
  expect(await readBackup([`\uFEFF${FIXTURE.replaceAll('\n', '\r\n\r\n')}`])).toMatchObject(WHOLE));

test.each([
  ['CR line ends', FIXTURE.replaceAll('\n', '\r')],
  ['spaces and escapes in its JSON', FIXTURE.replaceAll('",{"is":', '", {"\\u0069s": ')],
  ['UTF-16 with no mark', Buffer.from(FIXTURE, 'utf16le')],
])('it opens with %s', async (_, content) =>
  expect(await readBackup(backupText(new Blob([content])))).toMatchObject(WHOLE),
);

test('a CR LF that is split between two pieces is one line end', async () => {
  const pieces = FIXTURE.replace('Morning', 'Mourning')
    .replaceAll('\n', '\r\n')
    .split(/(?<=\r)/);
  expect((await readBackup(pieces)).value.faults[0]).toMatch(/^Line 4,/);
});

test.each([
  [/version 3/, FIXTURE.replace('"version":1', '"version":3')],
  [/not an Inkwire backup/, readFileSync('test/fixtures/capture-v1.jsonl', 'utf8')],
  [/empty/, '\n'],
])('refuses with %s', async (message, text) => expect((await readBackup([text])).message).toMatch(message));

async function salvaged(text) {
  const entries = [];
  const { faults } = (await readBackup([text], (entry) => entries.push(entry))).value;
  const kinds = entries.map(({ is, records }) => (String(records).includes('was lost here') ? 'gap' : is));
  return { faults: faults.join(' '), kinds: kinds.join(' '), entries };
}

const ALL = 'setting setting document journal capture segment';
test.each([
  [
    /^Line 4, the document “Mourning check”, is damaged.*checksum does not match\.$/,
    FIXTURE.replace('Morning', 'Mourning'),
    ALL.replace(' document', ''),
  ],
  [/^Line 7, a part of the capture “Line 2”, .* cut off/, FIXTURE.slice(0, -60), ALL.replace('segment', 'gap')],
  [/may be cut off/, without(8), ALL],
  [/“Line 2” is missing 1 part/, without(7), ALL.replace('segment', 'gap')],
  [/from line 6 .* start of its capture is lost/, without(6), 'setting setting document journal'],
  [/made with 6 entries, and has 5/, without(2), ALL.replace('setting ', '')],
  [/after the end/, FIXTURE + FIXTURE, ALL],
  [/Line 11 is [^.]*\. And 490 more faults\.$/, FIXTURE.replace('\n', `\n${'?\n'.repeat(500)}`), ALL],
])('says %s, and gives the rest', async (fault, text, kinds) =>
  expect(await salvaged(text)).toMatchObject({ faults: expect.stringMatching(fault), kinds }),
);

test('a changed character costs no entry but its own, and is always told', async () => {
  const sound = (await salvaged(FIXTURE)).entries.map((entry) => JSON.stringify(entry));
  const place = fc.integer({ min: FIXTURE.indexOf('\n') + 1, max: FIXTURE.length - 2 });
  await fc.assert(
    fc.asyncProperty(place, fc.constantFrom('\0', '\n', '~'), async (at, character) => {
      fc.pre(!FIXTURE.slice(at - 1, at + 1).includes('\n'));
      const line = FIXTURE.slice(0, at).split('\n').length - 2;
      const { faults, entries } = await salvaged(FIXTURE.slice(0, at) + character + FIXTURE.slice(at + 1));
      // The fifth entry is the capture, whose segment goes with it.
      const kept = sound.filter((_, index) => index !== line && !(line === 4 && index === 5));
      expect(entries.map((entry) => JSON.stringify(entry))).toEqual(expect.arrayContaining(kept));
      expect(faults).toContain(`Line ${line + 2}`);
    }),
  );
});

test('damage across two captures does not join them', async () => {
  const { capture } = (await salvaged(FIXTURE)).entries[4];
  const part = (t) => ({ is: 'segment', records: JSON.stringify([{ t, event: 'close' }]), base64: '' });
  const start = (id) => ({ is: 'capture', capture: { ...capture, id, segments: 2 } });
  const lines = [];
  for await (const line of writeBackup([start('a'), part(50), part(60), start('b'), part(1), part(2)], ''))
    lines.push(line);
  expect((await salvaged(lines.toSpliced(3, 2, '\0\0\n').join(''))).kinds).toBe('capture segment gap');
});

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
