// Flow control and pacing on the serial rig, each beside one bare write() from the same run.
import type { Page } from '@playwright/test';
import { open, settled } from '../support/console';
import { megabytesInUse, report, watchTasks } from '../support/figures';
import { expect, test } from '../support/fixtures';
import type { Cable } from '../support/rig/cable';

const TRIALS = 40;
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
  return (await settled(cable, 150)) - before;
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

test('bytes that follow an XOFF at 9600 baud', async ({ page, site, cable }) => {
  const app = await open(page, site);
  await app.connect({ poll: false });
  const counts: number[] = [];
  for (let trial = 0; trial < TRIALS; trial++) {
    const start = () => (trial === 0 ? app.sendRaw('.'.repeat(20_000), 'Text') : cable.send([XON]));
    counts.push(await bytesAfterXoff(cable, 100 + trial, start));
  }
  await app.disconnect();
  const bare = await bytesAfterXoff(cable, 100, () => bareWrite(page, 9600, 1100));
  counts.sort((a, b) => a - b);
  const worst = Math.max(...counts);
  report(
    `After XOFF, ${TRIALS} trials: median ${counts[TRIALS / 2]}, worst ${worst} bytes; target 16. Bare write of 1,100: ${bare}`,
  );
  expect(worst).toBeLessThanOrEqual(16);
});

for (const baudRate of [9600, 19200]) {
  test(`a long send's share of the line rate at ${baudRate} baud`, async ({ page, site, cable }) => {
    const count = baudRate / 2;
    const app = await open(page, site);
    await app.setLine({ 'Baud rate': String(baudRate) });
    await app.connect({ poll: false });
    const paced = await shareOfLineRate(cable, baudRate, count, () => app.sendRaw('.'.repeat(count), 'Text'));
    await app.disconnect();
    const bare = await shareOfLineRate(cable, baudRate, count, () => bareWrite(page, baudRate, count));
    report(
      `${count} bytes at ${baudRate}: ${paced.toFixed(1)}% of the line rate; target 98%. Bare write: ${bare.toFixed(1)}%`,
    );
    expect(paced).toBeGreaterThanOrEqual(98);
  });
}

test('memory and the longest stall while 5 MB come with no line end', async ({ page, site, cable }) => {
  const app = await open(page, site);
  await app.connect({ poll: false });
  await app.tab('Terminal');
  await expect(app.terminal).toBeVisible();
  const longestTask = await watchTasks(page);
  for (const round of [1, 2, 3]) {
    await cable.send(`${'0123456789'.repeat(500_000)}#${round}#`);
    await expect(app.terminal).toContainText(`#${round}#`, { timeout: 60_000 });
    report(`After ${5 * round} MB: longest stall ${await longestTask()} ms; ${await megabytesInUse(page)} MB in use`);
  }
});
