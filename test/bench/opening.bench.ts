// Opening and filtering long captures, beside parsing the same lines and doing nothing with them.
import { writeFile } from 'node:fs/promises';
import type { Page } from '@playwright/test';
import { open, type Console } from '../support/console';
import { median, megabytesInUse, percentile, record, watchProcessor } from '../support/figures';
import { expect, plainTest as test } from '../support/fixtures';
import type { Site } from '../support/static-server';

const ROUNDS = 5;
const grouped = (count: number) => count.toLocaleString('en-US');
const seconds = (ms: number) => `${(ms / 1000).toFixed(2)} s`;
const label = (page: number) => `DOC${String(page).padStart(6, '0')}`;

/** An IJL/3 numbering pages, each with its own label. Every frame is a row, since no poll gets the reply of the last. */
async function writeCapture(frames: number, statuses: string[]) {
  const lines = ['{"format":"inkwire-capture","version":1,"device":"ijl3","started":"2026-01-05T09:30:00.000Z"}'];
  const add = (dir: string, hex: string) => lines.push(`{"t":${lines.length * 50},"dir":"${dir}","hex":"${hex}"}`);
  for (let page = 0; lines.length <= frames; page++) {
    const packet = Buffer.from(`\x02LP0${label(page)}\x03`);
    const sum = (packet.reduce((all, byte) => all + byte) & 0xff).toString(16).padStart(2, '0');
    add('tx', Buffer.concat([packet, Buffer.from(sum)]).toString('hex'));
    add('rx', '70');
    for (const status of statuses) {
      add('tx', '0253');
      add('rx', status);
    }
  }
  const path = test.info().outputPath(`${frames}.jsonl`);
  await writeFile(path, `${lines.join('\n')}\n`);
  return path;
}

/** Times from an event in Traffic until each of some texts is there. */
function stopwatch(app: Console, eventName: string, texts: string[]) {
  return app.traffic.evaluateHandle(
    (traffic, { eventName, texts }) => {
      const started = new Promise<[number, HTMLInputElement]>((resolve) =>
        traffic.addEventListener(eventName, ({ target }) => resolve([performance.now(), target as HTMLInputElement]), {
          capture: true,
          once: true,
        }),
      );
      const shown = (text: string) =>
        new Promise<number>((resolve) => {
          const observer = new MutationObserver(() => {
            if (!traffic.textContent.includes(text)) return;
            observer.disconnect();
            resolve(performance.now());
          });
          observer.observe(traffic, { subtree: true, childList: true, characterData: true });
        });
      const ends = Promise.all(texts.map(shown));
      return { started, times: started.then(async ([startMs]) => (await ends).map((endMs) => endMs - startMs)) };
    },
    { eventName, texts },
  );
}

async function openCapture(page: Page, site: Site, path: string, frames: number) {
  await page.goto('about:blank');
  const app = await open(page, site);
  const watch = await stopwatch(app, 'change', [label(0), `${grouped(frames)} rows.`]);
  const file = await watch.evaluateHandle(({ started }) => ({ chosen: started.then(([, input]) => input.files![0]) }));
  const input = await app.field('Open capture').elementHandle();
  const processorMs = await watchProcessor(page);
  const beforeMs = await processorMs();
  await input!.setInputFiles(path);
  const [firstMs, allMs] = await watch.evaluate(({ times }) => times);
  const usedMs = (await processorMs()) - beforeMs;
  const parse = () =>
    file.evaluate(async ({ chosen }) => {
      const startMs = performance.now();
      for (const line of (await (await chosen).text()).trimEnd().split('\n')) JSON.parse(line);
      return performance.now() - startMs;
    });
  return { app, firstMs, allMs, usedMs, parse, processorMs };
}

test.use({ serviceWorkers: 'block' });

test('400,000 frames that are all labels and replies', async ({ page, site }) => {
  const path = await writeCapture(400_000, []);
  const rounds: { allMs: number; bareMs: number; processorRatio: number }[] = [];
  let megabytes = 0;
  while (rounds.length < ROUNDS) {
    const { allMs, parse, usedMs, processorMs } = await openCapture(page, site, path, 400_000);
    // The baseline must not pay for collecting what the opening left.
    megabytes = await megabytesInUse(page);
    const beforeMs = await processorMs();
    rounds.push({ allMs, bareMs: await parse(), processorRatio: usedMs / ((await processorMs()) - beforeMs) });
  }
  const ratio = median(rounds.map(({ allMs, bareMs }) => allMs / bareMs));
  const processorRatio = median(rounds.map((round) => round.processorRatio));
  record({
    work: 'Open 400,000 IJL/3 frames, all labels and replies',
    result: `${seconds(median(rounds.map(({ allMs }) => allMs)))}: ${ratio.toFixed(1)} times (${processorRatio.toFixed(1)} by processor time)`,
    baseline: seconds(median(rounds.map(({ bareMs }) => bareMs))),
    target: { text: '4 times', met: ratio <= 4 },
  });
  record({ work: 'Memory for those, with 200,000 different labels', result: `${megabytes} MB` });
});

test('1,000,000 rows', async ({ page, site }) => {
  const path = await writeCapture(1_000_000, ['70', '74', '76', '65']);
  const { app, firstMs, allMs, parse } = await openCapture(page, site, path, 1_000_000);
  const megabytes = await megabytesInUse(page);

  // Each of these labels is in one row near the end, so the whole list is searched before the first match.
  const filterMs: number[] = [];
  while (filterMs.length < ROUNDS) {
    const text = label(99_999 - filterMs.length);
    const watch = await stopwatch(app, 'input', [`“${text}”`]);
    await app.field('Filter').fill(text);
    filterMs.push(...(await watch.evaluate(({ times }) => times)));
    await expect(app.traffic).toContainText('1 found.');
  }
  await app.field('Filter').fill('');

  // Each frame jumps to rows that have not been drawn before.
  const gapsMs = await app.role('listbox', 'Rows').evaluate(async (list) => {
    const times: number[] = [];
    for (let step = 0; step <= 120; step++) {
      list.scrollTop = (list.scrollHeight * step) / 121;
      times.push(await new Promise(requestAnimationFrame));
    }
    return times.slice(1).map((time, index) => time - times[index]);
  });
  record({
    work: 'Open 1,000,000 rows',
    result: `First rows in ${seconds(firstMs)}, all in ${seconds(allMs)}`,
    baseline: seconds(await parse()),
    target: { text: 'First rows in 1 s', met: firstMs < 1000 },
  });
  record({
    work: 'Memory for 1,000,000 rows',
    result: `${megabytes} MB`,
    target: { text: '120 MB', met: megabytes <= 120 },
  });
  record({
    work: 'Filter 1,000,000 rows, with the only match at the end',
    result: `First match in ${seconds(median(filterMs))}`,
    target: { text: '0.3 s', met: median(filterMs) <= 300 },
  });
  record({
    work: 'Scroll through 1,000,000 rows',
    result: `A frame every ${median(gapsMs).toFixed(0)} ms; 95th percentile ${percentile(gapsMs, 95).toFixed(0)} ms`,
  });
});
