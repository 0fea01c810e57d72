import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ENCODING_NAMES, encodingById } from '../../../../src/core/bytes/encodings';
import { escapedText, parseEscapedText } from '../../../../src/core/bytes/escaped-text';
import { hex, toHex } from '../../../support/wired';

// The bytes are from Python's codecs.
test.each([
  ['utf8', 'Menü😀', '4D 65 6E C3 BC F0 9F 98 80'],
  ['latin1', 'é£', 'E9 A3'],
  ['windows-1252', '€“é', '80 93 E9'],
  ['iso-8859-15', '€œ', 'A4 BD'],
  ['cp437', '¢░', '9B B0'],
  ['cp850', 'ø®', '9B A9'],
  ['windows-1250', 'Łšą', 'A3 9A B9'],
  ['windows-1251', 'Привет', 'CF F0 E8 E2 E5 F2'],
  ['koi8-r', 'Привет', 'F0 D2 C9 D7 C5 D4'],
  ['cp866', 'Привет', '8F E0 A8 A2 A5 E2'],
  ['windows-1254', 'ğİ', 'F0 DD'],
  ['windows-874', 'ไทย', 'E4 B7 C2'],
  ['gbk', '中文丂', 'D6 D0 CE C4 81 40'],
  ['big5', '中文十，', 'A4 A4 A4 E5 A4 51 A1 41'],
  ['shift_jis', '表ｱ日本', '95 5C B1 93 FA 96 7B'],
  ['euc-jp', '日本ｱ', 'C6 FC CB DC 8E B1'],
  ['euc-kr', '한글', 'C7 D1 B1 DB'],
])('%s sends, shows and streams %s', (id, text, bytes) => {
  const encoding = encodingById(id);
  expect(toHex(parseEscapedText(text, encoding).value)).toBe(bytes);
  expect(encoding.show(hex(`${bytes} 0D`))).toBe(`${text}<CR>`);
  const decode = encoding.decoder();
  expect(Array.from(hex(bytes), (byte) => decode(Uint8Array.of(byte))).join('')).toBe(text);
});

test.each([
  ['ascii', '4D C3 BC C3 41 FF E2 82', 'Mü<C3H>A<FFH><E2H><82H>'],
  ['utf8', 'E2 80 AE EF BB BF C2 85', '<E2H><80H><AEH><EFH><BBH><BFH><C2H><85H>'],
  ['latin1', '90 E9', '<90H>é'],
  ['gbk', 'D6 0A D6 D0 D6', '<D6H><LF>中<D6H>'],
])('%s names what is broken or invisible in %s', (id, bytes, text) =>
  expect(encodingById(id).show(hex(bytes))).toBe(text),
);

test.each([
  ['ascii', 'aü', /“ü”.* position 2 is not ASCII\. Choose the Encoding/],
  ['latin1', '€', /“€”.* is not Latin-1/],
  ['gbk', '😀', /“😀”.* is not GBK/],
  ['no such', 'ü', /is not ASCII/],
])('%s refuses %s', (id, text, message) => expect(parseEscapedText(text, encodingById(id)).message).toMatch(message));

test.each(Object.keys(ENCODING_NAMES))('in %s, any bytes can be written as text and read back', (id) => {
  const encoding = encodingById(id);
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 6 }), (bytes) => {
      expect(parseEscapedText(escapedText(bytes, encoding), encoding).value).toEqual(bytes);
    }),
    { numRuns: 30 },
  );
});
