// The page as it is hosted: on HTTPS, with a controller that has a name. Both stay on this computer.
import { join } from 'node:path';
import { chromium, expect, test } from '@playwright/test';
import { findBrowser } from '../../scripts/browser.mjs';
import { open } from '../support/console';
import { mockController } from '../support/mock-controller';

const HOSTED = 'https://inkwire.test/';
const DIST = process.env.INKWIRE_DIST || 'dist';

test('reaches a controller by its host name from HTTPS', async ({ launchOptions }) => {
  const mock = await mockController();
  const args = [
    ...(launchOptions.args ?? []).map((each) => each.replace('-rules=', '-rules=MAP controller.test 127.0.0.1, ')),
    // The browser takes the mock for a device on the local network.
    `--ip-address-space-overrides=${mock.address}=local`,
  ];
  const browser = await chromium.launch({ ...launchOptions, executablePath: findBrowser(), args });
  try {
    const context = await browser.newContext({ serviceWorkers: 'block', permissions: ['local-network-access'] });
    await context.route(`${HOSTED}**`, (route) =>
      route.fulfill({ path: join(DIST, route.request().url().slice(HOSTED.length) || 'index.html') }),
    );
    const app = await open(await context.newPage(), { url: HOSTED }, 'diagraph');
    await app.command('Status (status.cgi)');
    await app.tab('Network');
    const host = mock.address.replace('127.0.0.1', 'controller.test');
    await app.fill({ 'Controller address': host });
    await app.click('Send over the network');
    await expect(app.role('tabpanel', 'Network')).toContainText('something replied');
    expect(mock.requests).toMatchObject([{ url: '/status.html', headers: { host } }]);
  } finally {
    await browser.close();
    mock.close();
  }
});
