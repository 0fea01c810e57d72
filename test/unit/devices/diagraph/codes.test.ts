import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { readLocal } from '../../../../src/core/storage/local-format';
import { PREFERENCES } from '../../../../src/core/storage/preferences';
import { calendarAt } from '../../../../src/devices/diagraph/protocol/codes/calendar';
import { patternsIn, patternText } from '../../../../src/devices/diagraph/protocol/codes/patterns';
import { dateText, timeText } from '../../../../src/devices/diagraph/protocol/codes/formats';
import { countText } from '../../../../src/devices/diagraph/protocol/codes/count';
import { formulaText } from '../../../../src/devices/diagraph/protocol/codes/formula';
import { NO_SITE, readSite } from '../../../../src/devices/diagraph/protocol/codes/site';

const at = (time) => Date.parse(`${time}Z`);
const formula = (text, time, more = {}) =>
  formulaText(text, { clockMs: at(time), site: NO_SITE, products: 0, userText: '', ...more });
const sure = (text) => ({ text, doubts: [] });

test('the manual’s examples', () => {
  expect(formula('%o/%d/%c', '2008-10-31T08:00')).toEqual(sure('10/31/2008'));
  expect(formula('%30o/%30d', '2009-06-05T08:00')).toEqual(sure('07/05'));
  expect(formula('%0001S', '2009-06-05T08:00', { products: 41 })).toEqual(sure('0042'));
  expect(formula('%8X', '2009-06-05T08:00', { userText: 'ABCDEFGHIJ' })).toEqual(sure('ABCDEFGH'));
  expect(timeText(4, '', at('2002-12-04T23:42'), NO_SITE)).toEqual(sure('11:42PM'));
  expect(dateText(5, 0, '', at('2002-12-04T23:42'), NO_SITE)).toEqual(sure('12/04/02'));
  expect([6, 0].map((format) => dateText(format, 60, '', at('2010-05-26T10:00'), NO_SITE).text)).toEqual(['JUL', '25']);
});

test('the codes that the manual defines', () => {
  expect(formula('%% %b %j %J %k %m %n %N %p %P %s %y %Y', '2024-12-31T13:07:09')).toEqual(
    sure('% DEC 366 OB 241231 07 L M PM 2 09 4 24'),
  );
  expect(formula('%j %J %n %N %p %P', '2023-01-01T00:00')).toEqual(sure('001 AA A A AM 1'));
  expect(formula('%h %w', '2023-01-08T21:00').text).toBe('21 02');
});

test.each(['%C', '%g', '%G', '%q', '%r', '%v', '%V', '%Z', '%', '%f', '%H', '%S', '%X'])(
  '%s is marked, not invented',
  (code) => {
    const { text, doubts } = formula(code, '2024-03-03T10:00');
    expect(text).toContain('?');
    expect(doubts).toHaveLength(1);
  },
);

test('an undefined format shows the field’s own text, and says so', () =>
  expect(dateText(9, 0, 'SAMPLE', 0, NO_SITE)).toEqual({
    text: 'SAMPLE',
    doubts: [expect.stringMatching(/format 9/)],
  }));

test('shifts, alphacodes and rollover', () => {
  const site = readSite(
    `<cfg><shift num="1" hh="14" mm="0" code="LATE"/><shift num="0" hh="2" mm="4" code="ABCD" /><rollover hh='2' mm='4'/></cfg>`,
    `<alphacodes><hour h02='C'/><minute m03='AD' m04='AE'/><day d1='SUN' d2='MON'/><date d01='AA' d31='BG'/><week w14='AQ'/><month m03='MAR' m04='APR'/></alphacodes>`,
  );
  expect(formula('%f %H%M %A %D %B %d', '2024-04-01T02:04', { site }).text).toBe('ABCD CAE MON AA APR 01');
  const before = formula('%f %H%M %u %D %B %W %d', '2024-04-01T02:03', { site });
  expect(before.text).toBe('LATE CAD SUN BG MAR AQ 31');
  expect(before.doubts.join()).toMatch(/rollover/);
  expect(formula('%d', '2024-04-01T23:00', { site: { ...site, rolloverMinutes: 22 * 60 } }).text).toBe('02');
});

test.each([
  [{}, [0, 1, 998, 999], ['001', '002', '999', '001']],
  [{ cnt: 10, start: 10, stop: 1, inc: 4, zeros: false }, [0, 1, 2, 3], ['10', ' 6', ' 2', '10']],
  [{ pallet: true, psize: 50, picnt: 49 }, [1, 2, 51, 52], ['001', '002', '002', '003']],
  [{ inc: 0 }, [5], ['001']],
])('count %j', (change, products, texts) => {
  const count = { cnt: 1, start: 1, stop: 999, inc: 1, zeros: true, pallet: false, psize: 50, picnt: 1, ...change };
  expect(products.map((each) => countText(count, each).text)).toEqual(texts);
});

test('a count that the manual does not define is marked', () => {
  expect(formula('%01S', '2009-06-05T08:00', { products: 98 })).toEqual(sure('99'));
  expect(formula('%01S', '2009-06-05T08:00', { products: 99 })).toEqual({
    text: '00',
    doubts: [expect.stringContaining('run out of digits')],
  });
  const down = { cnt: 9, start: 9, stop: 1, inc: 1, zeros: true, pallet: false, psize: 0, picnt: 1 };
  expect(countText(down, 2)).toEqual({ text: '7', doubts: [expect.stringContaining('counts down')] });
});

test.each([
  ['date', 'DD.MM.YYYY', '05.02.2024'],
  ['date', 'd/m/yy', '5/2/24'],
  ['date', 'DDD DDMMMY "W"WW', 'MON 05FEB4 W06'],
  ['date', 'JJJ RRR', '036 330'],
  ['time', 'HH:MM:SS QQ', '00:47:09 03'],
  ['time', 'h.mm am/pm', '12.47 AM'],
])('the %s pattern %s', (kind, pattern, text) =>
  expect(patternText(kind, pattern, calendarAt(at('2024-02-05T00:47:09'), NO_SITE))).toEqual({ ok: true, value: text }),
);

test('any pattern prints, or is refused with its reason', () => {
  const calendar = calendarAt(0, NO_SITE);
  expect(patternText('date', 'DD.MM.YYY', calendar).message).toContain('“YYY”');
  expect(patternText('time', 'HH "h', calendar).message).toContain('closing');
  fc.assert(
    fc.property(fc.string({ unit: fc.constantFrom(...'DMY"/ xé_') }), (pattern) => {
      const printed = patternText('date', pattern, calendar);
      expect(printed.ok ? printed.value : printed.message).toEqual(expect.not.stringContaining('undefined'));
    }),
  );
});

test('stored patterns of version 1 are used, and marked as the user’s own reading', () => {
  const { values } = readLocal(PREFERENCES, readFileSync('test/fixtures/diagraph-patterns-v1.json', 'utf8')).value;
  const site = { ...NO_SITE, patterns: { ...patternsIn(values), 'pattern1.date.5': 'YYYY' } };
  const own = (text) => ({ text, doubts: [expect.stringContaining('your own reading')] });
  const time = '2024-02-05T15:04';
  expect(dateText(3, 30, 'SAMPLE', at(time), site)).toEqual(own('06.03.2024'));
  expect(timeText(1, 'SAMPLE', at(time), site)).toEqual(own('15:04'));
  expect(formula('%1g', time, { site })).toEqual(own('L4037'));
  expect(dateText(5, 0, '', at(time), site)).toEqual(sure('02/05/24'));
});
