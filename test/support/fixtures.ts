// Context options (viewport, downloads, clipboard) come from playwright.config.ts, and `test.use` can change them.
import { test as base, expect, type BrowserContext } from '@playwright/test';
import type { Cable } from './rig/cable';
import { rigBuild } from './rig/compile';
import { startRig, type Rig } from './rig/rig';
import { serveFolder, type Site } from './static-server';

export { expect };

/** Runs in the page, and makes an uncaught error of whatever the content security policy blocks. */
function reportViolations(): void {
  addEventListener('securitypolicyviolation', ({ effectiveDirective, blockedURI, sourceFile, lineNumber }) =>
    reportError(new Error(`CSP violation: ${effectiveDirective} blocked ${blockedURI} at ${sourceFile}:${lineNumber}`)),
  );
}

/** Starts to watch for what no page may do, and returns the check to make when the test ends. */
async function watch(context: BrowserContext, origin: string, mockOrigins: ReadonlySet<string>): Promise<() => void> {
  await context.addInitScript(reportViolations);
  const faults: string[] = [];
  context.on('weberror', (report) => {
    const error = report.error();
    faults.push(`Uncaught: ${error.stack || error.message}`);
  });
  context.on('request', (request) => {
    const url = new URL(request.url());
    if (url.hostname === '127.0.0.1' && mockOrigins.has(url.origin)) return;
    if (url.protocol.startsWith('http') && url.origin !== origin) faults.push(`Request to another origin: ${url.href}`);
  });
  return () => expect(faults, 'uncaught errors, policy violations, and requests that left the origin').toEqual([]);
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
    const check = await watch(context, site.origin, mockOrigins);
    await use(context);
    check();
  },
});

interface RigFixtures {
  /** How many adapters are plugged in. */
  adapters: number;
  rig: Rig;
  cables: Cable[];
  /** The first adapter's cable. */
  cable: Cable;
}

/** For tests that need a port: a new browser on the serial rig. */
export const test = siteTest.extend<RigFixtures>({
  adapters: [1, { option: true }],
  rig: async ({ site, adapters, launchOptions }, use, testInfo) => {
    const build = rigBuild();
    if ('obstacle' in build) return testInfo.skip(true, build.obstacle);
    const rig = await startRig({ library: build.library, origin: site.origin, adapters, launchOptions });
    await use(rig);
    await rig.stop();
  },
  context: async ({ rig, site, mockOrigins }, use) => {
    const check = await watch(rig.context, site.origin, mockOrigins);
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
