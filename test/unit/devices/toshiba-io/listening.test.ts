import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readJsonLines } from '../../../../src/core/capture/json-lines-reader';
import { device } from '../../../../src/devices/toshiba-io/device';
import { LISTEN_LOCK } from '../../../../src/devices/toshiba-io/protocol/listen-only';
import { guessReading, traceOfDump } from '../../../../src/devices/toshiba-io/protocol/trace/dump-trace';
import { Trace } from '../../../../src/devices/toshiba-io/protocol/trace/trace';
import { Trigger } from '../../../../src/devices/toshiba-io/protocol/trace/trigger';
import { readVcd } from '../../../../src/devices/toshiba-io/protocol/trace/vcd-reader';
import { writeVcd } from '../../../../src/devices/toshiba-io/protocol/trace/vcd-writer';
import { scripts } from '../../../../src/devices/toshiba-io/tasks/scripts';
import { summariser } from '../../../../src/devices/toshiba-io/tasks/summary';
import { runTask } from '../../../../src/core/task/task';
import { readScript } from '../../../../src/features/scripts/read-script';
import { ScriptRun } from '../../../../src/features/scripts/run';
import { summaryOf } from '../../../support/summary';
import { dissect, hex, latin1, toHex } from '../../../support/wired';
import { watched } from './watched';

const LISTEN = { 'listen-only': 'yes' };
const IN_LINE = { ...LISTEN, mode: 'in-line' };

describe.each(['firmata', 'lines'])('Listen only, through %s', (way) => {
  test('drives nothing on any path', async () => {
    const settings = { ...LISTEN, way };
    const { session, port, clock, emulator, printer, records, wait, onlyAsked } = await watched({ settings });
    emulator.plc.run(false);
    printer.hasImage = true;
    const why = /Listen only is on/;
    await expect(port.pulse('IN0')).rejects.toThrow(why);
    await expect(port.set('IN1', true)).rejects.toThrow(why);
    await expect(session.setOutputs({ dtr: false })).rejects.toThrow(why);
    await expect(clock.until(session.pulseDtr())).rejects.toThrow(why);
    const reopening = runTask(session, { name: 'the search', run: (task) => task.reopen({ baudRate: 9600 }) });
    expect((await clock.until(reopening)).message).toMatch(why);
    for (const bytes of ['F5 02 01', '90 04 00', 'F4 10 01', 'FF', 'F9 F5 03 01', 'F5', '02 01', 'F0 6F 02 01 F7'])
      for (const typed of [false, true])
        expect((await clock.until(session.send(hex(bytes), { typed }))).refusal).toMatch(why);
    for (const step of ['pulse FEED 100 ms', 'set PAUSE on', 'set RTS off', 'send hex F5 02 01']) {
      const { steps } = readScript(`inkwire-script 1\n${step}`, { ...device, ...scripts }, settings);
      const run = new ScriptRun(steps, session);
      await clock.until(run.run());
      expect(run.results[0].note).toMatch(why);
    }
    emulator.restartBoard();
    await wait(3000);
    await clock.until(session.close());
    await wait(3000);
    expect(onlyAsked()).toBe(true);
    expect(records.filter(({ event }) => event === 'outputs')).toEqual([]);
    expect(printer.totals).toEqual({ issued: 0, fed: 0, cuts: 0 });
  });

  test('lets go of a held input when it is chosen', async () => {
    const settings = { way };
    const { session, emulator, printer, port, set, wait } = await watched({ settings });
    await set('IN0', true);
    await wait(100);
    Object.assign(settings, LISTEN);
    session.signals.settingsChanged();
    await wait(3000);
    expect([printer.totals.fed, port.listening, emulator.plc.running]).toEqual([1, true, false]);
  });

  test.each([
    ['batch', 'started by ISSUE'],
    ['applicator', 'after PAUSE went off'],
  ])('is sure of each label of a sound line in standard mode and %s issue', async (issueMode, cause) => {
    const { wait, chart, printer } = await watched({ settings: { ...LISTEN, way, 'issue-mode': issueMode } });
    printer.hasImage = true;
    await wait(10_000);
    const { said, trace, tally } = chart();
    expect(said.match(/^ISSUING on.*/gm)).toEqual(Array(5).fill(`ISSUING on: ${cause}`));
    expect([trace.times.spreads.reaction.count, tally.issues > 3]).toEqual([5, true]);
  });

  test('explains and times the labels that a PLC activates', async () => {
    const { wait, chart, status, session, emulator } = await watched({ settings: { ...IN_LINE, way } });
    await wait(10_000);
    const { broken, said, trace, tally } = chart();
    expect([broken, tally.issues, status().mode]).toEqual([[], 5, 'In-line, listen only']);
    expect(said.match(/ISSUING on: started by ACTIVATE/g)).toHaveLength(5);
    const { spreads, errorMs } = trace.times;
    expect(errorMs).toBe(way === 'lines' ? 10 : 20);
    for (const [interval, ms] of Object.entries({ cycle: 2000, issue: 600, reaction: 80, wait: 1320 }))
      for (const figure of ['minMs', 'meanMs', 'maxMs'])
        expect(Math.abs(spreads[interval][figure] - ms)).toBeLessThanOrEqual(errorMs);
    emulator.plc.set('IN2', true);
    await wait(50);
    expect([session.cautions, session.signals.holding]).toEqual([[], false]);
  });
});

test('every question to a sound board is matched with its answer', async () => {
  const { wait, records } = await watched({ settings: LISTEN });
  await wait(1000);
  const { frames } = dissect(device, records);
  const asked = frames.filter(({ expects }) => expects);
  expect(asked.length).toBeGreaterThan(4);
  expect(frames.filter(({ answers }) => answers)).toHaveLength(asked.length);
});

test.each([
  ['one scan as one sample', '91 0D 00 92 0D 00', [{ IN1: true, OUT1: true }]],
  ['two scans apart', '92 0D 00 91 0D 00', [{ IN1: true }, { OUT1: true }]],
  ['both edges of a pulse', '92 0D 00 92 0F 00', [{ IN1: true }, { IN1: false }]],
])('of a board’s reports that arrive together, takes %s', async (_, bytes, samples) => {
  const { emulator, capture, records, wait } = await watched({ settings: LISTEN });
  emulator.plc.run(false);
  await wait(100);
  const from = records.length;
  capture.append({ dir: 'rx', bytes: hex(bytes) });
  expect(records.slice(from).flatMap(({ levels }) => levels ?? [])).toEqual(samples);
});

test('the lock passes only whole questions', () => {
  const questions = /^(F9|F0 (6B|6D|79)( [0-7].)? F7| )*$/;
  const byte = fc.oneof(fc.constantFrom(0xf9, 0xf0, 0x6b, 0x6d, 0x79, 0xf7, 0xf5, 0xf4, 0x90, 2), fc.nat(255));
  fc.assert(
    fc.property(fc.array(byte, { maxLength: 6 }), (bytes) => {
      expect(LISTEN_LOCK.allows(Uint8Array.from(bytes))).toBe(questions.test(toHex(bytes)));
    }),
  );
  expect(LISTEN_LOCK.allows(hex('F9 F0 79 F7 F0 6B F7'))).toBe(true);
});

const REST = { IN0: false, IN1: false, IN2: false, IN3: false, OUT0: false, OUT1: false, OUT2: true, OUT3: false };
const recordsOf = (changes, levels = REST) => [
  { t: 0, event: 'signals', levels, samplingMs: 20, mode: 'in-line', listening: true },
  ...changes.map(([t, change, more]) => ({ t, event: 'signals', levels: change, ...more })),
];
function traceOf(records) {
  const trace = new Trace();
  for (const record of records) trace.push(record);
  trace.advance(100_000);
  return trace;
}
const flagged = ({ findings }) =>
  findings.flatMap(({ verdict, text }) => (verdict === 'normal' ? [] : `${verdict}: ${text}`));
const activate = (t, ms) => [
  [t, { IN2: true }],
  [t + ms, { IN2: false }],
];
const DAMAGE = { cause: 'damaged-report' };

test.each([
  ['a label with no ACTIVATE', [[5000, { OUT1: true }]], [/^violation: An issue began with no ACTIVATE/]],
  ['a label just after the start', [[500, { OUT1: true }]], [/^possible.*before Inkwire began to listen/]],
  ['a short ACTIVATE', activate(5000, 30), [/^ignored: ACTIVATE lasted 30 ms ±20; it needs 80/]],
  ['one that may be short', activate(5000, 70), [/^possible: ACTIVATE had no effect.*under 80 ms/]],
  ['one that only seemed short', [...activate(5000, 70), [5090, { OUT1: true }]], []],
  ['one in a slow time', [[4000, {}, { lateMs: 160 }], ...activate(5000, 30)], [/^possible.*30 ms ±160/]],
  [
    'a label after a damaged report',
    [
      [5000, {}, DAMAGE],
      [5100, { OUT1: true }],
    ],
    [/^possible.*damaged/],
  ],
  [
    'FEED during a label',
    [...activate(5000, 100), [5100, { OUT1: true }], [5300, { IN0: true }]],
    [/^ignored: FEED ignored: the printer is issuing/],
  ],
  [
    'ACTIVATE in the sample that ends a label',
    [...activate(5000, 100), [5100, { OUT1: true }], [5700, { OUT1: false, IN2: true }], [5780, { OUT1: true }]],
    [],
  ],
  [
    'an ACTIVATE that was kept for a minute',
    [...activate(5000, 200), [65_000, { OUT1: true }], [65_600, { OUT1: false }], [70_000, { OUT1: true }]],
    [/had no effect/, /^possible.*kept the unused ACTIVATE of 60 s/, /^violation/],
  ],
])('judges %s', (_, changes, expected) => {
  const trace = traceOf(recordsOf(changes));
  expect(flagged(trace)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test('a label is not blamed while ISSUE is not wired', () => {
  const trace = traceOf(recordsOf([[5000, { OUT1: true }]], { IN2: false, OUT1: false }));
  expect(flagged(trace)).toEqual([expect.stringMatching(/^possible.*ISSUE, which is not wired/)]);
});

test('a slow time widens the error of its own cycles, and not of later ones', () => {
  const label = (t) => [
    [t, { OUT1: true }],
    [t + 500, { OUT1: false }],
  ];
  const slow = [
    ...label(1000),
    ...label(2000),
    [2600, {}, { lateMs: 640 }],
    ...label(3000),
    [3600, {}, { lateMs: 20 }],
  ];
  const errorsMs = [[], label(4000), [...label(4000), ...label(5000)]].map((more) => {
    const { cycleErrorMs, errorMs } = traceOf(recordsOf([...slow, ...more])).times;
    return `${cycleErrorMs} of ${errorMs}`;
  });
  expect(errorsMs).toEqual(['640 of 640', '640 of 640', '20 of 640']);
});

test('an exported VCD is judged as the capture was', () => {
  const trace = traceOf(recordsOf([...activate(2000, 70), [5000, {}, DAMAGE], [5100, { OUT1: true }]]));
  const dump = readVcd(latin1(writeVcd(trace))).value;
  expect(flagged(traceOfDump(dump, guessReading(dump, 'standard')))).toEqual(flagged(trace));
});

describe('the trigger', () => {
  const changes = [...activate(2000, 30), [9000, { OUT3: true }], [9200, { OUT2: false }], [12_000, { OUT3: false }]];
  function triggered(choice, more = [], most?) {
    const trigger = new Trigger(new Trace(most), () => choice);
    for (const record of recordsOf([...changes, ...more])) trigger.push(record);
    return trigger;
  }

  test.each([
    ['off', undefined],
    ['rule', 2030],
    ['both', 2030],
    ['error', 9000],
  ])('set to %s stops at %s', (choice, t) => {
    expect(triggered(choice).stopped?.finding.t).toBe(t);
  });

  test('keeps what came before and just after, however long the line then runs', () => {
    const more = Array.from({ length: 400 }, (_, at) => [20_000 + 500 * at, { OUT0: at % 2 === 0 }]);
    const trigger = triggered('error', more, 100);
    const { samples, tally, endT } = trigger.stopped.trace;
    expect([samples.map(({ t }) => t), tally.feeds, endT]).toEqual([[0, 2000, 2030, 9000, 9200], 0, 9500]);
    expect([trigger.trace.tally.feeds, trigger.trace.dropped > 0]).toEqual([200, true]);
    trigger.rearm();
    trigger.push({ t: 300_000, event: 'signals', levels: { OUT3: true } });
    trigger.push({ t: 300_010, event: 'lost' });
    expect(trigger.stopped.finding.t).toBe(300_000);
  });
});

test('a stored capture of a line opens with its chart and its summary', async () => {
  const file = readJsonLines('line', readFileSync('test/fixtures/capture-v1-listening.jsonl', 'utf8'));
  const records = [];
  for await (const batch of file.value.batches()) records.push(...batch);
  const trace = traceOf(records);
  expect([trace.listening, trace.tally.issues, trace.times.errorMs]).toEqual([true, 2, 40]);
  const { names } = summaryOf(device, summariser, records);
  expect(names).toEqual(['The printer ignored ACTIVATE']);
});
