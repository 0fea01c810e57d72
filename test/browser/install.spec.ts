import { execSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join, resolve, sep } from 'node:path';
import { DEVICES } from '../../src/app/devices';
import { Console, open } from '../support/console';
import { expect, plainTest } from '../support/fixtures';

const DIST = process.env.INKWIRE_DIST || 'dist';
const manifest = JSON.parse(readFileSync('package.json', 'utf8'));
const built = (name: string) => readFileSync(join(DIST, name), 'utf8');
const builtFiles = () =>
  readdirSync(DIST, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(join(DIST, name)).isFile())
    .map((name) => name.replaceAll(sep, '/'));

plainTest.use({ serviceWorkers: 'allow' });

plainTest('after one visit, every device, tab and chunk works with the server gone', async ({ page, site }) => {
  plainTest.slow();
  const app = await open(page, site);
  await page.waitForFunction(() => navigator.serviceWorker.controller !== null);
  await site.close();
  await page.reload();

  const cached = await page.evaluate(async () => {
    const [name = ''] = await caches.keys();
    return (await (await caches.open(name)).keys()).map(({ url }) => url.replace(/\?.*/, ''));
  });
  // The browser itself keeps the service worker's scripts.
  const files = builtFiles().filter((name) => !/^(sw|workbox-\w+)\.js$/.test(name));
  expect(cached.sort()).toEqual(files.map((name) => site.url + name).sort());

  const devices = await app.field('Device').getByRole('option').allTextContents();
  expect(devices.length).toBeGreaterThan(5);
  for (const label of devices) {
    await app.field('Device').selectOption({ label });
    await expect(page).toHaveTitle(`${label} · Inkwire`);
    const height = async () => (await page.getByRole('banner').boundingBox())?.height;
    expect(await height(), `${label}: the header is one line`).toBeLessThan(55);
    await app.emulate();
    expect(await height(), `${label}: the header is one line when connected`).toBeLessThan(55);
    for (const name of await page.getByRole('tab').allInnerTexts()) {
      await app.tab(name);
      const controls = app.role('tabpanel', name).locator('button, input, select, table').filter({ visible: true });
      await expect(controls.first(), `${label}: ${name}`).toBeVisible();
    }
    await expect(page.locator('body')).not.toContainText('did not load');
  }
  const chunks = files.filter((name) => /^assets\/(?!.*worker).*\.js$/.test(name)).map((name) => site.url + name);
  await page.evaluate(`Promise.all(${JSON.stringify(chunks)}.map((url) => import(url))).then(() => {})`);

  await app.click('About');
  const about = app.role('group', 'About Inkwire');
  for (const text of [`Inkwire ${manifest.version}`, 'Nothing has been tried on real hardware', 'Ready.', 'MB used'])
    await expect(about).toContainText(text);
  await app.expectAccessible();
});

plainTest('opens a capture from the desktop, and asks for lasting storage on connecting', async ({ page, site }) => {
  await page.addInitScript(`
    Object.defineProperty(window, 'launchQueue', { value: { setConsumer: (take) => (window.launch = take) } });
    window.asked = 0;
    navigator.storage.persist = async () => ++window.asked > 0;
  `);
  const app = await open(page, site);
  expect(await page.evaluate('asked')).toBe(0);
  await app.emulate();
  await app.disconnect();
  await app.emulate();
  expect(await page.evaluate('asked')).toBe(1);
  await app.disconnect();

  const launch = (text: string) =>
    page.evaluate(`launch({ files: [{ getFile: async () => new File([${JSON.stringify(text)}], 'line.jsonl') }] })`);
  await launch('not a capture');
  await expect(app.messages).toContainText('“line.jsonl” was not opened.');
  await launch(readFileSync('test/fixtures/capture-v1.jsonl', 'utf8'));
  await expect(app.button('Back to live')).toBeVisible();
  expect(JSON.parse(built('manifest.webmanifest')).file_handlers[0].accept['application/jsonl']).toEqual(['.jsonl']);
});

/** Runs the example of the library's page in plain Node, and compiles it against the package's types with no DOM. */
function checkLibrary(home: string) {
  const [, example = ''] = /```js\n([^]*?)```/.exec(readFileSync('docs/library.md', 'utf8')) ?? [];
  const devices = DEVICES.map(({ id }) => `Object.values(await import('inkwire/devices/${id}'))[0].id`);
  const code = `${example}console.log(${devices.join(', ')});\n`;
  const node = (...args: string[]) =>
    spawnSync(process.execPath, args, {
      cwd: home,
      encoding: 'utf8',
      env: { ...process.env, FORCE_COLOR: undefined },
      timeout: 90_000,
    });
  for (const name of ['example.mjs', 'example.mts']) writeFileSync(join(home, name), code);
  const printed = [
    ...Array.from(example.matchAll(/; \/\/ (.*)/g), ([, line]) => line),
    DEVICES.map(({ id }) => id).join(' '),
  ];
  expect(printed).toHaveLength(6);
  expect(node('example.mjs')).toMatchObject({ status: 0, stderr: '', stdout: `${printed.join('\n')}\n` });
  const options = `--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --lib es2023 --types node`.split(
    ' ',
  );
  const types = node(
    resolve('node_modules/typescript/bin/tsc'),
    ...options,
    '--typeRoots',
    resolve('node_modules/@types'),
    'example.mts',
  );
  expect(types).toMatchObject({ status: 0, stdout: '' });
}

plainTest(
  'the tarball installs with no network, exports the library, and serves the page, its notices and its policy',
  async ({ browser }, info) => {
    const [source, home] = [info.outputPath('source'), info.outputPath()];
    for (const name of ['bin', 'lib', 'LICENSE']) cpSync(name, join(source, name), { recursive: true });
    cpSync(DIST, join(source, 'dist'), { recursive: true });
    // Without its scripts, packing takes the build under test and makes no other.
    writeFileSync(join(source, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
    writeFileSync(join(home, 'package.json'), '{}');
    const tarball = execSync('npm pack --silent --offline ./source', { cwd: home, encoding: 'utf8' }).trim();
    execSync(`npm install --offline --no-audit --prefix . ./${tarball}`, { cwd: home });
    expect(readdirSync(join(home, 'node_modules')).filter((name) => name[0] !== '.')).toEqual(['inkwire']);

    checkLibrary(home);

    const bin = join(home, 'node_modules/inkwire', manifest.bin.inkwire);
    const run = (...args: string[]) =>
      spawnSync(process.execPath, [bin, ...args], { encoding: 'utf8', timeout: 60_000 });
    const server = spawn(process.execPath, [bin, '--port', '0']);
    const page = await browser.newPage();
    try {
      const [url = '', port = ''] =
        /http:\/\/127\.0\.0\.1:(\d+)\//.exec(String(await once(server.stdout, 'data'))) ?? [];
      await page.goto(url);
      const app = new Console(page);
      await app.click('About');
      const [notices] = await Promise.all([
        page.waitForEvent('popup'),
        app.role('link', 'notices of its libraries').click(),
      ]);
      const workbox = builtFiles().flatMap((name) => built(name).match(/(?<=workbox:)[a-z-]+(?=:\d)/g) ?? []);
      expect(workbox).toContain('precaching');
      const listed = await notices.locator('body').innerText();
      for (const name of ['lit-html', '@xterm/xterm', 'bwip-js', ...workbox.map((part) => `workbox-${part}`)])
        expect(listed).toContain(`\n${name} `);
      expect(listed).not.toContain('\nvitest ');
      await expect(page.addScriptTag({ content: 'window.ran = true' })).rejects.toThrow('Content Security Policy');

      for (const path of ['/../package.json', '/%2e%2e/package.json', '/..%5cpackage.json', '/%', '/assets']) {
        const [response] = await once(get({ host: '127.0.0.1', port, path }), 'response');
        expect(response.resume().statusCode, path).toBe(404);
      }
      expect(run('--port', port)).toMatchObject({
        status: 0,
        stdout: expect.stringContaining(`already running at ${url}`),
      });
      expect(run('--port', port, '--emulator')).toMatchObject({
        status: 1,
        stderr: expect.stringContaining('does not have --emulator'),
      });
      expect(run('--port', '70000')).toMatchObject({ status: 1, stderr: expect.stringContaining('not "70000"') });
      expect(run('--prot')).toMatchObject({ status: 1, stderr: expect.stringContaining('--prot') });
      expect(run('--help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--port') });
    } finally {
      server.kill();
      await page.close();
    }
  },
);
