import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { writeJsonLines } from '../../../../src/core/capture/json-lines';
import { readJsonLines } from '../../../../src/core/capture/json-lines-reader';
import { packSegment, unpackSegment } from '../../../../src/core/capture/segment';
import { memorySource } from '../../../../src/core/capture/source';
import { device } from '../../../../src/devices/ijl3/device';
import { Conversation } from '../../../../src/core/session/conversation';
import { OpenedCapture } from '../../../../src/core/session/opened-capture';
import { noteAt, rowKey, RowSearch } from '../../../../src/core/session/row-search';
import { FakeClock } from '../../../support/fake-clock';
import { exchange, hex, packetOf, toHex } from '../../../support/wired';

const FIXTURE = readFileSync('test/fixtures/capture-v1.jsonl', 'utf8');
const HEADER = { device: 'ijl3', started: '2026-01-05T09:30:00.000Z' };

async function gather(pieces) {
  const all = [];
  for await (const piece of pieces) all.push(piece);
  return all;
}
const recordsOf = async (source) => (await gather(source.batches())).flat();
const textOf = async (source) => (await gather(writeJsonLines(source))).join('');

async function open(source) {
  const clock = new FakeClock();
  const opened = new OpenedCapture(device, source, () => ({}));
  await clock.until(opened.load(clock));
  return Object.assign(opened, {
    all: Array.from({ length: opened.rows.length }, (_, index) => opened.rows.at(index)),
  });
}

const record = fc.oneof(
  fc.record({ dir: fc.constantFrom('tx', 'rx'), bytes: fc.uint8Array({ minLength: 1 }) }, { noNullPrototype: true }),
  fc.constantFrom(
    { event: 'timeout' },
    { event: 'line-error', error: 'parity' },
    { event: 'outputs', lines: { dtr: false } },
    { dir: 'tx', bytes: hex('02 53'), wireMs: 2.3, manual: true },
    { dir: 'tx', bytes: hex('02 53') },
    { dir: 'rx', bytes: hex('68') },
  ),
);
const records = fc.array(record).map((all) => all.map((each, index) => ({ t: index * 12.5, ...each })));

describe('the file', () => {
  test('of version 1 opens whole, and is written again as it was', async () => {
    const source = readJsonLines('x', FIXTURE).value;
    expect(await textOf(source)).toBe(FIXTURE);
    expect([source.remarks, source.notes.map(({ text }) => text)]).toEqual([[], ['Jam here, café']]);
  });

  test('survives a round trip, and so does a stored segment', () =>
    fc.assert(
      fc.asyncProperty(records, async (written) => {
        const text = await textOf(memorySource('x', HEADER, written));
        expect(await recordsOf(readJsonLines('x', text).value)).toEqual(written);
        expect(unpackSegment(packSegment(written))).toEqual(written);
      }),
    ));

  test('a stored segment of version 1 opens whole', () => {
    const { data, ...rest } = JSON.parse(readFileSync('test/fixtures/capture-segment-v1.json', 'utf8'));
    expect(unpackSegment({ ...rest, data: Uint8Array.from(data) })).toEqual([
      { t: 0, dir: 'tx', bytes: hex('02 53'), wireMs: 2.3 },
      { t: 4, dir: 'rx', bytes: hex('68') },
      { t: 9, event: 'close' },
    ]);
  });

  test('cut anywhere opens up to the cut, and says so', async () => {
    const whole = await recordsOf(readJsonLines('x', FIXTURE).value);
    for (let cut = FIXTURE.indexOf('\n') + 1; cut < FIXTURE.indexOf('{"t":900'); cut++) {
      const text = FIXTURE.slice(0, cut);
      const source = readJsonLines('x', text).value;
      const read = await recordsOf(source);
      expect(read).toEqual(whole.slice(0, read.length));
      expect(read.length).toBeGreaterThanOrEqual(text.split('\n').length - 2);
      expect(source.remarks.length > 0).toBe(read.length < text.trimEnd().split('\n').length - 1);
    }
  });

  test('reads alike with other line ends, empty lines, small letters and a bad line', async () => {
    const whole = await recordsOf(readJsonLines('x', FIXTURE).value);
    const source = readJsonLines(
      'x',
      `\n${FIXTURE.replace('024C50', '024c50').replace('\n', '\n\n{oops}\n')}`.replaceAll('\n', '\r\n'),
    ).value;
    expect(await recordsOf(source)).toEqual(whole);
    expect(source.remarks).toEqual([expect.stringMatching(/1 line could not be read.*line 4/)]);
  });

  test.each([
    ['{"t":1}', /not the header/],
    [FIXTURE.replace('"version":1', '"version":2'), /version 2/],
  ])('that is not ours is refused', (text, message) => expect(readJsonLines('x', text).message).toMatch(message));

  test('with any character changed still opens or is refused', () =>
    fc.assert(
      fc.asyncProperty(fc.nat(FIXTURE.length - 1), fc.string({ maxLength: 2 }), async (at, text) => {
        const source = readJsonLines('x', FIXTURE.slice(0, at) + text + FIXTURE.slice(at + 1));
        if (source.ok) expect((await open(source.value)).remarks.join()).not.toMatch(/undefined|Cannot/);
        else expect(source.message).toMatch(/header|version/);
      }),
    ));
});

describe('an opened capture', () => {
  test('has the rows that the live list had', async () => {
    const many = fc.sample(record, 3000).map((each, index) => ({ t: index * 7, ...each }));
    const live = new Conversation(device, () => ({}));
    for (const each of [...many, { t: 30_000, event: 'close' }]) live.push(each);
    const facts = ({ t, lastT, count, summary, tone, frame }) => [
      t,
      lastT,
      count,
      summary,
      tone,
      frame && toHex(frame.bytes),
      frame?.answers?.delayMs,
    ];
    expect((await open(memorySource('x', HEADER, [...many, { t: 30_000, event: 'close' }]))).all.map(facts)).toEqual(
      live.rows().map(facts),
    );
  });

  test('knows how things stood at each row, and what had been sent', async () => {
    const opened = await open(readJsonLines('x', FIXTURE).value);
    const at = (text) => opened.all.find(({ summary }) => summary.includes(text));
    expect(device.describe(opened.rows.momentAt(at('no setup').id).state).sentence).toMatch(/68H/);
    expect(device.describe(opened.rows.momentAt(at('armed').id).state).sentence).toMatch(/70H/);
    expect(toHex(opened.sentUpTo(at('armed')))).toBe('02 4C 50 49 44 4F 43 37 39 39 03 36 39');
    expect(noteAt(opened.rows, at('PAPERR').id, at('PAPERR').t, opened.notes)).toBe('Jam here, café');
  });

  test.each([
    ['doc799', 'all', ['Print text']],
    ['4F 43 37', 'all', ['Print text']],
    ['0x02,0x53', 'tx', ['Status']],
    ['', 'errors', ['PAPERR, pa', 'Parity err']],
    ['', 'notes', ['PAPERR, pa']],
    ['café', 'rx', ['PAPERR, pa']],
    ['DOC799', 'rx', []],
  ])('finds %j among %s', async (query, scope, found) => {
    const { rows, notes } = await open(readJsonLines('x', FIXTURE).value);
    const search = new RowSearch(rows, query, scope, notes);
    while (!search.done) search.advance(2);
    expect(search.matches.map((index) => rows.at(index).summary.slice(0, 10))).toEqual(found);
  });

  test('tells apart rows of one time', async () => {
    const { rows } = await open(
      memorySource('x', HEADER, exchange(`> ${toHex(packetOf(device, 'arm'))} 02 4C 43 03 39 34`)),
    );
    expect([rowKey(rows, 0).nth, rowKey(rows, 1).nth]).toEqual([0, 1]);
  });
});
