import { FarEnd, heard, open, settled } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';

test('finds an IJ101 from the IJL/3’s page, and switches to it', async ({ page, site, cable }) => {
  const app = await open(page, site);
  const understood = () => cable.settings?.baudRate === 9600 && cable.settings.parity === 'even';
  // eslint-disable-next-line no-control-regex -- ENQ asks for the status.
  new FarEnd(cable, /\x05$/, () => (understood() ? '\x7a' : undefined));
  await app.connect();
  await app.click('Identify the unit');
  await expect(page.getByText('Opening a port can reset a unit')).toBeVisible();
  expect(heard(cable)).not.toContain('\x05');
  await app.click('Send the requests');
  await expect(page.getByText('It replies like the Addmaster IJ101.')).toBeVisible({ timeout: 30_000 });
  await expect(app.field('Poll status')).not.toBeChecked();
  await settled(cable, 600);
  expect(heard(cable).slice(heard(cable).indexOf('\x05'))).toBe('\x05'.repeat(6));
  expect(cable.settings).toMatchObject({ baudRate: 9600, parity: 'odd' });
  await app.expectAccessible();
  await app.click('Use Addmaster IJ101 at 9600 7E1');
  await expect(app.status).toContainText('Status 7AH');
  expect(cable.settings).toMatchObject({ baudRate: 9600, dataBits: 7, parity: 'even' });
});

plainTest('the generic device can search too, and lists what its loop-back plug returns', async ({ page, site }) => {
  const app = await open(page, site, 'generic');
  await app.emulate();
  await app.tab('Troubleshoot');
  await app.click('Send the requests');
  await page.getByText('Tries', { exact: true }).click();
  await expect(page.getByText('38400 8N1: 05 got 05, then 05')).toBeVisible();
  await app.click('Stop asking');
  await expect(page.getByText('Stopped.', { exact: true })).toBeVisible();
  await app.tab('Captures');
  await expect(app.button('Export as Text')).toBeVisible();
  await expect(app.button('Compare with the manual')).toBeHidden();
});

plainTest('calibrates an IJL/3 from a measured ruler', async ({ page, site }) => {
  const app = await open(page, site);
  await app.emulate();
  await app.tab('Troubleshoot');
  await app.click('Calibration');
  await app.click('Print the ruler');
  await expect(page.getByText('Armed. Feed one blank page.')).toBeVisible();
  await app.click('Feed a page');
  await app.fill({
    'Edge to first bar': '1.55',
    'First bar to last bar': '127 mm',
    'Wanted: edge to label start': '2',
  });
  await expect(page.getByText('Paper speed 12.50 in/s, indent 1.70 in')).toBeVisible();
  await app.expectAccessible();
  await app.click('Put into the setup form');
  await app.click('Send the setup');
  await app.click('Open the setup');
  await expect(app.field('Paper speed')).toHaveValue('12.50');
  await expect(app.field('Indent')).toHaveValue('1.70');
});
