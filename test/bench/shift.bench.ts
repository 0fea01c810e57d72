// Eight hours of polling and printing on the emulator, with the page's clock run forward.
import { POLL_INTERVAL_MS } from '../../src/core/session/conversation';
import { open } from '../support/console';
import { megabytesInUse, record } from '../support/figures';
import { expect, plainTest as test } from '../support/fixtures';

const HOUR_MS = 3_600_000;

/** Runs in the page. Until `warp.untilMs`, the clock's worker jumps to each wake-up, and does not wait for it. */
function addWarp() {
  const warp = { aheadMs: 0, untilMs: 0 };
  const realNow = performance.now.bind(performance);
  performance.now = () => realNow() + warp.aheadMs;
  class JumpingWorker extends EventTarget {
    private timer = 0;
    private delayMs: number | undefined;

    postMessage(delayMs: number) {
      clearTimeout(this.timer);
      const jumps = performance.now() < warp.untilMs;
      this.delayMs = jumps ? delayMs : undefined;
      this.timer = window.setTimeout(() => (jumps ? void this.jump() : this.wake()), jumps ? 0 : delayMs);
    }

    private wake() {
      this.dispatchEvent(new Event('message'));
    }

    /** A few seconds at a time, so that storage and the screen get their turns as they do in real time. */
    private async jump() {
      const endMs = performance.now() + 5000;
      while (this.delayMs !== undefined && performance.now() < endMs) {
        warp.aheadMs += this.delayMs;
        this.delayMs = undefined;
        this.wake();
        for (let turn = 0; turn < 20; turn++) await Promise.resolve();
      }
    }
  }
  Object.assign(window, { warp, Worker: JumpingWorker });
}

test('eight hours of polling and printing', async ({ page, site }) => {
  test.setTimeout(900_000);
  await page.addInitScript(addWarp);
  const app = await open(page, site);
  await app.emulate();
  await app.fill({ Pages: 'Increment on every page' });
  await app.click('Send');
  await app.lamp('Armed', 'on');
  await app.field('Automatic feeder').check();
  const before = await megabytesInUse(page);
  const hourly: number[] = [];
  for (let hour = 1; hour <= 8; hour++) {
    await page.evaluate(async (ms) => {
      const { warp } = window as unknown as { warp: { untilMs: number } };
      warp.untilMs = performance.now() + ms;
      while (performance.now() < warp.untilMs) await new Promise((resolve) => setTimeout(resolve, 250));
    }, HOUR_MS);
    hourly.push(await megabytesInUse(page));
  }
  const pages = Number(/Page (\d+): /.exec((await app.emulator.textContent()) ?? '')?.[1]);
  expect(pages).toBeGreaterThan(19_000);
  const { tx } = await app.saveCapture();
  const polls = tx.split('\x02S').length - 1;
  expect(polls, 'all that was polled is in the capture').toBeGreaterThan((0.9 * 8 * HOUR_MS) / POLL_INTERVAL_MS);
  await expect(app.messages).toHaveText('');
  record({
    work: `Memory over eight hours: ${polls.toLocaleString('en-US')} polls and ${pages.toLocaleString('en-US')} pages`,
    result: `${Math.min(...hourly)} to ${Math.max(...hourly)} MB after each hour`,
    baseline: `${before} MB at the start`,
    target: { text: 'Level, under 150 MB', met: Math.max(...hourly) < 150 && hourly[7] - hourly[3] < 10 },
  });
});
