import { open } from '../support/console';
import { expect, plainTest as test } from '../support/fixtures';

const SLOW = { timeout: 15_000 };

test('prints a label three actions after the first load, then numbers pages', async ({ page, site }) => {
  const app = await open(page, site);
  const label = await app.field('Label text').inputValue();
  // Send comes before the emulator has loaded, as it may on a slow computer.
  let finishLoading = () => {};
  const sent = new Promise<void>((resolve) => (finishLoading = resolve));
  await page.route('**/emulated-link-*.js', (route) => sent.then(() => route.continue()));
  await app.click('Try the emulator');
  await app.click('Send');
  finishLoading();
  await app.lamp('Armed', 'on');
  await app.click('Feed a page');
  await expect(app.emulator).toContainText(`Page 1: “${label}”`, SLOW);
  await expect(page.getByText('Emulated link')).toBeVisible();
  for (const name of ['Power', 'Ready', 'Last print good']) await app.lamp(name, 'on');
  await app.lamp('Reset', 'off');

  await app.fill({ 'Label text': 'DOC799', Pages: 'Increment on every page' });
  await app.click('Send');
  await app.lamp('Armed', 'on');
  await app.field('Automatic feeder').check();
  await expect(app.emulator).toContainText(/Page \d+: “DOC80\d”/, SLOW);
  await app.field('Automatic feeder').uncheck();
  await app.click('Cancel');
  await app.lamp('Armed', 'off');

  await app.tab('Terminal');
  await app.click('Enter Monitor mode');
  await expect(app.terminal).toContainText('>');
  await page.keyboard.type('S HELLO\r');
  await expect(app.row('S HELLO').first()).toBeVisible();
  await app.click('Feed a page');
  await expect(app.emulator).toContainText('“HELLO”', SLOW);
});

test('shows the faults of the unit', async ({ page, site }) => {
  const app = await open(page, site);
  await app.emulate();
  await app.setFault('No cartridge', true);
  await app.click('Send');
  await expect(app.status).toContainText('NOPRINTHEAD');
  await app.setFault('No cartridge', false);

  await app.command('Setup for a photocell (G)');
  await app.fill({ 'Abort after': '5' });
  await app.click('Send');
  await app.lamp('No setup', 'off');
  await app.setFault('Paper lost', true);
  await app.command('Print text');
  await app.click('Send');
  await app.lamp('Armed', 'on');
  await app.click('Feed a page');
  await expect(app.status).toContainText('PAPERR');
  await expect(app.emulator).toContainText('in part');

  await app.setFault('Power glitch', true);
  await app.lamp('No setup', 'on');
  await app.setFault('Power glitch', false);
  await app.setFault('Failed self-test', true);
  await expect(app.status).toContainText('DIAGERR');
  await app.lamp('Ready', 'off');
});

test('leaves a nozzle’s row out when it is clogged', async ({ page, site }) => {
  const app = await open(page, site);
  const ink = () =>
    app.emulator.locator('canvas').evaluate((canvas: HTMLCanvasElement) => {
      const data = canvas.getContext('2d')?.getImageData(0, 0, canvas.width, canvas.height).data ?? [];
      return Array.from(data).filter((red, index) => index % 4 === 0 && red < 60).length;
    });
  await app.emulate();
  await app.fill({ 'Label text': `{col ${'FFF '.repeat(60)}}` });
  const inks: number[] = [];
  for (const clogged of [false, true]) {
    await app.setFault('Clogged nozzle', clogged);
    await app.click('Send');
    await app.lamp('Armed', 'on');
    await app.click('Feed a page');
    await app.lamp('Last print good', 'on');
    inks.push(await ink());
  }
  expect(inks[1]).toBeGreaterThan(0);
  expect(inks[1]).toBeLessThan(0.97 * (inks[0] ?? 0));
});

test('shows the faults of the line', async ({ page, site }) => {
  const app = await open(page, site);
  await app.emulate();
  await app.setFault('Line noise', true);
  await app.fill({ 'Label text': 'N'.repeat(128) });
  await app.click('Send');
  await expect(app.row(/XMITERR|CKSUMERR|No reply|Parity error/).first()).toBeVisible();
  await app.setFault('Line noise', false);

  await app.setFault('Wrong baud rate', true);
  await expect(app.status).toContainText(/no reply/i);
  await app.click('Reset by DTR');
  await app.click('Yes, reset');
  await expect(app.status).toContainText('Status 68H');
  await app.setFault('Silence', true);
  await expect(app.status).toContainText('the unit is silent', SLOW);
  await app.lamp('ACK', 'not known');
});
