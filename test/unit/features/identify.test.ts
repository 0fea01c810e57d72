import { expect, test } from 'vitest';
import { loadCandidates } from '../../../src/app/devices';
import { after } from '../../../src/core/link/clock';
import type { WiredDevice } from '../../../src/core/link/emulated-link';
import { describeLine } from '../../../src/core/link/line-settings';
import type { Device } from '../../../src/core/protocol/device';
import { device as generic } from '../../../src/devices/generic/device';
import { device as ij101 } from '../../../src/devices/ij101/device';
import { device as ij6000 } from '../../../src/devices/ij6000/device';
import { device as ijl3 } from '../../../src/devices/ijl3/device';
import { identify, planTries } from '../../../src/features/identify/identify';
import { addEcho, hex, latin1, wire } from '../../support/wired';

const tries = planTries(await loadCandidates());
const HOSTS: Device[] = [ijl3, ij101, ij6000];
const silent = { receive: () => undefined, outputsChanged: () => undefined };
type Rig = Awaited<ReturnType<typeof wire<unknown, WiredDevice>>>;

async function search(rig: Rig) {
  const before = rig.sent().length;
  const { end, matches } = await rig.clock.until(identify(rig.session, tries, () => undefined));
  return {
    end,
    fits: matches.map(({ id, line }) => `${id} ${describeLine(line)}`),
    sent: new Set(rig.sent().slice(before)),
  };
}

test('the printable request goes last, and the others from the fastest rate down', () => {
  expect(tries.map(({ requestName, line }) => `${requestName} ${line.baudRate}`)).toEqual([
    'ENQ 38400',
    ...[9600, 4800, 2400, 1200].flatMap((rate) => Array<string>(3).fill(`ENQ ${rate}`)),
    'STX S 9600',
    'STX S 19200',
  ]);
});

const RATES = { '00': 9600, '10': 4800, '01': 2400, '11': 1200 };
const FRAMINGS = { '11': '8N1', '10': '8N1', '01': '7O1', '00': '7E1' };
test.each(
  Object.entries(RATES).flatMap(([a, rate]) =>
    Object.entries(FRAMINGS).map(([b, framing]) => [a + b, `${rate} ${framing}`]),
  ),
)('an IJ101 with switches %s is found at %s, from any device’s page', async (switches, line) => {
  for (const host of HOSTS) {
    const rig = await wire(host, await ij101.loadEmulator(), { settings: { switches } });
    const { fits, sent } = await search(rig);
    expect(fits).toEqual([`ij101 ${line}`, ...(line === '9600 8N1' ? ['ij6000 9600 8N1'] : [])]);
    expect(sent).toEqual(new Set([5]));
    // Nothing that it misheard has made it busy.
    expect(rig.emulator.controller.status).toBe(0x7a);
  }
});

test.each([
  [false, '', ['ij6000 9600 8N1 RTS/CTS', 'ij101 9600 8N1']],
  [false, '1B 3E 10', ['ij6000 9600 8N1 RTS/CTS']],
  [true, '', ['ij6000 38400 8N1 RTS/CTS']],
  [true, '1B 3E 10', ['ij6000 38400 8N1 RTS/CTS']],
])('an IJ-6000, fast: %s, after “%s”', async (fast, before, expected) => {
  for (const host of HOSTS) {
    const rig = await wire(host, await ij6000.loadEmulator());
    for (const byte of hex(before)) rig.emulator.receive(byte, ij6000.line);
    rig.emulator.setSwitch(2, fast);
    expect(await search(rig)).toEqual({ end: 'found', fits: expected, sent: new Set([5]) });
  }
});

test.each([
  [9600, true, '\x02S', 9600],
  [19_200, true, '\x02S', 9600],
  [9600, false, '\x02S', 9600],
  [19_200, false, '\x02S', 19_200],
  [9600, false, '   ', 9600],
])('an IJL/3 that ran at %i, reset wire: %s, after %j, is found at %i', async (baudRate, resets, before, found) => {
  for (const host of HOSTS) {
    const rig = await wire(host, await ijl3.loadEmulator());
    if (!resets) rig.emulator.outputsChanged = () => undefined;
    for (const byte of latin1(before)) rig.emulator.receive(byte, { ...ijl3.line, baudRate });
    await rig.clock.advance(1000);
    expect((await search(rig)).fits).toEqual([`ijl3 ${found} 8O1 XON/XOFF`]);
  }
});

test.each([
  ['an IJ101', ij101, '', 'ij101 1200 8N1'],
  ['an IJ-6000', ij6000, '\x1b>\x10', 'ij6000 9600 8N1 RTS/CTS'],
  ['an IJL/3', ijl3, '', 'ijl3 9600 8O1 XON/XOFF'],
  ['an IJL/3 in Monitor mode', ijl3, '   ', 'ijl3 9600 8O1 XON/XOFF'],
])('%s is found behind an adapter that echoes', async (_, unit, before, found) => {
  for (const host of [...HOSTS, generic])
    for (const adapterEcho of ['detect', 'yes']) {
      const rig = await wire(host, await unit.loadEmulator(), { settings: { adapterEcho } });
      if (before) rig.emulator.outputsChanged = () => undefined;
      for (const byte of latin1(before)) rig.emulator.receive(byte, unit.line);
      await rig.clock.advance(1000);
      addEcho(rig);
      expect([host.id, adapterEcho, (await search(rig)).fits]).toEqual([host.id, adapterEcho, [found]]);
    }
});

test('a looped cable, a stranger, silence and Stop', async () => {
  const looped = await wire(ijl3, (port): WiredDevice => ({
    ...silent,
    receive: (byte, framing) => port.send([byte], framing),
  }));
  expect(await search(looped)).toEqual({ end: 'looped', fits: [], sent: new Set([5, 2, 0x53]) });
  const stranger = await wire(ijl3, (port) => ({ ...silent, receive: () => port.send(latin1('?\r\n'), ij6000.line) }));
  expect((await search(stranger)).end).toBe('unclear');
  expect(await search(await wire(ijl3, () => silent))).toEqual({
    end: 'silent',
    fits: [],
    sent: new Set([5, 2, 0x53]),
  });
});

test('Stop ends the search, and the port goes back to its settings', async () => {
  const rig = await wire(ijl3, () => silent);
  after(rig.clock, 3000, () => rig.session.stop());
  expect((await search(rig)).end).toBe('stopped');
  expect(rig.clock.now()).toBe(3000);
  expect(rig.session.settings).toEqual(ijl3.line);
});
