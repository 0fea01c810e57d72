import { expect } from 'vitest';
import { device } from '../../../../src/devices/toshiba-io/device';
import { Trace } from '../../../../src/devices/toshiba-io/protocol/trace/trace';
import { Trigger } from '../../../../src/devices/toshiba-io/protocol/trace/trigger';
import { scripts } from '../../../../src/devices/toshiba-io/tasks/scripts';
import { readScript } from '../../../../src/features/scripts/read-script';
import { ScriptRun } from '../../../../src/features/scripts/run';
import { examine } from '../../../support/examine';
import { matrix } from '../../../support/matrix';
import { watched } from './watched';

const quickCases = 6;
const pick = (list, { seed }, divisor = 1) => list[Math.floor(seed / divisor) % list.length];
const result = (confirmed) => (confirmed ? 'confirmed' : 'not confirmed');
const ISSUE_MODES = ['batch', 'cut', 'strip', 'applicator'];

const start = (unit, mode = 'standard', issueMode = 'batch') =>
  watched({ ...unit, settings: { mode, 'issue-mode': issueMode } });

/** A running line. One unit in five is read through an adapter's own lines. */
const lineSettings = (unit, mode = pick(['standard', 'in-line'], unit)) => ({
  'listen-only': 'yes',
  mode,
  'issue-mode': pick(ISSUE_MODES, unit, 2),
  way: pick(['lines', 'firmata', 'firmata', 'firmata', 'firmata'], unit, 8),
});

/** The chart blames nothing, and counts no label or error that was not there. Says whether it has every label. */
function judgeChart({ chart, printer }, errors = 0) {
  const { violations, tally } = chart();
  expect(violations.join()).toBe('');
  expect(tally.issues).toBeLessThanOrEqual(printer.totals.issued);
  expect(tally.errors).toBe(errors);
  return tally.issues === printer.totals.issued;
}

async function runScript(rig, name, meanwhile = async () => {}) {
  const settings = rig.conversation.settings();
  const run = new ScriptRun(readScript(scripts.shipped[name], { ...device, ...scripts }, settings).steps, rig.session);
  const done = run.run();
  await meanwhile();
  await rig.clock.until(done);
  return run.state === 'passed';
}

/** Sees the display and the labels, and knows what the host has sent. */
function person(hostHasPrinted) {
  let before;
  return async ({ id, options }, { emulator: { printer }, pause }) => {
    await pause(500);
    const line = printer.display.replace(/ \d+$/, '');
    const shown = Object.keys(options).find((key) => options[key].startsWith(line)) ?? 'other';
    if (id === 'display') return line ? shown : 'blank';
    if (id.startsWith('may-')) before = { ...printer.totals };
    const answers = {
      fed: printer.totals.fed > before?.fed,
      printed: hostHasPrinted && printer.totals.issued > before?.issued,
      'label-waiting': printer.labelWaiting,
      'has-image': hostHasPrinted,
      working: false,
    };
    return (answers[id] ?? true) ? 'yes' : 'no';
  };
}

/** What is done to the printer first, by the verdict that it must get. */
const SCENES = {
  healthy: ({ printer }) => printer.hostIssue(1),
  'no-image': ({ printer }) => (printer.hasImage = false),
  'no-power': ({ printer }) => printer.setPower(false),
  'head-open': ({ printer }) => printer.setHeadOpen(true),
  paused: ({ printer }) => printer.pressPause(),
  'paper-end': (emulator) => emulator.setFault('paper-end', true),
  'board-hung': (emulator) => emulator.setFault('board-hung', true),
};

matrix(device, [
  {
    name: 'Live status',
    quickCases,
    async run(_, unit) {
      const { printer, wait, status, jam } = await start(unit);
      const steps = [
        [() => {}, /^On and at rest$/],
        [() => printer.hostIssue(9), /^Issuing/],
        [() => printer.pressPause(), /^Paused/],
        [jam, /stopped with an error/],
        [() => printer.setPower(false), /^POWER ON is off/],
      ] as const;
      for (const [act, sentence] of steps) {
        await act();
        await wait(2000);
        expect(status().sentence).toMatch(sentence);
      }
      return 'confirmed';
    },
  },
  {
    name: 'Pulse FEED and ISSUE',
    quickCases,
    async run(_, unit) {
      const rig = await start(unit, 'standard', pick(ISSUE_MODES, unit));
      const { printer, wait, pulse } = rig;
      printer.hostIssue(1);
      for (const pin of ['IN1', 'IN0', 'IN1', 'IN1']) {
        await wait(2000);
        printer.takeLabel();
        await pulse(pin);
      }
      await wait(3000);
      expect(printer.totals).toMatchObject({ issued: 4, fed: 1 });
      expect(rig.chart().said).not.toMatch(/no effect|ignored/);
      return result(judgeChart(rig));
    },
  },
  {
    name: 'ACTIVATE each label',
    quickCases,
    async run(_, unit) {
      const rig = await start(unit, 'in-line', pick(ISSUE_MODES, unit));
      const { printer, wait, pulse } = rig;
      printer.hostIssue(3);
      for (let labels = 1; labels <= 3; labels++) {
        await wait(1000);
        printer.takeLabel();
        await pulse('IN2');
        await wait(2000);
        expect(printer.totals.issued).toBe(labels);
      }
      return result(judgeChart(rig));
    },
  },
  {
    name: 'Explain signals that the specification leaves open',
    quickCases,
    async run(_, unit) {
      const mode = pick(['standard', 'in-line'], unit);
      const rig = await start(unit, mode, pick(['batch', 'applicator'], unit, 2));
      const { printer, wait, pulse, set } = rig;
      const steps = [
        () => pulse('IN1'),
        () => printer.hostIssue(3),
        () => pulse('IN2', 50),
        () => pulse('IN2', 3000),
        () => pulse('IN1', 1500),
        () => printer.pressPause(),
        () => set('IN1', true),
        () => printer.pressRestart(),
        () => set('IN1', false),
        () => printer.setPower(false),
        () => printer.setPower(true),
        () => pulse('IN2', 3000),
      ];
      for (const step of steps) {
        await step();
        await wait(1500);
      }
      judgeChart(rig);
      return 'confirmed';
    },
  },
  {
    name: 'PAUSE during an error, and a label that loses its power',
    quickCases,
    async run(_, unit) {
      const rig = await start(unit, 'standard', pick(['batch', 'cut', 'applicator'], unit));
      const { printer, wait, set, status } = rig;
      printer.hostIssue(2);
      await wait(400);
      await rig.jam();
      await set('IN2', true);
      await wait(1000);
      printer.pressRestart();
      await wait(5000);
      expect(status().sentence).toMatch(printer.totals.issued > 0 ? /has not paused/ : /^Paused by/);
      await set('IN2', false);
      await wait(4000);
      printer.hostIssue(1);
      await wait(500);
      printer.setPower(false);
      await wait(2000);
      judgeChart(rig, 1);
      return 'confirmed';
    },
  },
  {
    name: 'An ACTIVATE in a pause',
    quickCases,
    async run(_, unit) {
      const { printer, wait, pulse, chart } = await start(unit, 'in-line');
      printer.hostIssue(1);
      printer.pressPause();
      await wait(1000);
      await pulse('IN2');
      await wait(2000 + (unit.seed % 25_000));
      printer.pressRestart();
      await wait(2000);
      const { said, violations, tally } = chart();
      expect(said).toContain('ACTIVATE had no effect');
      // A label that comes so late is neither called normal nor blamed: both of its causes are named.
      expect(/kept the unused ACTIVATE.*a PLC on that input/.test(said)).toBe(printer.totals.issued > 0);
      expect(violations).toEqual([]);
      return result(tally.issues === printer.totals.issued);
    },
  },
  {
    name: 'The board restarts or hangs while PAUSE is held',
    quickCases,
    async run(_, unit) {
      const rig = await start(unit);
      const { printer, emulator, wait, status } = rig;
      const hangs = pick([true, false], unit);
      await rig.set('IN2', true);
      await wait(1000 + (unit.seed % 400));
      printer.hostIssue(100);
      if (hangs) emulator.setFault('board-hung', true);
      else emulator.restartBoard();
      await wait(2400);
      expect(status().sentence).toMatch(/^The board .*PAUSE was held/);
      emulator.setFault('board-hung', false);
      await wait(14_000);
      expect(status()).toMatchObject({ tone: 'warning', advice: expect.stringContaining('may have issued labels') });
      expect(printer.display).toMatch(hangs ? /^PAUSE 100/ : /^PAUSE \d/);
      judgeChart(rig);
      return result(rig.port.levels.OUT2);
    },
  },
  {
    name: 'Troubleshoot',
    quickCases,
    async run(_, unit) {
      const scene = pick(Object.keys(SCENES), unit);
      const { cause, emulator, asked } = await examine(device, {
        ...unit,
        settings: { 'issue-mode': pick(['batch', 'cut', 'applicator'], unit, 7) },
        user: person(scene === 'healthy'),
        async before({ clock, emulator }) {
          await clock.advance(12_000);
          SCENES[scene](emulator);
          await clock.advance(2000);
        },
      });
      expect(cause).toBe(scene);
      const { fed, issued } = emulator.printer.totals;
      expect(fed).toBe(Number(asked.includes('may-feed')));
      expect(issued).toBeLessThanOrEqual(Number(scene === 'healthy') + Number(asked.includes('may-print')));
      return 'confirmed';
    },
  },
  {
    name: 'Self-check',
    quickCases,
    async run(_, unit) {
      const rig = await start(unit, pick(['standard', 'in-line'], unit));
      const scene = pick(['no-image', 'no-image', 'no-power', 'paper-end', 'board-hung'], unit, 2);
      SCENES[scene](rig.emulator);
      expect(await runScript(rig, 'Self-check')).toBe(scene === 'no-image');
      expect(rig.printer.totals).toEqual({ issued: 0, fed: 0, cuts: 0 });
      return 'confirmed';
    },
  },
  {
    name: 'Applicator cycle',
    quickCases,
    async run(_, unit) {
      const rig = await start(unit, 'standard', 'applicator');
      const { printer, emulator, wait } = rig;
      const mishap = pick([undefined, undefined, 'restart', 'power', 'jam'], unit);
      const passed = await runScript(rig, 'Applicator cycle', async () => {
        await wait(1500);
        // A printer that does not repeat a label needs all three from the host.
        printer.hostIssue(emulator.chosen('mode-e') === 'waits' ? 3 : 1);
        await wait(1000 + (unit.seed % 3500));
        if (mishap === 'restart') emulator.restartBoard();
        if (mishap === 'power') printer.setPower(false);
        if (mishap === 'jam') await rig.jam();
      });
      await wait(3000);
      expect(printer.totals.issued).toBeLessThanOrEqual(3);
      if (passed) expect(printer.totals.issued).toBe(3);
      // A damaged report can hide a short feed, and the script then stops.
      if (!mishap && emulator.world.mishaps === 0) expect(passed).toBe(true);
      return result(passed || mishap);
    },
  },
  {
    name: 'Listen to a sound line',
    quickCases,
    async run(_, unit) {
      const { printer, emulator, clock, wait, chart, onlyAsked } = await watched({
        ...unit,
        settings: lineSettings(unit),
      });
      const startsMs = [];
      const before = printer.totals.issued;
      let wasIssuing = printer.outputs.OUT1;
      printer.changed.listen(() => {
        if (printer.outputs.OUT1 && !wasIssuing) startsMs.push(clock.now());
        wasIssuing = printer.outputs.OUT1;
      });
      await wait(15_000);
      emulator.plc.run(false);
      await wait(3000);
      const { broken, tally, trace } = chart();
      expect([broken, onlyAsked()]).toEqual([[], true]);
      expect(startsMs.length).toBeGreaterThan(4);
      // A label may have ended just before the board's first report arrived.
      expect(tally.issues).toBeLessThanOrEqual(printer.totals.issued - before + 1);
      const { spreads, errorMs } = trace.times;
      const cyclesMs = startsMs.slice(1).map((ms, at) => ms - startsMs[at]);
      expect(spreads.cycle?.minMs ?? Infinity).toBeGreaterThanOrEqual(Math.min(...cyclesMs) - errorMs);
      expect(spreads.issue?.maxMs ?? 0).toBeLessThanOrEqual(600 + errorMs);
      expect(spreads.issue?.minMs ?? 600).toBeGreaterThanOrEqual(600 - errorMs);
      return result(tally.issues >= startsMs.length && spreads.cycle);
    },
  },
  {
    name: 'Listen, and stop at an error or a broken rule',
    quickCases,
    async run(_, unit) {
      const fault = pick(['paper-jam', 'plc-early', 'plc-short'], unit, 40);
      const settings = lineSettings(unit, fault === 'paper-jam' ? undefined : 'in-line');
      const { emulator, capture, records, wait, onlyAsked } = await watched({ ...unit, settings });
      await wait(5000);
      const faultT = capture.now;
      emulator.setFault(fault, true);
      await wait(8000);
      const trigger = new Trigger(new Trace(), () => 'both');
      for (const record of records) trigger.push(record);
      trigger.advance(capture.now);
      expect(onlyAsked()).toBe(true);
      if (!trigger.stopped) {
        // Slow replies hide how short a pulse was, and damaged ones when it came.
        expect(fault).not.toBe('paper-jam');
        expect(trigger.trace.findings.map(({ text }) => text).join()).toMatch(/under 80 ms|may be wrong: ACTIVATE/);
        return 'not confirmed';
      }
      const { t, text } = trigger.stopped.finding;
      expect(t).toBeGreaterThanOrEqual(faultT);
      expect(text).toMatch(
        { 'paper-jam': /^ERROR on/, 'plc-early': /^ACTIVATE ignored/, 'plc-short': /it needs 80/ }[fault],
      );
      return 'confirmed';
    },
  },
  {
    name: 'Listen while the board restarts',
    quickCases,
    async run(_, unit) {
      const rig = await watched({ ...unit, settings: { ...lineSettings(unit), way: 'firmata' } });
      await rig.wait(2000 + (unit.seed % 2000));
      rig.emulator.restartBoard();
      await rig.wait(16_000);
      const { broken, said, tally } = rig.chart();
      expect([broken, tally.errors, rig.onlyAsked()]).toEqual([[], 0, true]);
      expect(said).toMatch(/The board (restarted|does not reply)/);
      expect(said).not.toContain('was held');
      return result(rig.port.levels.OUT5);
    },
  },
  {
    name: 'Troubleshoot while listening',
    quickCases,
    async run(_, unit) {
      const scene = pick(['healthy', 'healthy', 'no-power', 'paper-end'], unit, 40);
      const { cause } = await examine(device, {
        ...unit,
        settings: lineSettings(unit),
        user: person(true),
        async before({ clock, emulator }) {
          await clock.advance(12_000 + (unit.seed % 2000));
          if (scene !== 'healthy') SCENES[scene](emulator);
          await clock.advance(2000);
        },
      });
      expect(cause).toBe(scene);
      return 'confirmed';
    },
  },
]);
