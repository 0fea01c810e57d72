import { expectWire, fromHex, heard, open, settled } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';

async function connected(page, site) {
  const app = await open(page, site, 'generic');
  await app.click('Connect');
  await expect(app.button('Disconnect')).toBeVisible();
  return app;
}

test('the terminal obeys escapes, hides no text, and answers only when told to', async ({ page, site, cable }) => {
  const app = await connected(page, site);
  const shows = (...lines) => expect.poll(() => app.terminalLines()).toEqual(lines);
  await app.tab('Terminal');
  await cable.send('old\x1b[2J\x1b[HA\r');
  await shows('A');
  await cable.send('\nB\rC\n\xc3\xa9\x1b[999999999b A\x1bPB');
  await shows('A', 'B', 'C', 'é A<ESC>PB');
  await cable.send('\x1b[6n\x1b[c\x1b[>c\x05\x1b[?1004h\x1b[?1000h\x1bP$qm\x1b\\\x1b]11;?\x07!');
  await expect(app.terminal).toContainText('PB!');
  await page.locator('.xterm-screen').click();
  await page.keyboard.type('AB');
  for (const key of ['Backspace', 'ArrowUp', 'Escape', 'Enter']) await page.keyboard.press(key);
  await expectWire(cable, 'AB\b\x1b[A\x1b\r');

  await app.field('Show control bytes').check();
  await expect(app.terminal).toContainText('old<ESC>[2J<ESC>[HA<CR><LF>');
  await app.field('Answer terminal queries').check();
  await app.field('Show control bytes').uncheck();
  await expect(app.terminal).toContainText('PB!');
  await app.click('Clear');
  expect(await settled(cable)).toBe(0);
  await cable.send('\x1b[3;5H\x1b[6n\x1b[H');
  await expectWire(cable, '\x1b[3;5R');

  await app.field('Local echo').check();
  await page.locator('.xterm-screen').click();
  await page.keyboard.type('AB');
  await page.keyboard.press('Backspace');
  await expectWire(cable, 'AB\b');
  await shows('A');
  await app.paste('5 €');
  await expect(app.role('tabpanel', 'Terminal')).toContainText('“€” (U+20AC) at position 3 is not ASCII');
  await expect(app.button('Choose the encoding')).toBeVisible();
  await app.paste('0123456789'.repeat(400));
  await app.click('Stop');
  const sent = await settled(cable);
  expect(sent).toBeLessThan(4000);
  expect(heard(cable)).toBe('0123456789'.repeat(400).slice(0, sent));
  await app.expectAccessible();
});

test('adds and verifies checksums, leaves raw bytes raw, and sends a file', async ({ page, site, cable }) => {
  const app = await connected(page, site);
  await expect(app.field('Poll status')).toHaveCount(0);
  await app.tab('Build');
  await app.fill({ Command: 'Hex', Checksum: 'CRC-16/MODBUS', 'Split rows by': 'Length', 'Row length': '8' });
  await app.click('Send');
  await expectWire(cable, fromHex('01 03 00 00 00 0A C5 CD'));
  await app.sendRaw('41');
  await expectWire(cable, 'A');
  await cable.send(fromHex('01 03 00 00 00 0A C5 CD 01 03 00 00 00 0A C5 00'));
  await expect(app.row('C5 00 should be C5 CD')).toHaveCount(1);
  await expect(app.status).toContainText('16 bytes received, 9 sent');
  await expect(app.status).toContainText('1 right, 1 wrong');
  await expect(app.field('Latest bytes')).toContainText('00000000 01 03 00 00 00 0A C5 CD');
  await app.expectAccessible();

  await app.tab('File');
  const buffer = Buffer.from(Array.from({ length: 256 }, (_, byte) => byte));
  await app.field('Choose a file').setInputFiles({ name: 'all.bin', mimeType: 'application/octet-stream', buffer });
  await app.click('Send file');
  await expectWire(cable, buffer.toString('latin1'));
  await expect(app.role('tabpanel', 'File')).toContainText('Sent 256 bytes.');
  await app.fill({ 'Character delay': '200' });
  await app.click('Send file');
  await app.click('Stop');
  await expect(app.role('tabpanel', 'File')).toContainText(`Stopped after ${await settled(cable)} of 256 bytes.`);
  await app.expectAccessible();
  expect(await app.overflow()).toEqual({ x: 0, y: 0 });
});

plainTest('the terminal and the hex view follow the selected row of an opened capture', async ({ page, site }) => {
  const app = await open(page, site, 'generic');
  const shows = (...lines) => expect.poll(() => app.terminalLines()).toEqual(lines);
  await app.tab('Build');
  await app.emulate();
  await app.click('Send');
  await app.tab('Terminal');
  await shows('Hello');

  const lines = [
    { format: 'inkwire-capture', version: 1, device: 'generic', started: '2026-01-01T00:00:00.000Z' },
    { t: 0, dir: 'tx', hex: '3F0A' },
    { t: 5, dir: 'rx', hex: Buffer.from('one\n\x1b[1mtwo\nthree').toString('hex') },
  ];
  const buffer = Buffer.from(lines.map((line) => `${JSON.stringify(line)}\n`).join(''));
  await app.field('Open capture').setInputFiles({ name: 'saved.jsonl', mimeType: 'text/plain', buffer });
  await shows('one', 'two', 'three');
  await app.row('one<LF>').click();
  await shows('one');
  await expect(app.field('Latest bytes')).toHaveText(/^\s*00000000\s+6F 6E 65 0A\s+one·\s*$/);
  await app.field('Local echo').check();
  await shows('?', 'one');
  await app.expectAccessible();

  await app.sendRaw('21');
  await shows('Hello', '!!');
  await expect(app.field('Broken wire')).toBeInViewport({ ratio: 0.9 });
});

test('text has one encoding and one line end everywhere, and a packet repeats', async ({ page, site, cable }) => {
  const app = await connected(page, site);
  const shows = (...lines) => expect.poll(() => app.terminalLines()).toEqual(lines);
  await cable.send('Men\xc3\xbcpunkt\n\r\xd6\xd0\xce\xc4\n\r');
  await expect(app.row('Menüpunkt<LF><CR>')).toHaveCount(1);
  await app.sendRaw('文', 'Text');
  await app.click('Choose the encoding');
  await page.getByRole('dialog').getByRole('combobox').selectOption('GBK (Simplified Chinese)');
  await app.click('Done');
  await expect(app.field('Bytes to send')).toBeFocused();
  await expect(app.button('Choose the encoding')).toBeHidden();
  await app.fill({ 'Show bytes as': 'Bytes as text', Filter: '中文' });
  await expect(app.rows).toHaveText([/中文<LF><CR>\s+中文<LF><CR>/]);
  await shows('Men眉punkt', '中文');
  await app.click('Copy all');
  await expect.poll(app.clipboard).toBe('Men眉punkt\n中文');
  await app.field('Line times').check();
  await expect(app.terminal).toContainText(/\d\d:\d\d:\d\d\.\d{3}\s中\s*文/);
  await app.sendRaw('文', 'Text');
  await expectWire(cable, '\xce\xc4');

  const box = app.field('Bytes to send');
  await box.fill('draft');
  await box.press('ArrowUp');
  await expect(box).toHaveValue('文');
  await box.press('ArrowDown');
  await expect(box).toHaveValue('draft');

  await app.tab('Build');
  await app.fill({ 'Text to send': '中', 'Line end': 'Your own', 'Own line end (hex)': 'FF FF FE' });
  await app.click('Repeat…');
  await app.fill({ 'Repeat every': '50' });
  await app.click('Start repeating');
  await app.sendRaw('21');
  await expect.poll(() => heard(cable)).toMatch(/^(ÖÐÿÿþ)+!(ÖÐÿÿþ){2}/);
  await app.click('Stop repeating');
  await settled(cable, 200);
  await app.fill({ 'Text to send': 'S', 'Line end': 'None' });
  for (const name of ['Saved packets', 'Add button', 'Saved packets', 'Repeat Text', 'Start repeating'])
    await app.click(name);
  await expect.poll(() => heard(cable)).toMatch(/SSS$/);

  // “Hello, world” with even parity in the top bit.
  await app.disconnect();
  await app.click('Connect');
  await expect(app.button('Disconnect')).toBeVisible();
  await cable.send(fromHex('48 65 6C 6C 6F AC A0 77 6F 72 6C E4 8D 0A'));
  await app.click('Reopen at 9600 7E1');
  await expect.poll(() => cable.settings).toMatchObject({ dataBits: 7, parity: 'even' });
});

test('the terminal takes Tab and any layout, and starts each connection afresh', async ({ page, site, cable }) => {
  const app = await connected(page, site);
  const input = app.field('Terminal input');
  await cable.send('one\x1b[?2004h\x1b[?1h\x1b[?1049htwo\x1b(0\x1b[8m\xc3\x1b[');
  await expect(app.terminal).toContainText('two');
  await app.setLine({ 'DTR after opening': 'Low' });
  await app.disconnect();
  await app.click('Connect');
  await expect.poll(() => cable.signals).toMatchObject({ dtr: false, rts: true });
  await cable.send('three\r\n');
  await expect.poll(() => app.terminalLines()).toEqual(['one', 'three']);
  await input.focus();
  await app.paste('boot');
  await page.keyboard.press('ArrowUp');
  await page.keyboard.type('he');
  await page.keyboard.press('Tab');
  await page.keyboard.type('lp');
  await expectWire(cable, 'boot\x1b[Ahe\tlp');
  await page.keyboard.press('Shift+Tab');
  await expect(input).not.toBeFocused();
  await page.keyboard.press('Tab');
  await expect(input).toBeFocused();
  await page.keyboard.press('Tab');
  await expect(app.field('Search the terminal')).toBeFocused();

  await input.focus();
  const keys = await page.context().newCDPSession(page);
  const [alt, ctrl, shift] = [1, 2, 8];
  for (const [modifiers, key, code, windowsVirtualKeyCode] of [
    [ctrl, 'м', 'KeyV', 86],
    [ctrl | alt, '@', 'KeyQ', 81],
    [ctrl, 'è', 'Digit7', 55],
    [ctrl, 'с', 'KeyC', 67],
    [ctrl | shift, 'А', 'KeyF', 70],
  ] as const)
    for (const type of ['rawKeyDown', 'keyUp'] as const)
      await keys.send('Input.dispatchKeyEvent', { type, modifiers, key, code, windowsVirtualKeyCode });
  await expect(app.field('Search the terminal')).toBeFocused();
  await expectWire(cable, 'boot@\x03');
});
