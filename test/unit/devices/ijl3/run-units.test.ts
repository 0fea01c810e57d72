// Runs on units and paper that differ from ours. `operate` throws if the journal or a message is not true to the paper.
import { expect, test } from 'vitest';
import { after } from '../../../../src/core/link/clock';
import { defaultValues } from '../../../../src/core/protocol/builder';
import { device } from '../../../../src/devices/ijl3/device';
import { setupFrom } from '../../../../src/devices/ijl3/protocol/setup';
import { Journal, newHeader } from '../../../../src/devices/ijl3/tasks/run/journal';
import { readJournal } from '../../../../src/devices/ijl3/tasks/run/journal-format';
import { runSetupValues } from '../../../../src/devices/ijl3/tasks/run/plan';
import { Runner } from '../../../../src/devices/ijl3/tasks/run/runner';
import { feederAdvice } from '../../../../src/devices/ijl3/tasks/run/timing';
import { JOBS } from '../../../support/ijl3-jobs';
import { counter, list, operate, paperOf } from '../../../support/ijl3-run';
import { emulate, packetOf } from '../../../support/wired';

async function run(choices, options, prepare = () => undefined) {
  const rig = await emulate(device, { choices });
  prepare(rig);
  const { stops, journal } = await operate(rig, paperOf(rig.emulator), options);
  const sheets = rig.emulator.scanner.pages.map(({ labels }) => labels.map(({ text }) => text).join('+'));
  const sent = (name) => rig.conversation.rows().filter(({ summary }) => summary === name).length;
  return { stops, reasons: stops.map(({ reason }) => reason), sheets, journal, sent };
}

/** A run with no operator, for where the paper goes wrong and the run must say so. */
async function untilStop(choices, plan, setup, prepare) {
  const rig = await emulate(device, { choices });
  const packet = packetOf(device, 'setup', runSetupValues({ ...defaultValues(device), ...setup }));
  const journal = new Journal(newHeader(plan, packet, new Date(0)), [], { append: () => Promise.resolve() });
  prepare(rig);
  after(rig.clock, 500, () => rig.emulator.scanner.setFeeding(true));
  const stop = await rig.clock.until(new Runner(rig.session, journal).run(), 30_000);
  expect(rig.emulator.engine.phase).toBe('idle');
  return { ...stop, states: Array.from({ length: journal.size }, (_, index) => journal.entry(index).state), journal };
}

/** Calls `act` as the sheet with this number reaches the sensor. */
const atSheet =
  (number, act) =>
  ({ emulator, clock }) => {
    const unlisten = emulator.scanner.sensor.listen(() => {
      if (emulator.scanner.current?.number !== number) return;
      unlisten();
      act(emulator, clock);
    });
  };

const numbers = (count) => Array.from({ length: count }, (_, index) => `N${String(index + 1).padStart(4, '0')}`);

test.each([
  ['counter', counter(5)],
  ['list', list(5)],
])('a hole that drops the paper sense for 25 ms gives no sheet two labels of a %s', async (_, plan) => {
  const hole = atSheet(2, ({ scanner }, clock) => after(clock, 400, () => scanner.lift(25)));
  const { reasons, sheets } = await run({}, { plan, setup: { speed: '10' } }, hole);
  expect([reasons, sheets.length]).toEqual([['finished'], 5]);
});

test.each([
  [{ 'adapter-batches': '16' }, '9.5'],
  [{ 'reply-delay': '40-60' }, '8'],
  [{ 'reply-delay': '40-60', 'status-repeats': 'literal' }, '8'],
])('a counter at 100 pages a minute stays armed and labels all 20 sheets, on %j at %s in', async (choices, indent) => {
  const { reasons, sheets, sent } = await run(choices, { plan: counter(20), setup: { indent }, gapMs: 50 });
  expect(reasons).toEqual(['finished']);
  expect(sheets.filter(Boolean)).toEqual(numbers(20));
  expect(sheets.slice(0, 20)).not.toContain('');
  expect(sent('Arm')).toBe(1);
});

test.each(['start', 'end'])('a jam on N0002 fails N0002 on a unit that counts at the %s of a print', async (at) => {
  const jam = atSheet(2, (emulator) => emulator.setFault('paper-lost', true));
  const { states } = await untilStop({ 'count-at': at }, counter(6), {}, jam);
  expect(states).toEqual(['printed', 'failed', ...Array(4).fill('not sent')]);
});

test('a run of 4 prints 4 on a unit whose completion byte is 65H, and whose arming clears G', async () => {
  const choices = { 'completion-byte': '65', 'good-after-rearm': 'cleared' };
  const { sheets, journal, reasons, sent } = await run(choices, { plan: counter(4), gapMs: 50 });
  expect([reasons, sent('Print complete (interrupt)') > 1]).toEqual([['finished'], true]);
  expect([sheets.filter(Boolean), journal.totals]).toEqual([numbers(4), { printed: 4, failed: 0 }]);
});

test('no good label fails on a unit whose Status repeats 64H', async () => {
  const { reasons, journal } = await run({ 'status-repeats': 'literal' }, { plan: list(4) });
  expect([reasons, journal.totals]).toEqual([['finished'], { printed: 4, failed: 0 }]);
});

test('a unit that prints as soon as it is armed over paper gets one label on each sheet', async () => {
  const { reasons, sheets } = await run({ 'arm-over-paper': 'at-once' }, { plan: list(4) });
  expect([reasons, sheets]).toEqual([['finished'], list(4).labels]);
});

test.each([1, 4, 7, 8])('a counter of 8 does not pass its last number if completion %i is lost', async (lost) => {
  for (const repeats of ['errors', 'literal']) {
    let completions = 0;
    const lose = ({ emulator }) => {
      const send = emulator.send.bind(emulator);
      const arm = emulator.engine.arm.bind(emulator.engine);
      let muted = false;
      // A counting unit arms itself just before it sends the byte.
      emulator.engine.arm = (...args) => {
        muted = emulator.scanner.pages.length > 0 && ++completions === lost;
        arm(...args);
      };
      emulator.send = (bytes) => (muted ? (muted = false) : send(bytes));
    };
    const options = { plan: counter(8), setup: { indent: '9' }, gapMs: 50 };
    const { sheets } = await run({ 'status-repeats': repeats }, options, lose);
    expect(sheets.filter(Boolean).at(-1)).toBe('N0008');
  }
});

test('a feeder that is too fast for a list stops the run, and the journal keeps why', async () => {
  const setup = { speed: '20', indent: '9.5' };
  const { reason, message, journal } = await untilStop(
    { 'reply-delay': '40-60', 'sheet-gap': '50' },
    list(9),
    setup,
    () => undefined,
  );
  expect([reason, journal.totals.printed]).toEqual(['difference', 2]);
  expect(message).toMatch(/no label/);
  expect(journal.entry(2)).toMatchObject({ state: 'not sent', note: message });
});

test('a sheet that follows with no gap stops a counter', async () => {
  const noGap = atSheet(2, ({ scanner }) => (scanner.gapMs = 5));
  const { reason, message } = await untilStop({}, counter(9), {}, noGap);
  expect([reason, message]).toEqual(['question', expect.stringMatching(/no gap|no label/)]);
});

test('two labels on one sheet stop the run, and the second is in doubt', async () => {
  const hole = atSheet(2, ({ scanner }, clock) => after(clock, 400, () => scanner.lift(25)));
  const { message, states } = await untilStop({}, counter(9), { trailing: '5' }, hole);
  expect(message).toMatch(/two labels on one sheet/);
  expect(states.slice(0, 4)).toEqual(['printed', 'printed', 'uncertain', 'not sent']);
});

test('a sheet at the sensor keeps a run from starting', async () => {
  const stuck = ({ emulator }) => emulator.setFault('sensor-stuck', true);
  expect((await untilStop({}, list(2), {}, stuck)).message).toMatch(/A sheet is at the sensor/);
});

test('the advised feeder rate falls with the indent and the reply time, and a counter needs neither', () => {
  const rate = (plan, indent, replyMs) => {
    const setup = setupFrom(runSetupValues({ ...defaultValues(device), speed: '20', indent }));
    return feederAdvice(plan, setup, 11, { replyMs }).pagesAMinute;
  };
  expect([rate(list(5), '1', 5), rate(counter(5), '9.5', 50)]).toEqual([100, 100]);
  expect(rate(list(5), '9.5', 50)).toBeLessThan(85);
  expect(rate(list(5), '9.5', 300)).toBeLessThan(45);
});

/** One case of the matrix, whose job throws if a rule is broken. Gives the whole labels on paper, in order. */
async function replay(job, choices, seed) {
  const rig = await emulate(device, { choices, seed });
  const paper = paperOf(rig.emulator);
  await JOBS[job](rig, paper, seed);
  return paper.sheets().flatMap(({ labels }) => labels.filter(({ whole }) => whole).map(({ text }) => text));
}

test.each([
  [{ 'sheet-gap': '50', 'reply-delay': '250-300' }, 974867],
  [{ 'sheet-gap': '100', 'reply-delay': '2-300', 'adapter-batches': '16', 'lost-byte': 'to-unit' }, 626497],
])('a whole label that follows a jammed one is not printed again, on %j', async (world, seed) => {
  const choices = { 'count-at': 'start', 'rearm-after-paperr': 'yes', 'stray-byte': '00', ...world };
  const labels = await replay('a counter with a jam', choices, seed);
  expect([labels[0], labels.toSorted()]).toEqual(['N0002', numbers(8)]);
});

test('a paused counter stops although a Cancel is lost and a completion looks like its reply', async () => {
  const world = { 'sheet-gap': '100', 'reply-delay': '250-300', 'stray-byte': '00', 'lost-byte': 'to-unit' };
  expect(await replay('a counter with a pause', { 'ack-bit': 'clear', ...world }, 842700)).toEqual(numbers(8));
});

test('an empty label that comes after the sheet has left does not show that arming over paper is safe', async () => {
  const world = { 'reply-delay': '2-300', 'stray-byte': '00', 'lost-byte': 'to-unit' };
  const choices = { 'wheel-paper-bit': 'never', 'arm-over-paper': 'at-once', ...world };
  expect(await replay('a list with a sense wheel', choices, 875018)).toEqual(list(5).labels);
});

test('each label after a jam gets its own question, also in a journal that is opened again', async () => {
  const records = [];
  const header = newHeader(counter(5), packetOf(device, 'setup'), new Date(0));
  const store = { append: (record) => Promise.resolve(void records.push(record)) };
  const open = () => new Journal(header, readJournal(header, records).value.records, store);
  const states = () => numbers(5).map((_, index) => open().entry(index).state);
  await open().record({ step: 'doubt', counting: true, most: 3, singly: true, reason: 'A jam.' });
  expect(open().question.most).toBe(1);
  await open().answer({ printed: 0 });
  expect(states()).toEqual(['not sent', 'uncertain', 'uncertain', 'not sent', 'not sent']);
  await open().record({ step: 'printed', count: 1, by: 'unit' });
  await open().answer({ printed: 1 });
  await open().answer('skip');
  expect([states(), open().question]).toEqual([['printed', 'printed', 'failed', 'not sent', 'not sent'], undefined]);
});

test('a completion that crosses a poll counts once, also if the reply looks like another', async () => {
  const unit = { 'ack-bit': 'clear', 'completion-byte': '65', 'armed-bit': 'to-edge' };
  const world = { 'sheet-gap': '100', 'reply-delay': '2-300', 'lost-byte': 'to-unit' };
  expect(await replay('a counter with a jam', { ...unit, ...world }, 571819)).toEqual(numbers(8));
});

test('a hole between two Cancels does not hide the sheet whose label they ended', async () => {
  const world = { holes: 'early', 'reply-delay': '10-30', 'stray-byte': 'FF', 'lost-byte': 'to-unit' };
  expect(await replay('a counter with Disconnect', { 'count-at': 'start', ...world }, 536611)).toEqual(numbers(8));
});

test('a sheet that passes while the last label is being stored is not taken for a long one', async () => {
  const line = { 'reply-delay': '250-300', 'adapter-batches': '16', 'stray-byte': '00', 'lost-byte': 'from-unit' };
  const choices = { 'arm-over-paper': 'at-once', 'sheet-gap': '50', ...line };
  expect(await replay('a counter with Disconnect', choices, 671417)).toEqual(numbers(8));
});

test('Disconnect disarms a unit that holds the empty label, whose Cancel was damaged', async () => {
  const choices = { 'stray-byte': 'FF', 'lost-byte': 'to-unit' };
  expect(await replay('a list with Disconnect', choices, 309383)).toEqual(list(5).labels);
});

test('a completion that is taken for the reply to a lost poll does not hide the next one', async () => {
  const unit = { 'ack-bit': 'clear', 'completion-byte': '65', 'rom-font-width': '16', 'sheet-gap': '100' };
  const line = { 'reply-delay': '250-300', 'adapter-batches': '16', 'stray-byte': 'FF', 'lost-byte': 'to-unit' };
  expect(await replay('a counter with a jam', { ...unit, ...line }, 677760)).toEqual(numbers(8));
});

test('a hole at the sensor does not show that the label which the unit has counted is printed', async () => {
  const choices = { 'count-at': 'start', holes: 'early', 'reply-delay': '0', 'lost-byte': 'from-unit' };
  expect(await replay('a counter with a pause', choices, 878042)).toEqual(numbers(8));
});

test('a sense wheel that shows no paper does not hide the first completions, when they are lost', async () => {
  const line = { 'reply-delay': '250-300', 'stray-byte': 'FF', 'lost-byte': 'from-unit' };
  const choices = { 'wheel-paper-bit': 'never', 'sheet-gap': '100', ...line };
  expect(await replay('a counter with a sense wheel', choices, 261874)).toEqual(numbers(8));
});

test('a poll that may be lost does not hold up the Cancel after the last label', async () => {
  const line = { 'reply-delay': '40-60', 'adapter-batches': '16', 'lost-byte': 'to-unit' };
  const choices = { 'good-after-rearm': 'cleared', 'sheet-gap': '100', ...line };
  expect(await replay('a counter with a pause', choices, 617054)).toEqual(numbers(8));
});

test('a slow feeder and slow replies do not stop a counter', async () => {
  const { reasons, sheets } = await run({ 'reply-delay': '250-300' }, { plan: counter(8) });
  expect([reasons, sheets.slice(0, 8)]).toEqual([['finished'], numbers(8)]);
});

const PAGE_END = 'a list at the end of the page, at 100 pages a minute';

test('a label that ended just before Cancel, with its completion lost, is not printed again', async () => {
  const line = { 'reply-delay': '250-300', 'adapter-batches': '16', 'stray-byte': 'FF', 'lost-byte': 'from-unit' };
  expect(await replay(PAGE_END, line, 262653)).toEqual(list(5).labels);
});

test('a completion that comes in place of the reply to Arm does not show that the unit was never armed', async () => {
  const unit = { 'status-repeats': 'literal', 'wheel-paper-bit': 'never', 'arm-over-paper': 'at-once' };
  const world = { 'sheet-gap': '50', 'adapter-batches': '16', 'stray-byte': '00', 'lost-byte': 'from-unit' };
  const choices = { ...unit, 'rom-font-width': '16', ...world };
  expect(await replay('a list with a sense wheel', choices, 695229)).toEqual(list(5).labels);
});

test('an Arm whose reply is lost may have been over paper', async () => {
  const line = { 'adapter-batches': '16', 'stray-byte': '00', 'lost-byte': 'from-unit' };
  const choices = { 'arm-over-paper': 'at-once', 'rom-font-width': '16', ...line };
  expect(await replay(PAGE_END, choices, 878519)).toEqual(list(5).labels);
});

test('a completion that is taken for the late reply to Arm does not show that the unit was never armed', async () => {
  const choices = { 'status-repeats': 'literal', 'reply-delay': '2-300', 'stray-byte': 'FF', 'lost-byte': 'from-unit' };
  expect(await replay('a list with a sense wheel', choices, 410334)).toEqual(list(5).labels);
});

test('a print whose time is not sure does not explain two sheets', async () => {
  const line = { 'reply-delay': '10-30', 'adapter-batches': '16', 'lost-byte': 'to-unit' };
  expect(await replay(PAGE_END, { 'trailing-from': 'arming', ...line }, 126240)).toEqual(list(5).labels);
});

test('a late reply to Version is not taken for a refusal of the setup', async () => {
  const choices = { 'ack-bit': 'clear', 'reply-delay': '2-300', 'stray-byte': 'FF' };
  expect(await replay('a counter with a jam', choices, 627700)).toEqual(numbers(8));
});

test('a run finds step again after a Cancel that gets two replies', async () => {
  const unit = { 'ack-bit': 'clear', 'cancel-while-printing': 'cancerr-first', 'count-at': 'start' };
  const world = { 'sheet-gap': '100', 'reply-delay': '250-300', 'stray-byte': '00' };
  const labels = await replay('a counter with a jam', { ...unit, 'rearm-after-paperr': 'yes', ...world }, 298826);
  expect(labels.toSorted()).toEqual(numbers(8));
});

test.each([
  [{ 'reply-delay': '250-300' }, 726507],
  [
    {
      'ack-bit': 'clear',
      'rom-font-width': '16',
      'reply-delay': '40-60',
      'adapter-batches': '16',
      'lost-byte': 'from-unit',
    },
    808120,
  ],
])('a label that starts as it is armed, and lands on the next sheet, hides no blank one, on %j', async (more, seed) =>
  expect(await replay(PAGE_END, { 'arm-over-paper': 'at-once', ...more }, seed)).toEqual(list(5).labels),
);

test('a late reply that was taken for a completion is put right by the counter', async () =>
  expect(await replay('a counter', { 'reply-delay': '2-300' }, 584937)).toEqual(numbers(8)));

test('a label that starts as it is armed does not tell when the next sheet comes', async () => {
  const unit = { 'count-at': 'start', 'arm-over-paper': 'at-once', 'sheet-gap': '50' };
  const line = { 'reply-delay': '250-300', 'stray-byte': '00', 'lost-byte': 'from-unit' };
  expect(await replay('a counter with a pause', { ...unit, ...line }, 545126)).toEqual(numbers(8));
});

test('a completion that crosses two Cancels is not dated by their replies', async () => {
  const unit = { 'completion-byte': 'live', 'good-after-rearm': 'kept', 'count-at': 'start' };
  const job = 'a counter at the end of the page, at 100 pages a minute';
  expect(await replay(job, { ...unit, 'reply-delay': '250-300' }, 814296)).toEqual(numbers(8));
});

test('a sheet that gets only the empty label is not taken for the end of a long one', async () => {
  const line = { 'reply-delay': '2-300', 'adapter-batches': '16', 'stray-byte': '00', 'lost-byte': 'from-unit' };
  expect(await replay('a counter', { 'rom-font-width': '16', ...line }, 981113)).toEqual(numbers(8));
});

test.each([
  [
    'two in a row, with a hole after each label',
    { 'good-after-rearm': 'kept', holes: 'late', 'reply-delay': '0' },
    362434,
  ],
  ['three in a row, with no gap seen', { 'ack-bit': 'clear', 'printing-bit': 'from-edge' }, 632251],
])('a counter stops at its last number if completions are lost: %s', async (_, more, seed) => {
  const line = { 'adapter-batches': '16', 'stray-byte': 'FF', 'lost-byte': 'from-unit' };
  const choices = { 'completion-byte': 'live', 'rom-font-width': '16', ...line, ...more };
  const job = 'a counter at the end of the page, at 100 pages a minute';
  expect(await replay(job, choices, seed)).toEqual(numbers(8));
});

test('one slow completion does not make the feeder look so slow that the last number is passed', async () => {
  const world = { 'sheet-gap': '100', 'reply-delay': '2-300', 'adapter-batches': '16', 'lost-byte': 'from-unit' };
  expect(await replay('a counter with Disconnect', world, 179047)).toEqual(numbers(8));
});
