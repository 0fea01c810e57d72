import { heard, open, settled } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';

const JOB = Array.from({ length: 130 }, (_, n) => `Line ${n}`.padEnd(40, '.') + '\r\n').join('');
const typed = (text: string) => text.replaceAll('\r\n', '\\r\\n');

test('prints a job larger than the buffer under RTS/CTS, and can be stopped while CTS is low', async ({
  page,
  site,
  cable,
}) => {
  cable.on('data', (bytes) => bytes.forEach((byte) => byte === 0x05 && void cable.send([0x62])));
  const printed = () => heard(cable).replaceAll('\x05', '');
  const app = await open(page, site, 'ij6000');
  await app.setLine({ 'Baud rate': '38400' });
  await app.connect();
  expect(cable.settings).toEqual({
    baudRate: 38400,
    dataBits: 8,
    parity: 'none',
    stopBits: 1,
    flowControl: 'hardware',
  });
  await expect(app.status).toContainText('62H: ready, no form');

  let dropsAt = 3840;
  cable.on('data', () => {
    if (cable.received.length < dropsAt) return;
    cable.lines.cts = false;
    dropsAt = Infinity;
  });
  await app.sendRaw(typed(JOB), 'Text');
  await expect(app.status).toContainText('CTS stays low', { timeout: 15_000 });
  await expect(app.role('progressbar', 'Bytes sent')).toBeVisible();
  expect(printed().length).toBeLessThan(JOB.length);
  cable.lines.cts = true;
  await expect.poll(printed).toBe(JOB);
  await app.lamp('Ready', 'on');

  cable.clear();
  dropsAt = 500;
  await app.sendRaw(typed(JOB), 'Text');
  await expect(app.traffic).toContainText('Held: CTS is low');
  await app.click('Stop');
  await expect(app.row('Stopped after')).toHaveCount(1);
  await app.sendRaw('41');
  await app.disconnect();
  cable.lines.cts = true;
  await settled(cable);
  expect(JOB.startsWith(printed()) && printed().length < JOB.length).toBe(true);
});

plainTest('reads, stores and validates on the emulator', async ({ page, site }) => {
  const app = await open(page, site, 'ij6000');
  await app.emulate();
  await app.tab('Printer');
  await app.click('Read everything');
  const panel = app.role('tabpanel', 'Printer');
  await expect(panel).toContainText('Read all 68 values', { timeout: 15_000 });
  await expect(panel).toContainText('5,210 in (132.3 m)');

  await app.fill({ 'Change it to': '-3' });
  await app.click('Store');
  await expect(page.getByRole('dialog')).toContainText('It is now +2 dots (02H), and would become -3 dots (FDH)');
  await app.click('Yes, store it');
  await expect(panel).toContainText('Stored. Journal alignment reads back as -3 dots');

  await app.click('Validate a form');
  await expect(panel).toContainText('Insert the form, and let go');
  await app.click('Insert a form');
  await expect(panel).toContainText('Take the form out', { timeout: 15_000 });
  await app.click('Remove the form');
  await expect(panel).toContainText('Done: the form was validated');
  await expect(app.emulator).toContainText('Form: 8 lines');
  await app.expectAccessible();
  expect(await app.overflow()).toEqual({ x: 0, y: 0 });

  await app.tab('Build');
  await app.command('Store a value');
  await app.click('Send');
  await expect(page.getByRole('dialog')).toContainText('It is now -3 dots');
  await app.click('No');
  await expect(app.messages).toContainText('Nothing was changed');
  await expect(app.row('Store a value: 0')).toHaveCount(0);

  await app.setFault('Paper out', true);
  await app.click('Ask why');
  await expect(app.status).toContainText('paper out. Load a roll');
});
