import type { Page } from '@playwright/test';
import { open } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';
import { labeler } from './ijl3-far-end';

const TABS = ['Build', 'Terminal', 'Decode'];

const installed = (page: Page) => page.waitForFunction(() => navigator.serviceWorker.controller !== null);

test.describe('with the service worker', () => {
  test.use({ serviceWorkers: 'allow' });

  test('can be installed, offers an update without reloading, and then works offline', async ({
    page,
    site,
    cable,
    context,
  }) => {
    const app = await open(page, site);
    const unit = labeler(cable);
    await installed(page);
    const devtools = await context.newCDPSession(page);
    const { errors, data = '{}' } = await devtools.send('Page.getAppManifest');
    expect(errors).toEqual([]);
    expect(JSON.parse(data)).toMatchObject({ name: 'Inkwire', display: 'standalone' });
    expect(await devtools.send('Page.getInstallabilityErrors')).toEqual({ installabilityErrors: [] });

    await app.connect();
    let loads = 0;
    page.on('load', () => loads++);
    site.override('sw.js', (text) => `${text}\n// A later version.`);
    await page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));
    await expect(app.messages).toContainText('A new version');
    const { polls } = unit;
    await expect.poll(() => unit.polls).toBeGreaterThan(polls + 1);
    expect(loads).toBe(0);
    await app.click('Update now');
    await expect.poll(() => loads).toBe(1);
    await expect(app.button('Connect')).toBeVisible();

    await site.close();
    await page.reload();
    await app.emulate();
    await app.tab('Terminal');
    await app.click('Enter Monitor mode');
    await expect(app.terminal).toContainText('>');
  });
});

plainTest('fits 1366 by 768, and works at 800 wide', async ({ page, site }) => {
  const app = await open(page, site, 'no-such-device');
  await expect(app.messages).toContainText('“no-such-device”, which Inkwire does not know');
  await expect(page.getByRole('tab')).toContainText(TABS);
  await app.emulate();
  await app.command('Setup for a photocell (G)');
  await app.role('tab', 'Decode').click();
  for (const name of TABS) {
    await page.keyboard.press(name === 'Build' ? 'Home' : 'ArrowRight');
    await expect(app.role('tabpanel', name).locator('input').first()).toBeVisible();
    expect(await app.overflow()).toEqual({ x: 0, y: 0 });
    await expect(app.traffic).toBeInViewport({ ratio: 1 });
  }
  await page.setViewportSize({ width: 800, height: 768 });
  for (const name of TABS.toReversed()) {
    await app.tab(name);
    await expect.poll(async () => (await app.overflow()).x).toBe(0);
  }
  await app.command('Print text');
  await app.click('Send');
  await app.click('Feed a page');
  await expect(app.emulator).toContainText('Page 1: “');
});

plainTest('passes axe in both themes, with a row, the Monitor, a status and a menu in view', async ({ page, site }) => {
  const app = await open(page, site);
  const expectAccessible = async () => {
    for (const colorScheme of ['dark', 'light'] as const) {
      await page.emulateMedia({ colorScheme });
      await app.expectAccessible();
    }
  };
  await app.emulate();
  await app.click('Send');
  await app.click('Feed a page');
  await app.row('Print text').click();
  await expectAccessible();
  await app.tab('Terminal');
  await app.click('Enter Monitor mode');
  await expect(app.terminal).toContainText('>');
  await expectAccessible();
  await app.disconnect();
  await app.click('Connect');
  await app.tab('Decode');
  await app.fill({ 'Status byte': '74' });
  await expectAccessible();
  await app.openLineMenu();
  await expectAccessible();
});

plainTest(
  'with no offline copy yet, says so when the code behind a button cannot be fetched',
  async ({ page, site }) => {
    const app = await open(page, site);
    await page.waitForLoadState('networkidle');
    await site.close();
    await app.click('Save capture');
    await expect(app.messages).toContainText('Part of Inkwire did not load');
  },
);
