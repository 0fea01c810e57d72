// Flow control and pacing on the serial rig, each beside one bare write() from the same run.
import type { Page } from '@playwright/test';
import { open, settled } from '../support/console';
import { median, megabytesInUse, percentile, record } from '../support/figures';
import { expect, test } from '../support/fixtures';
import type { Cable } from '../support/rig/cable';

const TRIALS = 60;
const SENDS = 3;
/** An FTDI adapter's latency timer, unless the user has lowered it. */
const FTDI_LATENCY_MS = 16;
const XON = 0x11;
const XOFF = 0x13;
/** Start, eight data, parity and stop. */
const BITS_PER_BYTE = 11;

/** Runs `act` as soon as `count` bytes have come, before any more can. */
function onCount<T>(cable: Cable, count: number, act: (seen: number) => T) {
  let seen = 0;
  return new Promise<T>((done) => {
    const listen = (bytes: Buffer) => {
      seen += bytes.length;
      if (seen < count) return;
      cable.off('data', listen);
      done(act(seen));
    };
    cable.on('data', listen);
  });
}

async function bytesAfterXoff(cable: Cable, afterBytes: number, start: () => Promise<unknown>) {
  cable.clear();
  const stopped = onCount(cable, afterBytes, (seen) => {
    void cable.send([XOFF]);
    return seen;
  });
  await start();
  const before = await stopped;
  return (await settled(cable, 100)) - before;
}

async function shareOfLineRate(cable: Cable, baudRate: number, count: number, start: () => Promise<unknown>) {
  const stamp = (seen: number) => ({ seen, ms: performance.now() });
  const [first, last] = await Promise.all([onCount(cable, 1, stamp), onCount(cable, count, stamp), start()]);
  return ((last.seen - first.seen) * BITS_PER_BYTE * 100_000) / baudRate / (last.ms - first.ms);
}

function bareWrite(page: Page, baudRate: number, count: number) {
  return page.evaluate(
    async ({ baudRate, count }) => {
      const port = await navigator.serial.requestPort();
      await port.open({ baudRate, parity: 'odd', bufferSize: 1 << 16 });
      await port.writable?.getWriter().write(new Uint8Array(count).fill(0x2e));
    },
    { baudRate, count },
  );
}

for (const latencyMs of [0, FTDI_LATENCY_MS]) {
  const adapter = latencyMs === 0 ? 'no adapter delay' : `a ${latencyMs} ms latency timer`;
  test(`bytes that follow an XOFF, with ${adapter}`, async ({ page, site, cable }) => {
    cable.latencyMs = latencyMs;
    const app = await open(page, site);
    await app.connect({ poll: false });
    const counts: number[] = [];
    for (let trial = 0; trial < TRIALS; trial++) {
      const start = () => (trial === 0 ? app.sendRaw('.'.repeat(20_000), 'Text') : cable.send([XON]));
      counts.push(await bytesAfterXoff(cable, 100 + trial, start));
    }
    await app.disconnect();
    const usual = percentile(counts, 95);
    record({
      work: `Bytes after XOFF at 9600 baud, with ${adapter}`,
      result: `${usual} at the 95th percentile; median ${median(counts)}, worst ${Math.max(...counts)}`,
      baseline: `${await bytesAfterXoff(cable, 100, () => bareWrite(page, 9600, 1100))}`,
      target: latencyMs === 0 ? { text: '12 at the 95th percentile', met: usual <= 12 } : undefined,
    });
  });
}

for (const baudRate of [9600, 19200]) {
  test(`a long send's share of the line rate at ${baudRate} baud`, async ({ page, site, cable }) => {
    const count = baudRate / 2;
    const app = await open(page, site);
    // Only a first visit stores the offline copy, which takes both cores for some seconds.
    await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
    await app.setLine({ 'Baud rate': String(baudRate) });
    await app.connect({ poll: false });
    const shares: number[] = [];
    while (shares.length < SENDS)
      shares.push(await shareOfLineRate(cable, baudRate, count, () => app.sendRaw('.'.repeat(count), 'Text')));
    console.log(`Shares at ${baudRate} baud: ${shares.map((share) => share.toFixed(1)).join(', ')}`);
    await app.disconnect();
    const bare = await shareOfLineRate(cable, baudRate, count / 4, () => bareWrite(page, baudRate, count / 4));
    record({
      work: `A long send at ${baudRate} baud`,
      result: `${median(shares).toFixed(1)}% of the line rate`,
      baseline: `${bare.toFixed(1)}%`,
      target: { text: '98%', met: median(shares) >= 98 },
    });
  });
}

test('memory while 15 MB come with no line end', async ({ page, site, cable }) => {
  const app = await open(page, site);
  await app.connect({ poll: false });
  await app.tab('Terminal');
  await expect(app.terminal).toBeVisible();
  const megabytes: number[] = [];
  for (const round of [1, 2, 3]) {
    await cable.send(`${'0123456789'.repeat(500_000)}#${round}#`);
    await expect(app.terminal).toContainText(`#${round}#`, { timeout: 60_000 });
    megabytes.push(await megabytesInUse(page));
  }
  record({
    work: 'Memory after 5, 10 and 15 MB with no line end',
    result: `${megabytes.join(', ')} MB`,
    target: { text: 'Under 150 MB', met: Math.max(...megabytes) < 150 },
  });
});
