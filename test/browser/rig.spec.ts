// Checks the rig on an empty page, and pins the behaviour of Chromium's Web Serial that the app relies on.
import type { Page } from '@playwright/test';
import { expect, plainTest, test } from '../support/fixtures';
import type { Site } from '../support/static-server';

async function openEmptyPage(page: Page, site: Site): Promise<void> {
  site.override('empty.html', () => '<!doctype html><title>Rig</title>');
  await page.goto(`${site.url}empty.html`);
}

/** Opens the port that the chooser gives, and logs each byte, read error and plug event. */
async function openPort(page: Page, options: SerialOptions) {
  const handle = await page.evaluateHandle(async (options) => {
    const seen: (number | string)[] = [];
    for (const type of ['connect', 'disconnect']) navigator.serial.addEventListener(type, () => seen.push(type));
    const port = await navigator.serial.requestPort();
    await port.open(options);
    void (async () => {
      while (port.readable) {
        const reader = port.readable.getReader();
        try {
          for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) seen.push(...chunk.value);
        } catch (error) {
          seen.push((error as Error).name);
        }
        reader.releaseLock();
      }
    })();
    return { port, seen, writer: port.writable?.getWriter() };
  }, options);
  return {
    handle,
    seen: () => handle.evaluate(({ seen }) => seen),
    write: (bytes: number[]) => handle.evaluate(({ writer }, bytes) => writer?.write(Uint8Array.from(bytes)), bytes),
  };
}

test.describe('the serial rig', () => {
  test.beforeEach(({ page, site }) => openEmptyPage(page, site));

  test('carries the settings, and every kind of byte both ways', async ({ page, cable }) => {
    const { seen, write } = await openPort(page, { baudRate: 9600, parity: 'odd' });
    expect(cable.settings).toEqual({ baudRate: 9600, dataBits: 8, parity: 'odd', stopBits: 1, flowControl: 'none' });

    const bytes = [0x70, 0xff, 0x00, 0x13];
    await cable.send(bytes);
    await expect.poll(seen).toEqual(bytes);
    await write(bytes);
    await expect.poll(() => [...cable.received]).toEqual(bytes);
    cable.clear();
    expect(cable.received).toHaveLength(0);
  });

  test('resolves a write before its bytes are on the wire, then sends at the baud rate', async ({ page, cable }) => {
    const { write } = await openPort(page, { baudRate: 9600 });
    const startMs = performance.now();
    await write(new Array<number>(1000).fill(0));
    expect(cable.received.length).toBeLessThan(1000);
    await expect.poll(() => cable.received.length, { intervals: [20] }).toBe(1000);
    // 1000 bytes of 10 bits take 1042 ms.
    expect(performance.now() - startMs).toBeGreaterThan(1000);
  });

  test('reports a parity error and a break, and reads on', async ({ page, cable }) => {
    const { seen } = await openPort(page, { baudRate: 9600, parity: 'odd' });
    cable.sendParityError(0x41);
    await expect.poll(seen).toContain('ParityError');
    cable.sendBreak();
    await expect.poll(seen).toContain('BreakError');
    await cable.send('B');
    await expect.poll(async () => (await seen()).at(-1)).toBe(0x42);
  });

  test('holds received bytes for its latency timer or a full packet, and can echo', async ({ page, cable }) => {
    const { seen, write } = await openPort(page, { baudRate: 9600 });
    Object.assign(cable, { latencyMs: 1e9, echoes: true });
    await write([1]);
    await expect.poll(() => cable.received.length).toBe(1);
    await cable.send(Buffer.alloc(60, 2));
    expect(await seen()).toEqual([]);
    await cable.send([3]);
    await expect.poll(seen).toEqual([1, ...Buffer.alloc(60, 2), 3]);
    cable.latencyMs = 16;
    await cable.send([4]);
    await expect.poll(async () => (await seen()).at(-1)).toBe(4);
  });

  test('carries the modem lines both ways', async ({ page, cable }) => {
    const { handle } = await openPort(page, { baudRate: 9600 });
    expect(cable.signals).toEqual({ dtr: true, rts: true, break: false });
    await handle.evaluate(({ port }) => port.setSignals({ dataTerminalReady: false, break: true }));
    expect(cable.signals).toEqual({ dtr: false, rts: true, break: true });
    cable.lines.ri = true;
    expect(await handle.evaluate(({ port }) => port.getSignals())).toMatchObject({ ringIndicator: true });
  });

  test('holds output while CTS is low under hardware flow control', async ({ page, cable }) => {
    cable.lines.cts = false;
    const { write } = await openPort(page, { baudRate: 115200, flowControl: 'hardware' });
    await write([1, 2, 3]);
    await expect.poll(() => cable.queued).toBe(3);
    expect(cable.received).toHaveLength(0);
    cable.lines.cts = true;
    await expect.poll(() => [...cable.received]).toEqual([1, 2, 3]);
  });

  test('loses an unplugged port, and opens it again once it is back', async ({ page, cable }) => {
    const { seen } = await openPort(page, { baudRate: 9600 });
    cable.unplug();
    await expect.poll(async () => (await seen()).sort()).toEqual(['NetworkError', 'disconnect']);
    cable.plug();
    await expect.poll(seen).toContain('connect');
    await openPort(page, { baudRate: 115200 });
    expect(cable.settings?.baudRate).toBe(115200);
  });

  test('refuses a port that another program holds', async ({ page, cable }) => {
    cable.busy = true;
    await expect(openPort(page, { baudRate: 9600 })).rejects.toThrow('Failed to open serial port');
  });

  test.describe('with two adapters', () => {
    test.use({ adapters: 2 });

    test('opens each on its own cable', async ({ page, cables }) => {
      await openPort(page, { baudRate: 1200 });
      await openPort(page, { baudRate: 2400 });
      // Chromium lists ports in a random order.
      expect(cables.map((cable) => cable.settings?.baudRate).sort()).toEqual([1200, 2400]);
    });
  });
});

plainTest('a page off the rig can get no port', async ({ page, site }) => {
  await openEmptyPage(page, site);
  expect(await page.evaluate(async () => (await navigator.serial.getPorts()).length)).toBe(0);
  await expect(page.evaluate(() => navigator.serial.requestPort())).rejects.toThrow('No port selected');
});
