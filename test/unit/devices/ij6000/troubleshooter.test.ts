import { expect, test } from 'vitest';
import { device } from '../../../../src/devices/ij6000/device';
import type { Ij6000Emulator } from '../../../../src/devices/ij6000/emulator/emulator';
import { FAULTS } from '../../../../src/devices/ij6000/emulator/faults';
import { examine } from '../../../support/examine';
import { addEcho, latin1 } from '../../../support/wired';
import { user } from './people';

const CASES = [
  'paper-out',
  'head-jam',
  'loading',
  'no-cartridge',
  'ink-empty',
  'feed-fault',
  'form-skewed',
  'form-slips',
  'misaligned',
  'off-line',
  'no-power',
  'no-cts',
  'noise',
];
const after =
  (text: string) =>
  ({ emulator }: { emulator: Ij6000Emulator }) => {
    for (const byte of latin1(text)) emulator.receive(byte, device.line);
  };

test('every fault has a case', () =>
  expect([...CASES, 'drawer-open', 'self-test'].toSorted()).toEqual(FAULTS.map(({ id }) => id).toSorted()));

test.each(CASES)('names %s, with the short status or the long', async (fault) => {
  for (const before of [after(''), after('\x1b>\x10')]) {
    const { cause, session } = await examine(device, { faults: [fault], user, before });
    expect(cause).toBe(fault);
    expect(session.settings.flow).toBe(fault === 'no-cts' ? 'none' : 'rts-cts');
  }
});

test('behind an adapter that echoes, a sound printer is healthy', async () => {
  expect((await examine(device, { user, before: addEcho })).cause).toBe('healthy');
});

test('behind an adapter that echoes, a wrong baud rate is not taken for a looped cable', async () => {
  const before = (rig) => {
    rig.emulator.setSwitch(2, true);
    addEcho(rig);
  };
  expect((await examine(device, { user, before })).cause).toBe('wrong-baud');
});

test('over Bluetooth, CTS is not known and not blamed', async () => {
  const before = async ({ session }) => {
    const { link } = session;
    const open = link.open.bind(link);
    link.open = (settings, listener) => open(settings, { ...listener, inputs() {} });
    link.noLines = true;
    await session.reopen(session.settings);
  };
  const { cause, report } = await examine(device, { user, before });
  expect([cause, report.findings.find(({ check }) => check === 'CTS').result]).toEqual([
    'healthy',
    expect.stringContaining('Not known'),
  ]);
});

test('a sound printer is healthy, and is left idle', async () => {
  const { cause, asked, report } = await examine(device, { user });
  expect([cause, asked]).toEqual(['healthy', ['ink', 'insert', 'remove', 'form-ink']]);
  expect(report.left).toContain('62H');
});

test.each(['form-blank', 'form-cut'])('a good status does not outweigh the answer %s', async (answer) => {
  const looker = (question, scene) => (question.id === 'form-ink' ? answer : user(question, scene));
  expect((await examine(device, { user: looker })).cause).toBe(answer);
});

test.each([
  [0, 'download'],
  [2, 'wrong-baud'],
  [3, 'double-spacing'],
])('with switch index %i on, it finds %s', async (index, expected) => {
  expect((await examine(device, { user, before: ({ emulator }) => emulator.setSwitch(index, true) })).cause).toBe(
    expected,
  );
});

test.each([
  ['asleep', '\x1bV', []],
  ['stalled', '\x17', []],
  ['stalled', '\x17A\r\n\x0c', []],
  ['paper-out', 'A\r\n', ['paper-out']],
  ['head-jam', 'A\r\n'.repeat(1300), ['head-jam']],
])('finds %s behind an earlier job (%#)', async (expected, job, faults) => {
  expect((await examine(device, { user, faults, before: after(job) })).cause).toBe(expected);
});

test('a job that the user keeps is not touched', async () => {
  const { cause, sent } = await examine(device, { user: () => 'keep', faults: ['paper-out'], before: after('A\r\n') });
  expect([cause, new Set(sent())]).toEqual(['waiting', new Set([5])]);
});

test.each(['ignored', 'answered'])(
  'a printer left in its self-test, with ENQ %s, is switched off and on',
  async (value) => {
    const { cause, asked } = await examine(device, { user, faults: ['self-test'], choices: { 'self-test': value } });
    expect([cause, asked.at(-1)]).toEqual(['stuck', 'restart']);
  },
);

test.each([
  [[], 'self-test-passed'],
  [['head-jam'], 'self-test-failed'],
])('the self-test with the faults %j sends nothing, and ends as %s', async (faults, expected) => {
  const { cause, sent } = await examine(device, { user, faults, procedure: 'self-test' });
  expect([cause, sent()]).toEqual([expected, []]);
});

test('the cable is named only after a reset, a restart and the self-test', async () => {
  const before = ({ emulator }) => (emulator.receive = () => undefined);
  const { cause, asked } = await examine(device, { user, before });
  expect([cause, asked]).toEqual(['cable', ['on-line', 'switch', 'restart', 'self-test']]);
});

test.each([
  ['asleep', { asleep: 'ignored' }, [], '\x1bV'],
  ['off-line', { 'off-line': 'ready' }, ['off-line'], ''],
  ['code-page', { 'code-page': 'other' }, [], ''],
])('finds %s on a printer with %j', async (expected, choices, faults, job) => {
  expect((await examine(device, { user, choices, faults, before: after(job) })).cause).toBe(expected);
});
