import { loadavg } from 'node:os';
import { expect, test, type Page } from '@playwright/test';

/** One row of the table in docs/performance.md. */
export interface Figure {
  work: string;
  result: string;
  baseline?: string;
  /** Absent for a figure that is only stated. */
  target?: { text: string; met: boolean };
}

/** Adds a row to the table that the benchmark prints. A missed target fails the test, which still runs to its end. */
export function record(figure: Figure) {
  // A figure means little without how busy the machine was.
  test.info().annotations.push({ type: 'figure', description: JSON.stringify({ ...figure, load: loadavg()[0] }) });
  const { work, result, target } = figure;
  if (target) expect.soft(target.met, `${work}: ${result}. The target: ${target.text}`).toBe(true);
}

/** The least of the values that `percent` of them do not exceed. */
export const percentile = (values: number[], percent: number) =>
  values.toSorted((a, b) => a - b)[Math.ceil((values.length * percent) / 100) - 1] ?? NaN;

export const median = (values: number[]) => percentile(values, 50);

/** Gives a function that tells how long the page's main thread has had a processor, which other work changes little. */
export async function watchProcessor(page: Page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
  return async () => {
    const { metrics } = await devtools.send('Performance.getMetrics');
    return 1000 * metrics.find(({ name }) => name === 'ThreadTime')!.value;
  };
}

/** The page's heap, buffers and DOM after a collection, in megabytes. */
export async function megabytesInUse(page: Page) {
  const devtools = await page.context().newCDPSession(page);
  await devtools.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize, embedderHeapUsedSize } = await devtools.send('Runtime.getHeapUsage');
  await devtools.detach();
  return Math.round((usedSize + backingStorageSize + embedderHeapUsedSize) / 1e6);
}

/** Gives a function that takes the longest task since it was last called. The browser reports none under 50 ms. */
export async function watchTasks(page: Page) {
  const tasks = await page.evaluateHandle(() => {
    const durations: number[] = [];
    const observer = new PerformanceObserver((list) =>
      durations.push(...list.getEntries().map((task) => task.duration)),
    );
    observer.observe({ type: 'longtask' });
    return durations;
  });
  return () => tasks.evaluate((durations) => Math.max(0, ...durations.splice(0)));
}
