import { asHex, Console, heard } from '../support/console';
import { expect, test } from '../support/fixtures';
import { PRINT_A } from './ijl3-far-end';

test('decodes a link and pasted bytes, and never connects or sends', async ({ page, site, cable }) => {
  const app = new Console(page);
  const decoded = app.role('region', 'Decoded bytes');
  await page.goto(`${site.url}#device=ijl3&bytes=024C503041033030`);
  await expect(decoded).toContainText('bad checksum 00, should be 12');
  await expect(decoded).toContainText(`With the right checksum: ${asHex(PRINT_A)}`);
  await expect(app.role('group', 'What they would print')).toContainText('columns');
  await app.fill({ 'Status byte': '74' });
  await expect(app.role('region', 'Status meaning')).toContainText('74H');
  await app.expectAccessible();
  expect(await app.overflow()).toEqual({ x: 0, y: 0 });
  expect(cable.settings).toBeNull();

  await app.click('Open in builder');
  await expect(app.field('Label text')).toHaveValue('A');
  await expect(app.packet).toHaveText(asHex(PRINT_A));
  await app.click('Copy link');
  const link = `${site.url}#device=ijl3&bytes=024C503041033132`;
  await expect.poll(app.clipboard).toBe(link);

  await app.connect({ poll: false });
  await page.goto(link);
  await expect(decoded).toContainText('checksum OK');
  await expect(app.button('Disconnect')).toBeVisible();
  await app.fill({ 'Bytes to decode': 'TX 02 53\nRX 68' });
  await expect(decoded.getByRole('listitem')).toHaveCount(2);
  // A long text is decoded once the typing pauses.
  await app.fill({ 'Bytes to decode': 'TX 02 53\nRX 68\n'.repeat(300) });
  await expect(decoded).toContainText('550 frames not shown yet');
  await app.fill({ 'Bytes to decode': 'TX 02 53\nRX 68' });
  await page.goto(`${site.url}#device=ijl3&bytes=025`);
  await expect(page.getByText('“5” at position 3')).toBeVisible();
  await expect(app.field('Bytes to decode')).toHaveValue('TX 02 53\nRX 68');

  await cable.send('\x61');
  await app.row('61').last().click();
  await app.click('To Decode');
  await expect(app.field('Bytes to decode')).toHaveValue('RX 61');

  await page.goto(`${site.url}#device=ij6000&bytes=48690D0A`);
  await expect(app.role('group', 'What they would print')).toContainText('3-inch paper');
  expect(heard(cable)).toBe('');
});
