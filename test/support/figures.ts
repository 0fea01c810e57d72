import { cpus, loadavg } from 'node:os';
import type { Page } from '@playwright/test';

/** A figure means little without how busy the machine was. */
export function report(line: string) {
  console.log(`${line} (load ${loadavg()[0]?.toFixed(1)} on ${cpus().length} cores)`);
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
