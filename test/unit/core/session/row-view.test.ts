import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WallTime } from '../../../../src/core/capture/wall-time';
import { Notes } from '../../../../src/core/capture/notes';
import { Conversation } from '../../../../src/core/session/conversation';
import { highlighter } from '../../../../src/core/session/row-highlight';
import { overviewOf } from '../../../../src/core/session/row-overview';
import { sentIn } from '../../../../src/core/session/row-records';
import { stepAmong } from '../../../../src/core/session/row-search';
import { RowTable } from '../../../../src/core/session/row-table';
import { timeText } from '../../../../src/core/session/row-time';
import { readTime } from '../../../../src/core/session/row-time-reader';
import { RowView } from '../../../../src/core/session/row-view';
import { MAX_ROWS } from '../../../../src/core/session/traffic-log';
import { device } from '../../../../src/devices/ijl3/device';
import { device as ij6000 } from '../../../../src/devices/ij6000/device';
import { exchange, hex } from '../../../support/wired';

const NO_FILTER = { text: '', scope: 'all', inContext: false, hidePolls: false };
const VERSION = ['> 02 4C 56 03 41 37', '< 47'];
const PRINT = ['> 02 4C 50 30 41 03 31 32', '< 70'];
const PARITY = { event: 'line-error', error: 'parity' };
const polls = (reply, times = 4) => Array(times).fill(['> 02 53', reply]).flat();

function converse(...steps) {
  const conversation = new Conversation(device, () => ({}));
  for (const record of exchange(...steps.flat())) conversation.push(record);
  return conversation;
}

function viewOf(rows, filter = {}) {
  const view = new RowView(new Notes());
  do view.update(rows, { ...NO_FILTER, ...filter });
  while (!view.done);
  return view;
}

function tableOf(rows) {
  const table = new RowTable();
  for (const row of rows) table.push(row);
  return table;
}

const listed = (view) => Array.from({ length: view.count }, (_, place) => view.rows.at(view.indexAt(place)));
const lastBytes = (rows) => rows.map(({ frame, summary }) => frame?.bytes.at(-1).toString(16) ?? summary).join(' ');

describe.each([
  ['live', (rows) => rows],
  ['opened', tableOf],
])('with polls hidden, a list that is %s', (_, kept) => {
  test.each([
    ['each change of status', [polls('< 60'), polls('< 64'), polls('< 60')], '60 64 60'],
    ['no status that a command left as it was', [polls('< 60'), VERSION, polls('< 60')], '60 37 47'],
    ['a return to the status before a command', [polls('< 60'), PRINT, polls('< 60')], '60 32 70 60'],
    [
      'the start and the end of a silence',
      [polls('< 60'), polls({ event: 'timeout' }), polls('< 60')],
      '60 No reply 60',
    ],
    ['the status after a new connection', [polls('< 60'), { event: 'close' }, polls('< 60')], '60 Disconnected 60'],
    [
      'a status once, if an event parts it from its poll',
      ['> 02 53', { event: 'inputs', lines: { cts: true } }, '< 60', polls('< 60')],
      'CTS high 60',
    ],
  ])('shows %s', (_, steps, expected) => {
    expect(lastBytes(listed(viewOf(kept(converse(...steps).rows()), { hidePolls: true })))).toBe(expected);
  });
});

test('a live view finds the same rows step by step as all at once', () => {
  const step = fc.constantFrom('> 02 53', '< 60', '< 49', '> 02 4C', '> 56 03 41 37', '< 02 41', '< FE', PARITY);
  const filter = { ...NO_FILTER, text: 's', hidePolls: true };
  fc.assert(
    fc.property(fc.array(step, { size: 'medium' }), (steps) => {
      const [conversation, view] = [converse(), new RowView(new Notes())];
      for (const record of exchange(...steps)) {
        conversation.push(record);
        view.update(conversation.rows(), filter);
      }
      const fresh = viewOf(conversation.rows(), filter);
      expect([listed(view), view.landmarks.found]).toEqual([listed(fresh), fresh.landmarks.found]);
    }),
    { numRuns: 30 },
  );
});

test('a redraw and its overview read few of a long capture’s rows', () => {
  let reads = 0;
  const rows = {
    length: 60_000,
    at: (id) => (reads++, { id, t: id, lastT: id, count: 1, summary: 'x', tone: id % 2 ? 'error' : 'plain' }),
  };
  const view = viewOf(rows, { text: 'x' });
  reads = 0;
  view.update(rows, { ...NO_FILTER, text: 'x' });
  expect(overviewOf(view).marks).toHaveLength(121);
  expect(reads).toBeLessThan(3000);
});

test('marks a repeated fault once, and resets and notes at their rows', () => {
  const dtr = (level) => ({ event: 'outputs', lines: { dtr: level } });
  const view = viewOf(converse(polls('< 49'), dtr(false), dtr(true), '> 02 4C 42 03 39 33', PARITY).rows());
  view.notes.set({ t: view.rows.at(3).t, dir: 'event', nth: 0, text: 'here' });
  expect(overviewOf(view).marks.map(({ kind, index }) => `${kind} ${index}`)).toEqual([
    'reset 4',
    'reset 5',
    'note 3',
    'problem 1',
    'problem 6',
  ]);
});

test.each([
  ['IJL/3', device, '> 02 53', '< 60', '< 68', '> 02 4C 42 03 39 33'],
  ['IJ-6000', ij6000, '> 05', '< 72', '< 62', '> 18'],
])('marks a restart that nobody asked of an %s, once', (_, model, poll, setUp, fresh, reset) => {
  const marks = (...between) => {
    const conversation = new Conversation(model, () => ({}));
    const asked = (reply) => Array(3).fill([poll, reply]).flat();
    for (const record of exchange(...asked(fresh), ...asked(setUp), ...between, ...asked(fresh)))
      conversation.push(record);
    const view = viewOf(conversation.rows());
    return overviewOf(view).marks.map(({ kind, index }) => `${kind} ${view.rows.at(index).frame.dir}`);
  };
  expect(marks()).toEqual(['reset rx', 'problem rx']);
  expect(marks(reset)).toEqual(['reset tx']);
});

test('still counts and marks a problem that has left the live list', () => {
  const conversation = converse(PARITY);
  for (let t = 1; t <= MAX_ROWS; t++) conversation.push({ t, dir: 'rx', bytes: hex('11') });
  const { dropped } = conversation.traffic;
  expect(dropped.problems).toBe(1);
  expect(overviewOf(viewOf(conversation.rows()), dropped).marks).toEqual([{ kind: 'problem', share: 0, index: -1 }]);
});

test('steps from problem to problem, and goes round', () => {
  expect([-1, 2, 3, 9].map((from) => stepAmong([2, 5, 9], from, false))).toEqual([2, 5, 5, 2]);
  expect([-1, 2, 6, 9].map((from) => stepAmong([2, 5, 9], from, true))).toEqual([9, 9, 5, 5]);
});

test('a range holds only listed rows, and its polls are not sent again', () => {
  const rows = converse(VERSION, polls('< 60'), PRINT).rows();
  const view = Object.assign(viewOf(rows, { hidePolls: true }), { marked: rows.at(-1), selected: rows[1] });
  expect(lastBytes(view.selection.map((index) => rows[index]))).toBe('47 60 32 70');
  expect(sentIn(rows).map(({ bytes }) => bytes[2])).toEqual([0x56, 0x50]);
});

test('a row gets the first highlight rule that it fits, by text or by hex', () => {
  const ruleOf = highlighter({ highlightYellow: ' ', highlightGreen: '4c 56', highlightPink: 'VERSION' });
  expect(
    converse(VERSION, PRINT)
      .rows()
      .map((row) => ruleOf(row)),
  ).toEqual([2, 5, 0, 0]);
});

describe('times', () => {
  const wallTime = new WallTime(new Date(2026, 0, 5, 23, 30).getTime());
  const HOUR = 3_600_000;

  test('are shown in three ways', () => {
    const shown = ['day', 'start', 'previous'].map((kind) => timeText(kind, wallTime, HOUR + 7, HOUR - 250));
    expect(shown).toEqual(['00:30:00.007', '3600.007', '+0.257']);
    expect(timeText('day', WallTime.from(''), 1500)).toBe('1.500');
  });

  test.each([
    ['12,5', 12_500],
    [' 90 min', 1.5 * HOUR],
    ['23:45:01.25', HOUR / 4 + 1250],
    ['0:30', HOUR],
    ['12:30 AM', HOUR],
    ['23:00', -HOUR / 2],
  ])('“%s” is read', (text, t) => expect(readTime(text, wallTime, 2 * HOUR)).toEqual({ ok: true, value: t }));

  test('any time that the list shows can be typed', () => {
    fc.assert(
      fc.property(fc.constantFrom('day', 'start'), fc.nat(23 * HOUR), (kind, t) => {
        expect(readTime(timeText(kind, wallTime, t), wallTime, 23 * HOUR).value).toBeCloseTo(t);
      }),
    );
  });

  test('what cannot be read says what to type', () => {
    expect(readTime('25:61', wallTime, 0).message).toMatch(/^Type seconds/);
    expect(readTime('10:00', WallTime.from(''), 0).message).toMatch(/no time of day/);
  });
});
