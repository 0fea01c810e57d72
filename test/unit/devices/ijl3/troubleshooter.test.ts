import { describe, expect, test } from 'vitest';
import { device } from '../../../../src/devices/ijl3/device';
import type { Ijl3Emulator } from '../../../../src/devices/ijl3/emulator/emulator';
import { FAULTS } from '../../../../src/devices/ijl3/emulator/unit';
import type { UnitState } from '../../../../src/devices/ijl3/protocol/unit-state';
import type { Question } from '../../../../src/features/troubleshoot/contract';
import { examine, type Scene } from '../../../support/examine';
import { addEcho, latin1, packetOf, toHex } from '../../../support/wired';
import { ACK_READINGS } from './ack-readings';
import { technician } from './technician';

type Here = Scene<UnitState, Ijl3Emulator>;
type Options = Partial<Parameters<typeof examine<UnitState, Ijl3Emulator>>[1]>;

const run = (options: Options = {}) => examine(device, { user: technician, ...options });
const except = (id: string, act: (scene: Here) => string | undefined) => (question: Question, scene: Here) =>
  question.id === id ? act(scene) : technician(question, scene);

/** Each fault has the cause of the same name. The questions show that it asks only what it cannot measure. */
const PRINTING = ['feed-blank', 'may-print', 'feed-pattern'];
const CASES: Record<string, string[]> = {
  'no-cartridge': [],
  'self-test': [],
  noise: [],
  'power-glitch': [],
  loopback: [],
  'no-power': ['leds'],
  'stuck-reset': ['leds'],
  silence: ['leds', 'reset-led'],
  'sensor-stuck': ['clear-path'],
  'sensor-dead': ['feed-blank'],
  'paper-lost': PRINTING,
  'wrong-baud': [...PRINTING, 'look', 'rows'],
  'no-reset-line': [...PRINTING, 'look', 'rows'],
  clogged: [...PRINTING, 'look', 'rows', 'clean'],
  empty: [...PRINTING, 'look', 'may-spray', 'sprayed', 'blot'],
  'pod-contact': [...PRINTING, 'look', 'may-spray', 'sprayed', 'blot'],
};

test('every fault of the emulator has a case', () => {
  expect(Object.keys(CASES).sort()).toEqual(FAULTS.map(({ id }) => id).sort());
});

test.each(Object.entries(CASES))('names %s', async (fault, questions) => {
  const { cause, asked, emulator } = await run({ faults: [fault] });
  expect({ cause, asked }).toEqual({ cause: fault, asked: questions });
  expect([emulator.inMonitor, emulator.engine.phase]).toEqual([false, 'idle']);
});

test.each(Object.keys(CASES))('names %s at 19200 baud with a sense wheel', async (fault) => {
  const { cause } = await run({ faults: [fault], line: { baudRate: 19200 }, settings: { scanner: 'wheel-setup' } });
  // A sound wheel may never show paper, so a dead one looks like a setup that does not fit.
  expect(cause).toBe(fault === 'sensor-dead' ? 'no-edge' : fault);
});

test('names a power glitch whenever it strikes', async () => {
  for (let ms = 0; ms < 10_000; ms += 730) {
    const { cause } = await run({ faults: ['power-glitch'], before: ({ clock }) => clock.advance(ms) });
    expect(cause, `${ms} ms`).toBe('power-glitch');
  }
}, 30_000);

test('passes a healthy unit, with the bytes as evidence, and leaves it as after a reset', async () => {
  const { cause, report, emulator, ask } = await run();
  expect(cause).toBe('healthy');
  expect(report.findings.filter(({ tone }) => tone !== 'good' && tone !== 'plain')).toEqual([]);
  const line = report.findings.find(({ check }) => check === 'Line')?.evidence.slice(-2);
  expect(line?.map(({ bytes, times }) => [toHex(bytes), times])).toEqual([
    ['02 4C 56 03 41 37', 61],
    ['47', 61],
  ]);
  expect(emulator.engine.sprayedColumns).toBe(0);
  expect(report).toMatchObject({ emulated: true, left: expect.stringContaining('Restarted') as string });
  expect(await ask(latin1('\x02S'))).toBe('68');
});

describe('finding the unit', () => {
  test.each([
    [{ parity: 'even' }, 'wrong-parity'],
    [{ parity: 'none' }, 'wrong-parity'],
    [{ dataBits: 7 }, 'wrong-parity'],
    [{ baudRate: 4800 }, 'wrong-line'],
    [{ flow: 'rts-cts' }, 'wrong-line'],
  ] as const)('corrects %j', async (line, expected) => {
    const { cause, report } = await run({ line });
    expect(cause).toBe(expected);
    expect(report.changes.at(-1)).toContain('are now 9600 8O1 XON/XOFF');
  });

  test.each(['   ', '   R ABC\r', '   V 10'])('leaves Monitor mode after %j without firing', async (typed) => {
    const { cause, emulator } = await run({
      before: ({ emulator }) => latin1(typed).forEach((byte) => emulator.receive(byte, device.line)),
    });
    expect([cause, emulator.engine.sprayedColumns]).toEqual(['monitor-mode', 0]);
  });

  test('tries the other rate when no reset gets through', async () => {
    const { cause, report } = await run({ faults: ['wrong-baud', 'no-reset-line'] });
    expect(cause).toBe('wrong-baud');
    expect(report.findings.find(({ check }) => check === 'Reset line')?.tone).toBe('warning');
    expect(report.findings.map(({ result }) => result).join()).toContain('It replies at 19200');
  });

  test('tells an unplugged cable from open data wires', async () => {
    expect((await run({ faults: ['silence', 'no-reset-line'] })).cause).toBe('not-connected');
  });

  test('notes where a numbered run stood', async () => {
    const { report } = await run({
      async before({ ask }) {
        await ask(packetOf(device, 'setup'));
        await ask(packetOf(device, 'print', { text: 'DOC799', repeat: 'increment' }));
      },
    });
    expect(report.findings[1]?.result).toContain('“DOC799”');
  });
});

describe('printing', () => {
  test('names the nozzle, and prints again after cleaning', async () => {
    const user = except('clean', ({ emulator }) => (emulator.setFault('clogged', false), 'again'));
    const { cause, report } = await run({ procedure: 'nozzles', faults: ['clogged'], user });
    expect(report.findings.map(({ result }) => result)).toContain(
      'Nozzle 5 of 12, from the top, gives no ink (column bits 080H).',
    );
    expect(cause).toBe('cleaned');
  });

  test('fires nothing without consent', async () => {
    const { cause, emulator } = await run({ user: except('may-print', () => 'no') });
    expect(cause).toBe('incomplete');
    expect(emulator.scanner.pages.flatMap(({ strokes }) => strokes)).toEqual([]);
    const blank = await run({ faults: ['empty'], user: except('may-spray', () => 'no') });
    expect(blank.cause).toBe('no-ink');
    expect(toHex(blank.sent())).not.toContain('20 20 20');
  });

  test('blames the setup when the wheel turns too fast for it', async () => {
    const settings = { scanner: 'wheel-setup', samples: '99' };
    expect((await run({ settings, before: ({ emulator }) => (emulator.scanner.speedIps = 60) })).cause).toBe(
      'not-triggered',
    );
  });

  test('blames the host when a sound unit had refused its last command', async () => {
    const before = async ({ ask }) => void (await ask(packetOf(device, 'print')));
    expect((await run({ before })).cause).toBe('host-software');
  });

  test('goes on when the setup form is invalid', async () => {
    expect((await run({ settings: { speed: 'fast', font: 'font 2' } })).cause).toBe('healthy');
  });

  test('runs the Monitor tests of Appendix 1', async () => {
    const { cause, sent } = await run({ procedure: 'monitor' });
    expect(cause).toBe('healthy');
    for (const line of ['V 1000\r', 'A\r', 'S abcdef\r']) expect(toHex(sent())).toContain(toHex(latin1(line)));
  });
});

describe('interruptions', () => {
  test.each([[[]], [['no-reset-line']]])('Stop disarms a unit with %j', async (faults) => {
    const user = except('feed-pattern', ({ session }) => void session.stop());
    const { report, ask } = await run({ faults, user });
    expect([report.end, report.verdict]).toEqual(['stopped', undefined]);
    expect(await ask(latin1('\x02S'))).toBe('68');
  });

  test('a lost link keeps the findings, and claims no state', async () => {
    const { report } = await run({ user: except('feed-pattern', ({ unplug }) => void unplug()) });
    expect(report).toMatchObject({ end: 'lost', left: expect.stringContaining('Not known') as string });
    expect(report.findings.map(({ check }) => check)).toContain('Diagnostics');
  });
});

test('notes the count of a run that is no longer armed', async () => {
  const { report } = await run({
    async before({ ask }) {
      await ask(packetOf(device, 'setup'));
      await ask(packetOf(device, 'text', { text: 'DOC799', repeat: 'increment' }));
    },
  });
  expect(report.findings[1]?.result).toBe('Its next label was “DOC799”.');
});

test('S abcdef has a question of its own, and does not blame a sensor that saw a page', async () => {
  const declined = await run({ procedure: 'monitor', user: except('may-string', () => 'no') });
  expect(declined.cause).toBe('incomplete');
  expect(toHex(declined.sent())).not.toContain(toHex(latin1('abcdef')));
  expect((await run({ procedure: 'monitor', user: except('abcdef', () => 'no') })).cause).toBe('not-triggered');
});

test.each(ACK_READINGS.slice(1))('a unit that answers as %j is judged as any other', async (reading) => {
  const before = async ({ emulator, ask }) => {
    for (const [id, value] of Object.entries(reading)) emulator.choose(id, value);
    await ask(packetOf(device, 'setup'));
  };
  expect((await run({ before })).cause).toBe('healthy');
  expect((await run({ before, faults: ['sensor-stuck'] })).cause).toBe('sensor-stuck');
});

describe('units that differ from ours', () => {
  const after =
    (id: string) =>
    async ({ ask }) =>
      void (await ask(packetOf(device, id)));

  test.each([
    [{ 'status-repeats': 'literal' }, 'version'],
    [{ 'status-repeats': 'codes', version: '48' }, 'version'],
    [{ 'status-repeats': 'events', 'ack-bit': 'clear' }, 'cancel'],
  ])('a Status that repeats the last response is not the other baud rate: %j after %s', async (choices, id) => {
    const { cause, report } = await run({ choices, before: after(id) });
    expect(cause).toBe('healthy');
    expect(report.findings.filter(({ tone }) => tone === 'warning' || tone === 'error')).toEqual([]);
  });

  test.each([
    ['wants LF', { 'monitor-enter': 'lf' }, []],
    ['starts only after a reset', { 'monitor-entry': 'after-reset' }, []],
    ['starts only after a reset, with no reset line', { 'monitor-entry': 'after-reset' }, ['no-reset-line']],
    ['answers in 300 ms', { 'reply-delay': '250-300' }, []],
  ])('a Monitor that %s is no loose cable', async (_, choices, faults) => {
    const { cause, emulator } = await run({ procedure: 'monitor', choices, faults });
    expect([cause, emulator.inMonitor]).toEqual(['healthy', false]);
  });

  test('version 48H does not stop the checks', async () => {
    expect((await run({ choices: { version: '48' }, faults: ['clogged'] })).cause).toBe('clogged');
  });

  test('a Monitor line that has lost a key is not entered', async () => {
    const user = except('may-string', ({ emulator }) => {
      const receive = emulator.receive.bind(emulator);
      let lost = false;
      emulator.receive = (byte, framing) => (byte === 0x53 && !lost ? void (lost = true) : receive(byte, framing));
      return 'yes';
    });
    const { cause, sent } = await run({ procedure: 'monitor', user });
    expect(cause).toBe('healthy');
    expect(String.fromCharCode(...sent())).toContain('S abcdef\x1bS abcdef\r');
  });

  test('Test the nozzles looks at the sensor before it blames it', async () => {
    const { cause, asked } = await run({ procedure: 'nozzles', faults: ['sensor-dead'] });
    expect([cause, asked.at(-1)]).toEqual(['sensor-dead', 'feed-blank']);
  });
});

test('behind an adapter that echoes, a sound unit gets the same verdict', async () =>
  expect((await run({ before: addEcho })).cause).toBe((await run()).cause));

test('an adapter that echoes is not taken for a looped cable when the baud rate is wrong', async () =>
  expect((await run({ faults: ['wrong-baud'], before: addEcho })).cause).toBe('wrong-baud'));
