import { execFile, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import fc from 'fast-check';
import { unzipSync } from 'fflate';
import { describe, expect, onTestFinished, test } from 'vitest';
import type { Parsed } from '../../../../../src/core/bytes/parsed';
import { parseAddress } from '../../../../../src/devices/diagraph/protocol/network/address';
import { basicCredentials, BODY_FILE, curlCommand } from '../../../../../src/devices/diagraph/protocol/network/curl';
import { getRequest, uploadRequest } from '../../../../../src/devices/diagraph/protocol/network/http-request';
import { messageFolder, zipFolder } from '../../../../../src/devices/diagraph/protocol/network/message-folder';
import { mockController } from '../../../../support/mock-controller';

function value<T>(parsed: Parsed<T>) {
  if (!parsed.ok) throw new Error(parsed.message);
  return parsed.value;
}
const refusal = (parsed: Parsed<unknown>) => (parsed.ok ? '' : parsed.message);
const text = (bytes: Uint8Array = new Uint8Array()) => Buffer.from(bytes).toString('latin1');
const file = (name: string, content = 'x') => ({ name, bytes: Buffer.from(content, 'latin1') });
const PRODUCT =
  "<product len='1200' charwidth='5' name='test'>\r\n<text cspc='1' txt='DIAGRAPH IJ3000' fnt='9b.fnt' />\r\n</product>\r\n";

describe('addresses', () => {
  test.each([
    [' 127.0.0.1 ', 'http://127.0.0.1'],
    ['HTTP://127.0.0.1:8080/', 'http://127.0.0.1:8080'],
    ['127.000.000.010:80', 'http://127.0.0.10'],
    ['Localhost', 'http://localhost'],
  ])('reads %s', (typed, origin) => expect(value(parseAddress(typed))).toBe(origin));

  test.each([
    ['', 'Type the'],
    ['127.0.1', 'four numbers'],
    ['127.0.0.256', 'Number 4 is 256'],
    ['127,0.0.1', 'position 4'],
    ['0x7f.1', 'neither'],
    ['https://127.0.0.1', 'only http'],
    ['user:x@127.0.0.1', 'password'],
    ['127.0.0.1/sys.cgi', 'position 10'],
    ['127.0.0.1:70000', 'port'],
  ])('refuses “%s”', (typed, why) => expect(refusal(parseAddress(typed))).toContain(why));

  test('a browser reads an accepted address as it is shown', () => {
    fc.assert(
      fc.property(fc.oneof(fc.ipV4Extended(), fc.domain(), fc.string()), (typed) => {
        const read = parseAddress(typed);
        if (read.ok) expect(new URL(read.value).origin).toBe(read.value);
        else expect(read.message).not.toBe('');
      }),
    );
  });
});

describe('uploads', () => {
  test('the manual’s example, byte for byte', () => {
    const { path, body } = value(uploadRequest('upprnt1.cgi', 'manual', file('test.prd', PRODUCT)));
    expect([path, body?.type, body?.bytes.length]).toEqual([
      '/upprnt1.cgi',
      'multipart/form-data; boundary=bound',
      241,
    ]);
    expect(text(body?.bytes)).toBe(
      'bound\r\nContent-Disposition: form-data; name="fname"; filename="test.prd"\r\n' +
        `Content-Type: application/octet-stream\r\n\r\n${PRODUCT}\r\nbound--\r\n`,
    );
  });

  test('another parser reads any content back from the standard form', async () => {
    const pieces = fc.array(fc.constantFrom('\r\n', '--', 'bound', 'bound1x', '\xe9', '\0'), { size: 'medium' });
    await fc.assert(
      fc.asyncProperty(pieces, async (parts) => {
        const { body } = value(uploadRequest('upload.cgi', 'standard', file('a b.prd', parts.join(''))));
        const form = await new Response(body?.bytes, { headers: { 'Content-Type': body?.type ?? '' } }).formData();
        const read = form.get('fname') as File;
        expect([read.name, text(new Uint8Array(await read.arrayBuffer()))]).toEqual(['a b.prd', parts.join('')]);
      }),
    );
  });

  test.each(['a"b', 'a\r\nb', '../a', 'aé'])('refuses the name %j', (name) =>
    expect(refusal(uploadRequest('upload.cgi', 'manual', file(name)))).toMatch(/at (line 1, )?position \d/),
  );
});

describe('curl', () => {
  const request = getRequest("serial.cgi?d1=SELL%20BY&d2=$HOME `x`'!");
  test('the manual’s password', () => expect(basicCredentials('Diagraph')).toBe('dXNlcjpEaWFncmFwaA=='));

  test('quotes for each shell, and leaves curl to ask for the password', () => {
    const plain = getRequest('serial.cgi?d1=A%20B&net=1');
    const start = '-q --include --max-time 30 --noproxy';
    expect(
      (['posix', 'powershell', 'cmd'] as const).map((shell) => curlCommand(shell, 'http://127.0.0.1', plain)),
    ).toEqual([
      `curl ${start} '*' --user user 'http://127.0.0.1/serial.cgi?d1=A%20B&net=1'`,
      `curl.exe ${start} '*' --user user 'http://127.0.0.1/serial.cgi?d1=A%20B&net=1'`,
      `curl.exe ${start} "*" --user user "http://127.0.0.1/serial.cgi?d1=A"^%"20B&net=1"`,
    ]);
  });

  test.skipIf(spawnSync('sh', ['-c', 'curl --version']).status !== 0)('reaches a mock as written', async () => {
    const mock = await mockController();
    const cwd = mkdtempSync(join(tmpdir(), 'inkwire-curl-'));
    onTestFinished(() => {
      mock.close();
      rmSync(cwd, { recursive: true });
    });
    const upload = value(uploadRequest('upprnt2.cgi', 'manual', file('test.prd', PRODUCT)));
    writeFileSync(join(cwd, BODY_FILE), upload.body?.bytes ?? '');
    for (const each of [request, upload]) {
      await promisify(execFile)('sh', ['-c', curlCommand('posix', mock.origin, each, 'Diagraph')], { cwd });
    }
    const authorization = 'Basic dXNlcjpEaWFncmFwaA==';
    expect(mock.requests).toMatchObject([
      { method: 'GET', url: '/serial.cgi?d1=SELL%20BY&d2=$HOME%20%60x%60%27!', headers: { authorization } },
      {
        method: 'POST',
        url: '/upprnt2.cgi',
        headers: { authorization, 'content-length': '241', 'content-type': 'multipart/form-data; boundary=bound' },
        body: text(upload.body?.bytes),
      },
    ]);
  });
});

describe('the message folder', () => {
  test('holds each message unchanged, and a list with the names escaped', () => {
    const files = unzipSync(zipFolder(value(messageFolder([file('test', PRODUCT), file("A&B #1's.prd", '\xe9')]))));
    expect(Object.keys(files)).toEqual(['test.prd', "A&B #1's.prd", 'index.html']);
    expect([text(files['test.prd']), text(files["A&B #1's.prd"])]).toEqual([PRODUCT, '\xe9']);
    const page = text(files['index.html']);
    expect(page).toContain('<a href="A%26B%20%231%27s.prd">A&#38;B #1&#39;s</a>');
    expect(page.replaceAll('\r', '')).toBe(
      readFileSync('test/fixtures/diagraph-message-list-v1.txt', 'latin1').replaceAll('\r', ''),
    );
  });

  test.each(['../up', '..\\up', '/top', 'C:x', '<b>', '.hidden', 'NUL', ''])('refuses the name “%s”', (name) =>
    expect(refusal(messageFolder([file(name)]))).toContain('Rename it'),
  );

  test('refuses names that are one file on Windows', () =>
    expect(refusal(messageFolder([file('a'), file('A.prd')]))).toContain('would be one file'));

  test('every link leads to its own file, inside the folder', () => {
    fc.assert(
      fc.property(fc.string(), (name) => {
        const folder = messageFolder([file(name)]);
        if (!folder.ok) return;
        const [message, page] = folder.value;
        const href = /href="([^"]*)"/.exec(text(page?.bytes))?.[1] ?? '';
        expect(decodeURIComponent(new URL(href, 'http://127.0.0.1/m/').pathname)).toBe(`/m/${message?.name}`);
      }),
    );
  });
});
