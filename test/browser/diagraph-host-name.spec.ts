// The page as it is hosted: on HTTPS, with a controller that has a name. Both stay on this computer.
import { chromium, expect, test } from '@playwright/test';
import { open } from '../support/console';
import { mockController } from '../support/mock-controller';
import { serveFolder } from '../support/static-server';

const HOSTED = 'https://inkwire.test';

test('reaches a controller by its host name from HTTPS', async ({ launchOptions }) => {
  const [site, mock] = await Promise.all([serveFolder(), mockController()]);
  const args = [
    ...(launchOptions.args ?? []).map((each) => each.replace('-rules=', '-rules=MAP controller.test 127.0.0.1, ')),
    // The browser takes the mock for a device on the local network.
    `--ip-address-space-overrides=${mock.address}=local`,
  ];
  const browser = await chromium.launch({ ...launchOptions, args });
  try {
    const context = await browser.newContext({ serviceWorkers: 'block', permissions: ['local-network-access'] });
    await context.route(`${HOSTED}/**`, async (route) =>
      route.fulfill({ response: await route.fetch({ url: route.request().url().replace(HOSTED, site.origin) }) }),
    );
    const app = await open(await context.newPage(), { url: site.url.replace(site.origin, HOSTED) }, 'diagraph');
    await app.command('Status (status.cgi)');
    await app.tab('Network');
    const host = mock.address.replace('127.0.0.1', 'controller.test');
    await app.fill({ 'Controller address': host });
    await app.click('Send over the network');
    await expect(app.role('tabpanel', 'Network')).toContainText('something replied');
    expect(mock.requests).toMatchObject([{ url: '/status.html', headers: { host } }]);
  } finally {
    await browser.close();
    await site.close();
    mock.close();
  }
});
