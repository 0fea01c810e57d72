import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Page } from '@playwright/test';
import { open } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';
import type { Site } from '../support/static-server';

const ASSETS = join(process.env.INKWIRE_DIST || 'dist', 'assets');

/** Serves a later version, in which every file in assets/ has a new name. Gives the old ones, which now fail. */
function deployLaterVersion(site: Site) {
  const names = new Set(readdirSync(ASSETS));
  const renamed = (text: string) =>
    text.replace(/[\w.-]+\.(?:js|css|png|svg)\b/g, (name) => (names.has(name) ? `later-${name}` : name));
  for (const name of names) {
    site.override(`assets/later-${name}`, () => renamed(readFileSync(join(ASSETS, name), 'utf8')));
    site.override(`assets/${name}`, () => {
      throw new Error('It is no longer on the server.');
    });
  }
  site.override('index.html', renamed);
  site.override('sw.js', (text) => renamed(text).replace(/"revision":"/g, '$&later'));
  return Array.from(names, (name) => `${site.url}assets/${name}`);
}

const cachedAmong = (page: Page, urls: string[]) =>
  page.evaluate(async (urls) => (await Promise.all(urls.map((url) => caches.match(url)))).filter(Boolean).length, urls);

plainTest.describe('with the service worker', () => {
  plainTest.use({ serviceWorkers: 'allow' });

  plainTest(
    'a tab keeps its version’s files until it goes, asks before it updates, and can save with no files',
    async ({ page, site, context }) => {
      const app = await open(page, site);
      await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
      const other = await open(await context.newPage(), site, 'generic');
      await app.emulate();
      await app.tab('Runs');
      await app.click('Start the run');
      const oldFiles = deployLaterVersion(site);
      await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));

      await app.click('Update now');
      await expect(page.getByText('Reload the page?')).toBeVisible();
      await page.keyboard.press('Escape');
      await Promise.all([other.page.waitForEvent('load'), other.click('Update now')]);
      await expect(other.page.locator('script[src*="later-"]')).toHaveCount(1);
      await expect(other.button('Connect')).toBeVisible();

      await expect(app.button('Pause the run')).toBeVisible();
      await app.tab('Summary');
      await expect(app.role('region', 'What happened')).toBeVisible();
      const served = (urls: string[]) => Promise.all(urls.map(async (url) => (await fetch(url)).ok));
      expect(await page.evaluate(served, oldFiles)).not.toContain(false);

      await app.click('Update now');
      await Promise.all([page.waitForEvent('load'), app.click('Yes, reload')]);
      await expect.poll(() => cachedAmong(page, oldFiles)).toBe(0);
      const newFiles = oldFiles.map((url) => url.replace('assets/', 'assets/later-'));
      expect(await cachedAmong(page, newFiles)).toBe(newFiles.length);

      // The last of the code that is loaded beforehand.
      await page.waitForFunction(() => performance.getEntries().some(({ name }) => name.includes('journal-backup')));
      await app.emulate();
      await expect(app.row('more poll')).toHaveCount(1);
      await context.setOffline(true);
      const devtools = await context.newCDPSession(page);
      await devtools.send('Network.clearBrowserCache');
      await devtools.send('Storage.clearDataForOrigin', { origin: site.origin, storageTypes: 'all' });
      await expect(app.messages).toContainText('has cleared Inkwire’s data');
      await app.click('About');
      await expect.poll(async () => String(await app.download('Export everything'))).toContain('"segment"');
      await page.keyboard.press('Escape');
      expect((await app.saveCapture()).tx).toContain('\x02S');
    },
  );
});

test('a recording outlasts cleared data, a sleep and a discard, and each is told', async ({
  page,
  site,
  cable,
  context,
}) => {
  await page.addInitScript(() => {
    const { now } = Date;
    Date.now = () => now() + Number(sessionStorage.sleptMs ?? 0);
    const count = (by: number) => (window.locks = (window.locks ?? 0) + by);
    const request = () => Promise.resolve(count(1)).then(() => ({ release: () => count(-1) }));
    Object.defineProperty(navigator, 'wakeLock', { value: { request } });
    Object.defineProperty(document, 'hidden', { get: () => window.isHidden === true });
    Object.defineProperty(document, 'wasDiscarded', { value: sessionStorage.discarded === 'yes' });
  });
  const hide = (hidden: boolean) =>
    page.evaluate(`window.isHidden = ${hidden}; document.dispatchEvent(new Event('visibilitychange'))`);
  const app = await open(page, site, 'generic');
  const title = await page.title();
  await app.setLine({ Parity: 'Even' });
  await app.tab('Scripts');
  await expect(app.role('textbox', 'Script text')).toBeVisible();
  await app.click('Connect');
  await expect.poll(() => page.evaluate('window.locks')).toBe(1);
  await hide(true);
  await expect(page).toHaveTitle(/^● Recording for .* · .*Inkwire$/);
  await hide(false);
  await expect(page).toHaveTitle(title);

  await app.tab('Captures');
  await cable.send('before');
  await expect(page.locator('.stored-captures')).toContainText('6 bytes');
  const devtools = await context.newCDPSession(page);
  await devtools.send('Storage.clearDataForOrigin', { origin: site.origin, storageTypes: 'all' });
  await expect(app.messages).toContainText('has cleared Inkwire’s data');
  await page.evaluate(() => (sessionStorage.sleptMs = 12 * 3_600_000));
  await cable.send('after');
  await expect(app.messages).toContainText('The computer slept for 12 h');
  await expect(page.locator('.stored-captures')).toContainText('12.0 h · 5 bytes');
  expect((await app.saveCapture()).rx).toBe('after');
  await expect(app.messages).toContainText('Its start was cleared');

  await app.fill({ Time: 'Time of day' });
  const hourOf = async (text: string) => Number(/(\d\d):\d\d:\d\d\./.exec(await app.row(text).innerText())?.[1]);
  await expect(app.row('after')).toContainText(/\d\d:\d\d:\d\d\./);
  expect([12, 13]).toContain(((await hourOf('after')) - (await hourOf('before')) + 24) % 24);
  await app.click('About');
  expect(String(await app.download('Export everything'))).toMatch(/parity\\":\\"even[^]*"document"[^]*"segment"/);

  await hide(true);
  await page.evaluate(() => (sessionStorage.discarded = 'yes'));
  await page.reload();
  await expect(app.messages).toContainText('closed this tab to save memory, and the connection ended');
});
