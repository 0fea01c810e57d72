// Each job of the IJ-6000, judged by the emulator's paper and memory.
import { expect } from 'vitest';
import { EVERYTHING } from '../../../../src/devices/ij6000/protocol/features';
import { newBlock } from '../../../../src/devices/ij6000/protocol/job-blocks';
import { compileJob } from '../../../../src/devices/ij6000/protocol/job-compile';
import { readFeatures, resetCounter, storeValue } from '../../../../src/devices/ij6000/tasks/stored-values';
import { unitCheck } from '../../../../src/devices/ij6000/tasks/unit-check';
import { examine } from '../../../support/examine';
import type { Job } from '../../../support/matrix';
import { identifyJob, selfCheckJob, unitCheckJob, watchStatus } from '../../../support/shared-jobs';
import { hex, latin1 } from '../../../support/wired';
import { inkOn, operate, switchOffAndOn, user } from './people';

const LINES = ['PAID 000123', 'Teller 7', 'Thank you'];
const METHODS = [1, 2, 3, 4, 5];
const yes = async () => true;
const verdict = (isConfirmed) => (isConfirmed ? 'confirmed' : 'not confirmed');

/** With no checksum, neither end can know that the cable lost a byte of the text. */
function expectLines({ emulator }, printed: string[], lines: string[]) {
  if (emulator.chosen('lost-byte') !== 'to-unit') expect(printed).toEqual(lines);
  else expect(printed.join('').length).toBeGreaterThanOrEqual(lines.join('').length - emulator.world.mishaps);
}

function judgeForm(rig, { result, printed, later }, lines = LINES) {
  expect(later).toEqual([]);
  expect(printed.length).toBeLessThanOrEqual(1);
  if (result.ok) expectLines(rig, printed[0] ?? [], lines);
}

const validation = (method): Job => ({
  name: `Validate by method ${method}`,
  quickCases: 3,
  async run(rig, { seed }) {
    rig.emulator.setFault('form-skewed', seed % 4 === 0 && rig.emulator.chosen('crooked-form') === 'seen');
    const run = await operate(rig, LINES, method);
    judgeForm(rig, run);
    if (!run.result.ok) expect(run.result.message).toMatch(/^Not confirmed/);
    return verdict(run.result.ok);
  },
});

/** Something goes wrong at a moment from before the form is clamped until it is printed. To say so counts as confirmed. */
const mishap = (name: string, happen: (rig) => unknown, message: RegExp): Job => ({
  name: `Validate, ${name}`,
  quickCases: 4,
  async run(rig, { seed }) {
    let looks = Math.floor(seed / 5) % 14;
    const run = await operate(
      rig,
      LINES,
      METHODS[seed % 5],
      () => rig.emulator.mechanism.formIn && looks-- === 0 && happen(rig),
    );
    judgeForm(rig, run);
    if (!run.result.ok) expect(run.result.message).toMatch(message);
    return verdict(run.result.ok || !run.result.message.startsWith('Not confirmed'));
  },
});

const send = (name: string, bytes: Uint8Array, lines: string[]): Job => ({
  name: `${name}, just after a reset`,
  options: { polling: true },
  quickCases: 4,
  async run(rig) {
    const { session, clock, emulator } = rig;
    await rig.ask(hex('18'));
    expect((await clock.until(session.sendWhenStarted(bytes))).end).toBe('done');
    await clock.advance(9000);
    const printed = inkOn(emulator, 'roll').flat();
    // The page says only that it was sent.
    if (emulator.chosen('lost-byte') === 'to-unit' && printed.join() !== lines.join()) return 'not confirmed';
    expect(printed).toEqual(lines);
    return 'confirmed';
  },
});

const block = (type, values) => ({ type, values: { ...newBlock(type).values, ...values } });
const RECEIPT = compileJob({
  medium: 'receipt',
  blocks: [
    block('text', { text: 'Receipt' }),
    block('barcode', { symbology: 'code39', text: '123456' }),
    block('text', { text: 'End' }),
  ],
}).bytes.value;

/** A damaged request must leave nothing behind: the next line comes out alone, and at once. */
async function expectClean({ emulator, clock, session }) {
  emulator.choose('lost-byte', 'none');
  emulator.world.loseByte('to-unit', Infinity);
  await clock.until(session.send(latin1('A\n')));
  await clock.advance(1000);
  expect(inkOn(emulator, 'roll')).toEqual([['A']]);
}

/** Faults that the troubleshooter must name on any printer, or else give a verdict that lists them. */
const FAULTS = [
  'paper-out',
  'head-jam',
  'no-cartridge',
  'ink-empty',
  'off-line',
  'no-power',
  'form-skewed',
  'form-slips',
];

export const JOBS: Job[] = [
  {
    name: 'Live status, through a reset and a restart',
    options: { polling: true },
    quickCases: 4,
    async run(rig, { seed }) {
      if (seed % 2) await rig.ask(hex('1B 3E 10'));
      const views = await watchStatus(rig, 3000);
      await rig.ask(hex('18'));
      views.push(...(await watchStatus(rig, 3000)));
      void switchOffAndOn(rig, 1000);
      views.push(...(await watchStatus(rig, 7000)));
      expect(views.filter(({ tone }) => tone !== 'plain')).toEqual([]);
      return verdict(views.slice(-15).some(({ lamps }) => lamps[0].on));
    },
  },
  send('Build’s line', latin1('PAID 000123\r\n'), ['PAID 000123']),
  send('Send job', RECEIPT, ['Receipt', '[bar code 123456]', 'End']),
  ...METHODS.map(validation),
  mishap('with a loss of power', (rig) => switchOffAndOn(rig), /restarted|^Not confirmed/),
  mishap('with the form pulled out', ({ emulator }) => emulator.setForm(false), /validation error|^Not confirmed/),
  {
    name: 'Validate 12 lines, which no form holds',
    quickCases: 2,
    async run(rig, { seed }) {
      const lines = Array.from({ length: 12 }, (_, n) => `Line ${n}`);
      const run = await operate(rig, lines, METHODS[seed % 5]);
      judgeForm(rig, run, lines);
      expect(run.result.ok).toBe(false);
      return 'confirmed';
    },
  },
  {
    name: 'Read everything',
    quickCases: 3,
    async run(rig) {
      const { session, clock, conversation, emulator } = rig;
      const { configuration, counters } = emulator.mechanism.memory;
      const before = { ...configuration };
      const { value: missing } = await clock.until(readFeatures(session, EVERYTHING));
      for (const feature of EVERYTHING) {
        const { data, doubtful = true } = conversation.state.readings[feature] ?? {};
        expect(doubtful, `feature ${feature}`).toBe(missing.includes(feature));
        if (doubtful) continue;
        if (feature === 0) expect([data[0] & 0x17, data[1] & 0x48]).toEqual([0, 0x40]);
        else if (feature < 0x20) expect(256 * data[0] + data[1]).toBe(Math.floor(counters[feature] ?? 0));
        else if (feature < 0x40) expect(String.fromCharCode(...data)).toMatch(/^(IJ|Inkwire|Stand-in|FONT|$)[ -~]*$/);
        else expect(data).toEqual([configuration[feature] ?? 0]);
      }
      expect(configuration).toEqual(before);
      await expectClean(rig);
      const lacking = [
        emulator.chosen('firmware') === '2001' && 0x33,
        emulator.chosen('controls-in-data') !== 'data' && 0x18,
      ];
      return verdict(missing.every((feature) => lacking.includes(feature)));
    },
  },
  {
    name: 'Store a value',
    quickCases: 4,
    async run(rig, { seed }) {
      const { configuration } = rig.emulator.mechanism.memory;
      const before = { ...configuration };
      const value = [-3, 5, 6, 23, 1][seed % 5];
      const result = await rig.clock.until(storeValue(rig.session, 0x4e, value, yes));
      const [stored, kept] = [{ ...before, 0x4e: value & 0xff }, before];
      if (result.ok) expect(configuration).toEqual(stored);
      else expect(result.message.startsWith('Not confirmed') ? [stored, kept] : [kept]).toContainEqual(configuration);
      await expectClean(rig);
      return verdict(result.ok);
    },
  },
  {
    name: 'Reset a counter',
    quickCases: 4,
    async run(rig) {
      const { counters } = rig.emulator.mechanism.memory;
      const paper = counters[0x1c];
      const result = await rig.clock.until(resetCounter(rig.session, 0x1b, yes));
      if (result.ok) expect(counters[0x1b]).toBe(0);
      expect(counters[0x1c]).toBe(paper);
      await expectClean(rig);
      return verdict(result.ok);
    },
  },
  {
    name: 'Troubleshoot a sound printer',
    quickCases: 3,
    async run({ conversation }, unit) {
      const before = (rig) => unit.seed % 2 === 0 && rig.clock.until(switchOffAndOn(rig));
      const { cause, emulator } = await examine(conversation.device, { ...unit, user, before });
      if (cause === 'unfinished' || (cause === 'form-cut' && emulator.world.mishaps > 0)) return 'not confirmed';
      if (cause === 'noise') expect(emulator.world.mishaps).toBeGreaterThan(1);
      else expect(cause).toBe(emulator.chosen('code-page') === 'other' ? 'code-page' : 'healthy');
      return 'confirmed';
    },
  },
  {
    name: 'Troubleshoot a fault',
    quickCases: 3,
    async run({ conversation }, unit) {
      const fault = FAULTS[unit.seed % FAULTS.length];
      const { cause, emulator } = await examine(conversation.device, { ...unit, user, faults: [fault] });
      if (cause === 'unfinished' || (cause === 'not-ready' && fault === 'paper-out')) return 'not confirmed';
      if (cause === 'noise') expect(emulator.world.mishaps).toBeGreaterThan(1);
      else expect(cause).toBe(fault);
      return 'confirmed';
    },
  },
  unitCheckJob(unitCheck, user, ({ emulator }) => {
    expect([inkOn(emulator, 'roll'), inkOn(emulator, 'form'), emulator.buffered]).toEqual([[], [], 0]);
    expect(emulator.leds[2].on).toBe(false);
  }),
  selfCheckJob('ij6000', 'ink-empty', (emulator) => inkOn(emulator, 'roll')),
  identifyJob('ij6000', (emulator) => inkOn(emulator, 'roll')),
];
