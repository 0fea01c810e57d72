import { afterEach, expect, test, vi } from 'vitest';
import { device as generic } from '../../../src/devices/generic/device';
import { device as ij101 } from '../../../src/devices/ij101/device';
import { device as ij6000 } from '../../../src/devices/ij6000/device';
import { device as ijl3 } from '../../../src/devices/ijl3/device';
import { createServices } from '../../../src/ui/services/services';
import { FakeClock } from '../../support/fake-clock';
import { FakeSerial } from '../../support/fake-serial';

vi.mock('../../../src/ui/browser/capture-store', async (original) => ({
  ...(await original()),
  putSegment: async () => {},
}));

afterEach(() => vi.unstubAllGlobals());

function page(device) {
  const [serial, clock] = [new FakeSerial(), new FakeClock()];
  vi.stubGlobal('setTimeout', (run, ms) => clock.at(clock.now() + ms, run));
  vi.stubGlobal('clearTimeout', (cancel) => cancel?.());
  vi.stubGlobal('navigator', { serial });
  for (const name of ['addEventListener', 'removeEventListener']) vi.stubGlobal(name, () => {});
  vi.stubGlobal('localStorage', { getItem: () => null, setItem: () => {} });
  const services = createServices(device, { all: [] }, clock);
  const drawn = vi.fn(() => ({
    last: services.traffic.conversation.rows().at(-1),
    lit: [services.traffic.isActive('tx'), services.traffic.isActive('rx')],
  }));
  services.traffic.changed.listen(drawn);
  return { ...services, port: serial.plug(), clock, drawn, shown: () => drawn.mock.results.at(-1).value };
}

async function idleEmulator(device) {
  const opened = page(device);
  await opened.connection.emulate();
  await opened.clock.advance(6000);
  opened.drawn.mockClear();
  return opened;
}

test.for([ijl3, ij101, ij6000])('an idle $id is redrawn at every third poll, with its lamps lit', async (device) => {
  const { clock, drawn, shown } = await idleEmulator(device);
  await clock.advance(12_000);
  expect(drawn).toHaveBeenCalledTimes(10);
  expect(shown().last.count - drawn.mock.results[0].value.last.count).toBe(27);
  expect(drawn.mock.results.flatMap(({ value }) => value.lit)).not.toContain(false);
});

test.for([0, 400, 800])('news does not wait for that, %i ms later in the round', async (ms) => {
  const { clock, connection, shown } = await idleEmulator(ijl3);
  await clock.advance(ms + 100);
  void connection.session.send(Uint8Array.of(0x02, 0x58));
  await clock.advance(60);
  expect(shown().last.summary).toContain('CMDERR');

  await clock.advance(3000);
  connection.setPolling(false);
  await clock.advance(700);
  expect(shown().lit).toEqual([false, false]);
});

test('a flood is redrawn seldom, and shown to its end', async () => {
  const { clock, traffic, drawn, shown } = page(generic);
  for (let step = 0; step < 100; step++) {
    traffic.capture.append({ dir: 'rx', bytes: Buffer.from(`${'x'.repeat(20_000)}\r\n${step}\r\n`) });
    await clock.advance(20);
  }
  expect(drawn).toHaveBeenCalledTimes(5);
  await clock.advance(450);
  expect(shown().last.summary).toContain('99');
});

test('modem lines are read less often only while polls repeat', async () => {
  const { clock, connection, port } = page(ijl3);
  const reads = vi.spyOn(port, 'getSignals');
  const readsIn = async (ms) => {
    reads.mockClear();
    await clock.advance(ms);
    return reads.mock.calls.length;
  };
  await clock.until(connection.connect());
  await clock.advance(6000);
  expect(await readsIn(4000)).toBeLessThanOrEqual(25);
  for (const wake of [() => connection.session.setOutputs({ rts: false }), () => connection.setPolling(false)]) {
    await clock.advance(6000);
    await wake();
    await clock.advance(200);
    expect(await readsIn(400)).toBe(10);
  }
});
