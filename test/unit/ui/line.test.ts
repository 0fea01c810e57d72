import { afterEach, describe, expect, test, vi } from 'vitest';
import { watchLineErrors } from '../../../src/app/line-errors';
import { runTask } from '../../../src/core/task/task';
import { device as generic } from '../../../src/devices/generic/device';
import { device as ij6000 } from '../../../src/devices/ij6000/device';
import { device as ijl3 } from '../../../src/devices/ijl3/device';
import { LeaveGuard } from '../../../src/ui/services/leave-guard';
import { createServices } from '../../../src/ui/services/services';
import { FakeClock } from '../../support/fake-clock';
import { FakeSerial } from '../../support/fake-serial';
import { hex } from '../../support/wired';

const ask = vi.hoisted(() => vi.fn());
vi.mock('../../../src/ui/parts/ask', () => ({ ask }));

afterEach(() => {
  vi.unstubAllGlobals();
  vi.useRealTimers();
  ask.mockReset();
});

async function connected(device, { values = {}, line = {}, info = undefined } = {}) {
  const [serial, clock] = [new FakeSerial(), new FakeClock()];
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  vi.stubGlobal('navigator', { serial });
  vi.stubGlobal('addEventListener', () => {});
  vi.stubGlobal('removeEventListener', () => {});
  vi.stubGlobal('localStorage', { getItem: () => null, setItem() {} });
  const services = createServices(device, { all: [] }, clock);
  const port = serial.plug();
  if (info) port.getInfo = () => info;
  services.form.setValues(values);
  services.preferences.update({ line: { ...device.line, ...line } });
  await clock.until(services.connection.connect());
  const told = () => Array.from(services.notices.shown.values(), ({ text }) => text).join('\n');
  return { ...services, services, clock, serial, port, told };
}

describe('the user’s line levels', () => {
  test.each([
    ['stored', { dtrLevel: 'low' }, {}, { dtr: false, rts: true }],
    ['switched by hand', {}, { rts: false }, { dtr: true, rts: false }],
    ['raised by hand', { dtrLevel: 'low', rtsLevel: 'low' }, { dtr: true }, { dtr: true, rts: false }],
  ])('%s, hold through every reopening', async (_, values, byHand, levels) => {
    const { connection, clock, serial, port } = await connected(generic, { values });
    await connection.session.setOutputs(byHand);
    const run = async (task) => {
      await task.pulseDtr();
      expect(port.levels).toEqual(levels);
      await task.session.setOutputs({ dtr: !levels.dtr, rts: !levels.rts });
      await task.reopen({ baudRate: 1200 });
    };
    for (const step of [
      async () => expect(await runTask(connection.session, { name: 'a test', run })).toMatchObject({ ok: true }),
      () => connection.reopen(),
      () => connection.disconnect().then(() => connection.connect()),
    ]) {
      await clock.until(step());
      expect(port.levels).toEqual(levels);
    }
    serial.unplug(port);
    const again = serial.plug();
    await clock.advance(100);
    expect([port.openings.length, again.levels]).toEqual([4, levels]);
  });

  test('follow a setting that changes, and not the emulator', async () => {
    const { connection, clock, port, form } = await connected(generic);
    // Its code is loaded in real time, so the fake clock must not run meanwhile.
    await connection.emulate();
    await connection.session.setOutputs({ dtr: false });
    await clock.until(connection.connect());
    form.setValues({ rtsLevel: 'low' });
    await clock.until(connection.reopen());
    expect(port.levels).toEqual({ dtr: true, rts: false });
  });
});

test('under DTR/DSR, a send is held while DSR is low', async () => {
  const { connection, clock, port, sender } = await connected(generic, { line: { flow: 'dtr-dsr' } });
  void sender.send(new Uint8Array(500));
  await clock.advance(1000);
  expect([port.written, connection.session.heldBy, port.openings[0].flowControl]).toEqual([[], 'DSR', 'none']);
  port.dsr = true;
  await clock.advance(100);
  port.dsr = false;
  const before = port.written.length;
  await clock.advance(1000);
  expect([before > 80, port.written.length - before <= 12]).toEqual([true, true]);
  port.dsr = true;
  await clock.advance(1000);
  expect(port.written).toHaveLength(500);
});

test('7 data bits: a packet with a top bit is asked about, and typed bytes go with a warning', async () => {
  const { clock, port, sender, told } = await connected(generic, { line: { dataBits: 7, parity: 'even' } });
  await clock.until(sender.send(hex('7F')));
  await clock.until(sender.send(hex('41 80')));
  expect([ask.mock.calls.map(([, text]) => text), port.written]).toEqual([
    [expect.stringContaining('7 data bits')],
    [0x7f],
  ]);
  await clock.until(sender.send(hex('C1'), { typed: true }));
  expect([told(), port.written]).toEqual([expect.stringContaining('7 data bits'), [0x7f, 0xc1]]);
});

describe('a Bluetooth port', () => {
  const info = { bluetoothServiceClassId: '00001101-0000-1000-8000-00805f9b34fb' };

  test('has no known line, and logs no pulse or reset', async () => {
    const { connection, traffic, clock } = await connected(ijl3, { info, values: { dtrLevel: 'low' } });
    await expect(clock.until(connection.session.pulseDtr())).rejects.toThrow('Bluetooth port has no DTR');
    const events = traffic.conversation.rows().filter(({ event }) => event);
    expect([traffic.conversation.lines, events.map(({ summary, reset }) => [summary, reset])]).toEqual([
      {},
      [['Connected to Bluetooth port at 9600 8O1 XON/XOFF', false]],
    ]);
  });

  test.each(['rts-cts', 'dtr-dsr'])('is not held by %s', async (flow) => {
    const { connection, clock, port } = await connected(ij6000, { info, line: { flow } });
    await clock.advance(300);
    expect([connection.session.heldBy, port.written.length > 0]).toEqual([undefined, true]);
  });
});

test.each([
  [0x0403, true],
  [0x067b, false],
])('an overrun on an adapter by maker %d: latency advice %s', async (usbVendorId, advised) => {
  const { services, traffic, connection, told } = await connected(generic, { info: { usbVendorId } });
  watchLineErrors(services);
  for (let count = 0; count < 6; count++) traffic.capture.append({ event: 'line-error', error: 'overrun' });
  connection.changed.emit();
  expect(told()).toContain('6 overruns');
  expect([told().includes('latency timer'), told().includes('parity')]).toEqual([advised, false]);
});

test('closing the tab asks while a port is open', async () => {
  const { connection, clock } = await connected(generic);
  const [guard, preventDefault] = [new LeaveGuard(), vi.fn()];
  guard.watchConnection(connection);
  guard.beforeUnload({ preventDefault });
  await clock.until(connection.disconnect());
  guard.beforeUnload({ preventDefault });
  expect(preventDefault).toHaveBeenCalledOnce();
});
