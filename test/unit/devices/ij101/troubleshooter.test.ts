import { expect, test } from 'vitest';
import { device } from '../../../../src/devices/ij101/device';
import { FAULTS } from '../../../../src/devices/ij101/emulator/faults';
import { lineOf, storedSwitches } from '../../../../src/devices/ij101/protocol/switches';
import { examine } from '../../../support/examine';
import { user } from './people';

const CASES = [
  'silence',
  'reply-wire',
  'wrong-baud',
  'wrong-parity',
  'noise',
  'other-reset',
  'form-sensor-dead',
  'form-sensor-stuck',
  'head-sensor-dead',
  'head-sensor-stuck',
  'sensors-swapped',
  'leaves-early',
  'brown-out',
  'slipping',
  'no-ink',
  'clogged',
];

test('every fault has a case', () =>
  expect([...CASES, 'power-dip'].toSorted()).toEqual(FAULTS.map(({ id }) => id).toSorted()));

test.each(['1111', '0000', '1001'].flatMap((switches) => ['healthy', ...CASES].map((fault) => [fault, switches])))(
  'names %s with switches %s, and leaves no line waiting',
  async (fault, switches) => {
    const settings = { switches };
    const faults = fault === 'healthy' ? [] : [fault];
    const { cause, emulator } = await examine(device, {
      faults,
      user,
      settings,
      line: lineOf(storedSwitches(settings)),
    });
    expect(cause).toBe(fault);
    expect(emulator.controller.status & 0x04).toBe(0);
  },
);

test('a board that shows 62H after a loss of power is healthy', async () => {
  const before = async ({ ask }) => expect(await ask(Uint8Array.of(5))).toBe('62');
  const { cause, emulator } = await examine(device, { user, before, faults: ['power-dip'] });
  expect([cause, emulator.faults.size]).toEqual(['healthy', 0]);
});

test('a short form gets a shorter line, and a looped cable is named', async () => {
  expect((await examine(device, { user, settings: { formLength: '2' } })).cause).toBe('healthy');
  const looped = {
    ...device,
    loadEmulator: async () => {
      const build = await device.loadEmulator();
      return (...[port, settings]: Parameters<typeof build>) =>
        Object.assign(build(port, settings), { receive: (byte: number) => port.send([byte], device.line) });
    },
  };
  expect((await examine(looped, { user })).cause).toBe('looped');
});
