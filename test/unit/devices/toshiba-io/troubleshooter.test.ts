import { expect, test, vi } from 'vitest';
import { device } from '../../../../src/devices/toshiba-io/device';
import { signalPortOf } from '../../../../src/devices/toshiba-io/tasks/port';
import { examine } from '../../../support/examine';
import { emulate } from '../../../support/wired';

/** What each fault's remedy must mention. */
const REMEDIES = {
  'paper-end': 'Load labels',
  'paper-jam': 'paper path',
  cutter: 'cutter',
  'ribbon-end': 'new ribbon',
  ribbon: 'threaded',
  rewinder: 'rewinder',
  command: 'command',
  hardware: 'line settings',
  head: 'print head and its cable',
  'head-hot': 'cool',
  'memory-write': 'store the data again',
  'memory-format': 'Formatting',
  'memory-full': 'Store less',
};

/** Sees the display and the labels. */
function person(consent = 'yes') {
  let before;
  return ({ id, options }, { emulator: { printer } }) => {
    const say = (yes) => (yes ? 'yes' : 'no');
    const line = printer.display.replace(/ \d+$/, '');
    if (id === 'display') return line ? Object.keys(options).find((key) => options[key].startsWith(line)) : 'blank';
    if (id.startsWith('may-')) {
      before = { ...printer.totals };
      return consent;
    }
    if (id === 'fed') return say(printer.totals.fed > before.fed);
    if (id === 'printed') return say(printer.totals.issued > before.issued);
    if (id === 'label-waiting') return say(printer.labelWaiting);
    return say(printer.totals.issued > 0);
  };
}

const run = (prepare, options = {}) =>
  examine(device, {
    user: person(),
    before: async (rig) => {
      await rig.clock.advance(1000);
      await prepare(rig.emulator.printer, rig);
      await rig.clock.advance(2000);
    },
    ...options,
  });

/** An open wire between the board and one of the printer's inputs. */
function cut(printer, pin) {
  const set = printer.setInput.bind(printer);
  vi.spyOn(printer, 'setInput').mockImplementation((each, on) => each !== pin && set(each, on));
}

function stick(printer, levels) {
  const real = () => Reflect.get(Object.getPrototypeOf(printer), 'outputs', printer);
  Object.defineProperty(printer, 'outputs', { get: () => ({ ...real(), ...levels }) });
  printer.changed.emit();
}

test('every fault of the emulator has a case', async () => {
  const { emulator } = await emulate(device);
  expect(emulator.possibleFaults.map(({ id }) => id).sort()).toEqual(
    [...Object.keys(REMEDIES), 'board-hung', 'plc-early', 'plc-short'].sort(),
  );
});

test.each(['display', 'may-feed', 'may-print'])('a board that hangs at “%s” is named, and no wire is', async (at) => {
  const answer = person();
  const user = (question, scene) => {
    if (question.id === at) scene.emulator.setFault('board-hung', true);
    return answer(question, scene);
  };
  expect((await run((printer) => printer.hostIssue(1), { user })).cause).toBe('board-hung');
});

test.each(
  Object.keys(REMEDIES).flatMap((id) => [
    [id, 'standard'],
    [id, 'in-line'],
  ]),
)('names %s in %s mode, and moves nothing', async (fault, mode) => {
  const { cause, report, asked, emulator } = await examine(device, {
    faults: [fault],
    settings: { mode },
    user: person(),
  });
  expect([cause, asked]).toEqual([fault, ['display']]);
  expect(report.verdict.remedy).toEqual([expect.stringContaining(REMEDIES[fault]), expect.stringContaining('RESTART')]);
  expect(emulator.printer.totals).toEqual({ issued: 0, fed: 0, cuts: 0 });
});

test.each(
  [
    ['healthy', (printer) => printer.hostIssue(1)],
    ['healthy', (printer) => printer.hostIssue(1), { 'issue-mode': 'cut' }],
    ['healthy', (printer) => printer.hostIssue(1), { 'issue-mode': 'applicator' }],
    ['healthy', () => {}, { mode: 'in-line' }],
    ['no-image', (printer) => (printer.hasImage = false)],
    ['no-power', (printer) => printer.setPower(false)],
    ['head-open', (printer) => printer.setHeadOpen(true)],
    ['paused', (printer) => printer.pressPause()],
    ['paused', (printer) => printer.pressPause(), { mode: 'in-line' }],
    ['awaits-activate', (printer) => printer.hostIssue(2), { mode: 'in-line' }],
    ['label-waiting', (printer) => printer.hostIssue(1), { 'issue-mode': 'strip' }],
    ['busy', (printer) => printer.hostIssue(50)],
    ['input-held', (_, { session }) => void signalPortOf(session).set('IN2', true)],
    ['wire-IN0', (printer) => cut(printer, 'IN0')],
    ['wire-IN1', (printer) => [printer.hostIssue(1), cut(printer, 'IN1')]],
    ['wire-OUT0', (printer) => stick(printer, { OUT0: false })],
    ['wire-OUT1', (printer) => stick(printer, { OUT1: true })],
    ['wire-OUT3', (printer) => stick(printer, { OUT3: true })],
    ['wire-OUT5', (printer) => stick(printer, { OUT5: false })],
  ].map(([id, prepare, settings = {}]) => [id, settings, prepare]),
)('names %s with %j', async (id, settings, prepare) => {
  expect((await run(prepare, { settings })).cause).toBe(id);
});

test.each([
  ['no', 'untested', { fed: 0, issued: 1 }],
  ['yes', 'healthy', { fed: 1, issued: 2 }],
])('moves a label only with consent: %s', async (consent, id, totals) => {
  const { cause, emulator, report } = await run((printer) => printer.hostIssue(1), { user: person(consent) });
  expect([cause, report.left]).toEqual([id, 'Inkwire holds no input on.']);
  expect(emulator.printer.totals).toMatchObject(totals);
});

test('an error that the ERROR wire misses is named, and so is the wire', async () => {
  const { cause, report } = await run((printer) => stick(printer, { OUT3: false }), { faults: ['ribbon'] });
  expect(cause).toBe('ribbon');
  expect(report.verdict.remedy.join()).toContain('pin 10');
});

test.each([
  ['healthy', 'standard', () => {}],
  ['healthy', 'in-line', () => {}],
  ['broken-rule', 'standard', (emulator) => emulator.setFault('plc-early', true)],
  ['broken-rule', 'in-line', (emulator) => emulator.setFault('plc-short', true)],
  ['paper-end', 'standard', (emulator) => emulator.setFault('paper-end', true)],
  ['paused', 'standard', ({ printer }) => printer.pressPause()],
  ['plc-pauses', 'standard', ({ plc }) => plc.set('IN2', true)],
  ['awaits-activate', 'in-line', ({ plc, printer }) => [plc.run(false), printer.hostIssue(1)]],
  ['no-effect', 'standard', ({ printer, plc }) => [plc.set('IN1', false), cut(printer, 'IN1')]],
  ['quiet-line', 'standard', ({ plc }) => plc.run(false)],
])('with Listen only it names %s in %s mode, and offers to move nothing', async (id, mode, prepare) => {
  const settings = { mode, 'listen-only': 'yes' };
  const { cause, asked, report } = await run((_, { emulator }) => prepare(emulator), { settings });
  expect([cause, report.left]).toEqual([id, 'Inkwire holds no input on.']);
  expect(asked.filter((question) => question !== 'display')).toEqual([]);
});
