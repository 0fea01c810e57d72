import { strFromU8, unzipSync } from 'fflate';
import { FarEnd, open } from '../support/console';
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
