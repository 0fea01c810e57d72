// From a key going down to the end of the frame that shows the new packet and preview, as Chromium's trace has it.
import type { Locator, Page } from '@playwright/test';
import { open, type Console } from '../support/console';
import { median, percentile, record } from '../support/figures';
import { expect, plainTest } from '../support/fixtures';

const KEYS = 100;
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789';
const TARGET_RATIO = 2.5;

/** Times are in microseconds. `tdur` is the part of `dur` for which the thread had a processor. */
interface TraceEvent {
  name: string;
  pid: number;
  tid: number;
  ts: number;
  dur?: number;
  tdur?: number;
  args: { data?: { type?: string; message?: string } };
}

/** Runs in the page. The ruler's labels are the last of each painting, so they mark it in the trace. */
function markPaintings() {
  const canvas = CanvasRenderingContext2D.prototype;
  const { fillText } = canvas;
  canvas.fillText = function (...values) {
    fillText.apply(this, values);
    console.timeStamp('painted');
  };
}

/** Each keystroke's times. Frames are followed until the preview has been painted, so a late preview counts in full. */
function keystrokes(all: TraceEvent[], needsPaint: boolean) {
  const is = (type: string) => (event: TraceEvent) => event.name === 'EventDispatch' && event.args.data?.type === type;
  const { pid, tid } = all.find(is('beforeinput'))!;
  const events = all.filter((event) => event.pid === pid && event.tid === tid).sort((a, b) => a.ts - b.ts);
  return events.filter(is('beforeinput')).map((input) => {
    const down = events.filter(is('keydown')).findLast(({ ts }) => ts <= input.ts)!;
    const painted = needsPaint
      ? events.find(({ ts, args }) => ts > input.ts && args.data?.message === 'painted')
      : input;
    const commit = events.find(({ name, ts }) => name === 'Commit' && ts > painted!.ts)!;
    const end = commit.ts + commit.dur!;
    const tasks = events.filter(({ name, ts, dur = 0 }) => name === 'RunTask' && ts + dur > down.ts && ts < end);
    return { elapsed: (end - down.ts) / 1000, processor: tasks.reduce((sum, { tdur = 0 }) => sum + tdur, 0) / 1000 };
  });
}

/** Types over the character before the cursor, again and again, so that the text keeps its length. */
async function type(page: Page, needsPaint: boolean) {
  const browser = page.context().browser()!;
  await page.evaluate(markPaintings);
  await browser.startTracing(page, { categories: ['devtools.timeline', 'disabled-by-default-devtools.timeline'] });
  for (let key = 0; key < KEYS; key++) {
    await page.keyboard.press('Shift+ArrowLeft');
    await page.waitForTimeout(40);
    await page.keyboard.press(LETTERS[key % LETTERS.length]);
    await page.waitForTimeout(60);
  }
  await page.waitForTimeout(500);
  const { traceEvents } = JSON.parse(String(await browser.stopTracing())) as { traceEvents: TraceEvent[] };
  const times = keystrokes(traceEvents, needsPaint);
  expect(times).toHaveLength(KEYS);
  const elapsed = times.map((time) => time.elapsed);
  const processorMs = percentile(
    times.map((time) => time.processor),
    95,
  );
  return { ms: percentile(elapsed, 95), medianMs: median(elapsed), processorMs };
}

async function measure(page: Page, name: string, box: Locator, back = 0) {
  await box.focus();
  await page.keyboard.press('ControlOrMeta+End');
  for (let step = 0; step < back; step++) await page.keyboard.press('ArrowLeft');
  await page.waitForTimeout(500);
  const typed = await type(page, true);
  await page.goto('about:blank');
  await page.setContent('<input value="x">');
  await page.locator('input').press('End');
  const bare = await type(page, false);
  const [ratio, processorRatio] = [typed.ms / bare.ms, typed.processorMs / bare.processorMs];
  record({
    work: `A keystroke in ${name}`,
    result: `${typed.ms.toFixed(1)} ms: ${ratio.toFixed(1)} times (${processorRatio.toFixed(1)} by processor time); median ${typed.medianMs.toFixed(1)} ms`,
    baseline: `${bare.ms.toFixed(1)} ms; median ${bare.medianMs.toFixed(1)}`,
    target: { text: `${TARGET_RATIO} times`, met: ratio <= TARGET_RATIO },
  });
}

const file = (name: string, text: string) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

plainTest.use({ serviceWorkers: 'block' });

plainTest('a keystroke in the largest IJL/3 label', async ({ page, site }) => {
  const app = await open(page, site, 'ijl3');
  const box = page.locator('#field-text');
  await box.fill('Batch 2047 WM '.repeat(10).slice(0, 128));
  await expect(app.button('Send')).toBeEnabled();
  await measure(page, 'an IJL/3 label of 128 characters', box);
});

plainTest('a keystroke in a large IJ-6000 receipt', async ({ page, site }) => {
  const app = await open(page, site, 'ij6000');
  await app.tab('Job');
  await expect(app.preview).toContainText('scans as');
  const greys = Buffer.from(Array.from({ length: 360 * 200 }, (_, at) => (at % 360) ^ Math.floor(at / 360))).toString(
    'base64',
  );
  const items = Array.from({ length: 120 }, (_, line) => `${`${line} x Almond croissant `.padEnd(37, '.')} 3.80`);
  const blocks = [
    { type: 'text', text: items.join('\n') },
    { type: 'picture', columns: 360, picture: { width: 360, height: 200, greys } },
    ...['2047012368', '2047012369', '2047012370'].map((text) => ({ type: 'barcode', text })),
  ];
  const job = JSON.stringify({ format: 'inkwire-ij6000-job', version: 1, medium: 'receipt', blocks });
  await app.field('Open file of a job').setInputFiles(file('large.json', job));
  await expect(app.role('tabpanel', 'Job')).toContainText('2047012370');
  await expect(app.preview).toContainText('2047012370');
  const size = /[\d,]+ bytes/.exec((await app.preview.textContent()) ?? '')?.[0];
  await measure(page, `an IJ-6000 receipt of ${size}`, app.field('Text to print'));
});

async function openLargeMessage(app: Console) {
  await app.tab('Messages');
  const place = (at: number) => `indent='${Math.floor(at / 4) * 900}' startDot='${(at % 4) * 64}'`;
  const text = (at: number) => `<text ${place(at)} cspc='6' fnt='Arial_63.gfnt' txt='HONEY ${at}' />`;
  const code = (at: number) =>
    `<barcode mil='30' str='10614141208361' type='7' human='1' fnt='Arial_24.gfnt' hgt='76' ${place(at)} />`;
  const fields = [code(40), code(44), ...Array.from({ length: 38 }, (_, at) => text(at))];
  const message = `<product len='14400' hspc='300' name='large'>\n${fields.join('\n')}\n</product>`;
  await app.field('Open file of a message').setInputFiles(file('large.prd', message));
  await expect(app.preview).toContainText('40 fields');
}

plainTest('a keystroke in the form of a large Diagraph message', async ({ page, site }) => {
  const app = await open(page, site, 'diagraph');
  await openLargeMessage(app);
  await app.fill({ 'Selected field': 'Text: HONEY 37' });
  await measure(page, 'the form of a Diagraph message of 40 fields', app.field('Text to print'));
});

plainTest('a keystroke in a large Diagraph message', async ({ page, site }) => {
  const app = await open(page, site, 'diagraph');
  await openLargeMessage(app);
  await app.click('Text and fields');
  await measure(page, 'a Diagraph message of 40 fields', app.field('Message text'), "' />\n</product>".length);
});
