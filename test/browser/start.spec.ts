import { expectWire, FarEnd, heard, open, settled } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';
import { layoutFaults } from '../support/layout-faults';

plainTest('with no link, Start shows the cable and leads to the three usual jobs', async ({ page, site }) => {
  const app = await open(page, site);
  const start = app.role('region', 'Start');
  await expect(start).toContainText('RS-422');
  await expect(start.getByRole('img')).toHaveJSProperty('naturalWidth', 440);
  await expect(app.preview).toContainText('columns');
  await app.expectAccessible();
  await app.click('Find a fault');
  await expect(app.button('Find the fault')).toBeVisible();
  await app.click('Print something');
  await expect(app.field('Label text')).toBeFocused();
  const [chooser] = await Promise.all([page.waitForEvent('filechooser'), app.click('Open a log')]);
  await chooser.setFiles('test/fixtures/capture-v1.jsonl');
  await expect(app.button('Back to live')).toBeVisible();
  await expect(start).toBeHidden();
  await expect(app.role('region', 'What happened')).toBeVisible();
});

plainTest('“I don’t know” says what it will do, fits every window, and is accessible', async ({ page, site }) => {
  const app = await open(page, site, 'unknown');
  await expect(app.role('tabpanel', 'Troubleshoot')).toContainText('find the unit’s model');
  await expect(app.role('region', 'Start').getByRole('img')).toBeVisible();
  for (const size of [
    { width: 390, height: 844 },
    { width: 1920, height: 950 },
    { width: 1280, height: 600 },
  ]) {
    await page.setViewportSize(size);
    await expect.poll(() => page.evaluate(layoutFaults), { message: `${size.width} wide` }).toEqual([]);
  }
  await expect(app.button('Send the requests')).toBeInViewport({ ratio: 1 });
  await app.expectAccessible();
});

test('“I don’t know” sends nothing until asked, and then switches to the unit', async ({ page, site, cable }) => {
  const app = await open(page, site, 'unknown');
  const understood = () => cable.settings?.baudRate === 9600 && cable.settings.parity === 'even';
  // eslint-disable-next-line no-control-regex -- ENQ asks for the status.
  new FarEnd(cable, /\x05$/, () => (understood() ? '\x7a' : undefined));
  await app.click('Connect');
  await expect(app.button('Disconnect')).toBeVisible();
  expect(await settled(cable)).toBe(0);
  await app.click('Send the requests');
  await expect(app.status).toContainText('Status 7AH', { timeout: 30_000 });
  await expect(page).toHaveURL(/device=ij101/);
  await expect(app.messages).toContainText('Addmaster IJ101, at 9600 7E1');
  expect(new Set(heard(cable))).toEqual(new Set('\x05'));
});

test('the generic device takes typing with no click in its terminal', async ({ page, site, cable }) => {
  const app = await open(page, site, 'generic');
  await expect(app.field('Terminal input')).toBeFocused();
  await app.click('Connect');
  await expect(page.locator('.xterm textarea')).toBeFocused();
  await expect(app.button('Disconnect')).toBeVisible();
  await page.keyboard.type('AT\n');
  await expectWire(cable, 'AT\r');
});
