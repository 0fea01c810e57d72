import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { CHECKSUMS } from '../../../../src/core/bytes/checksums';
import { encodingById } from '../../../../src/core/bytes/encodings';
import { memorySource } from '../../../../src/core/capture/source';
import { CapturedStreams } from '../../../../src/devices/generic/protocol/captured-streams';
import { device } from '../../../../src/devices/generic/device';
import { hexLines } from '../../../../src/devices/generic/protocol/hex-lines';
import { keyBytes } from '../../../../src/devices/generic/protocol/keyboard';
import { extended, UNUSED_LINE } from '../../../../src/devices/generic/protocol/line-state';
import { gapsOf } from '../../../../src/devices/generic/protocol/settings';
import { OpenedCapture } from '../../../../src/core/session/opened-capture';
import { VtStream } from '../../../../src/devices/generic/ui/vt-stream';
import { FakeClock } from '../../../support/fake-clock';
import { build, dissect, emulate, exchange, hex, latin1, packetOf, toHex } from '../../../support/wired';

const rows = (records, settings) => dissect(device, records, settings).frames.map(({ bytes }) => toHex(bytes));

describe('packets', () => {
  test.each([
    ['hex', { checksum: 'crc16-modbus' }, hex('01 03 00 00 00 0A C5 CD')],
    ['hex', { checksum: 'crc16-modbus', 'checksum-form': 'high' }, hex('01 03 00 00 00 0A CD C5')],
    [
      'text',
      { text: '123456789', checksum: 'crc32', 'checksum-form': 'hex', 'text-end': 'cr' },
      latin1('123456789CBF43926\r'),
    ],
    ['text', { text: ':010300000001', checksum: 'lrc-ascii', 'checksum-form': 'hex' }, latin1(':010300000001FB\r\n')],
    [
      'text',
      {
        text: '$GPGLL,4916.45,N,12311.12,W,225444,A*',
        checksum: 'xor',
        'checksum-form': 'hex',
        'checksum-skip-first': '1',
        'checksum-skip-last': '1',
      },
      latin1('$GPGLL,4916.45,N,12311.12,W,225444,A*31\r\n'),
    ],
  ])('%s %j', (id, values, bytes) => expect(packetOf(device, id, values)).toEqual(bytes));

  test('a span that covers nothing is refused', () =>
    expect(build(device, 'text', { checksum: 'xor', 'checksum-skip-first': '5' }).problems.checksum).toMatch(
      /No bytes for the checksum/,
    ));

  test('what is added is verified, and a changed bit is caught', () =>
    fc.assert(
      fc.property(
        fc.constantFrom(...CHECKSUMS.map(({ id }) => id).filter((id) => id !== 'lrc-ascii')),
        fc.constantFrom('usual', 'high', 'low', 'hex'),
        fc.uint8Array({ minLength: 2 }),
        (checksum, form, data) => {
          const values = {
            hex: toHex(data),
            checksum,
            'checksum-form': form,
            'checksum-skip-first': '1',
            split: 'pause',
            'text-end': 'none',
          };
          const sent = packetOf(device, 'hex', values);
          const ok = (bytes) => dissect(device, [{ t: 0, dir: 'rx', bytes }], values).frames[0].checksum.ok;
          expect([ok(sent), ok(sent.with(1, sent[1] ^ 4))]).toEqual([true, false]);
        },
      ),
    ));

  test('a wrong checksum is given the right one, and counted at once', () => {
    const { frames, state } = dissect(device, exchange('< 01 03 00 00 00 0A CD C5'), {
      split: 'pause',
      verify: 'crc16-modbus',
    });
    expect(frames[0]).toMatchObject({ tone: 'error', checksum: { verdict: 'Checksum CD C5 should be C5 CD' } });
    expect(frames[0].detail).toMatch(/other byte order/);
    expect(state.wrongChecksums).toBe(1);
  });
});

describe('rows', () => {
  test.each([
    [{}, ['< 41 0D', '< 0A 42 0D 43 0A 44'], ['41 0D 0A', '42 0D', '43 0A', '44']],
    [
      { split: 'delimiter', delimiter: '10 03', 'delimiter-extra': '1' },
      ['< 41 10 10', '< 03 10 03'],
      ['41 10 10 03 10', '03'],
    ],
    [{ split: 'length', 'row-length': '2' }, ['< 01', '< 02 03 04 05'], ['01 02', '03 04', '05']],
    [{ split: 'pause', 'row-pause': '15' }, ['< 01', '< 0A', { event: 'timeout' }, '< 03'], ['01 0A', '03']],
    [{}, ['< 41', { event: 'line-error', error: 'parity' }, '< 42', { event: 'lost' }, '< 43'], ['41', '42', '43']],
    [{}, ['< 41', { event: 'skipped', size: 9 }, '< 42'], ['41', '42']],
    [{}, ['< 41', { event: 'signals', levels: {} }, '< 42'], ['41 42']],
  ])('%j cuts %j', (settings, lines, expected) => expect(rows(exchange(...lines), settings)).toEqual(expected));

  test('every rule keeps every byte, however they arrive', () =>
    fc.assert(
      fc.property(
        fc.constantFrom('line', 'delimiter', 'length', 'pause'),
        fc.constantFrom(0, 4090),
        fc.array(fc.uint8Array({ min: 10, max: 13 }), { maxLength: 8 }),
        (split, padding, chunks) => {
          const settings = { split, delimiter: '0B 0B 0C', 'delimiter-extra': '1', 'row-length': '3' };
          const pieces = [new Uint8Array(padding), ...chunks];
          const cut = (all) =>
            rows(
              all.map((bytes) => ({ t: 0, dir: 'rx', bytes })),
              settings,
            );
          const whole = Uint8Array.from(Buffer.concat(pieces));
          expect(cut(pieces)).toEqual(cut([whole]));
          expect(cut(pieces).join(' ')).toBe(toHex(whole));
        },
      ),
    ));

  test('the hex view has the latest bytes, and an earlier state stays as it was', () => {
    const first = extended(UNUSED_LINE.rx, latin1('AB'));
    let stream = first;
    for (let count = 0; count < 30; count++) stream = extended(stream, new Uint8Array(1000).fill(count));
    expect([stream.count, stream.tail.length, stream.tail[0], stream.tail.at(-1)]).toEqual([30_002, 4096, 25, 29]);
    expect(hexLines(first.tail, 3, 4)).toBe('00000000           41     A\n00000004  42           B   ');
  });
});

describe('an opened capture', () => {
  const replayed = (streams, id, echo) => streams.terminal(id, echo, () => NaN).since(0).bytes;

  async function opened(records) {
    const clock = new FakeClock();
    const source = memorySource('test', { device: 'generic', started: '' }, records);
    const capture = new OpenedCapture(device, source, () => ({}));
    await clock.until(capture.load(clock));
    return { rows: capture.rows, streams: new CapturedStreams(capture.rows) };
  }

  test('gives the terminal and the hex view its bytes up to a row, even one in the middle of a read', async () => {
    const { rows, streams } = await opened(exchange('> 3F 08 0A', '< 41 0A 42 0A', { event: 'timeout' }, '< 43'));
    expect(streams.reach(rows.length - 1)).toBe(true);
    expect([0, 1, 2, 3, 4].map((id) => toHex(replayed(streams, id)))).toEqual([
      '',
      '41 0A',
      '41 0A 42 0A',
      '41 0A 42 0A',
      '41 0A 42 0A 43',
    ]);
    expect(toHex(replayed(streams, 1, 'any'))).toBe('3F 08 20 08 0A 41 0A');
    expect(streams.stream(4, 'tx')).toEqual({ count: 3, tail: hex('3F 08 0A') });
    expect(rows.momentAt(1).state.rx.count).toBe(4);
  });

  test('lists each byte of a long read once, is counted a part at a time, and gives its latest bytes', async () => {
    const bytes = latin1(Array.from({ length: 40_000 }, (_, line) => `${line}\n`).join(''));
    const { streams } = await opened([{ t: 0, dir: 'rx', bytes }]);
    expect([streams.reach(39_999), streams.reach(39_999)]).toEqual([false, true]);
    expect(streams.stream(39_999, 'rx')).toEqual({ count: bytes.length, tail: bytes.subarray(-4096) });
    expect(replayed(streams, 39_999)).toEqual(bytes.subarray(-32_768));
  });
});

describe('sending', () => {
  test.each([
    ['\x7f', {}, '08'],
    ['\x7f', { backspace: 'del' }, '7F'],
    ['A\r', { enter: 'crlf' }, '41 0D 0A'],
    ['é', { encoding: 'latin1' }, 'E9'],
    ['%€', { encoding: 'utf8' }, '25 E2 82 AC'],
  ])('keys %j with %j', (keys, values, bytes) => expect(toHex(keyBytes(keys, values).value)).toBe(bytes));

  test('UTF-8 is not sent unless chosen', () =>
    expect(keyBytes('a\rbé', {}).message).toMatch(/“é”.*line 2, position 2/));

  test('CR LF gets one line delay, and the plug returns it all', async () => {
    const { clock, session, records, received } = await emulate(device);
    await clock.until(session.send(latin1('AB\r\nCD\r\n'), { gaps: gapsOf({ 'line-delay': '100' }).value }));
    clock.tick(50);
    const sent = records.filter(({ dir }) => dir === 'tx');
    expect(sent.map(({ bytes }) => toHex(bytes))).toEqual(['41 42 0D 0A', '43 44 0D 0A']);
    expect(sent[1].t - sent[0].t).toBeCloseTo(104.2, 0);
    expect(toHex(received())).toBe('41 42 0D 0A 43 44 0D 0A');
  });
});

describe('the terminal', () => {
  function show(chunks, options = {}) {
    const stream = new VtStream({ encoding: encodingById('utf8'), newLine: 'any', showControls: false, ...options });
    const text = chunks.map((chunk) => stream.translate(latin1(chunk))).join('') + stream.settle();
    return text.replaceAll('\x1b[0;30;47m', '').replaceAll('\x1b[0m', '');
  }

  test.each([
    [['A\r', '\nB\rC\nD'], {}, 'A\r\nB\r\nC\r\nD'],
    [['A\rB\nC'], { newLine: 'lf' }, 'A\rB\r\nC'],
    [['A\rB\nC'], { newLine: 'crlf' }, 'A\rB\nC'],
    [['A\x1b', 'PB'], {}, 'A<ESC>PB'],
    [['\x1b]0;ti', 'tle\x07\x1b[1mA'], {}, '\x1b]0;title\x07\x1b[1mA'],
    [['\xc3', '\xa9'], {}, 'é'],
    [['\xe9\x90B'], { encoding: encodingById('latin1') }, 'é<90H>B'],
    [['\x1b[1mA\r', '\nB\nC'], { showControls: true }, '<ESC>[1mA<CR><LF>\r\nB<LF>\r\nC'],
  ])('%j with %j', (chunks, options, text) => expect(show(chunks, options)).toBe(text));

  test('shows the same however the bytes are split', () =>
    fc.assert(
      fc.property(
        fc.array(fc.constantFrom(...'\r\n\x1b\x07P]\\A\xc3\xa9'), { maxLength: 30, size: 'max' }),
        fc.record({
          encoding: fc.constantFrom('utf8', 'latin1').map(encodingById),
          showControls: fc.boolean(),
          newLine: fc.constantFrom('any', 'lf', 'cr', 'crlf', hex('C3 C3')),
        }),
        (bytes, options) => void expect(show([...bytes, '.'], options)).toBe(show([`${bytes.join('')}.`], options)),
      ),
    ));
});
