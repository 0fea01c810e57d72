import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { device as diagraph } from '../../../../src/devices/diagraph/device';
import { device } from '../../../../src/devices/ijl3/device';
import { Conversation } from '../../../../src/core/session/conversation';
import { readLocal, writeLocal } from '../../../../src/core/storage/local-format';
import { PREFERENCES } from '../../../../src/core/storage/preferences';
import { TerminalFeed } from '../../../../src/core/session/terminal-feed';
import { MAX_ROWS } from '../../../../src/core/session/traffic-log';
import { VisibleStream } from '../../../../src/core/session/visible-stream';
import { exchange, hex, latin1 } from '../../../support/wired';

function converse(records) {
  const conversation = new Conversation(device, () => ({}));
  for (const record of records) conversation.push(record);
  return conversation;
}

describe('traffic', () => {
  const parity = { event: 'line-error', error: 'parity' };

  test('marks a line error between the bytes around it', () => {
    const rows = converse(exchange('< 41', parity, '< 42')).rows();
    expect(rows.map(({ frame, summary }) => frame?.bytes[0] ?? summary)).toEqual([0x41, 'Parity error', 0x42]);
  });

  test('takes bytes as a sign of an open port, in a log that does not tell of its opening', () => {
    const conversation = new Conversation(
      device,
      () => ({}),
      () => undefined,
    );
    conversation.push({ t: 0, dir: 'tx', bytes: hex('02 53') });
    expect(conversation.contact).toBe('waiting');
    conversation.push({ t: 1, event: 'close' });
    expect(conversation.contact).toBe('closed');
  });

  test('counts 500 line errors in one row', () => {
    const conversation = converse(exchange(...Array(500).fill(parity)));
    expect(conversation.rows().map(({ count }) => count)).toEqual([500]);
    expect(conversation.lineErrors).toBe(500);
  });

  test('never folds a status request sent by hand', () => {
    const manual = { dir: 'tx', bytes: hex('02 53'), manual: true };
    expect(converse(exchange(manual, '< 68', manual, '< 68', manual, '< 68')).rows()).toHaveLength(6);
  });

  test('holds back the start of a poll’s reply with the poll, until its timeout', () => {
    const conversation = new Conversation(diagraph, () => ({}));
    conversation.push({ t: 0, dir: 'tx', bytes: latin1('status.cgi\r\n') });
    conversation.push({ t: 9, dir: 'rx', bytes: latin1('<html>') });
    expect(conversation.rows()).toEqual([]);
    conversation.push({ t: 2000, event: 'timeout' });
    expect(conversation.rows().map(({ frame }) => frame?.bytes.length)).toEqual([12, 6, undefined]);
  });

  test('lists a command before the XOFF that came in the middle of it', () => {
    const rows = converse(exchange('> 02 4C', '< 13', '< 11', '> 41 03 39 32')).rows();
    expect(rows.map(({ summary }) => summary)).toEqual(['Arm', 'XOFF: stop sending', 'XON: go on']);
  });

  test('keeps a bounded number of rows, and counts the rest', () => {
    const { traffic } = converse(Array.from({ length: 3 * MAX_ROWS }, (_, t) => ({ t, dir: 'rx', bytes: hex('11') })));
    expect(traffic.rows.length).toBeLessThanOrEqual(MAX_ROWS);
    expect(traffic.rows.length + traffic.dropped.rows).toBe(3 * MAX_ROWS);
  });
});

describe('terminal', () => {
  const show = (...chunks) => {
    const stream = new VisibleStream();
    return chunks.map((chunk) => stream.translate(chunk)).join('');
  };

  test.each([[['41 0D', '0A 42']], [['41 0D 42']], [['41 0A 42']], [['41 0A 0D 42']]])('%j is two lines', (chunks) =>
    expect(show(...chunks.map(hex))).toBe('A\r\nB'),
  );

  test('keeps a blank line', () => expect(show(hex('41 0D 0A 0D 0A 42'))).toBe('A\r\n\r\nB'));

  test('lets no escape through, however the bytes are split', () =>
    fc.assert(
      fc.property(fc.uint8Array({ maxLength: 200 }), fc.nat(200), (bytes, cut) => {
        const text = show(bytes);
        expect(show(bytes.subarray(0, cut), bytes.subarray(cut))).toBe(text);
        expect(
          text
            .replaceAll('\x1b[0;30;47m', '')
            .replaceAll('\x1b[0m', '')
            .replace(/[\b\t\r\n]/g, ''),
        ).toMatch(/^[ -~]*$/);
      }),
    ));

  test('a reader that falls behind is told how much it missed', () => {
    const feed = new TerminalFeed();
    for (let count = 0; count < 400_000; count++) feed.add(count % 251);
    const { bytes, skipped } = feed.since(10);
    expect(skipped + bytes.length).toBe(399_990);
    expect([bytes[0], bytes.at(-1)]).toEqual([(10 + skipped) % 251, 399_999 % 251]);
  });
});

describe('preferences', () => {
  const fixture = readFileSync('test/fixtures/preferences-v1.json', 'utf8');

  test('version 1 opens whole', () => {
    const { value } = readLocal(PREFERENCES, fixture);
    expect(value).toMatchObject({
      line: { baudRate: 19200 },
      polling: false,
      port: 'USB 0403:6001',
      values: { indent: '2,5' },
    });
    expect(JSON.parse(writeLocal(PREFERENCES, value))).toEqual(JSON.parse(fixture));
  });

  test.each([
    ['{', /not JSON/],
    [fixture.replace('"version":1', '"version":2'), /another version/],
    [fixture.replace('19200', '-1'), /line.baudRate/],
  ])('what cannot be read is named', (text, message) => expect(readLocal(PREFERENCES, text).message).toMatch(message));
});
