import { expectWire, FarEnd, heard, open } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';

test('prints a line over the wire, at the rate that the switches set', async ({ page, site, cable }) => {
  const app = await open(page, site, 'ij101');
  // eslint-disable-next-line no-control-regex -- ENQ asks for the status.
  new FarEnd(cable, /\x05$/, () => (heard(cable).includes('\r') ? '\x7e' : '\x7a'));
  await app.connect({ poll: false });
  expect(cable.settings).toMatchObject({ baudRate: 1200, dataBits: 8, parity: 'none', stopBits: 1 });
  await app.fill({ 'Label text': 'Paid {bold}{wide}12' });
  await app.click('Send');
  await expect(app.row('Print line “PAID 12”')).toBeVisible();
  await app.command('Status (ENQ)');
  await app.click('Send');
  await expect(app.status).toContainText('Status 7EH: ready, line waiting');
  await expectWire(cable, 'Paid \x1c\x0f12\r\x05');

  await app.command('Reset (CAN)');
  await app.fill({ 'Code for CAN': '17H, as printed' });
  await app.click('Send');
  await app.click('Yes, send it');
  await expectWire(cable, '\x17');

  await app.tab('Switches');
  await app.role('switch', 'Switch 2: baud rate, high bit').press('Space');
  await app.role('switch', 'Switch 3: 8 data bits').press('ArrowDown');
  await app.click('Reopen at 4800 7O1');
  await expect.poll(() => cable.settings).toMatchObject({ baudRate: 4800, dataBits: 7, parity: 'odd' });
  await app.setLine({ 'Baud rate': '9600' });
  await expect(app.role('switch', 'Switch 1: baud rate, low bit')).not.toBeChecked();
  await app.setLine({ 'Baud rate': '19200' });
  await expect(page.getByText('No switch setting gives 19200 7O1.')).toBeVisible();
  await app.expectAccessible();
});

plainTest('previews at the paper’s speed, and the emulator prints and cuts off', async ({ page, site }) => {
  const app = await open(page, site, 'ij101');
  await app.fill({ 'Label text': 'paid 12345', 'Paper speed': '8' });
  await expect(app.preview).toContainText('0.80 in (20.3 mm) long · indent 0.40 in · 12.5 characters/in');
  await app.emulate();
  await app.click('Send');
  await app.lamp('LED', 'on');
  await app.click('Feed a form');
  await expect(app.emulator).toContainText('Form 1: “PAID 12345”');
  await app.lamp('LED', 'off');
  await app.setFault('Form leaves early', true);
  await app.click('Send');
  await app.lamp('LED', 'on');
  await app.click('Feed a form');
  await expect(app.emulator).toContainText('cut off');
  await expect(app.status).toContainText('Status 6AH');
  await app.expectAccessible();
  expect(await app.overflow()).toEqual({ x: 0, y: 0 });
});
