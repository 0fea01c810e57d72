// What polling a unit that has nothing to report takes of the page's main thread.
import type { Page } from '@playwright/test';
import { FarEnd, open, type Console } from '../support/console';
import { median, record, watchProcessor } from '../support/figures';
import { expect, plainTest, test } from '../support/fixtures';

const TARGET_PERCENT = 2;
/** A whole number of polls and redraws. */
const SPELL_MS = 3600;
const SPELLS = 3;

async function percentsInUse(page: Page, spells: number) {
  const processorMs = await watchProcessor(page);
  const percents: number[] = [];
  while (percents.length < spells) {
    const [usedMs, startMs] = [await processorMs(), performance.now()];
    await page.waitForTimeout(SPELL_MS);
    percents.push((100 * ((await processorMs()) - usedMs)) / (performance.now() - startMs));
  }
  return percents;
}

async function measure(app: Console, unit: string) {
  const polls = async () => Number(/(\d+) more polls/.exec((await app.row('more polls').last().textContent())!)![1]);
  await expect.poll(polls).toBeGreaterThan(5);
  const before = await polls();
  const percent = median(await percentsInUse(app.page, SPELLS));
  expect((await polls()) - before, 'it polled all the while').toBeGreaterThan(20);
  await app.disconnect();
  await app.page.waitForTimeout(500);
  const [closed] = await percentsInUse(app.page, 1);
  record({
    work: `Poll an idle ${unit}`,
    result: `${percent.toFixed(1)}% of the main thread`,
    baseline: `${closed.toFixed(1)}%`,
    target: { text: `Under ${TARGET_PERCENT}%`, met: percent < TARGET_PERCENT },
  });
}

test('an idle IJL/3 on a port', async ({ page, site, cable }) => {
  // eslint-disable-next-line no-control-regex -- STX starts the request.
  new FarEnd(cable, /\x02S$/, () => '\x60');
  const app = await open(page, site, 'ijl3');
  await app.connect();
  await measure(app, 'IJL/3 on a port');
});

plainTest('an idle emulated IJ-6000', async ({ page, site }) => {
  const app = await open(page, site, 'ij6000');
  await app.emulate();
  await measure(app, 'emulated IJ-6000');
});
