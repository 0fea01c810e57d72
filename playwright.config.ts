import { defineConfig } from '@playwright/test';
import { BROWSER_ARGS, findBrowser, findLightBrowser } from './scripts/browser.mjs';

export default defineConfig({
  workers: 2,
  // Nothing is timed here; these only have to outlast a slow, busy machine.
  timeout: 120_000,
  expect: { timeout: 15_000 },
  retries: 0,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  globalSetup: './test/support/rig/compile.ts',
  // Playwright empties this folder first, so runs that overlap each need their own `--output`.
  outputDir: 'test-results',
  use: {
    viewport: { width: 1366, height: 768 },
    acceptDownloads: true,
    permissions: ['clipboard-read', 'clipboard-write'],
    launchOptions: { executablePath: findBrowser(), args: BROWSER_ARGS },
  },
  projects: [
    {
      name: 'browser',
      testDir: 'test/browser',
      testMatch: '*.spec.ts',
      fullyParallel: true,
      // Storing the offline copy costs more than many a test. Those that are about it allow the service worker.
      use: { serviceWorkers: 'block', launchOptions: { executablePath: findLightBrowser(), args: BROWSER_ARGS } },
    },
    // What is timed must not compete for the processor.
    { name: 'bench', testDir: 'test/bench', testMatch: '*.bench.ts', timeout: 300_000, workers: 1 },
    {
      name: 'pictures',
      testDir: 'test/pictures',
      testMatch: '*.pictures.ts',
      workers: 1,
      use: {
        viewport: { width: 1280, height: 600 },
        colorScheme: 'light',
        locale: 'en-US',
        timezoneId: 'UTC',
        serviceWorkers: 'block',
      },
    },
  ],
});
