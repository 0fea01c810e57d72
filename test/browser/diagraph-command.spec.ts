import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { awkwardController } from '../support/awkward-controller';
import { startCommand } from '../support/command';
import { open } from '../support/console';
import { expect, plainTest } from '../support/fixtures';

const test = plainTest.extend<{ command: typeof startCommand }>({
  command: async ({ mockOrigins }, use) => {
    let started: Awaited<ReturnType<typeof startCommand>> | undefined;
    await use(async (...flags) => {
      started = await startCommand(...flags);
      mockOrigins.add(started.origin);
      return started;
    });
    started?.stop();
  },
});

test('prints, controls, backs up and restores the command’s emulator, with a password', async ({
  page,
  command,
  mockOrigins,
}, info) => {
  test.slow();
  const folder = info.outputPath('messages');
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'jar.prd'), '<product />');
  const local = '127.0.0.1:0';
  const { origin, printed, stop } = await command(
    '--emulator',
    '--notifications',
    local,
    '--folder',
    folder,
    '--folder-address',
    local,
  );
  const app = await open(page, { url: `${origin}/` }, 'diagraph');
  const tab = app.role('tabpanel', 'Network');
  const send = async (button: string, words: string | RegExp) => {
    await app.click(button);
    await app.click('Yes, send it');
    await expect(tab).toContainText(words);
  };
  const usePassword = async (password: string) => {
    await app.fill({ 'Controller password': password });
    await app.click('Use password');
  };

  await app.tab('Network');
  await app.click('Notifications');
  await app.field('Show live in Traffic').check();
  await expect(app.row('Photocell trip').first()).toBeVisible();
  await app.field('Show live in Traffic').uncheck();
  await app.click('New capture');
  await app.click('Request');
  await app.tab('Build');

  await app.click('Connect by network');
  await expect(page.getByRole('banner')).toContainText('Emulated link');
  await expect(app.status).toContainText('Task 1: “var.prd”, temperature not checked');
  await app.click('Heads are warm');
  await app.click('Yes, they are warm');
  await app.fill({ 'Message name': 'test.prd' });
  await app.click('Send');
  await expect(app.status.locator('.sentence.tone-good')).toContainText('Task 1: “test.prd”');
  await expect(app.row('Notification from 127.0.0.1: Photocell trip').first()).toBeVisible();
  await app.command('Read setup.cfg again (sys.cgi)');

  await app.tab('Network');
  await send('Pause printing', /Confirmed\..*is paused/);
  await app.fill({ 'What to send': 'Upload and print on task 2' });
  await send('Send over the network', 'File printed');
  await expect(app.status).toContainText('Task 2: “honey.prd”');
  await app.fill({ 'What to send': 'Upload a file' });
  const buffer = Buffer.from("<cfg usepwd='1' passwd='hive-42'></cfg>");
  await app.field('Choose a file to upload').setInputFiles({ name: 'setup.cfg', mimeType: 'text/plain', buffer });
  await send('Send over the network', 'which confirms nothing');
  await app.fill({ 'What to send': 'From Build: Read setup.cfg again (sys.cgi)' });
  await send('Send over the network', '“OK”');
  await usePassword('hive-41');
  await expect(app.status).toContainText('The password was not accepted');
  await app.expectAccessible();
  await usePassword('hive-42');
  await expect(app.status).toContainText('Task 2: “honey.prd”');

  await app.click('Files');
  await app.click('Get the backup');
  const files = app.role('region', 'Compared files');
  await expect(files).toContainText(/honey\.prd\s+The same/);
  const backup = await app.download('Save the backup');
  expect(gunzipSync(backup).includes(buffer)).toBe(true);
  await app.click('Request');
  await app.fill({ 'What to send': 'Upload a file' });
  await app
    .field('Choose a file to upload')
    .setInputFiles({ name: 'var.prd', mimeType: 'text/plain', buffer: Buffer.from('spoilt') });
  await send('Send over the network', /var\.prd.*File uploaded/);
  await app.click('Files');
  await app
    .field('Compare with a saved backup')
    .setInputFiles({ name: 'old.tgz', mimeType: 'application/gzip', buffer: backup });
  await app.click('Get the backup');
  await expect(files).toContainText(/var\.prd\s+Different from line 1/);
  await app.role('checkbox', 'var.prd').check();
  await app.click('Restore chosen files');
  await app.click('Yes, restore');
  await expect(tab).toContainText('Restored 1 file.');
  await expect(files).toContainText(/var\.prd\s+The same/);

  const { tx, rx, lines } = await app.saveCapture();
  expect(tx).toContain('GET /print.cgi?idx=0&status=Pause HTTP/1.1');
  const stored = await page.evaluate(() => JSON.stringify([localStorage, sessionStorage]));
  expect(tx + rx + JSON.stringify(lines) + stored).not.toMatch(/hive-4|dXNlcjpo/);
  await app.tab('Summary');
  await expect(app.role('tabpanel', 'Summary')).toContainText('A password was not accepted');

  const list = /list is at (http:\S+)\//.exec(printed)?.[1] ?? '';
  mockOrigins.add(list);
  const controller = await page.context().newPage();
  await controller.goto(list);
  const href = await controller.getByRole('link', { name: 'jar' }).getAttribute('href');
  expect(await (await controller.request.get(`${list}/${href}`)).text()).toBe('<product />');
  await controller.close();
  stop();
  await expect(app.messages).toContainText('The inkwire command has stopped');
});

test('tells of a controller that is slow, cuts its reply, wants a password or sends nonsense', async ({
  page,
  command,
}) => {
  const far = await awkwardController((socket) => socket.end('\x01\xfe<img src="x">', 'latin1'));
  try {
    const { origin } = await command('--controller', far.address);
    const app = await open(page, { url: `${origin}/` }, 'diagraph');
    expect(far.sockets).toHaveLength(0);
    await app.click('Connect by network');
    await expect(app.status).toContainText('The reply is not HTTP: “<SOH><FEH><img src="x">”');
    await app.tab('Troubleshoot');
    await app.click('Find the fault');
    await expect(app.role('region', 'Result')).toContainText('not with a status page');

    await app.tab('Build');
    const held = () => far.sockets[far.requests.findLastIndex((each) => each.includes('serial.cgi'))];
    far.answer = (socket, request) => request.includes('serial.cgi') || socket.end('HTTP/1.0 200 OK\r\n\r\n');
    const build = app.role('tabpanel', 'Build');
    const replies = [
      ['HTTP/1.0 200 OK\r\nContent-length: 90\r\n\r\n<html>', 'The reply was cut short. Only 6 of 90 bytes came.'],
      ['', 'No reply.'],
      ['HTTP/1.0 401 Unauthorized\r\nWWW-Authenticate: Basic\r\n\r\n', 'The controller asks for a password'],
    ];
    for (const [count, [reply, words]] of replies.entries()) {
      await app.click('Send');
      await expect.poll(() => far.requests.filter((each) => each.includes('serial.cgi')).length).toBe(count + 1);
      await expect(build).toContainText('Sending…');
      held().end(reply);
      await expect(build).toContainText(words);
    }
    await expect(build).toContainText(`http://${far.address}/serial.cgi`);
    await app.click('Dismiss');
    await app.tab('Network');
    await app.click('Password…');
    await app.fill({ 'Controller password': 'Diagraph' });
    await app.click('Use password');
    await expect.poll(() => far.requests.at(-1)).toContain('Authorization: Basic dXNlcjpEaWFncmFwaA==');
    expect(far.requests.filter((each) => each.includes('serial.cgi'))).toHaveLength(3);
  } finally {
    far.close();
  }
});
