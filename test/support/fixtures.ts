// Context options (viewport, downloads, clipboard) come from playwright.config.ts, and `test.use` can change them.
import { test as base, expect, type BrowserContext, type Request, type WebError } from '@playwright/test';
import { findBrowser } from '../../scripts/browser.mjs';
import type { Cable } from './rig/cable';
import { rigBuild } from './rig/compile';
import { KeptRig, type ServedRig } from './rig/kept-rig';
import { serveFolder, type Site } from './static-server';

export { expect };

/** Runs in the page, and makes an uncaught error of whatever the content security policy blocks. */
function reportViolations(): void {
  addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI, sourceFile, lineNumber }) =>
    reportError(new Error(`CSP violation: ${effectiveDirective} blocked ${blockedURI} at ${sourceFile}:${lineNumber}`)),
  );
}

/** Starts to watch for what no page may do, and returns the check to make when the test ends. */
function watch(context: BrowserContext, origin: string, mockOrigins: ReadonlySet<string>): () => void {
  const faults: string[] = [];
  const onError = (report: WebError) => faults.push(`Uncaught: ${report.error().stack || report.error().message}`);
  const onRequest = (request: Request) => {
    const url = new URL(request.url());
    if (url.hostname === '127.0.0.1' && mockOrigins.has(url.origin)) return;
    if (url.protocol.startsWith('http') && url.origin !== origin) faults.push(`Request to another origin: ${url.href}`);
  };
  context.on('weberror', onError).on('request', onRequest);
  return () => {
    context.off('weberror', onError).off('request', onRequest);
    expect(faults, 'uncaught errors, policy violations, and requests that left the origin').toEqual([]);
  };
}

/** Runs in the page. The real chooser would list the machine's own ports, so this acts as if it were dismissed. */
function dismissChooser(): void {
  if (!('serial' in navigator)) return;
  navigator.serial.requestPort = () =>
    Promise.reject(new DOMException('No port selected by the user.', 'NotFoundError'));
}

const siteTest = base.extend<{ site: Site; mockOrigins: Set<string> }>({
  // A test adds the origin of a mock that it runs on 127.0.0.1, and the page may then contact it.
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
  mockOrigins: ({}, use) => use(new Set()),
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
  site: async ({}, use) => {
    const site = await serveFolder();
    await use(site);
    await site.close();
  },
});

/** For tests that need no port: a new context in a shared browser, with no serial grants. Runs on every system. */
export const plainTest = siteTest.extend({
  context: async ({ context, site, mockOrigins }, use) => {
    await context.addInitScript(dismissChooser);
    await context.addInitScript(reportViolations);
    const check = watch(context, site.origin, mockOrigins);
    await use(context);
    check();
  },
});

interface RigFixtures {
  /** How many adapters are plugged in. */
  adapters: number;
  rig: ServedRig;
  cables: Cable[];
  /** The first adapter's cable. */
  cable: Cable;
}

/** For tests that need a port: a browser on the serial rig, with nothing stored. */
export const test = siteTest.extend<RigFixtures, { keptRig: KeptRig }>({
  adapters: [1, { option: true }],
  keptRig: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's dependencies from this pattern.
    async ({}, use) => {
      const kept = new KeptRig();
      await use(kept);
      await kept.stop();
    },
    { scope: 'worker' },
  ],
  rig: async (
    { keptRig, adapters, launchOptions, serviceWorkers, viewport, hasTouch, locale, timezoneId, colorScheme },
    use,
    testInfo,
  ) => {
    const build = rigBuild();
    if ('obstacle' in build) return testInfo.skip(true, build.obstacle);
    const needs = JSON.stringify([adapters, serviceWorkers, viewport, hasTouch, locale, timezoneId, colorScheme]);
    const fullBrowser = { ...launchOptions, executablePath: findBrowser() };
    const options = { library: build.library, adapters, launchOptions: fullBrowser };
    await use(await keptRig.take(needs, options, (context) => context.addInitScript(reportViolations)));
    await (serviceWorkers === 'block' ? keptRig.putBack() : keptRig.stop());
  },
  site: ({ rig }, use) => use(rig.site),
  context: async ({ rig, site, mockOrigins }, use) => {
    const check = watch(rig.context, site.origin, mockOrigins);
    await use(rig.context);
    check();
  },
  // The browser starts with a blank tab, and a second one would cost another process.
  page: async ({ context }, use) => use(context.pages()[0] ?? (await context.newPage())),
  cables: ({ rig }, use) => use(rig.cables),
  cable: async ({ cables: [first] }, use) => {
    if (!first) throw new Error('There is no `cable` when `adapters` is 0.');
    await use(first);
  },
});
