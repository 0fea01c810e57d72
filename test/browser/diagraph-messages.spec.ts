import { open } from '../support/console';
import { expect, plainTest } from '../support/fixtures';

const MESSAGE =
  "\ufeff<product len='2400', charwidth='4' name='café'>\r\n" +
  "<text txt='AA' fnt='tiny.fnt' indent='0' extra='kept' />\n" +
  "<date fmt='5' offset='30' fnt='9b.fnt' indent='40' />\r" +
  "<count cnt='8    ' start='1' stop='999' inc='1' zeros='1' fnt='9b.fnt' indent='140' />\r\n" +
  "<var src='6' prompt='%f%4X' length='400' txt='X' fnt='9b.fnt' indent='200' />\n</product>";
/** Version 1, 7 dots, from A to B; the index; and A's three columns. */
const FONT = Buffer.from('0100070041004200' + '0000000003000000' + '7e907e', 'hex');

plainTest(
  'edits a message beside its preview, keeps it, and saves its other bytes as they were',
  async ({ page, site }) => {
    plainTest.slow();
    const app = await open(page, site, 'diagraph');
    await app.tab('Messages');
    await expect(app.preview).toContainText('honey');
    const give = (label: string, name: string, buffer: Buffer) =>
      app.field(label).setInputFiles({ name, mimeType: 'application/octet-stream', buffer });
    const file = (text: string) => Buffer.from(text, 'utf16le');
    const fields = app.role('region', 'What each field prints');
    await give('Open file of a message', 'jar.prd', file(MESSAGE));
    await expect(app.preview).toContainText('café');
    expect(await app.download('Save file of this message')).toEqual(file(MESSAGE));

    await app.field('Clock').fill('2031-06-05T15:00');
    await app.fill({ 'Typed at the prompt': 'L7' });
    await expect(fields).toContainText(/07\/05\/31.*008.*BL7/s);
    await app.click('Step the clock on');
    await app.click('Next box');
    await expect(fields).toContainText(/07\/06\/31.*009/s);
    await app.fill({ 'Head dots': '8' });
    await expect(page.getByRole('button', { name: /^Warning, line 3, column \d+: Date.*past the head/ })).toBeVisible();
    await app.expectAccessible();

    await app.click('Text and fields');
    await fields.getByRole('button', { name: /^Date/ }).click();
    await page.keyboard.press('Backspace');
    await page.keyboard.press('ControlOrMeta+z');
    await page.keyboard.insertText('  ');
    await page.keyboard.press('Tab');
    await expect(app.field('Message text')).not.toBeFocused();

    await app.click('Fonts and logos');
    await give('Load a logo', 'x.bmp', FONT);
    await expect(page.getByRole('alert').filter({ hasText: 'not a BMP' })).toBeVisible();
    await give('Load a font', 'TINY.FNT', FONT);
    await expect(app.role('region', 'Header of the file')).toContainText('7 dots');
    await app.fill({ 'Bit order': 'From the top, low bit first' });
    await app.expectAccessible();
    await expect(page.getByText('Saved', { exact: true })).toBeVisible();

    await page.reload();
    await app.tab('Messages');
    await app.click('Text and fields');
    await expect(fields).toContainText('AA');
    await expect(app.role('list', 'Problems in Message text')).not.toContainText('tiny.fnt');
    expect(await app.download('Save file of this message')).toEqual(file(MESSAGE.replace('<date', '  <date')));
    await app.fill({ 'Field to insert': 'Time' });
    await app.click('Insert field');
    await expect(fields).toContainText(/Time\s+\d\d:\d\d[AP]M/);
    await app.click('Fonts and logos');
    await expect(app.role('region', 'Header of the file')).toContainText('low bit first');
  },
);

plainTest(
  'previews each product of a group, and on the Build tab the message that is named',
  async ({ page, site }) => {
    plainTest.slow();
    const product = (name: string, fields: string) =>
      `<product len='600' charwidth='4' name='${name}'>${fields}</product>`;
    const variable = (more: string) => `<var length='100' fnt='9b.fnt' txt='X' ${more} />`;
    const left = product('left', variable("prompt='LOT'") + variable("prompt='LINE' startDot='9'"));
    const group = `<group>${left}${product('right', variable("src='21'"))}</group>`;
    const app = await open(page, site, 'diagraph');
    await app.click('Show the preview');
    await expect(app.preview).toContainText('no copy of “var.prd”');

    await app.tab('Messages');
    await app
      .field('Open file of a message')
      .setInputFiles({ name: 'pair.prd', mimeType: 'text/plain', buffer: Buffer.from(group) });
    await expect(app.preview).toContainText(/“left”.*2 fields/);
    await app.fill({ 'Typed at the prompt “LOT”': 'L7', 'Typed at the prompt “LINE”': 'N2' });
    await expect(app.role('region', 'What each field prints')).toContainText(/Variable\s+L7\s+Variable\s+N2/);
    await app.fill({ 'Part of the message': 'Part 2 of 2' });
    await expect(app.preview).toContainText(/“right”.*1 field/);
    await app.expectAccessible();

    await app.fill({ 'Stored messages': 'honey' });
    await app.tab('Build');
    await app.fill({ 'Message name': 'pair.prd' });
    await expect(app.preview).toContainText('“left”');
    await app.fill({ Task: 'Task 2', 'Variable data': 'FAR TOO LONG' });
    await expect(app.preview).toContainText(/“right”.*longer than the field/s);
    await app.tab('Messages');
    await expect(app.preview).toContainText('“honey”');
  },
);
