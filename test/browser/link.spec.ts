import { expectWire, FarEnd, heard, open, settled, type Console } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';
import { labeler, POLL } from './ijl3-far-end';

async function expectEmulatorToWork(app: Console) {
  await app.emulate();
  await expect(app.status).toContainText('Status 68H');
}

/** Counts the times that the port chooser is opened from now on. */
async function countChoosers(app: Console) {
  await app.page.evaluate(() => {
    const choose = navigator.serial.requestPort.bind(navigator.serial);
    navigator.serial.requestPort = () => {
      sessionStorage.setItem('choosers', String(Number(sessionStorage.getItem('choosers')) + 1));
      return choose();
    };
  });
  return () => app.page.evaluate(() => Number(sessionStorage.getItem('choosers')));
}

test('opens with the preset, then with edited settings, and remembers them and the port', async ({
  page,
  site,
  cable,
}) => {
  const app = await open(page, site);
  await expect(app.button('Disconnect')).toHaveCount(0);
  await expect(page.getByTitle('Line settings')).toHaveText('9600 8O1 XON/XOFF');
  await app.connect({ poll: false });
  expect(cable.settings).toEqual({ baudRate: 9600, dataBits: 8, parity: 'odd', stopBits: 1, flowControl: 'none' });

  // Nothing has been received, so the reader is still waiting as the port closes.
  await app.disconnect();
  await expect.poll(() => cable.settings).toBeNull();
  await app.connect({ poll: false });
  await app.sendRaw('41');
  await expectWire(cable, 'A');

  await app.openLineMenu();
  await app.fill({ 'Baud rate': 'fast' });
  await expect(app.field('Baud rate')).toHaveAccessibleDescription(/“fast” is not a number/);
  await app.fill({
    'Baud rate': '19200',
    'Data bits': '7',
    Parity: 'Even',
    'Stop bits': '2',
    'Flow control': 'RTS/CTS',
  });
  await app.click('Reopen with these settings');
  const edited = { baudRate: 19200, dataBits: 7, parity: 'even', stopBits: 2, flowControl: 'hardware' };
  await expect.poll(() => cable.settings).toEqual(edited);

  await page.reload();
  await expect.poll(() => cable.settings).toBeNull();
  const choosers = await countChoosers(app);
  await app.connect({ poll: false });
  expect(cable.settings).toEqual(edited);
  expect(await choosers()).toBe(0);
});

test.describe('with two adapters of one make', () => {
  test.use({ adapters: 2 });

  test('asks which after a reload', async ({ page, site, cables }) => {
    const app = await open(page, site);
    await app.connect();
    await page.reload();
    await expect.poll(() => cables.map(({ settings }) => settings)).toEqual([null, null]);
    const choosers = await countChoosers(app);
    await app.connect();
    expect(await choosers()).toBe(1);
  });
});

test('shows and drives the lines, and asks before a reset', async ({ page, site, cable }) => {
  const app = await open(page, site);
  await app.connect({ poll: false });
  for (const name of ['CTS', 'DSR']) await app.lamp(name, 'on');
  for (const name of ['TX', 'RX', 'DCD', 'RI']) await app.lamp(name, 'off');
  Object.assign(cable.lines, { cts: false, dsr: false, dcd: true, ri: true });
  for (const name of ['CTS', 'DSR']) await app.lamp(name, 'off');
  for (const name of ['DCD', 'RI']) await app.lamp(name, 'on');

  for (const [name, line] of [
    ['DTR', 'dtr'],
    ['RTS', 'rts'],
    ['Break', 'break'],
  ] as const) {
    const before = { ...cable.signals };
    for (const on of [!before[line], before[line]]) {
      await app.click(name);
      await expect(app.button(name)).toHaveAttribute('aria-pressed', String(on));
      expect(cable.signals).toEqual({ ...before, [line]: on });
    }
  }

  const levels: boolean[] = [];
  cable.on('signals', ({ dtr }) => levels.push(dtr));
  await app.click('Reset by DTR');
  await app.click('No');
  await app.click('Reset by DTR');
  expect(levels).toEqual([]);
  await app.click('Yes, reset');
  await expect.poll(() => levels).toEqual([false, true]);

  cable.on('data', (bytes) => void cable.send(bytes));
  await app.sendRaw('.'.repeat(10_000), 'Text');
  for (const name of ['TX', 'RX']) await app.lamp(name, 'on');
});

test('holds on XOFF, goes on after XON, shows progress and stops', async ({ page, site, cable }) => {
  const app = await open(page, site);
  await app.connect({ poll: false });
  const text = '0123456789'.repeat(60);
  cable.once('data', () => void cable.send([0x13]));
  await app.sendRaw(text, 'Text');
  await expect(app.traffic).toContainText('Held by XOFF');
  const held = await settled(cable);
  expect(held).toBeLessThan(text.length);
  await expect(app.role('progressbar', 'Bytes sent')).toHaveAttribute('value', String(held));
  await expect(app.traffic).toContainText(`${held} of 600`);
  await cable.send([0x11]);
  await expectWire(cable, text);

  await cable.send([0x13]);
  await expect(app.traffic).toContainText('Held by XOFF');
  await app.sendRaw(text.repeat(20), 'Text');
  await page.setViewportSize({ width: 800, height: 768 });
  await expect(app.button('Resume anyway')).toBeInViewport({ ratio: 1 });
  await app.click('Resume anyway');
  await expect.poll(() => cable.received.length).toBeGreaterThan(0);
  await app.click('Stop');
  const sent = await settled(cable);
  await expect(app.row(`Stopped after ${sent.toLocaleString('en')} of 12,000 bytes`)).toHaveCount(1);
  expect(heard(cable)).toBe(text.repeat(20).slice(0, sent));
});

test('marks line errors in their place, counts a storm of them, and reads on', async ({ page, site, cable }) => {
  const app = await open(page, site);
  await app.connect({ poll: false });
  await cable.send([0x41]);
  await expect(app.rows.last()).toContainText('“A”');
  cable.sendParityError(0x55);
  await expect(app.rows.last()).toContainText('Parity error');
  await cable.send([0x42]);
  await expect(app.rows.last().locator('.hex')).toHaveText('42');
  const { lines } = await app.saveCapture();
  expect(lines.slice(-3).map(({ hex, event }) => hex ?? event)).toEqual(['41', 'line-error', '42']);

  // Chromium reports one error for each read, so each needs a read of its own.
  for (let count = 0; count < 500; count++) {
    cable.sendParityError(0x55);
    await new Promise((done) => setTimeout(done, 3));
  }
  await expect(app.messages.locator('p')).toHaveText([/^At least \d+ line errors at 9600 8O1.*baud rate or parity/]);
  await expect(app.row('Parity error')).toHaveCount(2);
  labeler(cable);
  await app.field('Poll status').check();
  await expect(app.status).toContainText('Status 60H');
});

test('shows an unplugged adapter as lost, reconnects, and does not join the half frame', async ({
  page,
  site,
  cable,
}) => {
  const app = await open(page, site);
  labeler(cable).replies.R = '\x02DOC';
  await app.connect({ poll: false });
  await app.command('Request next label');
  await app.click('Send');
  await expect(app.row('02 44 4F 43')).toHaveCount(1);
  cable.unplug();
  await expect(app.messages).toContainText('Connection lost');
  await expect(app.button('Disconnect')).toHaveCount(0);
  await app.lamp('ACK', 'not known');
  cable.clear();
  cable.plug();
  await expect(app.button('Disconnect')).toBeVisible();
  await expect(app.messages).not.toContainText('Connection lost');
  await cable.send('800\x0373');
  await expect(app.row('38 30 30 03 37 33')).toContainText('Noise');
  await expect(app.row('Reply cut short')).toHaveCount(1);
  await expect(app.row('DOC800')).toHaveCount(0);
  await app.sendRaw('02 53');
  await expectWire(cable, POLL);
});

test('explains a busy port, and opens it once it is free', async ({ page, site, cable }) => {
  const app = await open(page, site);
  cable.busy = true;
  await app.click('Connect');
  await expect(app.messages).toContainText('close any other program or tab');
  await expectEmulatorToWork(app);
  await app.disconnect();
  await app.click('Connect');
  await expect(app.button('Try again')).toBeVisible();
  cable.busy = false;
  await app.click('Try again');
  await expect.poll(() => heard(cable)).toContain(POLL);
});

plainTest('explains a dismissed chooser', async ({ page, site }) => {
  const app = await open(page, site);
  await app.click('Connect');
  await expect(app.messages).toContainText(/No port was chosen.*plug in the adapter/);
  await expectEmulatorToWork(app);
});

plainTest('explains a browser with no Web Serial', async ({ page, site }) => {
  await page.addInitScript(() => Reflect.deleteProperty(Navigator.prototype, 'serial'));
  const app = await open(page, site);
  await app.click('Connect');
  await expect(app.messages).toContainText(/no Web Serial.*Use Chrome/);
  await expectEmulatorToWork(app);
});

test('keeps its pace, with no false timeout, when page timers fire once a second', async ({ page, site, cable }) => {
  await page.addInitScript(() => {
    for (const name of ['setTimeout', 'setInterval'] as const) {
      const timer = window[name].bind(window);
      Object.assign(window, { [name]: (run: () => void, ms = 0) => timer(run, Math.max(1000, ms)) });
    }
  });
  const app = await open(page, site);
  const unit = labeler(cable);
  await app.connect();
  await expect.poll(() => unit.polls).toBeGreaterThan(3);
  // Paced by the page's timers, this would take a minute.
  const text = '0123456789'.repeat(60);
  await app.sendRaw(text, 'Text');
  await expect.poll(() => heard(cable), { timeout: 10_000 }).toContain(text);
  const { lines } = await app.saveCapture();
  expect(lines.filter(({ event }) => event === 'timeout')).toEqual([]);
  const polls = lines.filter(({ hex }) => hex === '0253').map(({ t }) => t);
  expect(Math.min(...polls.slice(2).map((t, index) => t - (polls[index] ?? 0)))).toBeLessThan(1500);
});

test('an adapter that echoes is set apart, and a Bluetooth port has no lines', async ({ page, site, cable }) => {
  Object.assign(cable, { echoes: true, latencyMs: 16 });
  new FarEnd(cable, /.S$/s, () => '\x60');
  const app = await open(page, site);
  await app.connect();
  await expect(app.status).toContainText('Status 60H');
  await expect(app.row('more poll')).toHaveCount(1);
  await expect(app.row('Echo from the adapter')).toHaveCount(1);
  await expect(app.row('Monitor')).toHaveCount(0);
  await app.disconnect();
  expect((await app.saveCapture()).rx).toContain('\x02S\x60\x02S\x60');

  await page.evaluate(() => {
    SerialPort.prototype.getInfo = () => ({ bluetoothServiceClassId: '00001101-0000-1000-8000-00805f9b34fb' });
  });
  await app.connect();
  await app.lamp('CTS', 'not known');
  for (const name of ['DTR', 'Reset by DTR']) await expect(app.button(name)).toBeDisabled();
  await expect(app.status).toContainText('Status 60H');
});
