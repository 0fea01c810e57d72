import { expectWire, FarEnd, heard, open, settled } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';

const PAGE =
  '<html><img src="logo.gif"><!-- ifc0\t1\t0\t0\t247\t53467\t0\t1033\t<b>a</b>.prd -->\r\n<!-- ids1\t2\t5\t0\t18\t3\t1 --></html>';

test('sends nothing until the mode is chosen, then builds, polls and decodes', async ({ page, site, cable }) => {
  test.slow();
  const app = await open(page, site, 'diagraph');
  new FarEnd(cable, /status\.cgi\r\n$/, () => PAGE);
  await app.connect();
  expect(cable.settings).toMatchObject({ baudRate: 57600, dataBits: 8, parity: 'none' });
  await app.click('Message look-up');
  await expect(app.status).toContainText('cancel printing');
  await app.click('Send');
  await app.click('Yes, send it');
  await settled(cable, 1000);
  await expectWire(cable, 'var.prd\r\n');

  await app.click('External input');
  await app.click('Send');
  await expectWire(cable, 'LOT 42\r\n');

  await app.click('Command & Control');
  await expect(app.status).toContainText('Task 1: “<b>a</b>.prd”, ink out');
  await app.fill({ Task: 'Task 2', 'Message name': 'test.prd', 'Variable data': 'SELL BY\n123' });
  const path = 'serial.cgi?idx=1&nme=test.prd&fst=1&lst=2&d1=SELL%20BY&d2=123';
  await expect(app.field('As a URL')).toHaveText(`http://<address>/${path}&net=1`);
  await app.click('Send');
  await expect.poll(() => heard(cable)).toContain(`${path}\r\n`);
  await app.expectAccessible();

  await app.click('All lamps');
  await app.lamp('Ink out 1', 'on');
  await app.lamp('Broken line', 'on');
  await expect(page.locator('img[src="logo.gif"]')).toHaveCount(0);
  await app.fill({ 'Status page source': '<!-- ifc0 1 0 0 0 7 1 32769 b.prd -->' });
  await app.lamp('HV 2', 'on');
  await expect(app.role('region', 'Decoded status page')).toContainText('Task 1: “b.prd”, paused');
  await app.expectAccessible();
  await app.click('Bytes');
  await app.fill({ 'Status byte': '03' });
  await expect(app.role('region', 'Status meaning')).toContainText('At temp, Waste full');
});

plainTest('the emulator prints each box with its data and count, until the ink runs out', async ({ page, site }) => {
  const app = await open(page, site, 'diagraph');
  await page.setViewportSize({ width: 1280, height: 600 });
  await app.emulate();
  for (const last of [app.field('As raw HTTP'), app.packet.locator('.chunk').last()])
    await expect(last).toBeInViewport({ ratio: 0.95 });
  await app.fill({ 'Variable data': 'A&B' });
  await app.click('Send');
  await expect(app.emulator).toContainText('Task 1 prints var.prd');
  await expect(app.preview).toContainText('var.prd on task 1, as the emulator stores it');
  await app.click('Pass a box');
  await app.click('Pass a box');
  await expect(app.emulator).toContainText('Box 2: task 1 “ITEM A&B BOX 0002”');
  await app.setFault('Ink out', true);
  await app.lamp('No ink', 'on');
  await app.click('Pass a box');
  await expect(app.emulator).toContainText('Box 3: task 1 blank');
  await app.expectAccessible();
  expect(await app.overflow()).toEqual({ x: 0, y: 0 });
});
