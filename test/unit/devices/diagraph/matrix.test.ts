import { expect } from 'vitest';
import { device } from '../../../../src/devices/diagraph/device';
import { scripts } from '../../../../src/devices/diagraph/tasks/scripts';
import { controlPrinting } from '../../../../src/devices/diagraph/tasks/print-control';
import { readScript } from '../../../../src/features/scripts/read-script';
import { ScriptRun } from '../../../../src/features/scripts/run';
import { onNetwork } from '../../../support/diagraph-network';
import { examine } from '../../../support/examine';
import { matrix } from '../../../support/matrix';
import { emulate, packetOf } from '../../../support/wired';

const quickCases = 4;
const pick = (list, { seed }) => list[seed % list.length];
const view = ({ conversation }) => device.describe(conversation.state);
const result = (confirmed) => (confirmed ? 'confirmed' : 'not confirmed');

/** The status after each of the next `count` pages. */
function statuses(rig, count) {
  const seen = [];
  return rig.clock.until(
    new Promise<typeof seen>((resolve) => {
      const unlisten = rig.conversation.frames.listen(({ kind }) => {
        if (kind !== 'reply' || seen.push(view(rig)) < count) return;
        unlisten();
        resolve(seen);
      });
    }),
  );
}

async function box({ emulator, clock }) {
  emulator.conveyor.feed();
  await clock.advance(10);
  return emulator.boxes.at(-1).prints;
}

/** What the user chooses after a look at the controller's screen, when the page advises that. */
const checked = ({ choices }) => ({ atTemp: choices['at-temp'] ?? 'set', normalInk: choices['ink-status'] ?? '0' });
/** In every other case that has been done already. */
const settingsFor = (unit) => (unit.seed % 14 < 7 ? {} : checked(unit));

/** What Live status must say of each fault. */
const SAYS = {
  'ink-out': /ink out/,
  'broken-line': /broken ink line/,
  paused: /paused/,
  asleep: /sleep/,
  cold: /not at temperature|At temp is off/,
};

/** Sees the controller's screen and the boxes. */
async function user({ id }, { emulator, pause }) {
  if (id === 'mode') return emulator.mode;
  if (id === 'hold-box') {
    emulator.conveyor.hold();
    return 'done';
  }
  emulator.conveyor.feed();
  await pause(1500);
  return emulator.boxes.at(-1).prints.every(Boolean) ? 'printed' : 'blank';
}

async function troubleshoot(unit, faults, before?, settings = settingsFor(unit)) {
  const { cause, report, emulator } = await examine(device, {
    ...unit,
    faults,
    before,
    user,
    settings,
  });
  expect(emulator.controller.tasks.map(({ message }) => message)).toEqual(['var.prd', 'test.prd']);
  // Bytes really were lost, and more than once.
  const noisy = ['noise', 'unsteady'].includes(cause) && emulator.world.mishaps > 1;
  return { cause, noisy, remedy: report.verdict.remedy.join(' ') };
}

matrix(device, [
  {
    name: 'Live status of a sound controller',
    quickCases,
    async run(_, unit) {
      const settings = {};
      const rig = await emulate(device, { ...unit, settings, polling: true });
      const seen = await statuses(rig, 3);
      if (seen.some(({ advice = '' }) => /Either|warm or cold|or be normal/.test(advice)))
        Object.assign(settings, checked(unit));
      seen.push(...(await statuses(rig, 3)));
      expect((await box(rig)).every(Boolean)).toBe(true);
      for (const { tone, sentence } of seen) {
        expect(tone).not.toBe('error');
        expect(sentence).not.toMatch(/not at temperature/);
        if (tone === 'good') expect(sentence).toMatch(/^Task 1: “var(.prd)?” · Task 2: “test(.prd)?”/);
      }
      const confirmed = seen.some(({ tone }) => tone === 'good');
      if (rig.emulator.world.mishaps === 0) expect(confirmed).toBe(true);
      return result(confirmed);
    },
  },
  {
    name: 'Live status when boxes start to pass blank',
    quickCases,
    async run(_, unit) {
      const fault = pick(Object.keys(SAYS), unit);
      const settings = settingsFor(unit);
      const rig = await emulate(device, { ...unit, settings, polling: true });
      await statuses(rig, 2);
      rig.emulator.setFault(fault, true);
      expect((await box(rig)).every(Boolean)).toBe(false);
      // The first may have been written before the fault.
      const [, ...seen] = await statuses(rig, 5);
      expect(seen.map(({ tone }) => tone)).not.toContain('good');
      return result(seen.some(({ sentence }) => SAYS[fault].test(sentence) && !sentence.includes('not confirmed')));
    },
  },
  {
    name: 'Change the message and its data',
    options: { polling: true },
    quickCases,
    async run(rig, unit) {
      const name = pick(['test.prd', 'test', 'TEST.PRD', 'tset.prd'], unit);
      const { clock, session, emulator } = rig;
      const request = packetOf(device, 'print', { name, data: 'A&B\n7' });
      await statuses(rig, 2);
      await clock.until(session.send(request, { command: device.commands[0] }));
      const seen = [view(rig)];
      const endMs = clock.now() + 5000;
      while (clock.now() < endMs) seen.push(...(await statuses(rig, 1)));
      seen.push(...(await statuses(rig, 3)));
      const [first, second] = await box(rig);
      expect(second.name).toBe('test.prd');
      const took = first?.name === 'test.prd';
      for (const { tone, sentence } of seen)
        if (tone === 'good') expect([took, sentence]).toEqual([true, expect.stringMatching(/^Task 1: “test/)]);
      if (took && emulator.world.mishaps === 0) expect([...first.data.values()]).toEqual(['A&B', '7']);
      const last = seen.findLast(({ sentence }) => /^Task 1/.test(sentence) && !sentence.includes('not confirmed'));
      if (took) expect(last.sentence).not.toContain('as asked');
      return result(took ? /^Task 1: “test(.prd)?”/.test(last.sentence) : last.sentence.includes('as asked'));
    },
  },
  {
    name: 'Pause or cancel with print.cgi',
    options: { polling: true },
    quickCases,
    async run(rig, unit) {
      const action = pick(['Pause', 'Cancel', 'Start'], unit);
      await statuses(rig, 3);
      await rig.clock.until(
        rig.session.send(packetOf(device, 'cancel', { printArguments: `idx=0&status=${action}` }), { accepted: 'all' }),
      );
      const seen = await statuses(rig, 4);
      const [prints] = await box(rig);
      if (!prints) expect(seen.map(({ tone }) => tone)).not.toContain('good');
      const sure = seen.findLast(({ sentence }) => /^Task 1/.test(sentence) && !sentence.includes('not confirmed'));
      if (sure) expect(/^Task 1[^·]*(paused|no message)/.test(sure.sentence)).toBe(!prints);
      return result(sure);
    },
  },
  {
    name: 'Start, pause, cancel or reset the count by network',
    quickCases,
    async run(_, unit) {
      const action = pick(['Start', 'Pause', 'Cancel', 'ResetCount'], unit);
      const rig = await onNetwork(unit);
      const [task, other] = rig.emulator.controller.tasks;
      Object.assign(task, { paused: action === 'Start', count: 9 });
      const { tone } = await rig.run((running) => controlPrinting(running, 1, action));
      const kept = task.message === 'var.prd';
      const worked = {
        Start: kept && !task.paused,
        Pause: kept && task.paused,
        Cancel: !kept,
        ResetCount: kept && task.count === 0,
      }[action];
      expect([tone, other.message]).toEqual([worked ? 'good' : 'warning', 'test.prd']);
      return result(worked);
    },
  },
  {
    name: 'Look-up and external input',
    quickCases,
    async run(_, unit) {
      const [mode, id, values] = pick(
        [
          ['look-up', 'look-up', { name: 'input.prd' }],
          ['external', 'input', { input: 'LOT 7' }],
        ],
        unit,
      );
      const rig = await emulate(device, { ...unit, settings: { mode }, polling: true });
      const request = packetOf(device, id, values);
      await rig.clock.until(rig.session.send(request, { accepted: 'all' }));
      await rig.clock.advance(3000);
      const [first] = await box(rig);
      expect(rig.sent()).toEqual([...request]);
      expect(view(rig)).toMatchObject({ sentence: 'No status page', tone: 'plain' });
      const took = mode === 'look-up' ? first?.name === 'input.prd' : rig.emulator.boxes[0].inputs[0] === 'LOT 7';
      if (!took) expect(rig.emulator.world.mishaps).toBeGreaterThan(0);
      return result(took);
    },
  },
  {
    name: 'Troubleshoot a sound controller that has just been switched on',
    quickCases,
    async run(_, unit) {
      let { cause, noisy } = await troubleshoot(unit, ['silence'], ({ emulator }) =>
        emulator.setFault('silence', false),
      );
      if (cause === 'ink-status') ({ cause, noisy } = await troubleshoot(unit, [], undefined, checked(unit)));
      if (!noisy) expect(cause).toBe('healthy');
      return result(cause === 'healthy');
    },
  },
  {
    name: 'Troubleshoot a fault',
    quickCases,
    async run({ emulator }, unit) {
      const fault = pick(emulator.possibleFaults, unit).id;
      const { cause, noisy, remedy } = await troubleshoot(unit, [fault]);
      if (cause === fault) return 'confirmed';
      if (fault === 'cold' && ['blank', 'ink-status'].includes(cause))
        expect(remedy).toMatch(/temperature is not known|warm up/);
      else if (fault.startsWith('photocell') && unit.choices.photocell === '0')
        expect(remedy).toMatch(/If this controller shows/);
      else if (!noisy) expect(cause).toBe(fault);
      return 'not confirmed';
    },
  },
  {
    name: 'Self-check',
    quickCases,
    async run({ clock, session, emulator }, unit) {
      const fault = pick([undefined, undefined, 'silence', 'ink-out', 'noise'], unit);
      if (fault) emulator.setFault(fault, true);
      const run = new ScriptRun(readScript(scripts.shipped['Self-check'], { ...device, ...scripts }).steps, session);
      await clock.until(run.run());
      expect(emulator.controller.tasks.map(({ message }) => message)).toEqual(['var.prd', 'test.prd']);
      if (fault) expect(run.state).toBe('failed');
      else if (emulator.world.mishaps === 0) expect(run.state).toBe('passed');
      return result(fault || run.state === 'passed');
    },
  },
]);
