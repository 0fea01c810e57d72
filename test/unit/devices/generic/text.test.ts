import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { TerminalFeed } from '../../../../src/core/session/terminal-feed';
import { TimedLines } from '../../../../src/core/session/timed-lines';
import { VisibleStream } from '../../../../src/core/session/visible-stream';
import { resample } from '../../../../src/core/link/uart';
import { device } from '../../../../src/devices/generic/device';
import { keyBytes } from '../../../../src/devices/generic/protocol/keyboard';
import { newLineOf } from '../../../../src/devices/generic/protocol/line-ends';
import { encodingOf } from '../../../../src/devices/generic/protocol/settings';
import { VtStream } from '../../../../src/devices/generic/ui/vt-stream';
import { build, dissect, emulate, hex, latin1, packetOf, toHex } from '../../../support/wired';

const rx = (bytes) => ({ t: 0, dir: 'rx', bytes: typeof bytes === 'string' ? latin1(bytes) : bytes });
const tx = (text, t = 0) => ({ t, dir: 'tx', bytes: latin1(text), manual: true });

test('one encoding serves the rows, Build and the keys', () => {
  expect(dissect(device, [rx('Men\xc3\xbcpunkt')]).frames[0].summary).toBe('Menüpunkt');
  const gbk = { encoding: 'gbk', 'text-end': 'none' };
  expect(dissect(device, [rx('\xd6\xd0\xce'), rx('\xc4')], gbk).frames[0].summary).toBe('中文');
  const sent = [packetOf(device, 'text', { ...gbk, text: '中文' }), keyBytes('中文', gbk).value];
  expect(sent.map(toHex)).toEqual(['D6 D0 CE C4', 'D6 D0 CE C4']);
});

describe('line ends', () => {
  test('the rows are the terminal’s lines, by every convention and however the bytes arrive', () =>
    fc.assert(
      fc.property(
        fc.constantFrom('any', 'lf', 'cr', 'crlf', 'own'),
        fc.array(fc.stringMatching(/^[AB\r\n\xff]{1,4}$/), { maxLength: 8 }),
        (newLine, reads) => {
          const values = { 'new-line': newLine, 'own-end': 'FF FF' };
          const chunks = [...reads, 'B'];
          const stream = new VtStream({ encoding: encodingOf({}), newLine: newLineOf(values), showControls: false });
          const shown = chunks.map((chunk) => stream.translate(latin1(chunk))).join('');
          const letters = (text) => text.replace(/[^AB]/g, '');
          const rows = dissect(device, chunks.map(rx), values).frames.map(({ summary }) => letters(summary));
          expect(rows).toEqual(shown.split('\n').map(letters));
        },
      ),
    ));

  test('a line that ends in LF is given out once no CR has followed', async () => {
    const { ask, clock, conversation } = await emulate(device);
    const lines = [];
    conversation.frames.listen(({ dir, summary }) => dir === 'rx' && lines.push(summary));
    await ask(latin1('A\n\rB\n'));
    await clock.advance(300);
    expect(lines).toEqual(['A<LF><CR>', 'B<LF>']);
  });

  test('one’s own goes after a packet and for Enter, and a mistake in it is named', () => {
    const own = { 'text-end': 'own', enter: 'own', text: 'A' };
    expect([packetOf(device, 'text', own), keyBytes('A\r', own).value].map(toHex)).toEqual([
      '41 FF FF FF',
      '41 FF FF FF',
    ]);
    const wrong = { ...own, 'own-end': 'FG' };
    expect(build(device, 'text', wrong).problems['text-end']).toMatch(/^Own line end.*“G”/);
    expect(keyBytes('\r', wrong).message).toMatch(/^Own line end.*“G”/);
  });
});

test.each([
  ['cursor and function keys', [rx('one\n'), tx('\x1b[A'), tx('\x1bOP\x1b[1;'), tx('5CX')], {}, 'one\nX'],
  ['Escape, and later a letter', [tx('\x1b'), tx('OK', 900)], {}, 'OK'],
  ['Backspace at a prompt', [tx('a'), rx('> '), tx('b\b\b\x7f')], {}, 'a> b\b \b'],
  ['Enter that is half a line end', [tx('a\rb\r\n')], { 'new-line': 'crlf' }, 'a\r\nb\r\n'],
])('local echo overwrites nothing: %s', (_, records, values, shown) =>
  expect(dissect(device, records, { ...values, 'local-echo': 'on' }).terminal).toEqual([...latin1(shown)]),
);

describe('7 data bits with parity, read as 8N1', () => {
  const adviceFor = (bytes) => {
    const open = { t: 0, event: 'open', link: 'USB', emulated: false, settings: device.line };
    return device.describe(dissect(device, [open, rx(bytes)]).state).advice;
  };

  test.each([
    ['even', '7E1'],
    ['odd', '7O1'],
  ])('%s parity suggests %s', (parity, name) => {
    const sent = { ...device.line, dataBits: 7, parity };
    const bytes = latin1('1-0:1.8.1(00123.456*kWh)\r\n').map((byte) => resample(byte, sent, device.line)[0].byte);
    expect(adviceFor(bytes)).toContain(`Try 9600 ${name}`);
  });

  test.each([
    latin1('Hello, world\r\n'),
    Buffer.from('Menüpunkt für Größe'),
    hex('01 03 02 00 2A 39 9B'),
    hex('FF FF FF FF FF FF FF'),
  ])('other bytes suggest nothing (%#)', (bytes) => expect(adviceFor(Uint8Array.from(bytes))).toBeUndefined());
});

test('each line of the terminal gets the time of day of its first character', () => {
  const feed = new TerminalFeed();
  const at = (second) => new Date(2026, 0, 5, 14, 30, second).getTime();
  for (const [second, text] of ['A', 'B\r', '\n', 'C\nD'].entries()) feed.add(latin1(text), at(second));
  const text = new TimedLines(feed).translate(new VisibleStream(), feed.since(0).bytes, 0);
  expect(text.replaceAll('\x1b[2m', '').replaceAll('\x1b[22m', '')).toBe(
    '14:30:00.000 AB\r\n14:30:03.000 C\r\n14:30:03.000 D',
  );
});
