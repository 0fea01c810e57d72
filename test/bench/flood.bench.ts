// 32 MB of 80-column lines, unpaced, beside a bare read loop from the same run.
import { open } from '../support/console';
import { report } from '../support/figures';
import { expect, test } from '../support/fixtures';
import type { Cable } from '../support/rig/cable';

const LINES = 400_000;
const BLOCK = 1 << 16;
const FLOOD = Array.from({ length: LINES }, (_, line) => `${`line ${line} `.padEnd(78, 'abcdefghij')}\r\n`).join('');

/** Gives the time at which it began. */
async function pour(cable: Cable) {
  const startMs = Date.now();
  for (let at = 0; at < FLOOD.length; at += BLOCK) await cable.send(FLOOD.slice(at, at + BLOCK));
  return startMs;
}

const megabytesPerSecond = (ms: number) => FLOOD.length / 1000 / ms;

test('a flood with the terminal in view', async ({ page, site, cable }) => {
  test.setTimeout(180_000);
  const app = await open(page, site, 'generic');
  const bare = await page.evaluateHandle(async (total) => {
    const port = await navigator.serial.requestPort();
    await port.open({ baudRate: 9600, bufferSize: 1 << 17 });
    const read = async () => {
      const reader = port.readable!.getReader();
      for (let count = 0; count < total;) count += (await reader.read()).value!.length;
      const endMs = Date.now();
      reader.releaseLock();
      await port.close();
      return endMs;
    };
    return { ended: read() };
  }, FLOOD.length);
  const bareStartMs = await pour(cable);
  const bareRate = megabytesPerSecond((await bare.evaluate(({ ended }) => ended)) - bareStartMs);

  await app.click('Connect');
  await expect(app.button('Disconnect')).toBeVisible();
  await app.tab('Terminal');
  await expect(app.terminal).toBeVisible();
  await page.waitForTimeout(1000);
  // The clock stops when the terminal shows the last line.
  const watch = await app.terminal.evaluateHandle(
    (terminal, last) => {
      const tasks: number[] = [];
      new PerformanceObserver((list) => tasks.push(...list.getEntries().map(({ duration }) => duration))).observe({
        type: 'longtask',
      });
      const ended = new Promise<number>((done) =>
        new MutationObserver(() => terminal.textContent.includes(last) && done(Date.now())).observe(terminal, {
          childList: true,
          subtree: true,
        }),
      );
      return { tasks, ended };
    },
    `${LINES - 1}`,
  );
  const startMs = await pour(cable);
  const rate = megabytesPerSecond((await watch.evaluate(({ ended }) => ended)) - startMs);
  await page.waitForTimeout(1500);
  const longestMs = await watch.evaluate(({ tasks }) => Math.max(0, ...tasks));
  const status = await app.status.textContent();
  const { rx } = await app.saveCapture();
  report(
    `Flood: ${rate.toFixed(1)} MB/s. Bare loop: ${bareRate.toFixed(1)} MB/s; target a tenth of it. ` +
      `Longest task: ${longestMs ? `${longestMs} ms` : 'under 50 ms'}. In the capture: ${rx.length} of ${FLOOD.length} bytes`,
  );
  expect(rx === FLOOD, 'the capture has every byte').toBe(true);
  expect(status).toContain('32,000,000 bytes received');
  expect.soft(rate).toBeGreaterThanOrEqual(bareRate / 10);
  expect.soft(longestMs).toBeLessThanOrEqual(50);
});
