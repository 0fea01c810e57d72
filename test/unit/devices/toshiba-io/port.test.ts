import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Capture } from '../../../../src/core/capture/capture';
import { EmulatedLink } from '../../../../src/core/link/emulated-link';
import { Conversation } from '../../../../src/core/session/conversation';
import { Session } from '../../../../src/core/session/session';
import { device } from '../../../../src/devices/toshiba-io/device';
import { ToshibaEmulator } from '../../../../src/devices/toshiba-io/emulator/emulator';
import { wiringWarnings } from '../../../../src/devices/toshiba-io/protocol/wiring-warnings';
import { signalPortOf } from '../../../../src/devices/toshiba-io/tasks/port';
import { FakeClock } from '../../../support/fake-clock';
import { dissect, emulate, exchange, hex } from '../../../support/wired';

/** A session on a link that does not call itself emulated, so that the chosen wiring counts. */
async function hardware(far, settings = {}, line = {}) {
  const clock = new FakeClock();
  const capture = new Capture(clock);
  const conversation = new Conversation(device, () => settings);
  capture.read((record) => conversation.push(record));
  const link = Object.assign(new EmulatedLink(clock, far), { emulated: false });
  const session = new Session(link, { ...device.line, ...line }, capture, conversation, clock);
  await session.open();
  const port = signalPortOf(session);
  await clock.until(port.started());
  const change = (values) => {
    Object.assign(settings, values);
    session.signals.settingsChanged();
    return clock.advance(200);
  };
  return { clock, session, port, change, far: link.device };
}

async function adapter(settings = {}, line = {}) {
  const states: string[] = [];
  const outputsChanged = ({ dtr, rts }) => states.push((dtr ? 'D' : '-') + (rts ? 'R' : '-'));
  return { states, ...(await hardware(() => ({ receive() {}, outputsChanged }), settings, line)) };
}

describe('an adapter’s own lines', () => {
  test('one input leads to the other through rest, and closing releases first', async () => {
    const { port, states, session } = await adapter();
    await port.set('IN0', true);
    await port.set('IN1', true);
    expect(port.levels).toMatchObject({ IN0: false, IN1: true });
    await session.close();
    expect(states).toEqual(['DR', 'D-', 'DR', '-R', 'DR', '--']);
  });

  test('whatever is asked of one input, the other never comes on', () =>
    fc.assert(
      fc.asyncProperty(
        fc.constantFrom(['IN0', '-R'], ['IN1', 'D-']),
        fc.array(fc.tuple(fc.constantFrom('on', 'off', 'pulse', 'release'), fc.nat(150)), { maxLength: 8 }),
        async ([pin, other], steps) => {
          const { port, states, session, clock } = await adapter();
          for (const [step, ms] of steps) {
            if (step === 'pulse') port.pulse(pin).catch(() => undefined);
            else void (step === 'release' ? port.release() : port.set(pin, step === 'on'));
            if (ms > 50) await clock.advance(ms);
          }
          await session.close();
          expect(states).not.toContain(other);
          expect(states.slice(-2)).toEqual(['DR', '--']);
        },
      ),
    ));

  test('a new wiring moves no line, and waits for a new connection if it would have to', async () => {
    const { port, states, change } = await adapter();
    await change({ 'lines-IN0': 'rts-only', 'lines-IN1': 'dtr-only' });
    expect(port.problem).toBeUndefined();
    await change({ 'lines-IN0': 'dtr', 'lines-IN1': 'rts' });
    await expect(port.pulse('IN0')).rejects.toThrow('Disconnect and connect again');
    await port.release();
    expect(states).toEqual(['DR']);
  });

  test('refuses a pin that is not wired, and RTS/CTS', async () => {
    await expect((await adapter()).port.set('IN2', true)).rejects.toThrow('PAUSE is not wired');
    await expect((await adapter({}, { flow: 'rts-cts' })).port.pulse('IN0')).rejects.toThrow('RTS/CTS');
  });
});

test.each([
  [{}, undefined],
  [{ way: 'firmata' }, undefined],
  [{ 'lines-IN0': 'nonsense' }, undefined],
  [{ 'lines-IN0': 'dtr', 'lines-IN1': 'none' }, /FEED comes ON on connecting/],
  [{ 'lines-IN0': 'none', 'lines-IN1': 'rts', 'lines-IN1-on': 'low' }, /ISSUE comes ON after disconnecting/],
  [{ 'lines-IN2': 'dtr-only' }, /FEED and PAUSE share a line/],
  [{ way: 'firmata', 'firmata-IN0-on': 'low' }, /boot low/],
  [{ way: 'firmata', 'firmata-IN1': '13' }, /blinks/],
  [{ 'listen-only': 'yes' }, undefined],
  [{ 'listen-only': 'yes', way: 'firmata' }, undefined],
  [{ 'listen-only': 'yes', 'listen-lines-IN0': 'cts' }, /FEED and ISSUE are read from the same place/],
  [{ 'listen-only': 'yes', way: 'firmata', 'firmata-IN0-on': 'low' }, /still fitted, remove it: FEED comes ON/],
])('the warnings for %o', (values, warning) => {
  expect(wiringWarnings(values)).toEqual(warning ? [expect.stringMatching(warning)] : []);
});

describe('a Firmata board', () => {
  const board = (port) => new ToshibaEmulator(port, () => ({}));

  test('is waited for while it starts, and a silent one is reported', async () => {
    const slow = (port) => {
      const inner = board(port);
      return { outputsChanged() {}, receive: (byte, line) => port.clock.now() > 2700 && inner.receive(byte, line) };
    };
    expect((await hardware(slow, { way: 'firmata' })).port.levels).toMatchObject({ IN0: false, OUT5: true });
    expect((await adapter({ way: 'firmata' })).port.problem).toMatch('No Firmata board replies');
  });

  test('keeps its pins’ jobs until the next connection', async () => {
    const { port, change, far } = await hardware(board, { way: 'firmata' });
    await change({ 'firmata-OUT3-on': 'high' });
    expect(port.levels.OUT3).toBe(true);
    await change({ 'firmata-IN0-on': 'low' });
    expect(port.problem).toMatch('Disconnect and connect again');
    expect(far.printer.outputs.OUT0).toBe(false);
  });

  test('is set up again after a reset that was sent by hand', async () => {
    const { port, session, clock, far } = await hardware(board, { way: 'firmata' });
    await port.set('IN2', true);
    await clock.until(session.send(Uint8Array.of(0xff)));
    await clock.advance(200);
    far.printer.setPower(false);
    await clock.advance(50);
    expect(port.levels).toMatchObject({ IN2: false, OUT5: false });
  });

  /** Answers from a table, and keeps what it is sent. */
  const scripted = (replies) => (port) => {
    const far = { heard: '' };
    const receive = (byte, line) => {
      far.heard += byte.toString(16).padStart(2, '0');
      const question = Object.keys(replies).find((each) => far.heard.endsWith(each));
      if (question) port.send(hex(replies[question]), line);
    };
    return Object.assign(far, { receive });
  };
  const OLD_UNO = { f9: 'f90204', f06bf7: `f06c7f7f${'000101017f'.repeat(18)}f7`, d101: '910f00', d201: '920f00' };

  test('with Firmata 2.4 is driven a port at a time, with the pull-ups of the pins that it reads', async () => {
    const { port, clock, far } = await hardware(scripted(OLD_UNO), { way: 'firmata' });
    expect(far.heard).toContain('f40201f40301f40401f40501f40800f40900f40a00f40b00f40c00' + '900000' + '911f00');
    far.heard = '';
    await port.set('IN2', true);
    await clock.until(port.pulse('IN1'));
    await clock.advance(10);
    expect(far.heard).toBe(['901000', '901800', '901000'].map((level) => level + level).join(''));
  });

  test.each([
    ['2.4', OLD_UNO, {}, 'f41000f41100'],
    ['2.5', { ...OLD_UNO, f9: 'f90205', f06bf7: OLD_UNO.f06bf7.replaceAll('017f', '010b017f') }, {}, 'f4100bf4110b'],
    [
      '2.5, on a pin that may still have its driving circuit,',
      { ...OLD_UNO, f9: 'f90205', f06bf7: OLD_UNO.f06bf7.replaceAll('017f', '010b017f'), d001: '900400' },
      { 'listen-firmata-IN0': '2' },
      'f40200f4110b',
    ],
  ])('with Firmata %s listens, and is sent no level and no output mode', async (_, replies, settings, modes) => {
    const rig = await hardware(scripted(replies), { way: 'firmata', 'listen-only': 'yes', ...settings });
    expect(rig.port.levels).toMatchObject({ IN0: false, OUT5: true });
    await rig.clock.until(rig.session.close());
    expect(rig.far.heard).toContain(modes);
    expect(rig.far.heard).toMatch(/^(f9|f06bf7|f06d..f7|f4..0[0b]|d.01)+$/);
  });

  test.each([
    [/has Firmata 2\.3, and Inkwire needs 2\.4 or newer\. Update it/, { ...OLD_UNO, f9: 'f90203' }],
    [/no pin that can be an output\. Update it/, { ...OLD_UNO, f06bf7: `f06c${'020a7f'.repeat(20)}f7` }],
    [/does not report its pins\. Update it/, { f9: 'f90205' }],
    [/pin 12 cannot be an input\. Choose another pin/, { ...OLD_UNO, f06bf7: `f06c${'000101017f'.repeat(12)}f7` }],
  ])('that is unfit is told so, and is only asked questions: %s', async (problem, replies) => {
    const { port, far } = await hardware(scripted(replies), { way: 'firmata' });
    expect(port.problem).toMatch(problem);
    expect(far.heard).toMatch(/^(f9|f06bf7)+$/);
  });

  test('has its bytes named', () => {
    const { frames } = dissect(device, exchange('> F9', '< F9 02 05', '> F4 08 0B F5 02 01', '< 91 0F 01 33 F9'));
    expect(frames.map(({ summary }) => summary)).toEqual([
      'Ask for the version',
      'Firmata version 2.5',
      'Make board pin 8 an input with pull-up',
      'Set board pin 2 high',
      'Board pins 8 to 15: 8, 9, 10, 11, 15 high',
      'Not a whole Firmata message',
      'Not a whole Firmata message',
    ]);
  });
});

test('the emulator’s edges are explained in the traffic, and closing releases a held input', async () => {
  const { session, clock, conversation, emulator } = await emulate(device);
  const port = signalPortOf(session);
  emulator.printer.hasImage = false;
  await clock.until(port.started());
  for (const [pin, waitMs] of [
    ['IN0', 0],
    ['IN1', 500],
    ['IN1', 1500],
  ] as const) {
    await clock.until(port.pulse(pin));
    await clock.advance(waitMs);
  }
  expect(conversation.rows().map(({ summary }) => summary)).toEqual(
    expect.arrayContaining([
      'FEED off after 100 ms',
      'ISSUE ignored: the printer is feeding',
      expect.stringMatching(/^ISSUE had no effect/),
    ]),
  );
  await port.set('IN0', true);
  await clock.until(session.close());
  await clock.advance(5000);
  expect(emulator.printer.totals.fed).toBe(2);
});

test('a held PAUSE is cautioned about, and outlasts a closing tab while FEED does not', async () => {
  const { session, clock } = await emulate(device);
  const port = signalPortOf(session);
  await clock.until(port.started());
  expect(session.signals.caution).toBeUndefined();
  await clock.until(Promise.all([port.set('IN2', true), port.set('IN0', true)]));
  expect(session.signals.caution).toMatch(/PAUSE is held/);
  await clock.until(session.signals.release(true));
  expect(port.levels).toMatchObject({ IN0: false, IN2: true });
});
