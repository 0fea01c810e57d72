import { startCommand } from '../support/command';
import { open } from '../support/console';
import { expect, plainTest } from '../support/fixtures';

/** 8 in long, at 25 columns and 18 dots to the inch. */
const MESSAGE =
  '<product len="800", charwidth="4" maker="kept">\r\n' +
  '  <TEXT INDENT="0000" startDot="0" fnt="9b.fnt">\nAA\n</TEXT> <!-- first -->\r\n' +
  "  <date fmt='3' txt='SAMPLE' fnt='9b.fnt' indent='100' startDot='0' />\n</product>";

plainTest.use({ hasTouch: true });

plainTest('lays out a message by mouse, finger, keys and form, with one history', async ({ page, site }) => {
  const app = await open(page, site, 'diagraph');
  await app.tab('Messages');
  const buffer = Buffer.from(MESSAGE);
  await app.field('Open file of a message').setInputFiles({ name: 'jar.prd', mimeType: 'text/plain', buffer });
  const canvas = app.role('listbox', 'Message layout');
  const field = (name: RegExp) => canvas.getByRole('option', { name });
  const saved = async () => String(await app.download('Save file of this message'));
  await expect(field(/^Text AA/)).toBeVisible();
  await app.fill({ 'Number of heads': '2', 'Dots in each head': '9' });
  await expect(app.field('Head dots')).toHaveValue('18');

  // Each drag ends a little off, and snaps to the date's left edge or to the second head.
  const text = (await field(/^Text AA/).boundingBox())!;
  const date = (await field(/^Date/).boundingBox())!;
  await page.mouse.move(text.x + 10, text.y + 10);
  await page.mouse.down();
  await page.mouse.move(date.x + 14, text.y + 11, { steps: 2 });
  await page.mouse.up();
  await expect(app.field('From the left')).toHaveValue('100');
  await expect(field(/Overlaps$/)).toHaveCount(2);
  const touch = await page.context().newCDPSession(page);
  const finger = (type: 'touchStart' | 'touchMove' | 'touchEnd', ...down: number[]) =>
    touch.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: down.map((y) => ({ x: date.x + date.width - 10, y: date.y + 10 + y })),
    });
  await finger('touchStart', 0);
  await finger('touchMove', date.height - 4);
  await finger('touchEnd');
  await expect(app.field('From the top')).toHaveValue('9');
  await expect(field(/Overlaps$/)).toHaveCount(0);
  await page.keyboard.press('ArrowDown');
  await expect(field(/^Date SAMPLE. Outside$/)).toBeVisible();
  await page.keyboard.press('ControlOrMeta+z');
  await page.keyboard.press('Shift+ArrowLeft');

  await app.field('Clock').fill('2031-06-05T15:00');
  await app.fill({ 'Expires in': '30', 'Your pattern for date format 3': 'DD.MM.YY' });
  await expect(field(/^Date 05.07.31$/)).toBeVisible();
  await expect(app.role('region', 'Settings of the selection')).toContainText('your own reading');
  await canvas.press('PageUp');
  await canvas.press('Enter');
  await expect(app.field('Text to print')).toBeFocused();
  await page.keyboard.type('B C');
  await app.field('From the left').fill('9000');
  await page.keyboard.press('Escape');
  await expect(canvas).toBeFocused();
  await expect(app.field('From the left')).toHaveAccessibleDescription(/0 to 8,192.*Still in use: 100/);
  const edited = MESSAGE.replace('"0000"', '"0100"')
    .replace('AA', 'B C')
    .replace("indent='100' startDot='0'", "indent='90' startDot='9' offset='30'");
  expect(await saved()).toBe(edited);
  await canvas.press('ControlOrMeta+d');
  await expect(field(/^Text B C$/)).toHaveCount(2);
  await expect(app.field('From the left')).toHaveValue('0');
  await page.keyboard.press('Delete');
  await expect(field(/^Text B C$/)).toHaveCount(1);

  await field(/^Date/).click();
  await app.click('Text and fields');
  const source = app.field('Message text');
  await expect(source.locator('.cm-activeLine')).toContainText('<date');
  await source.getByText("'30'").hover();
  await expect(page.getByText(/^Days to add/)).toBeVisible();
  await source.focus();
  for (const key of ['End', 'Enter']) await page.keyboard.press(key);
  await page.keyboard.type('<blo');
  await page.getByRole('option', { name: /^block/ }).click();
  await page.keyboard.type(' wid');
  await page.getByRole('option', { name: /^width/ }).click();
  await page.keyboard.type('2');
  await app.click('Layout');
  await expect(app.field('Width')).toHaveValue('2');

  while ((await app.button('Undo').getAttribute('aria-disabled')) === 'false') await app.click('Undo');
  expect(await saved()).toBe(MESSAGE);
  await page.reload();
  await app.tab('Messages');
  await expect(field(/^Date \d\d\.\d\d\.\d\d$/)).toBeVisible();
  await app.click('About');
  expect(String(await app.download('Export everything'))).toMatch(/pattern1\.date\.3.*DD\.MM\.YY/);
});

plainTest('prints an expiry date and a bar code on the emulator, with no markup typed', async ({ page, site }) => {
  await page.clock.setFixedTime('2031-06-05T12:00:00');
  const app = await open(page, site, 'diagraph');
  await app.tab('Messages');
  await app.click('New message');
  await app.fill({ 'Name of this message': 'jam' });
  const canvas = app.role('listbox', 'Message layout');
  await canvas.getByRole('option', { name: 'Text TEXT' }).click();
  await app.fill({ 'Text to print': 'USE BY', 'Field to insert': 'Expiry date' });
  await app.click('Insert field');
  await app.fill({ 'Expires in': '90', Format: 'Format 2 (not in the manual)' });
  await app.fill({ 'Your pattern for date format 2': 'DD MMM YYYY', 'Field to insert': 'GS1 Data Matrix' });
  await app.click('Insert field');
  await app.fill({ 'Product number (01)': '00054000447019', 'Expires in': '90', 'Lot (10)': 'L7' });
  const problems = app.role('list', 'Problems in Message text');
  await expect(problems).toContainText('The check digit should be 3');
  await app.fill({ 'Product number (01)': '00054000447013' });
  await expect(problems).toBeHidden();

  await app.click('Upload and print…');
  await app.click('Print on the emulator');
  await expect(app.role('region', 'Printing').getByRole('status')).toHaveText(
    /^Confirmed\. Task 1 has “jam.prd”, and its count went from 0 to 1\..*not a real unit/,
  );
  await expect(app.emulator).toContainText('Box 1: task 1 “USE BY 03 SEP 2031 (01)00054000447013(17)310903(10)L7”');
  await app.expectAccessible();
  const { lines } = await app.saveCapture();
  expect(JSON.stringify(lines)).toMatch(/POST \/upprnt1.cgi.*jam.prd.*offset='90'.*File printed/);
  await app.fill({ 'Lot (10)': 'L8' });
  await expect(app.role('region', 'Printing')).not.toContainText('Confirmed');
});

plainTest('prints the open message on a controller that is connected by network', async ({ page, mockOrigins }) => {
  const { origin, stop } = await startCommand('--emulator');
  try {
    mockOrigins.add(origin);
    const app = await open(page, { url: `${origin}/` }, 'diagraph');
    await app.click('Connect by network');
    await app.tab('Messages');
    await app.click('Upload and print…');
    await app.fill({ 'Task to print on': 'Print on task 2' });
    await app.click('Print on the controller');
    await app.click('Yes, send it');
    await expect(app.role('region', 'Printing')).toContainText('Confirmed. Task 2 has “honey.prd”');
  } finally {
    stop();
  }
});
