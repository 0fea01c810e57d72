// Long captures are read, kept and searched in quick ways. Each must give what the plain way gives.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { byteString } from '../../../../src/core/bytes/ascii';
import { parseHex } from '../../../../src/core/bytes/hex';
import { DataLineReader } from '../../../../src/core/capture/data-line';
import { headerLine, recordLine } from '../../../../src/core/capture/json-lines';
import { readJsonLines } from '../../../../src/core/capture/json-lines-reader';
import { Notes } from '../../../../src/core/capture/notes';
import { decodeCommand } from '../../../../src/core/protocol/command';
import { Conversation } from '../../../../src/core/session/conversation';
import { RowMoments } from '../../../../src/core/session/row-moments';
import { RowSearch } from '../../../../src/core/session/row-search';
import { RowTable } from '../../../../src/core/session/row-table';
import { device } from '../../../../src/devices/ijl3/device';
import { ETX_CHUNK, LONG_CHUNK, STX_CHUNK } from '../../../../src/devices/ijl3/protocol/packet';
import { readPlainLabel } from '../../../../src/devices/ijl3/protocol/plain-label';
import { exchange } from '../../../support/wired';

async function readAll(lines) {
  const source = readJsonLines('x', headerLine({ device: 'ijl3', started: '' }) + lines.join('')).value;
  const records = [];
  for await (const batch of source.batches()) records.push(...batch);
  return { records, remarks: source.remarks };
}

test('a line reads the same with and without JSON.parse', async () => {
  const number = fc.oneof(
    fc.stringMatching(/^[1-9]\d{0,12}(\.\d{1,6})?$/),
    fc.constantFrom('0', '0.1', '00', '01', '1.', '.5', '-1', '1e3', '1/2', ''),
  );
  const line = fc
    .tuple(
      number,
      fc.constantFrom('tx', 'rx', 'xx'),
      fc.stringMatching(/^([\dA-Fa-f]{2}){0,4}[0g ]?$/),
      fc.oneof(
        fc.constant(''),
        number.map((ms) => `,"wireMs":${ms}`),
      ),
      fc.constantFrom('', '', ',"manual":true', ',"manual":false', ',"more":1', ',"t":7'),
      fc.constantFrom('}\n', '}\n', '}\r\n', '}\r', '}\n\n', '}', '\n'),
    )
    .map(([t, dir, hex, wire, more, end]) => `{"t":${t},"dir":"${dir}","hex":"${hex}"${wire}${more}${end}`);
  await fc.assert(
    fc.asyncProperty(fc.array(line, { size: 'medium' }), async (lines) => {
      // A space means nothing to JSON, and keeps a line from the quick reader.
      expect(await readAll(lines)).toStrictEqual(await readAll(lines.map((each) => each.replace('{', '{ '))));
    }),
  );
});

test('the quick reader takes the lines that Inkwire writes', () => {
  for (const more of [{}, { wireMs: 2.3 }, { manual: true }, { wireMs: 0, manual: true }]) {
    const record = { t: 28_800_000.1, dir: 'tx', bytes: Uint8Array.of(0x02, 0xfe), ...more };
    expect(new DataLineReader(recordLine(record)).read()).toStrictEqual(record);
  }
});

test('an IJL/3 label of ordinary text reads as its command’s declaration reads it', () => {
  const byte = fc.oneof({ weight: 30, arbitrary: fc.integer({ min: 0x20, max: 0x7e }) }, fc.nat(255));
  const label = fc.oneof(fc.array(byte), fc.constantFrom(...[128, 129].map((size) => Array(size).fill(0x41))));
  fc.assert(
    fc.property(fc.constantFrom(0, 1), fc.constantFrom(...Buffer.from('0RIX')), label, (index, repeat, bytes) => {
      const command = device.commands[index];
      const body = [...command.parts[0].bytes, repeat, ...bytes];
      const quick = readPlainLabel(command, Uint8Array.of(0x02, 0x4c, ...body, 0x03, 0x30, 0x30));
      const { ok, values, chunks } = decodeCommand(command, body);
      const isOrdinary = ok && /^[ -z|}~]*$/.test(byteString(bytes));
      expect(quick).toEqual(isOrdinary ? { values, chunks: [STX_CHUNK, LONG_CHUNK, ...chunks, ETX_CHUNK] } : undefined);
    }),
  );
});

const STEPS = [
  ...['> 02 53', '> 02 4C 50 30 41 03 31 32', '> 02 4C 50 30 C9 03 31 32', '> 02 4C 52 03 41 33', '> 20 20 20', '> 02'],
  ...['< 60', '< 70', '< 64', '< 49', '< 02 41 03 34 36', '< C4 E4', '< 13'],
  ...[{ event: 'timeout' }, { event: 'line-error', error: 'parity' }, { event: 'inputs', lines: { cts: true } }],
];
const someRows = fc.array(fc.constantFrom(...STEPS), { size: 'medium' }).map((steps) => {
  const conversation = new Conversation(
    device,
    () => ({}),
    () => {},
  );
  for (const record of exchange(...Array(4).fill(['> 02 53', '< 60']).flat(), ...steps)) conversation.push(record);
  return conversation.rows();
});

/** Enough rows first that `rows` lie across the end of a page. */
function tableEndingWith(rows) {
  const table = new RowTable();
  while (table.length < 4090) table.push(rows[0]);
  for (const row of rows) table.push(row);
  return table;
}

test('a table gives back its rows, and how things stood at each', () => {
  const words = ({ dir, kind, summary, tone, detail, checksum, poll, expects }) => ({
    ...{ dir, kind, summary, tone, detail, checksum, poll, expects },
  });
  const kept = ({ t, lastT, count, summary, tone, routine, reset, poll, event, frame }, moment) => ({
    ...{ t, lastT, count, summary, tone, routine, reset, moment },
    poll: poll?.bytes,
    event: event && { ...event, t: 0 },
    frame: frame && { ...words(frame), bytes: frame.bytes, chunks: frame.dir === 'rx' && frame.chunks },
    answers: frame?.answers && [words(frame.answers.request), frame.answers.delayMs],
  });
  fc.assert(
    fc.property(someRows, (rows) => {
      const table = tableEndingWith(rows);
      const back = rows.map((_, index) => kept(table.at(4090 + index), table.momentAt(4090 + index)));
      expect(back).toEqual(rows.map((row) => kept(row, row.moment)));
      expect([table.at(-1), table.at(table.length)]).toEqual([undefined, undefined]);
    }),
    { numRuns: 20 },
  );
});

test('summaries come back, whether they repeat or not', () => {
  const numbered = Array.from({ length: 1500 }, (_, at) => `“${at}”`.repeat(at % 4));
  const summaries = [...numbered.filter(Boolean), ...Array(200).fill('same'), ...numbered];
  const table = new RowTable();
  for (const summary of summaries) table.push({ t: 0, lastT: 0, count: 1, tone: 'plain', summary });
  expect(summaries.map((_, index) => table.at(index).summary)).toEqual(summaries);
});

test('states of any form come back whole', () => {
  const field = fc.constantFrom(0, 1, 'a', undefined, NaN, [1]);
  const state = fc.oneof(
    { weight: 6, arbitrary: fc.record({ a: field, b: field }) },
    fc.dictionary(fc.constantFrom('a', 'b', 'c'), field, { noNullPrototype: true }),
    fc.constantFrom(undefined, 3, new Map([[1, 2]])),
  );
  const moment = fc.record({ state, contact: fc.constantFrom('late', 'silent'), lines: fc.constantFrom({}, { a: 1 }) });
  fc.assert(
    fc.property(fc.array(fc.option(moment, { nil: undefined, freq: 20 }), { size: 'medium' }), (all) => {
      const moments = new RowMoments();
      for (const each of [...Array(1000).fill(all[0]), ...all]) moments.push(each);
      expect(all.map((_, index) => moments.at(1000 + index))).toEqual(all);
    }),
    { numRuns: 30 },
  );
});

test('a search finds the rows whose words or bytes hold the query', () => {
  const query = fc.constantFrom(
    'S',
    'idle',
    'OK',
    '02 53',
    '53 60',
    'p0a',
    'Ä',
    'é',
    'ää',
    '“',
    '4',
    '12',
    ' cts ',
    '😀',
    '.',
    '(in',
  );
  fc.assert(
    fc.property(someRows, query, (rows, typed) => {
      const [text, hex] = [typed.trim().toLowerCase(), parseHex(typed)];
      const holds = ({ summary, frame, poll }) => {
        const bytes = [frame, poll].map((each) => byteString(each?.bytes ?? []));
        const asHex = hex.ok && text.length > 1 && bytes.some((each) => each.includes(byteString(hex.value)));
        return (
          asHex || [summary, frame?.checksum?.verdict, ...bytes].some((each) => each?.toLowerCase().includes(text))
        );
      };
      const table = new RowTable();
      for (const row of rows) table.push(row);
      for (const kept of [rows, table]) {
        const search = new RowSearch(kept, typed, 'all', new Notes());
        search.advance(Infinity);
        expect(search.matches).toEqual(rows.flatMap((row, index) => (holds(row) ? [index] : [])));
      }
    }),
    { numRuns: 60 },
  );
});
