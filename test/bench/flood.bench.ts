// 32 MB of 80-column lines, unpaced, beside a bare read loop from the same run.
import type { Page } from '@playwright/test';
import { open, type Console } from '../support/console';
import { median, record, watchTasks } from '../support/figures';
import { expect, test } from '../support/fixtures';
import type { Cable } from '../support/rig/cable';

const LINES = 400_000;
const ROUNDS = 5;
const BLOCK = 1 << 16;
const FLOOD = Array.from({ length: LINES }, (_, line) => `${`line ${line} `.padEnd(78, 'abcdefghij')}\r\n`).join('');

/** Gives the time at which it began. */
async function pour(cable: Cable) {
  const startMs = Date.now();
  for (let at = 0; at < FLOOD.length; at += BLOCK) await cable.send(FLOOD.slice(at, at + BLOCK));
  return startMs;
}

const megabytesPerSecond = (ms: number) => FLOOD.length / 1000 / ms;

async function bareRate(page: Page, cable: Cable) {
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
  const startMs = await pour(cable);
  return megabytesPerSecond((await bare.evaluate(({ ended }) => ended)) - startMs);
}

async function flood(app: Console, cable: Cable) {
  await app.click('Connect');
  await expect(app.button('Disconnect')).toBeVisible();
  await app.tab('Terminal');
  await expect(app.terminal).toBeVisible();
  await app.page.waitForTimeout(1000);
  const longestTask = await watchTasks(app.page);
  // The clock stops when the terminal shows the last line.
  const watch = await app.terminal.evaluateHandle(
    (terminal, last) => ({
      ended: new Promise<number>((done) =>
        new MutationObserver(() => terminal.textContent.includes(last) && done(Date.now())).observe(terminal, {
          childList: true,
          subtree: true,
        }),
      ),
    }),
    `${LINES - 1}`,
  );
  const startMs = await pour(cable);
  const rate = megabytesPerSecond((await watch.evaluate(({ ended }) => ended)) - startMs);
  await app.page.waitForTimeout(1500);
  const longestMs = await longestTask();
  await expect(app.status).toContainText('32,000,000 bytes received');
  await app.disconnect();
  return { rate, longestMs };
}

test('a flood with the terminal in view', async ({ page, site, cable }) => {
  const rounds: { bare: number; rate: number; longestMs: number }[] = [];
  for (let round = 1; round <= ROUNDS; round++) {
    await page.goto('about:blank');
    const app = await open(page, site, 'generic');
    rounds.push({ bare: await bareRate(page, cable), ...(await flood(app, cable)) });
    if (round === ROUNDS) expect((await app.saveCapture()).rx === FLOOD, 'the capture has every byte').toBe(true);
  }
  const share = median(rounds.map(({ rate, bare }) => rate / bare));
  record({
    work: 'Receive a flood of 32 MB, with recording and terminal',
    result: `${median(rounds.map(({ rate }) => rate)).toFixed(0)} MB/s: ${share.toFixed(2)} of the baseline, no byte lost`,
    baseline: `${median(rounds.map(({ bare }) => bare)).toFixed(0)} MB/s`,
    target: { text: 'A quarter', met: share >= 0.25 },
  });
  const longestMs = Math.max(...rounds.map((round) => round.longestMs));
  record({
    work: 'The longest task in five floods',
    result: longestMs > 0 ? `${longestMs} ms` : 'Under 50 ms',
    target: { text: '50 ms', met: longestMs <= 50 },
  });
});
