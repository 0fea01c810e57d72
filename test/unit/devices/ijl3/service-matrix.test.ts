// The jobs of a service visit, on units that differ from ours. The judge is the emulator's paper and memory.
import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { loadCandidates } from '../../../../src/app/devices';
import { defaultValues } from '../../../../src/core/protocol/builder';
import { device } from '../../../../src/devices/ijl3/device';
import { photocellSetup } from '../../../../src/devices/ijl3/protocol/commands';
import { CODES, glyphOf } from '../../../../src/devices/ijl3/protocol/ram-font/edit';
import { fontPackets } from '../../../../src/devices/ijl3/protocol/ram-font/packets';
import { printRuler } from '../../../../src/devices/ijl3/tasks/calibration';
import { doubtfulCodes, printProof, proofCodes } from '../../../../src/devices/ijl3/tasks/font-proof';
import { transferFont } from '../../../../src/devices/ijl3/tasks/font-transfer';
import { leaveMonitor, resetIntoMonitor, unanswered } from '../../../../src/devices/ijl3/tasks/monitor';
import { enterMonitor } from '../../../../src/devices/ijl3/tasks/sending';
import { adviseEdgeTimes } from '../../../../src/devices/ijl3/tasks/sensor/edge-times';
import { recordSensor } from '../../../../src/devices/ijl3/tasks/sensor/record';
import { unitCheck } from '../../../../src/devices/ijl3/tasks/unit-check/check';
import { identify, planTries } from '../../../../src/features/identify/identify';
import { readScript } from '../../../../src/features/scripts/read-script';
import { ScriptRun } from '../../../../src/features/scripts/run';
import { checkProcedure } from '../../../../src/features/troubleshoot/unit-check';
import { examine } from '../../../support/examine';
import { matrix } from '../../../support/matrix';
import { packetOf } from '../../../support/wired';
import { dotsOn, technician } from './technician';

const FORM = { command: photocellSetup, values: defaultValues(device) };
const WHEEL = { settings: { scanner: 'wheel-setup' }, line: { baudRate: 19200 } };
const TRIES = planTries(await loadCandidates());
const SELF_CHECK = readScript(readFileSync('src/devices/ijl3/tasks/self-check.inkscript', 'utf8'), device).steps;
const WIDE_FONT = {
  width: 30,
  height: 12,
  glyphs: new Map(CODES.slice(0, 95).map((code) => [code, Array.from({ length: 30 }, (_, x) => code * 30 + x)])),
};

const losesBytes = ({ emulator }) => emulator.chosen('lost-byte') !== 'none' && emulator.world.mishaps > 0;
/** After a lost byte, or a print that no status showed, the check cannot count the sheets, and stops at the first. */
const maySkipSecond = (scene) =>
  losesBytes(scene) ||
  ['literal', 'events', 'codes'].includes(scene.emulator.chosen('status-repeats')) ||
  scene.emulator.chosen('reply-delay').endsWith('300');
const labelCounts = ({ emulator }) => emulator.scanner.pages.map(({ labels }) => labels.length);
const expectIdle = ({ emulator }) => expect([emulator.engine.phase, emulator.inMonitor]).toEqual(['idle', false]);
/** The last command of the scanning software, which Status may repeat. */
const lastCommand = ({ seed }) => ['version', 'cancel', 'setup', 'status'][seed % 4];

const troubleshooting = (name, options, judge) => ({
  name,
  quickCases: 2,
  async run(_, unit) {
    const before = ({ ask }) => ask(packetOf(device, lastCommand(unit)));
    const scene = await examine(device, { ...options, ...unit, before, user: technician });
    expectIdle(scene);
    // A line that does lose bytes is rightly named, and so is a command that was refused for that.
    if (losesBytes(scene) && ['noise', 'host-software'].includes(scene.cause)) return 'confirmed';
    if (scene.cause === 'no-monitor') return 'not confirmed';
    judge(scene);
    return 'confirmed';
  },
});

function expectHealthy(scene) {
  expect([scene.cause, labelCounts(scene), scene.emulator.engine.sprayedColumns]).toEqual(['healthy', [0, 1], 0]);
}

const checking = (name, options = {}) => ({
  name,
  quickCases: 3,
  async run(_, unit) {
    let profile;
    const procedure = checkProcedure(unitCheck, (found) => (profile = found));
    const scene = await examine(device, { ...options, ...unit, procedure, user: technician });
    const { emulator } = scene;
    expectIdle(scene);
    expect(scene.cause, scene.report.findings.find(({ tone }) => tone === 'error')?.result).toBe('checked');
    expect(maySkipSecond(scene) ? [1, 2] : [2]).toContain(emulator.scanner.pages.length);
    expect(emulator.engine.sprayedColumns).toBe(0);
    expect(Math.max(...labelCounts(scene))).toBe(1);
    const found = Object.entries(profile.readings).filter(([, value]) => value !== null);
    const played = (id) => emulator.chosen(id).replace('as-set', 'decimal');
    expect(found.filter(([id, value]) => value !== played(id)).join(' ')).toBe('');
    return found.length > unitCheck.readings.length / 2 ? 'confirmed' : 'not confirmed';
  },
});

matrix(device, [
  troubleshooting('Find the fault', {}, expectHealthy),
  troubleshooting('Find the fault, with a sense wheel at 19200 baud', WHEEL, expectHealthy),
  troubleshooting('Find a clogged nozzle', { procedure: 'nozzles', faults: ['clogged'] }, ({ cause }) =>
    expect(cause).toBe('clogged'),
  ),
  troubleshooting('Run the Monitor tests', { procedure: 'monitor' }, (scene) => {
    expect([scene.cause, labelCounts(scene)]).toEqual(['healthy', [0, 1]]);
    // The bars, and one alphabet.
    expect(scene.emulator.engine.sprayedColumns).toBeGreaterThan(4096);
    expect(scene.emulator.engine.sprayedColumns).toBeLessThan(4096 + 96 * 16);
  }),
  checking('Check this unit'),
  {
    name: 'Check this unit, with a stack of sheets in the feeder',
    quickCases: 2,
    async run(_, unit) {
      const user = async (question, scene) => {
        if (question.id !== 'feed-first') return technician(question, scene);
        for (let sheet = 0; sheet < 4; sheet++) await technician(question, scene);
        return 'fed';
      };
      const scene = await examine(device, { ...unit, procedure: checkProcedure(unitCheck, () => undefined), user });
      expectIdle(scene);
      expect(labelCounts(scene)).toEqual([1, maySkipSecond(scene) ? expect.any(Number) : 1, 0, 0]);
      return 'confirmed';
    },
  },
  checking('Check this unit, with a sense wheel at 19200 baud', WHEEL),
  {
    name: 'Enter and leave the Monitor',
    quickCases: 6,
    async run(rig) {
      const { clock, session, conversation, capture, emulator, ask } = rig;
      await ask(packetOf(device, 'setup'));
      await clock.until(enterMonitor(session));
      await clock.advance(1000);
      if (unanswered(conversation.state, capture.now) === 'spaces') await clock.until(resetIntoMonitor(session));
      if (conversation.state.mode !== 'monitor') return 'not confirmed';
      expect(emulator.inMonitor).toBe(true);
      const learnt = await clock.until(leaveMonitor(session, { enterKey: 'CR' }));
      expectIdle(rig);
      expect(['either', (learnt.enterKey ?? 'CR').toLowerCase()]).toContain(emulator.chosen('monitor-enter'));
      return 'confirmed';
    },
  },
  {
    name: 'Download a font of two packets, and print a proof',
    quickCases: 3,
    async run(rig) {
      const { clock, session, conversation, emulator } = rig;
      const download = () => clock.until(transferFont(session, () => fontPackets(WIDE_FONT, {})));
      // The user presses “Send the font again” once.
      if ((await download()) && (await download())) return 'not confirmed';
      const isMissing = (code) => glyphOf(emulator.ramFont, code).join() !== glyphOf(WIDE_FONT, code).join();
      expect(doubtfulCodes(WIDE_FONT, conversation.state)).toEqual(expect.arrayContaining(CODES.filter(isMissing)));
      const codes = proofCodes(WIDE_FONT, conversation.state);
      const { printed } = await clock.until(printProof(session, FORM, codes, () => emulator.scanner.feed()));
      expectIdle(rig);
      if (!printed.ok) return 'not confirmed';
      const matches =
        dotsOn(emulator.scanner.pages[0]).join() === codes.flatMap((code) => glyphOf(WIDE_FONT, code)).join();
      expect([matches, emulator.engine.sprayedColumns]).toEqual([!CODES.some(isMissing), 0]);
      return 'confirmed';
    },
    // With the other digits the unit refuses the font, and the page offers them.
    options: { choices: { 'font-width-digits': 'as-set' } },
  },
  {
    name: 'Print the ruler',
    quickCases: 6,
    async run(rig) {
      const { clock, session, emulator, ask } = rig;
      await ask(packetOf(device, 'setup'));
      await ask(packetOf(device, 'print', { repeat: 'repeat' }));
      const { printed, warning } = await clock.until(printRuler(session, FORM, 4, () => emulator.scanner.feed()));
      expectIdle(rig);
      if (!printed.ok || warning) return 'not confirmed';
      expect([emulator.scanner.pages[0].revision, emulator.engine.sprayedColumns]).toEqual([41, 0]);
      return 'confirmed';
    },
  },
  {
    name: 'Trace the paper sensor, and print with its edge times',
    quickCases: 4,
    async run({ clock, session, emulator, ask }) {
      const { scanner } = emulator;
      const feed = () => [1, 2].forEach(() => scanner.feed());
      const samples = [];
      const recording = recordSensor(session, samples);
      while (samples.length === 0 && session.task) await clock.advance(100);
      feed();
      await clock.advance(3500);
      session.stop();
      await clock.until(recording);
      const { times } = adviseEdgeTimes(samples, 2);
      if (!times) return 'not confirmed';
      emulator.choose('lost-byte', 'none');
      emulator.world.loseByte('to-unit', Infinity);
      await clock.advance(500);
      await ask(packetOf(device, 'setup', { leading: String(times.leadingMs), trailing: String(times.trailingMs) }));
      await ask(packetOf(device, 'print', { repeat: 'repeat', text: 'A' }));
      feed();
      await clock.advance(3500);
      expect([labelCounts({ emulator }), emulator.engine.sprayedColumns]).toEqual([[0, 0, 1, 1], 0]);
      return times.coverAll ? 'confirmed' : 'not confirmed';
    },
  },
  {
    name: 'Which device is this?',
    quickCases: 3,
    async run(rig, unit) {
      const { clock, session, emulator, ask } = rig;
      // A unit that is reset by each opening of the port has nothing to repeat.
      emulator.setFault('no-reset-line', unit.seed % 8 < 4);
      await ask(packetOf(device, lastCommand(unit)));
      const { end, matches } = await clock.until(identify(session, TRIES, () => undefined));
      expectIdle(rig);
      if (end === 'unclear' && emulator.world.mishaps > 0) return 'not confirmed';
      expect(matches.map(({ id }) => id)).toEqual(['ijl3']);
      return 'confirmed';
    },
  },
  {
    name: 'The self-check script',
    quickCases: 4,
    async run({ clock, session, emulator }) {
      const play = async () => {
        const run = new ScriptRun(SELF_CHECK, session);
        await clock.until(run.run());
        return run.state;
      };
      await clock.until(session.pulseDtr());
      // It checks the link too, so it rightly fails on one that has damaged a byte.
      if ((await play()) !== 'passed') expect(emulator.world.mishaps).toBeGreaterThan(0);
      await clock.advance(9000);
      emulator.setFault('self-test', true);
      expect(await play()).toBe('failed');
      return 'confirmed';
    },
  },
]);
