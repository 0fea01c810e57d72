import { gzipSync } from 'node:zlib';
import { strFromU8, unzipSync } from 'fflate';
import { writeTar } from '../../src/devices/diagraph/protocol/backup/tar';
import { FarEnd, fromHex, open } from '../support/console';
import { expect, plainTest, test as rigTest } from '../support/fixtures';
import { mockController } from '../support/mock-controller';

const test = plainTest.extend<{ mock: Awaited<ReturnType<typeof mockController>> }>({
  mock: async ({ mockOrigins }, use) => {
    const mock = await mockController();
    mockOrigins.add(mock.origin);
    await use(mock);
    mock.close();
  },
});

const FILES = {
  'setup.cfg':
    "<cfg usepwd='1' passwd='hive-42'><shift num='0' hh='22' mm='0' code='NITE' /><rollover hh='1' mm='0' />" +
    "<net ip='127.0.0.2' sub='255.0.0.0' acc='1' /><encoder iface='0' ext='0' share='0' />" +
    "<daisychain iface='0'><ph num='1' style='17' id='1' offset='0' /></daisychain><options iface='0' IDSdet='1' /></cfg>",
  'alphacodes.cfg': "<alphacodes><month m01='JANV' /></alphacodes>",
  'AcsEvents.cfg': "<amsevents onoff='1'><event day='2' hour='4' minute='45' /></amsevents>",
  'mark.bmp': fromHex(
    '424D 46000000 00000000 3E000000 28000000 08000000 02000000 0100 0100 00000000 08000000 00000000 00000000 02000000 00000000 00000000 FFFFFF00 AA000000 55000000',
  ),
  'prds/label.prd': "<alp hght='2' wid='4'><text txt='A' fnt='9b.fnt' /></alp>",
  'prds/jar.prd':
    "<product len='4800' hspc='150' name='jar'><logo bmp='mark.bmp' /><block height='9' width='1' indent='20' />" +
    "<barcode type='8' str='JAR' mil='20' hgt='30' indent='300' /></product>",
  'cgi/<b>run.lua': 'x',
};
const BACKUP = gzipSync(writeTar(Object.entries(FILES).map(([name, text]) => [name, Buffer.from(text, 'latin1')])));

test.use({ serviceWorkers: 'allow' });

test('sends a request and both uploads once each, and only when told to', async ({ page, site, mock }) => {
  const app = await open(page, site, 'diagraph');
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  const throughWorker: boolean[] = [];
  page.on('response', (response) => {
    if (response.url().startsWith(mock.origin)) throughWorker.push(response.fromServiceWorker());
  });
  const send = async (outcome: RegExp) => {
    await app.click('Send over the network');
    await app.click('Yes, send it');
    await expect(page.getByRole('status').filter({ hasText: outcome })).toBeVisible();
  };

  await app.fill({ 'Variable data': 'SELL BY' });
  await app.tab('Network');
  await expect(app.field('Controller address')).toHaveValue('');
  await app.click('Send over the network');
  await expect(page.getByText('Type the controller’s address.').first()).toBeVisible();
  await app.fill({ 'Controller address': mock.address });
  await app.click('Send over the network');
  await app.click('No');
  await page.getByText('use curl').click();
  await expect(app.field('curl command')).toContainText(`--user user '${mock.origin}/serial.cgi?`);
  await app.field('Put the password in it').check();
  await app.fill({ 'Controller password': 'Diagraph' });
  await expect(app.field('curl command')).toContainText('Basic dXNlcjpEaWFncmFwaA==');
  await app.expectAccessible();
  expect(mock.state.connections).toBe(0);

  await send(/serial\.cgi.*cannot read the reply/);
  await app.fill({ 'What to send': 'Upload and print on task 2' });
  const manual = (await app.download('Save upload body')).toString('latin1');
  expect(manual).toMatch(/^bound\r\nContent-Disposition: form-data; name="fname"; filename=".+\.prd"\r\n.*<product/s);
  mock.state.status = 401;
  await send(/task 2.*cannot read the reply/);
  await app.fill({ 'What to send': 'Upload a message', 'Upload form': 'Standard' });
  mock.state.hangUp = true;
  await send(/may still have arrived/);
  expect(await app.overflow()).toEqual({ x: 0, y: 0 });

  const headers = { 'content-type': 'multipart/form-data; boundary=bound' };
  expect(mock.requests).toMatchObject([
    { method: 'GET', url: '/serial.cgi?idx=0&nme=var.prd&fst=1&lst=1&d1=SELL%20BY&net=1' },
    { method: 'POST', url: '/upprnt2.cgi', headers, body: manual },
    { method: 'POST', url: '/upload.cgi', headers, body: manual.replace(/^bound/gm, '--bound') },
  ]);
  expect(throughWorker).toEqual([false, false]);
  expect(await page.evaluate(() => JSON.stringify(localStorage))).not.toMatch(/127\.0\.0\.1|Diagraph/);
});

test('decodes notifications, and exports the message folder', async ({ page, site }) => {
  // The browser's private folder stands in for the one that a user would pick.
  await page.addInitScript(() =>
    Object.assign(window, { showDirectoryPicker: () => navigator.storage.getDirectory() }),
  );
  const app = await open(page, site, 'diagraph');
  await app.tab('Network');
  await app.click('Notifications');
  const table = app.role('region', 'Decoded notifications');
  await app.fill({ 'Notifications to decode': 'ifc=1\ncnt=7\nprntng=<b>a</b>.prd\nencspd=9\nstate=200\n'.repeat(101) });
  await app.click('Later');
  await expect(table.getByRole('cell')).toHaveText(['Line 501', 'Ink system status', '2', '7', '<b>a</b>.prd', '9']);
  await app.field('Open packet capture').setInputFiles('test/fixtures/diagraph-notifications.pcapng');
  await expect(table).toContainText('53467');
  expect((await app.download('Save as CSV')).toString()).toContain('127.0.0.2,Photocell trip,1,53467,test.prd,247,');
  await app.expectAccessible();

  await app.click('Message folder');
  const files = unzipSync(await app.download('Save as zip'));
  const list = strFromU8(files['index.html'] ?? new Uint8Array());
  expect(Object.keys(files)).toContain(decodeURIComponent(/href="(.+?\.prd)"/.exec(list)?.[1] ?? ''));
  await app.click('Save into a folder');
  await expect(page.getByText(`Wrote ${Object.keys(files).length} files`)).toBeVisible();
  const written = await page.evaluate(async () => {
    const handle = await (await navigator.storage.getDirectory()).getFileHandle('index.html');
    return (await handle.getFile()).text();
  });
  expect(written).toBe(list);
  await app.expectAccessible();
  await app.click('Save into a folder');
  await expect(page.getByRole('dialog')).toContainText('already has');
});

test('uploads a message as it is now, and names one that cannot be read', async ({ page, site, mock }) => {
  test.slow();
  const app = await open(page, site, 'diagraph');
  await app.tab('Network');
  await app.fill({ 'Controller address': mock.address, 'What to send': 'Upload a message' });
  await page.getByText('use curl').click();
  await app.field('Put the password in it').check();
  await app.fill({ 'Controller password': 'hive-42' });

  await app.tab('Messages');
  await app.click('Text and fields');
  await app.field('Message text').fill("<product len='100'>edited</product>");
  await app.field('Name of this message').fill('jar.prd');
  await page.keyboard.press('Enter');
  await expect(app.field('Name of this message')).toHaveValue('jar');
  await expect(page.getByText('Saved', { exact: true })).toBeVisible();
  await app.tab('Network');
  await expect(app.field('Put the password in it')).not.toBeChecked();
  await app.click('Send over the network');
  await app.click('Yes, send it');
  await expect.poll(() => mock.requests[0]?.body).toMatch(/filename="jar\.prd".*>edited</s);

  await page.evaluate(async () => {
    const opening = indexedDB.open('inkwire-documents');
    await new Promise((done) => (opening.onsuccess = done));
    const store = opening.result.transaction('documents', 'readwrite').objectStore('documents');
    store.put({ kind: 'diagraph-message', id: 'torn', name: 'torn', text: '{', updated: 1 });
    await new Promise((done) => (store.transaction.oncomplete = done));
    dispatchEvent(new Event('focus'));
  });
  await app.fill({ 'Message to upload': 'torn.prd' });
  await expect(app.role('tabpanel', 'Network')).toContainText('“torn.prd” cannot be read');
  await expect(app.button('Send over the network')).toBeDisabled();
  await app.click('Message folder');
  await expect(app.button('Save as zip')).toBeDisabled();
  await app.role('checkbox', 'torn.prd').uncheck();
  expect(Object.keys(unzipSync(await app.download('Save as zip')))).toEqual(['jar.prd', 'index.html']);
});

rigTest('confirms over serial', async ({ page, site, cable }) => {
  const status = '<html><!-- ifc0\t1\t0\t0\t100\t5\t0\t129\thoney.prd --></html>\r\n';
  const controller = new FarEnd(cable, /.*\r\n$/, () => status);
  const app = await open(page, site, 'diagraph');
  await app.connect({ poll: false });
  await app.tab('Network');
  await app.click('Confirm over serial');
  await expect(page.getByRole('dialog')).toContainText('cancels printing');
  await app.click('No');
  await app.click('Confirm over serial');
  await app.click('Yes, ask for the status');
  await expect(page.getByText('The serial port says:')).toContainText('honey.prd');
  expect(controller.requests).toEqual(['status.cgi\r\n']);
});

test('opens a backup, uploads its files, controls printing and opens pages, from the page alone', async ({
  page,
  site,
  mock,
}) => {
  test.slow();
  const app = await open(page, site, 'diagraph');
  await app.click('Connect by network');
  await expect(app.messages).toContainText('inkwire --controller');

  await app.tab('Config');
  const give = (buffer: Buffer) =>
    app
      .field('Open backup of a controller')
      .filter({ visible: true })
      .setInputFiles({ name: 'line 3.tgz', mimeType: 'application/gzip', buffer });
  await give(BACKUP.subarray(0, -30));
  await expect(page.getByRole('alert').filter({ hasText: 'cut off or damaged' })).toBeVisible();
  await give(BACKUP);
  await expect(app.role('list', 'Not known to Inkwire')).toHaveText('cgi/<b>run.lua (1 byte)');
  await app.expectAccessible();
  await app.click('Open chosen files');
  const words = app.role('region', 'Configuration in words');
  await expect(words).toContainText('NITE');
  for (const title of [/Network/, /rollover/, /Encoder/, /Chain/, /9-Dot/, /Options/])
    await expect(words).toContainText(title);
  await app.click('alphacodes.cfg');
  await expect(words).toContainText('JANV');
  await app.click('AcsEvents.cfg');
  await expect(words).toContainText(/Hour\s+04\s+Minute\s+45/);
  await app.tab('Messages');
  await expect(app.preview).toContainText(/“jar”.*3 fields/);
  await expect(app.preview).not.toContainText('mark.bmp');
  await app.fill({ 'Stored messages': 'label' });
  await expect(app.preview).toContainText(/label template/i);

  await app.tab('Network');
  await app.fill({ 'Controller address': mock.address, 'What to send': 'Upload a file' });
  const send = async (button: string) => {
    const count = mock.requests.length;
    await app.click(button);
    await app.click('Yes, send it');
    await expect.poll(() => mock.requests.length).toBe(count + 1);
    await expect(page.getByRole('status').filter({ hasText: 'cannot read the reply' })).toBeVisible();
    return mock.requests[count];
  };
  for (const name of ['setup.cfg', 'mark.bmp'] as const) {
    await app.fill({ 'File to upload': name });
    expect((await send('Send over the network')).body).toContain(
      `filename="${name}"\r\nContent-Type: application/octet-stream\r\n\r\n${FILES[name]}\r\nbound--`,
    );
  }
  await app.fill({ 'Task to control': 'Task 2' });
  for (const [button, status] of [
    ['Start printing', 'Start'],
    ['Cancel printing', 'Cancel'],
    ['Reset count', 'ResetCount'],
  ])
    expect((await send(button)).url).toBe(`/print.cgi?idx=1&status=${status}`);
  for (const [button, path] of [
    ['Open the status page', 'status.html'],
    ['Download the backup', 'backup.cgi'],
    ['Open printbuf1', 'printbuf1'],
    ['Open printbuf2', 'printbuf2'],
  ]) {
    const [tab] = await Promise.all([page.context().waitForEvent('page'), app.click(button)]);
    await tab.waitForURL(`${mock.origin}/${path}`);
    await tab.close();
  }
  await expect(app.row('Get print buffer 2')).toBeVisible();
  const capture = JSON.stringify((await app.saveCapture()).lines);
  expect(capture).toMatch(/setup\.cfg.*status=ResetCount/);
  expect(capture).not.toContain('hive-42');
});
