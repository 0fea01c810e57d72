// The parts of the `inkwire` command, on loopback.
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { linkSync, mkdirSync, mkdtempSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test } from 'vitest';
import { emulatorServer } from '../../bin/emulator.mjs';
import { folderServer } from '../../bin/folder.mjs';
import { notificationSocket } from '../../bin/notifications.mjs';
import { readNetworkOptions, readOptions } from '../../bin/options.mjs';
import { LIMITS } from '../../bin/relay.mjs';
import { findRunning, secondStart } from '../../bin/running.mjs';
import { pageServer } from '../../bin/server.mjs';
import * as parts from '../../src/devices/diagraph/command-parts';
import { awkwardController } from '../support/awkward-controller';
import { FakeClock } from '../support/fake-clock';

function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'inkwire-command-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return folder;
}

async function listening(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections?.());
  return `127.0.0.1:${server.address().port}`;
}

async function mock(answer) {
  const far = await awkwardController(answer);
  onTestFinished(far.close);
  return far;
}

async function call(address, method, path, headers = {}, body = '') {
  const [host, port] = address.split(':');
  const [response] = await once(
    request({ host, port, method, path, headers, agent: false }).end(body, 'latin1'),
    'response',
  );
  const text = Buffer.concat(await response.toArray()).toString('latin1');
  return { status: response.statusCode, headers: response.headers, text, problem: response.headers['inkwire-problem'] };
}

/** The limits that a test is not about are far off, so that a busy machine cannot reach them. */
async function command(controller, limits = {}) {
  const folder = scratch();
  writeFileSync(join(folder, 'index.html'), '<title>Inkwire</title>');
  const flags = controller ? [`--controller ${controller}`] : [];
  const about = { name: 'inkwire', version: '1.0.0', flags, controller, emulated: false };
  const local = { about, listeners: new Set(), limits: { ...LIMITS, connectMs: 60_000, silenceMs: 60_000, ...limits } };
  const address = await listening(pageServer(folder, local));
  const origin = `http://${address}`;
  const get = `GET /print.cgi HTTP/1.1\r\nHost: ${controller}\r\n\r\n`;
  return {
    address,
    origin,
    get,
    relay: (body = get, headers = { origin }) => call(address, 'POST', '/local/relay', headers, body),
  };
}

describe('the relay', () => {
  test('passes the exact bytes each way, and never as a page', async () => {
    const reply = 'HTTP/1.0 200 OK\r\nContent-type: text/html\r\nSet-Cookie: a=1\r\n\r\n<script>\xff</script>';
    const far = await mock((socket) => socket.end(reply, 'latin1'));
    const sent = `POST /upload.cgi HTTP/1.1\r\nHost: ${far.address}\r\nContent-type: a/b\r\nContent-Length: 3\r\n\r\n\0\xff\n`;
    const { text, headers, problem } = await (await command(far.address)).relay(sent);
    expect([far.requests, text, problem, headers['set-cookie']]).toEqual([[sent], reply, undefined, undefined]);
    expect(headers).toMatchObject({
      'content-type': 'application/octet-stream',
      'x-content-type-options': 'nosniff',
      connection: 'close',
    });
    expect(Object.keys(headers).join()).not.toContain('access-control');
  });

  test('refuses another origin, host, target or method, and all but one plain request', async () => {
    const [far, other] = [await mock(() => undefined), await mock(() => undefined)];
    const { address, origin, get, relay } = await command(far.address, { requestBytes: 500 });
    const renamed = address.replace('127.0.0.1', 'site.test');
    for (const headers of [
      {},
      { origin: 'null' },
      { origin: `http://${other.address}` },
      { origin, host: renamed },
      { origin: `http://${renamed}`, host: renamed },
    ])
      expect((await relay(get, headers)).status, JSON.stringify(headers)).toBe(403);
    for (const method of ['GET', 'OPTIONS'])
      expect((await call(address, method, '/local/relay', { origin })).status).toBe(403);
    expect((await call(address, 'GET', '/', { host: renamed })).status).toBe(403);
    for (const [body, status] of [
      [get.replace(far.address, other.address), 409],
      [get.replace('/print', `http://${other.address}/print`), 400],
      [get.replace('GET', 'CONNECT'), 400],
      [get.replace('\r\n\r\n', `\r\nHost: ${other.address}\r\n\r\n`), 400],
      [get + get, 400],
      [get.repeat(20), 413],
    ])
      expect((await relay(body)).status, body).toBe(status);
    expect([far.sockets.length, other.sockets.length]).toEqual([0, 0]);
  });

  test('without its flag there is no relay, and the page is served under any name', async () => {
    const { address, relay } = await command(undefined);
    expect([(await relay()).status, (await call(address, 'GET', '/', { host: 'localhost:1' })).status]).toEqual([
      404, 200,
    ]);
  });

  test('follows no redirect', async () => {
    const other = await mock(() => undefined);
    const far = await mock((socket) => socket.end(`HTTP/1.1 307 Go\r\nLocation: http://${other.address}/\r\n\r\n`));
    const { status, headers, text } = await (await command(far.address)).relay();
    expect([status, headers.location, text.slice(0, 12), other.sockets.length]).toEqual([
      200,
      undefined,
      'HTTP/1.1 307',
      0,
    ]);
  });

  const flood = (socket) => socket.write(Buffer.alloc(65_536), (error) => error ?? flood(socket));
  test.each([
    ['hangs up', (socket) => socket.end(), {}, undefined],
    ['breaks the connection', (socket) => socket.resetAndDestroy(), {}, 'The connection broke (ECONNRESET).'],
    [
      'keeps it open after its length',
      (socket) => socket.write('HTTP/1.1 200 OK\r\nContent-Length: 2\r\n\r\nOK'),
      {},
      undefined,
    ],
    [
      'keeps it open after its chunks',
      (socket) => socket.write('HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n0\r\n\r\n'),
      {},
      undefined,
    ],
    ['never ends', flood, { replyBytes: 100_000 }, 'The reply is over the limit of 0.1 MB.'],
    ['is silent', () => undefined, { silenceMs: 30 }, 'The controller was silent for 0.03 s.'],
    ['is slow', (socket) => socket.write('H'), { totalMs: 30 }, 'The reply took more than 0.03 s.'],
  ])('asks once of a controller that %s', async (_, answer, limits, problem) => {
    const far = await mock(answer);
    const relayed = await (await command(far.address, limits)).relay();
    expect([relayed.status, relayed.problem]).toEqual([200, problem]);
    expect(relayed.text.length).toBeLessThanOrEqual(100_000);
    expect(far.sockets.length).toBeLessThanOrEqual(1);
  });

  test('reaches the emulator, and says that nothing was sent once that has stopped', async () => {
    const unit = new parts.NetworkEmulator(new FakeClock());
    const server = emulatorServer(unit.webServer);
    const address = await listening(server);
    const { relay } = await command(address);
    expect((await relay()).text).toMatch(/^HTTP\/1.0 200 OK/);
    expect(unit.emulator.controller.tasks[0].message).toBe('');
    await expect(call(address, 'GET', '/backup.cgi', { host: 'site.test' })).rejects.toThrow();
    await once(server.close(), 'close');
    expect((await relay()).problem).toBe('The connection was refused, so nothing was sent.');
  });
});

test('the folder gives its messages as they are now, and nothing else', async () => {
  const root = scratch();
  const folder = join(root, 'messages');
  mkdirSync(join(folder, 'inner.prd'), { recursive: true });
  for (const name of ['out.prd', 'twin.prd', 'messages/setup.cfg', 'messages/inner.prd/a.prd'])
    writeFileSync(join(root, name), 'secret');
  symlinkSync(join(root, 'out.prd'), join(folder, 'soft.prd'));
  symlinkSync(root, join(folder, 'up'));
  linkSync(join(root, 'twin.prd'), join(folder, 'hard.prd'));
  const address = await listening(folderServer(folder, parts));
  writeFileSync(join(folder, 'a b.prd'), '\xe9', 'latin1');
  const before = readdirSync(folder);
  expect((await call(address, 'GET', '/prds.cgi')).text.match(/href=".*?"/g)).toEqual(['href="a%20b.prd"']);
  expect((await call(address, 'GET', '/a%20b.prd')).text).toBe('\xe9');
  for (const path of [
    'soft.prd',
    'hard.prd',
    'up/out.prd',
    '../out.prd',
    '..%2fout.prd',
    '..%5cout.prd',
    'setup.cfg',
    'inner.prd',
    'inner.prd/a.prd',
    '%',
    '%00.prd',
  ])
    expect((await call(address, 'GET', `/${path}`)).status, path).toBe(404);
  for (const method of ['PUT', 'POST', 'DELETE']) expect((await call(address, method, '/a%20b.prd')).status).toBe(405);
  expect((await call(address, 'GET', '/', { host: 'site.test' })).status).toBe(403);
  expect(readdirSync(folder)).toEqual(before);
});

test('notifications are passed on as they come, within their limits', async () => {
  const lines = [];
  const socket = notificationSocket(
    new Set([{ writableLength: 0, write: (line) => lines.push(JSON.parse(line)) }]),
    () => 0,
  );
  const sender = createSocket('udp4');
  onTestFinished(() => [socket, sender].forEach((each) => each.close()));
  await Promise.all([socket, sender].map((each) => once(each.bind(0, '127.0.0.1'), 'listening')));
  for (const text of ['ifc=0\ncnt=1\n', ...Array(210).fill('x'.repeat(2000))]) {
    sender.send(text, socket.address().port, '127.0.0.1');
    await once(socket, 'message');
  }
  expect([lines[0], lines[1].text.length, lines.length]).toEqual([
    { peer: '127.0.0.1', text: 'ifc=0\ncnt=1\n' },
    1024,
    201,
  ]);
  expect(lines.at(-1).text).toContain('left out');
});

test.each([
  ['--controller', '--controller needs a value'],
  ['--controller --emulator', '--controller needs a value'],
  ['--emulator=yes', 'takes no value'],
  ['--controler localhost', "Unknown option '--controler'"],
  ['-controller localhost', 'two dashes: --controller'],
  ['-p 0 user:hive@localhost', /^Word 3 has no option before it\.(?!.*hive)/s],
  ['--notifications http://127.0.0.1:2048', 'an IP address of this computer and a port'],
  ['--controller 127.0.1', 'four numbers'],
  ['--controller 127.0.0.1:0', 'from 1 to 65535'],
  ['--controller https://localhost', 'only http'],
  ['--controller user:hive@localhost', /^--controller: Leave out the user and password\. Type only the address\.$/],
  ['--controller localhost --controller 127.0.0.1', 'twice'],
  ['--controller localhost --emulator', 'only one'],
  ['--emulator --emulator-fault noise', 'It has: silence, ink-low'],
  ['--emulator-fault cold', 'needs --emulator'],
  ['--notifications 2048', 'an IP address of this computer and a port'],
  ['--notifications 0.0.0.0:2048', 'one network card'],
  ['--folder .', 'go together'],
  ['--folder . --folder-address localhost:80', 'an IP address'],
  ['--folder package.json --folder-address 127.0.0.1:0', 'not a folder'],
])('refuses %s', (line, words) => expect(() => readNetworkOptions(readOptions(line.split(' ')), parts)).toThrow(words));

test('takes an address as setup.cfg writes it, and as the same flag', () => {
  const read = (line) => readNetworkOptions(readOptions(line.split(' ')), parts);
  expect(read('--notifications UDP://127.0.0.1:2048 --folder . --folder-address http://127.0.0.1:81/')).toEqual(
    read('--notifications 127.0.0.1:2048 --folder . --folder-address 127.0.0.1:81'),
  );
});

test('a second start knows this release, an earlier one and another program apart', async () => {
  const { origin } = await command('127.0.0.1:9');
  const running = await findRunning(origin);
  const told = (flags) => secondStart(origin, running, { version: '1.0.0', flags });
  expect(told([])).toEqual({
    enough: true,
    text: expect.stringContaining(`running at ${origin}/\nIt was started with --controller 127.0.0.1:9`),
  });
  expect(told(['--controller 127.0.0.1:9']).enough).toBe(true);
  expect(told(['--emulator'])).toEqual({ enough: false, text: expect.stringContaining('It does not have --emulator') });
  for (const [title, found] of [
    ['Inkwire', { flags: [] }],
    ['Other', undefined],
  ]) {
    const far = await mock((socket) => socket.end(`HTTP/1.0 200 OK\r\n\r\n<title>${title}</title>`));
    expect(await findRunning(`http://${far.address}`)).toEqual(found);
  }
});
