// From a keystroke's first input event to the end of the frame that shows the new packet and preview.
import type { Locator, Page } from '@playwright/test';
import { open } from '../support/console';
import { report } from '../support/figures';
import { expect, plainTest } from '../support/fixtures';

const KEYS = 60;
const TARGET_MS = 16;

/** Runs in the page. Frames are followed until the preview's canvas has been painted, so a late preview counts in full. */
function timeNextKey(needsPaint: boolean) {
  const canvas = CanvasRenderingContext2D.prototype;
  const { fillText } = canvas;
  let painted = !needsPaint;
  // The ruler's labels are the last of each painting.
  canvas.fillText = function (...values) {
    painted = true;
    fillText.apply(this, values);
  };
  const nextTask = () =>
    new Promise<number>((done) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => done(performance.now());
      port2.postMessage(0);
    });
  const follow = async () => {
    const startMs = performance.now();
    for (;;) {
      await new Promise(requestAnimationFrame);
      const wholeMs = (await nextTask()) - startMs;
      if (!painted) continue;
      canvas.fillText = fillText;
      return wholeMs;
    }
  };
  return {
    timed: new Promise<Awaited<ReturnType<typeof follow>>>((done) =>
      addEventListener('beforeinput', () => done(follow()), { capture: true, once: true }),
    ),
  };
}

/** Types over the character before the cursor, again and again, so that the text keeps its length. */
async function type(page: Page, needsPaint: boolean) {
  // Chromium holds tasks back after a key until the next frame, so the page's own clock cannot tell work from waiting.
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable');
  const busyMs = async () =>
    1000 * (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration')!.value;
  const times = [];
  for (let key = 0; key < KEYS; key++) {
    await page.keyboard.press('Shift+ArrowLeft');
    await page.waitForTimeout(30);
    const watch = await page.evaluateHandle(timeNextKey, needsPaint);
    const beforeMs = await busyMs();
    await page.keyboard.press(String.fromCharCode(key < 26 ? 65 + key : key < 52 ? 71 + key : key - 4));
    const wholeMs = await watch.evaluate(({ timed }) => timed);
    times.push({ wholeMs, workMs: (await busyMs()) - beforeMs });
  }
  const at = (values: number[], share: number) => values.sort((a, b) => a - b)[Math.ceil(KEYS * share) - 1] ?? NaN;
  const work = times.map(({ workMs }) => workMs);
  const whole = times.map(({ wholeMs }) => wholeMs);
  return { median: at(work, 0.5), p95: at(work, 0.95), wholeP95: at(whole, 0.95) };
}

async function measure(page: Page, name: string, box: Locator, back = 0) {
  await box.focus();
  await page.keyboard.press('ControlOrMeta+End');
  for (let step = 0; step < back; step++) await page.keyboard.press('ArrowLeft');
  await page.waitForTimeout(500);
  const { median, p95, wholeP95 } = await type(page, true);
  await page.goto('about:blank');
  await page.setContent('<input value="x">');
  await page.locator('input').press('End');
  const bare = await type(page, false);
  report(
    `Keystroke, ${name}: ${p95.toFixed(1)} ms of main-thread work at the 95th percentile, median ${median.toFixed(1)}; target ${TARGET_MS}. ` +
      `Bare input: ${bare.p95.toFixed(1)}. With the wait for the display: ${wholeP95.toFixed(1)}, bare ${bare.wholeP95.toFixed(1)}`,
  );
  expect(p95).toBeLessThan(TARGET_MS);
}

const file = (name: string, text: string) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });

plainTest.use({ serviceWorkers: 'block' });

plainTest('a keystroke in the largest IJL/3 label', async ({ page, site }) => {
  const app = await open(page, site, 'ijl3');
  const box = page.locator('#field-text');
  await box.fill('Batch 2047 WM '.repeat(10).slice(0, 128));
  await expect(app.button('Send')).toBeEnabled();
  await measure(page, 'IJL/3 label of 128 characters', box);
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
  await measure(page, `IJ-6000 receipt of 120 lines, a logo and 3 bar codes (${size})`, app.field('Text to print'));
});

plainTest('a keystroke in a large Diagraph message', async ({ page, site }) => {
  const app = await open(page, site, 'diagraph');
  await app.tab('Messages');
  await expect(app.field('Message text')).toBeVisible();
  const place = (at: number) => `indent='${Math.floor(at / 4) * 900}' startDot='${(at % 4) * 64}'`;
  const text = (at: number) => `<text ${place(at)} cspc='6' fnt='Arial_63.gfnt' txt='HONEY ${at}' />`;
  const code = (at: number) =>
    `<barcode mil='30' str='10614141208361' type='7' human='1' fnt='Arial_24.gfnt' hgt='76' ${place(at)} />`;
  const fields = [code(40), code(44), ...Array.from({ length: 38 }, (_, at) => text(at))];
  const message = `<product len='14400' hspc='300' name='large'>\n${fields.join('\n')}\n</product>`;
  await app.field('Open file of a message').setInputFiles(file('large.prd', message));
  await expect(app.preview).toContainText('40 fields');
  await measure(page, 'Diagraph message of 40 fields', app.field('Message text'), "' />\n</product>".length);
});
