import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readJsonLines } from '../../../../../src/core/capture/json-lines-reader';
import { headerLine, recordLine } from '../../../../../src/core/capture/json-lines';
import { device } from '../../../../../src/devices/diagraph/device';
import { requestBytes, uploadRequest } from '../../../../../src/devices/diagraph/protocol/network/http-request';
import { fetchBackup, restoreFiles, restoreProblem } from '../../../../../src/devices/diagraph/tasks/controller-files';
import { controlPrinting } from '../../../../../src/devices/diagraph/tasks/print-control';
import { scripts } from '../../../../../src/devices/diagraph/tasks/scripts';
import { summariser } from '../../../../../src/devices/diagraph/tasks/summary';
import { troubleshooter } from '../../../../../src/devices/diagraph/tasks/troubleshooter/procedures';
import { compare } from '../../../../../src/features/compare/compare';
import { readScript } from '../../../../../src/features/scripts/read-script';
import { ScriptRun } from '../../../../../src/features/scripts/run';
import { Examination } from '../../../../../src/features/troubleshoot/examination';
import { onNetwork } from '../../../../support/diagraph-network';
import { summaryOf } from '../../../../support/summary';
import { conversationOf, latin1, packetOf } from '../../../../support/wired';

const PRODUCT =
  "<product len='1200' charwidth='5' name='test'>\r\n<text cspc='1' txt='DIAGRAPH IJ3000' fnt='9b.fnt' />\r\n</product>\r\n";
const SETUP = "<cfg usepwd='1' passwd='hive-42'></cfg>";
const PRINT = 'serial.cgi?idx=0&nme=test.prd\r\n';
const file = (name, text) => ({ name, bytes: latin1(text) });
const upload = (script, name, text, form = 'manual') =>
  requestBytes(uploadRequest(script, form, file(name, text)).value);
const ok = (body, more = '') => `HTTP/1.0 200 OK\r\n${more}Content-length: ${body.length}\r\n\r\n${body}`;
const isStatus = (request) => request.startsWith('GET /status');

async function locked(options?) {
  const rig = await onNetwork(options);
  await rig.send(upload('upload.cgi', 'setup.cfg', SETUP));
  await rig.send('sys.cgi?state=config\r\n');
  return rig;
}

describe('requests', () => {
  test('a line becomes the manual’s GET, and the status follows it', async () => {
    const rig = await onNetwork({ polling: true, settings: { atTemp: 'set', mode: 'look-up' } });
    const { replies } = await rig.send(packetOf(device, 'print', { name: 'test.prd', data: 'SELL BY' }));
    expect(rig.far.heard[0]).toBe(
      'GET /serial.cgi?idx=0&nme=test.prd&fst=1&lst=1&d1=SELL%20BY&net=1 HTTP/1.1\r\nHost: 127.0.0.1:8080\r\n\r\n',
    );
    expect(replies).toMatchObject([{ tone: 'plain', summary: 'The controller replies “OK”, which confirms nothing' }]);
    await rig.clock.advance(1000);
    expect(rig.view()).toMatchObject({ tone: 'good', sentence: 'Task 1: “test.prd” · Task 2: “test.prd”' });
    expect(summaryOf(device, summariser, rig.records).jobs).toMatchObject([{ outcome: 'confirmed' }]);
  });

  test('a line that has the manual’s net=1 gets no second one', async () => {
    const rig = await onNetwork();
    await rig.send('serial.cgi?fst=1&lst=1&d1=a&net=1\r\n');
    expect(rig.far.heard[0]).toContain('&d1=a&net=1 HTTP');
  });

  test('the manual’s upload, with its password, and the manual’s reply', async () => {
    const rig = await onNetwork();
    rig.link.password = 'Diagraph';
    rig.far.instead = () =>
      ok("<html><body bgcolor='white'><img src='logo.gif'><p><font\nface='arial'>File printed</font></body></html>");
    const { replies } = await rig.send(upload('upprnt1.cgi', 'test.prd', PRODUCT));
    expect(rig.far.heard).toEqual([
      'POST /upprnt1.cgi HTTP/1.1\r\nHost: 127.0.0.1:8080\r\nAuthorization: Basic dXNlcjpEaWFncmFwaA==\r\n' +
        'Content-type: multipart/form-data; boundary=bound\r\nContent-Length: 241\r\n\r\n' +
        'bound\r\nContent-Disposition: form-data; name="fname"; filename="test.prd"\r\n' +
        `Content-Type: application/octet-stream\r\n\r\n${PRODUCT}\r\nbound--\r\n`,
    ]);
    expect(replies).toMatchObject([{ tone: 'good', summary: 'The controller replies “File printed”' }]);
  });

  test.each(['manual', 'manual-crlf', 'standard'])('the emulator prints an upload in the form %s', async (form) => {
    const rig = await onNetwork();
    await rig.send(upload('upprnt2.cgi', 'jar.prd', PRODUCT, form));
    expect(rig.far.heard[0].split('\r\n\r\n')[1]).toMatch(
      { manual: /^bound/, 'manual-crlf': /^\r\nbound/, standard: /^--bound/ }[form],
    );
    rig.emulator.conveyor.feed();
    expect(rig.emulator.boxes[0].prints[1]).toMatchObject({ name: 'jar.prd', text: PRODUCT });
  });

  test('what is only for a serial port is refused, and what is risky is asked about', async () => {
    const { session, clock, far } = await onNetwork();
    const command = device.commands.find(({ id }) => id === 'look-up');
    for (const [bytes, origin] of [
      ['status.cgi\r\n', { command }],
      ['\x02S'],
      ['print.cgi\r\n'],
      ['GET /print.cgi HTTP/1.1\r\n\r\n'],
    ])
      expect((await clock.until(session.send(latin1(bytes), origin))).end).toBe('refused');
    expect(far.heard).toEqual([]);
  });

  test('polls fold though each reply has another date', async () => {
    const rig = await onNetwork({ polling: true });
    rig.far.instead = () => ok(rig.emulator.statusPage(), `Date: ${rig.clock.now()}\r\n`);
    await rig.clock.advance(10_000);
    expect(rig.conversation.rows().length).toBeLessThan(8);
  });

  test('Stop ends the wait; the reply is still recorded, before the next request', async () => {
    const rig = await onNetwork();
    rig.far.delayMs = 5000;
    const first = rig.session.send(latin1(PRINT));
    await rig.clock.advance(10);
    rig.session.stop();
    expect((await rig.clock.until(first, 1)).end).toBe('stopped');
    expect((await rig.send('status.cgi\r\n')).replies).toMatchObject([{ kind: 'reply' }]);
    expect(rig.records.map(({ dir }) => dir)).toEqual([undefined, 'tx', 'rx', 'tx', 'rx']);
  });

  test('the link is lost when the command has gone, and forgets the password', async () => {
    const rig = await onNetwork();
    rig.link.password = 'hive-42';
    rig.far.instead = () => null;
    expect((await rig.send(PRINT)).end).toBe('closed');
    expect([rig.records.at(-1).event, rig.link.password]).toEqual(['lost', undefined]);
  });
});

describe('replies', () => {
  test.each([
    ['HTTP/1.0 401 Unauthorized\r\n\r\nFile printed', 'asks for a password'],
    [ok('<form><input type="password"></form>'), 'asks for a password'],
    ['HTTP/1.1 302 Found\r\nLocation: /login\r\n\r\n', 'redirect to “/login”, which was not followed'],
    ['HTTP/1.0 404 Not Found\r\n\r\n', 'HTTP 404'],
    ['HTTP/1.0 500 Oops\r\n\r\nFile printed', 'HTTP 500'],
    ['HTTP/1.0 200 OK\r\nContent-length: 103\r\n\r\nFile printed', 'Only 12 of 103 bytes'],
    ['HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\nc\r\nFile printed\r\n', 'cut short'],
    ['HTTP/1.0 200 OK\r\nContent-le', 'cut short'],
    [
      { bytes: latin1('HTTP/1.0 200 OK\r\n\r\nFile printed'), problem: 'The connection broke.' },
      'The connection broke',
    ],
    ['File printed', 'not HTTP'],
    [ok('<p>File not printed</p>'), 'File not printed'],
  ])('%j is a failure, and nothing follows it', async (reply, words) => {
    const rig = await onNetwork();
    rig.far.instead = () => reply;
    const { replies } = await rig.send(upload('upprnt1.cgi', 'test.prd', PRODUCT));
    expect(replies).toMatchObject([{ tone: 'error', summary: expect.stringContaining(words) }]);
    await rig.send(PRINT + PRINT);
    await rig.send('status.cgi\r\n');
    expect([rig.far.heard.length, rig.view().tone]).toEqual([3, 'error']);
  });

  test.each([
    ['\x01\xfe', 'A reply was not what a controller sends'],
    [ok('<html>Router</html>'), 'A reply was not what a controller sends'],
    ['HTTP/1.0 302 Found\r\nLocation: /a\r\n\r\n', 'A reply was not what a controller sends'],
    ['HTTP/1.0 200 OK\r\nContent-length: 9\r\n\r\n<', 'A network reply was cut short'],
    ['HTTP/1.0 500 Oops\r\n\r\n', 'A network request failed'],
  ])('%j to a poll is summed up as “%s”, and the poll is not said to have done anything', async (reply, cause) => {
    const rig = await onNetwork();
    rig.far.instead = () => reply;
    await rig.send('status.cgi\r\n');
    expect(summaryOf(device, summariser, rig.records)).toMatchObject({
      cause,
      evidence: expect.stringMatching(/[^.]\.$/),
    });
    expect(rig.view().advice).not.toContain('sent again');
  });

  test('a page’s script and style are not its words', async () => {
    const rig = await onNetwork();
    rig.far.instead = () => ok('<style>p { top: 0 }</style><SCRIPT>if (a<b) error()</SCRIPT><p>File&nbsp;printed');
    expect((await rig.send(upload('upprnt1.cgi', 'test.prd', PRODUCT))).replies).toMatchObject([
      { tone: 'good', summary: 'The controller replies “File printed”' },
    ]);
  });

  test('a reply in chunks is read, and one that repeats the data is no failure', async () => {
    const rig = await onNetwork();
    rig.far.instead = () =>
      'HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n7\r\nSet DO \r\n9;x=1\r\nNOT STACK\r\n0\r\n\r\n';
    expect((await rig.send('serial.cgi?fst=1&lst=1&d1=DO%20NOT%20STACK\r\n')).replies).toMatchObject([
      { tone: 'plain', summary: expect.stringContaining('“Set DO NOT STACK”') },
    ]);
  });

  test('no reply names its cause, in a saved capture too, and is not compared with a serial port', async () => {
    const rig = await onNetwork({ polling: true });
    await rig.clock.advance(1000);
    rig.emulator.setFault('silence', true);
    await rig.clock.advance(5000);
    expect([rig.conversation.contact, rig.view().advice]).toEqual(['silent', expect.stringMatching(/^It was silent/)]);
    expect(summaryOf(device, summariser, rig.records).findings[0].advice).toContain('network cable');
    const source = readJsonLines(
      'a',
      headerLine({ device: 'diagraph', started: '' }) + rig.records.map(recordLine).join(''),
    ).value;
    const read = [];
    for await (const batch of source.batches()) read.push(...batch);
    expect(conversationOf(device, {}, read).rows().at(-1).summary).toBe('No reply. It was silent.');
    let result;
    for await (result of compare(source, device, {}, undefined));
    expect(result).toMatchObject({ differed: 0, remarks: ['What was sent by network is not compared.'] });
  });

  test('any damage to a reply is shown, and a cut one is never good', async () => {
    const rig = await onNetwork({ settings: { atTemp: 'set' } });
    const whole = ok(rig.emulator.statusPage());
    await fc.assert(
      fc.asyncProperty(
        fc.nat(whole.length - 1),
        fc.oneof(fc.constant(''), fc.string({ unit: 'binary-ascii' })),
        async (at, more) => {
          rig.far.instead = () => whole.slice(0, at) + more;
          for (let ask = 0; ask < 2; ask++) await rig.send('status.cgi\r\n');
          if (at + more.length < whole.length) expect(rig.view().tone).not.toBe('good');
          expect(rig.conversation.rows().at(-1).summary).not.toBe('');
        },
      ),
    );
  });
});

describe('the password', () => {
  test('is asked for once, a wrong one is told, and the right one lets polls go on', async () => {
    const rig = await locked();
    rig.session.polling = true;
    await rig.clock.advance(3000);
    expect([rig.view().sentence, rig.far.heard.filter(isStatus).length]).toEqual([
      'The controller asks for a password',
      1,
    ]);
    rig.link.password = 'wrong';
    expect((await rig.send(PRINT)).replies).toMatchObject([
      { tone: 'error', summary: 'The password was not accepted' },
    ]);
    rig.link.password = 'hive-42';
    await rig.send('status.cgi\r\n');
    await rig.clock.advance(7000);
    // The refused request is not held against the controller's messages.
    expect(rig.view().sentence).toBe('Task 1: “var.prd”, temperature not checked · Task 2: “test.prd”');
    const { jobs, names } = summaryOf(device, summariser, rig.records);
    expect([jobs.at(-1).outcome, names]).toEqual(['failed', ['A password was not accepted']]);
  });

  test('that was asked for is the likely cause only until it is given', async () => {
    const rig = await locked();
    const cause = () => summaryOf(device, summariser, rig.records).cause;
    await rig.send('status.cgi\r\n');
    expect(cause()).toBe('The controller needs its password');
    rig.link.password = 'hive-42';
    await rig.send('status.cgi\r\n');
    expect(cause()).toBe('No problems found');
  });

  test('that is part of a message’s name does not spoil the check of that message', async () => {
    const rig = await onNetwork({ polling: true });
    rig.link.password = '44701';
    await rig.send(upload('upprnt1.cgi', '44701.prd', '<product />'));
    await rig.send('serial.cgi?idx=1&nme=44701.prd\r\n');
    await rig.clock.advance(7000);
    expect(summaryOf(device, summariser, rig.records).jobs.map(({ outcome }) => outcome)).toEqual([
      'confirmed',
      'confirmed',
    ]);
  });

  test('is in no record, wherever it was', async () => {
    const rig = await locked();
    rig.link.password = 'hive-42';
    const token = btoa('user:hive-42');
    await rig.send(
      upload('upload.cgi', 'setup.cfg', Buffer.from("<cfg passwd='next-7'>", 'utf16le').toString('latin1')),
    );
    await rig.send(`GET /status.html HTTP/1.1\r\nAuthorization: Basic ${btoa('user:typed')}\r\n\r\n`);
    const backup = await rig.run((task) => fetchBackup(task, rig.link));
    for (const echo of [
      ok,
      (text) => text,
      (text) => ok('', `X-Echo: ${text}\r\n`),
      (text) => ok(`<!-- ifc0 -->${text}`),
    ]) {
      rig.far.instead = () => echo(`${token} hive-42`);
      await rig.send('status.cgi\r\n');
      rig.far.instead = () => echo("passwd='next-7'");
      await rig.send('status.cgi\r\n');
    }
    const recorded = rig.recorded().replaceAll('\0', '');
    for (const secret of ['hive-42', 'next-7', token, btoa('user:typed'), '\x1f\x8b'])
      expect(recorded).not.toContain(secret);
    expect(recorded).toContain('filename="setup.cfg"');
    expect(recorded).toContain(`Inkwire-Left-Out: ${backup.value.length} bytes`);
  });
});

describe('tasks', () => {
  const control = (rig, action) => rig.run((task) => controlPrinting(task, 1, action));

  test('Pause, Start, Reset count and Cancel act on one task, and claim what the status shows', async () => {
    const rig = await onNetwork();
    rig.emulator.conveyor.feed();
    const tones = [];
    for (const action of ['Start', 'Pause', 'Start', 'ResetCount', 'ResetCount', 'Cancel', 'Start'])
      tones.push((await control(rig, action)).tone);
    expect(tones).toEqual(['plain', 'good', 'good', 'good', 'warning', 'good', 'warning']);
    expect(rig.emulator.controller.tasks).toMatchObject([
      { message: '', count: 0 },
      { message: 'test.prd', count: 1 },
    ]);
    expect(rig.far.heard.filter((each) => !isStatus(each))).toHaveLength(7);
  });

  test('a task that gets no reply says why', async () => {
    const rig = await onNetwork();
    rig.far.instead = () => ({ bytes: new Uint8Array(), problem: 'The connection was refused.' });
    expect((await control(rig, 'Pause')).text).toContain('No reply came. The connection was refused.');
    expect((await rig.run((task) => fetchBackup(task, rig.link))).message).toContain('The connection was refused.');
  });

  test('a message that has loaded and is cancelled at once is not said to be missing', async () => {
    const rig = await onNetwork({ polling: true });
    await rig.send(PRINT);
    await rig.clock.advance(1000);
    await control(rig, 'Cancel');
    await rig.clock.advance(6000);
    expect(rig.view().sentence).toMatch(/^Task 1: no message, so boxes pass unmarked/);
  });

  test('a restore is confirmed only by a new backup, and stops at a refusal', async () => {
    const rig = await onNetwork();
    const files = [file('jar.prd', PRODUCT), file('logo.bmp', 'BM\0\xff\r\nbound--\r\n')];
    const restore = () => rig.run((task) => restoreFiles(task, rig.link, files, 'manual'));
    rig.far.instead = (request) => (request.includes('logo.bmp') ? ok('File uploaded') : undefined);
    expect(await restore()).toMatchObject({
      tone: 'warning',
      text: expect.stringContaining('does not have your logo.bmp.'),
    });
    rig.far.instead = (request) => (request.includes('backup') ? ok('<html>Hello</html>') : undefined);
    expect(await restore()).toMatchObject({ tone: 'warning', text: expect.stringContaining('It is a web page') });
    rig.far.instead = () => undefined;
    expect((await restore()).tone).toBe('good');
    rig.far.heard = [];
    rig.far.instead = () => 'HTTP/1.0 401 No\r\n\r\n';
    expect([(await restore()).tone, rig.far.heard.length]).toEqual(['error', 1]);
    expect(restoreProblem([...files, files[0]])).toContain('Two files are called “jar.prd”');
  });

  test.each([
    ['ink-out', (rig) => rig.emulator.setFault('ink-out', true)],
    ['silence', (rig) => rig.emulator.setFault('silence', true)],
    ['password', (rig) => (rig.far.instead = () => 'HTTP/1.0 401 No\r\n\r\n')],
    ['no-status', (rig) => (rig.far.instead = () => ok('<html>Router</html>'))],
    [
      'network-losses',
      (rig) => (rig.far.instead = () => (rig.far.heard.length % 2 ? undefined : 'HTTP/1.0 200 OK\r\nCon')),
    ],
  ])('the troubleshooter finds %s with status requests alone, and the self-check fails', async (id, spoil) => {
    const rig = await onNetwork();
    const selfCheck = async () => {
      const run = new ScriptRun(
        readScript(scripts.shipped['Self-check'], { ...device, ...scripts }).steps,
        rig.session,
      );
      await rig.clock.until(run.run());
      return run.state;
    };
    expect(await selfCheck()).toBe('passed');
    spoil(rig);
    const report = await rig.clock.until(new Examination(rig.session, troubleshooter[0]).run());
    expect([report.verdict.id, report.line]).toEqual([id, 'by network']);
    expect(JSON.stringify(report.verdict)).not.toMatch(/baud|COM port/);
    expect([await selfCheck(), rig.far.heard.every(isStatus)]).toEqual(['failed', true]);
  });
});

test('the emulator’s notifications are rows in words, and a start is in the summary', async () => {
  const { unit, session, conversation, records } = await onNetwork();
  unit.notified.listen((text) =>
    session.capture.append({ event: 'network', kind: 'datagram', peer: '127.0.0.1', text }),
  );
  unit.start();
  expect(conversation.rows().at(-1).summary).toBe(
    'Notification from 127.0.0.1: Photocell trip, task 2, “test.prd”, count 1, 120 ft/min',
  );
  expect(summaryOf(device, summariser, records).names).toEqual(['A controller reported that it had started']);
});

test('opens a stored capture of network traffic', async () => {
  const records = [];
  const source = readJsonLines('a', readFileSync('test/fixtures/capture-network-v1.jsonl', 'utf8')).value;
  for await (const batch of source.batches()) records.push(...batch);
  expect(
    conversationOf(device, {}, records)
      .rows()
      .map(({ summary }) => summary),
  ).toEqual([
    'To 127.0.0.1: Get print buffer 1 (GET /printbuf1)',
    '127.0.0.1: Sent.',
    'Connected to 127.0.0.1 by network',
    'Get the backup (not from the manual)',
    'A reply of 900 bytes',
    'Status request',
    'No reply. The connection broke (ECONNRESET).',
    'Notification from 127.0.0.1: Ink system status, task 1, “a.prd”, count 5, 9 ft/min',
  ]);
});
