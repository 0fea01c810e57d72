import fc from 'fast-check';
import { expect, test } from 'vitest';
import { gs1Problems } from '../../../../src/devices/diagraph/protocol/codes/gs1';
import { plainContext } from '../../../../src/devices/diagraph/protocol/message/context';
import { renderMessage } from '../../../../src/devices/diagraph/protocol/message/render';

const warnings = (attributes) =>
  renderMessage(`<product len='9000' hspc='200'><barcode mil='20' ${attributes}/></product>`, plainContext(0))
    .problems.filter(({ severity }) => severity !== 'info')
    .map(({ message }) => message);
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));
const BAD = [/\(01\)00054000447019: The check digit should be 3/, /\(17\)261341: There is no month 13/];

test.each([
  ["type='9' str='(01)00054000447019(17)261341'", BAD],
  ["type='9' str='010005400044701917261341'", BAD],
  ["type='9' src='6' prompt='(01)00054000447019(17)261341(11)%k'", BAD],
  ...[8, 11, 12].map((type) => [`type='${type}' str='(01)00054000447019(17)261341'`, [...BAD, /Use GS1 Data Matrix/]]),
  ["type='11' str='010005400044701917261341'", BAD],
  ["type='12' str='https://example.test/01/00054000447019?17=261341'", BAD],
  ["type='8' opt='1' str='00106141411234'", [/\(00\).*needs 18 digits, and has 13/]],
  ["type='11' str=']d2010005400044701917261341'", [/The scanner adds that/, ...BAD]],
  ["type='8' str='00106141411234567890'", [/If this is GS1 data.*should be 7/]],
  ["type='9' src='6' prompt='%20X'", []],
  ["type='14' str='00054000447019'", [/should be 3/]],
  ["type='9' str='(01)00054000447013(17)260228(10)A-1(3103)001250'", []],
  ["type='9' src='6' prompt='(01)00054000447013(37)%4X'", []],
  ["type='9' src='2' str='XXXX'", []],
  ["type='11' str='Lot (17) of 261341'", []],
])('%s', (attributes, expected) => expect(warnings(attributes)).toEqual(matching(...expected)));

test.each([
  ['(17)270229', /Month 02 has no day 29/],
  ['(15)2612', /needs 6 digits, and has 4/],
  ['(00)106141411234567890', /should be 7/],
  ['(410)0614141000012(414)0614141000013', /\(414\).*should be 2/],
  ['(10)A B', /not allow a space/],
  ['(21)A#', /not allow “#”/],
  ['(10)123456789012345678901', /too long/],
  ['(10)', /too short/],
  ['(3103)12A456', /only digits/],
  ['(89)1', /no such identifier/],
  ['HONEY', /must start with a number in round brackets/],
  ['[01]00054000447013', /must start with a number in round brackets/],
  ['(01) 00054000447013', /not allow a space/],
  ['(17)26-12-31', /only digits/],
  ['10A1\x1d17261301', /no month 13/],
  ['(10)A(10)B', /must have the same value/],
])('%j', (data, pattern) => expect(gs1Problems(data, true)).toEqual(matching(pattern)));

test.each(['(17)280229', '(17)261200', '(10)A(B)', '3103001250' + '10A1'])('%s is valid', (data) =>
  expect(gs1Problems(data, true)).toEqual([]),
);

test('any data is judged, and leaves the next check right', () => {
  const piece = fc.oneof(
    fc.constantFrom('(01)', '(17)', '(8110)', '(253)', '(', ')', '\x1d', '01'),
    fc.string({ maxLength: 6 }),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 5 }), fc.nat(99), (pieces, year) => {
      for (const problem of gs1Problems(pieces.join(''), true)) expect(problem).toMatch(/^GS1 [^]+\.$/);
      expect(gs1Problems(`(11)${String(year).padStart(2, '0')}0131`, true)).toEqual([]);
    }),
  );
});
