// How soon a run sends its next label, beside a bare read-then-write loop, and its pace in a hidden tab.
import type { Page } from '@playwright/test';
import { FarEnd, open } from '../support/console';
import { median, record } from '../support/figures';
import { expect, test } from '../support/fixtures';
import type { Cable } from '../support/rig/cable';
import type { Site } from '../support/static-server';

const TARGET_MS = 5;
const PAGE_MS = 600;
const COMPLETED = '\x64';

const numbers = (count: number) => Array.from({ length: count }, (_, at) => `DOC${1000 + at}`);

/** A unit in interrupt mode, which notes how long each label's first byte took to come. */
function endorser(cable: Cable, onArmed: () => void = () => undefined) {
  const unit = { text: '', armed: false, good: false, inked: [] as string[] };
  const afterReply: number[] = [];
  const afterPage: number[] = [];
  const lastMs = { reply: 0, page: 0, start: 0 };
  cable.on('data', (bytes) => {
    if (bytes.includes(0x02)) lastMs.start = performance.now();
  });
  // eslint-disable-next-line no-control-regex -- STX and ETX frame the packets.
  new FarEnd(cable, /\x02(S|L[^\x03]*\x03..)$/, (request) => {
    const letter = request.charAt(2);
    if (letter === 'T') unit.text = request.slice(4, -3);
    if (letter === 'T' && unit.inked.length > 0) {
      afterReply.push(lastMs.start - lastMs.reply);
      afterPage.push(lastMs.start - lastMs.page);
    }
    if (letter) Object.assign(unit, { armed: letter === 'A', good: false });
    if (letter === 'A') onArmed();
    lastMs.reply = performance.now();
    return String.fromCharCode(0x60 | (unit.armed ? 0x10 : 0) | Number(unit.good));
  });
  const feed = () => {
    if (!unit.armed) return;
    unit.inked.push(unit.text);
    Object.assign(unit, { armed: false, good: true });
    lastMs.page = performance.now();
    void cable.send(COMPLETED);
  };
  return { unit, feed, afterReply, afterPage };
}

/** The numbers go as a list, so that each label is sent. With a counter, the unit would count by itself. */
async function prepare(page: Page, site: Site, labels: string[]) {
  const app = await open(page, site);
  await app.connect();
  await app.tab('Runs');
  await app.fill({ 'Labels from': 'A list' });
  const buffer = Buffer.from(labels.join('\n'));
  await app.field('Open list').setInputFiles({ name: 'numbers.csv', mimeType: 'text/csv', buffer });
  await expect(app.button('Start the run')).toBeEnabled();
  return app;
}

async function bareLoop(page: Page, cable: Cable, rounds: number) {
  await page.evaluate(async () => {
    const port = await navigator.serial.requestPort();
    await port.open({ baudRate: 9600, parity: 'odd' });
    const [reader, writer] = [port.readable!.getReader(), port.writable!.getWriter()];
    const echo = async () => {
      while (!(await reader.read()).done) await writer.write(Uint8Array.of(0x2e));
    };
    echo().catch(() => undefined);
  });
  const times: number[] = [];
  while (times.length < rounds) {
    await new Promise((done) => setTimeout(done, 20));
    const startMs = performance.now();
    await Promise.all([new Promise((done) => cable.once('data', done)), cable.send(COMPLETED)]);
    times.push(performance.now() - startMs);
  }
  return median(times);
}

test('a reply to the first byte of the next label', async ({ page, site, cable }) => {
  const labels = numbers(61);
  const { unit, feed, afterReply, afterPage } = endorser(cable, () => setTimeout(() => feed(), 100));
  const app = await prepare(page, site, labels);
  await app.click('Start the run');
  await expect.poll(() => unit.inked, { timeout: 30_000 }).toEqual(labels);
  await expect(app.role('tabpanel', 'Runs')).toContainText('The run is complete');
  await app.disconnect();
  const bareMs = await bareLoop(page, cable, afterReply.length);
  const ratio = median(afterReply) / bareMs;
  record({
    work: 'An IJL/3 reply to the next label’s first byte',
    result: `${median(afterReply).toFixed(1)} ms: ${ratio.toFixed(1)} times; ${median(afterPage).toFixed(1)} ms from the page’s end`,
    baseline: `${bareMs.toFixed(1)} ms`,
    target: { text: `${TARGET_MS} ms in the median`, met: median(afterReply) < TARGET_MS },
  });
});

test('100 pages a minute with slowed timers and no animation frames', async ({ page, site, cable }) => {
  const labels = numbers(30);
  const { unit, feed } = endorser(cable);
  const app = await prepare(page, site, labels);
  await app.button('Start the run').evaluate((start: HTMLElement) => {
    for (const name of ['setTimeout', 'setInterval'] as const) {
      const real = window[name].bind(window);
      Object.assign(window, { [name]: (run: () => void, ms = 0) => real(run, Math.max(1000, ms)) });
    }
    window.requestAnimationFrame = () => 0;
    start.click();
  });
  await expect.poll(() => unit.armed).toBe(true);
  // The feeder does not wait: a page that meets an unarmed unit is missed.
  const startMs = performance.now();
  for (let fed = 1; fed <= labels.length; fed++) {
    await new Promise((done) => setTimeout(done, startMs + fed * PAGE_MS - performance.now()));
    feed();
  }
  record({
    work: `Pages labelled at ${60_000 / PAGE_MS} a minute, as in a hidden tab`,
    result: `${unit.inked.length} of ${labels.length}`,
    target: { text: 'All', met: unit.inked.length === labels.length },
  });
  expect(unit.inked).toEqual(labels);
});
