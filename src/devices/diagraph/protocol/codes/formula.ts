import {
  calendarAt,
  doubtful,
  MONTHS,
  MAX_OFFSET_DAYS,
  pad,
  sure,
  WEEK_DOUBT,
  type Calendar,
  type Coded,
} from './calendar';
import { ownReading, type OpenFormat } from './patterns';
import type { AlphaTable, Site } from './site';

export interface FormulaContext {
  readonly clockMs: number;
  readonly site: Site;
  /** How many products have passed. */
  readonly products: number;
  /** What the operator typed for %X. */
  readonly userText: string;
}

interface Code {
  readonly meaning: string;
  readonly print: (calendar: Calendar, site: Site) => Coded | string;
  /** It is of the time of day, so no rollover moves it. */
  readonly ofTime?: boolean;
}

const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ';
const MAX_DIGITS = 99;

const unknown = (code: string, width: number, why: string): Coded =>
  doubtful('?'.repeat(width), `%${code}: ${why}, so it is shown as question marks.`);

function alpha(code: string, table: AlphaTable, key: keyof Omit<Calendar, 'rolled'>): Code['print'] {
  return (calendar, site) => {
    const text = site.alphacodes[table]?.get(calendar[key]);
    if (text === undefined)
      return unknown(code, 1, `the open alphacodes.cfg has no code for ${table} ${calendar[key]}`);
    return table === 'week' ? doubtful(text, WEEK_DOUBT) : text;
  };
}

const monthLetter = ({ month }: Calendar): string => LETTERS.charAt(month - 1);

const weekday = (code: string): Code => ({
  meaning: 'Day of the week, as an alphacode',
  print: (calendar, site) =>
    withDoubt(
      alpha(code, 'day', 'weekday')(calendar, site),
      'The manual calls both %A and %u “user day”; we read both as the day of the week.',
    ),
});

function shiftCode({ hour, minute }: Calendar, { shifts }: Site): Coded | string {
  const shift = shifts.findLast(({ startMinutes }) => startMinutes <= 60 * hour + minute) ?? shifts.at(-1);
  return shift?.code ?? unknown('f', 1, 'the open setup.cfg has no shifts');
}

/** Every code of the manual's list but the count, %S, and the operator's text, %X. */
export const FORMULA_CODES: Readonly<Record<string, Code>> = {
  A: weekday('A'),
  b: { meaning: 'Month, as JAN', print: ({ month }) => MONTHS[month - 1] ?? '' },
  B: { meaning: 'Month, as an alphacode', print: alpha('B', 'month', 'month') },
  c: { meaning: 'Year, four digits', print: ({ year }) => String(year) },
  C: { meaning: 'User year; not defined', print: () => unknown('C', 2, 'the manual’s alphacodes have no years') },
  d: { meaning: 'Day of the month', print: ({ day }) => pad(day) },
  D: { meaning: 'Day of the month, as an alphacode', print: alpha('D', 'date', 'day') },
  f: { meaning: 'Shift code', print: shiftCode, ofTime: true },
  g: {
    meaning: 'MDDMYY; not defined',
    print: () => unknown('g', 6, 'the manual does not say what the two Ms of MDDMYY are'),
  },
  G: {
    meaning: 'MDDMY; not defined',
    print: () => unknown('G', 5, 'the manual does not say what the two Ms of MDDMY are'),
  },
  h: {
    meaning: 'Hour',
    print: ({ hour }) =>
      doubtful(
        pad(hour),
        '%h is shown on the 24-hour clock; the manual does not say whether the mil setting changes it.',
      ),
    ofTime: true,
  },
  H: { meaning: 'Hour, as an alphacode', print: alpha('H', 'hour', 'hour'), ofTime: true },
  j: { meaning: 'Day of the year, 001 to 366', print: ({ dayOfYear }) => pad(dayOfYear, 3) },
  // 366 is OB, which fits only this way of counting.
  J: {
    meaning: 'Day of the year, AA to OB',
    print: ({ dayOfYear }) => LETTERS.charAt((dayOfYear - 1) / 26) + LETTERS.charAt((dayOfYear - 1) % 26),
  },
  k: { meaning: 'YYMMDD', print: ({ year, month, day }) => pad(year % 100) + pad(month) + pad(day) },
  m: { meaning: 'Minute', print: ({ minute }) => pad(minute), ofTime: true },
  M: { meaning: 'Minute, as an alphacode', print: alpha('M', 'minute', 'minute'), ofTime: true },
  n: { meaning: 'Month, A to L', print: monthLetter },
  N: { meaning: 'Month, A to M with no I', print: ({ month }) => LETTERS.replace('I', '').charAt(month - 1) },
  o: { meaning: 'Month, two digits', print: ({ month }) => pad(month) },
  p: { meaning: 'AM or PM', print: ({ hour }) => (hour < 12 ? 'AM' : 'PM'), ofTime: true },
  P: { meaning: '1 for AM, 2 for PM', print: ({ hour }) => (hour < 12 ? '1' : '2'), ofTime: true },
  q: {
    meaning: 'Quarter hour code; not defined',
    print: () => unknown('q', 2, 'the manual does not give the quarter hour codes'),
    ofTime: true,
  },
  r: {
    meaning: 'Reverse day of the year; not defined',
    print: () => unknown('r', 3, 'the manual does not say whether the days or the digits are reversed'),
  },
  s: { meaning: 'Second', print: ({ second }) => pad(second), ofTime: true },
  u: weekday('u'),
  v: { meaning: 'Week of, with YY; not defined', print: ({ year }) => withYear('v', pad(year % 100)) },
  V: { meaning: 'Week of, with YYYY; not defined', print: ({ year }) => withYear('V', String(year)) },
  w: { meaning: 'Week, two digits', print: ({ week }) => doubtful(pad(week), WEEK_DOUBT) },
  W: { meaning: 'Week, as an alphacode', print: alpha('W', 'week', 'week') },
  y: { meaning: 'Year, one digit', print: ({ year }) => String(year % 10) },
  Y: { meaning: 'Year, two digits', print: ({ year }) => pad(year % 100) },
};

function coded(printed: Coded | string): Coded {
  return typeof printed === 'string' ? sure(printed) : printed;
}

function withDoubt(printed: Coded | string, doubt: string | undefined): Coded {
  const { text, doubts } = coded(printed);
  return { text, doubts: doubt ? [...doubts, doubt] : doubts };
}

function withYear(code: string, year: string): Coded {
  const { text, doubts } = unknown(code, 3, 'the manual leaves out all but the year');
  return { text: `${text} ${year}`, doubts };
}

/** The codes that the manual names and does not define. */
const OPEN_CODES = 'CgGqrvV';
/** Digits, and a letter or nothing. */
const CODE = /%(\d*)([^]?)/g;

function openFormat(letter: string): OpenFormat | undefined {
  if (letter === '' || !OPEN_CODES.includes(letter)) return undefined;
  return { kind: FORMULA_CODES[letter]?.ofTime ? 'time' : 'date', format: `%${letter}` };
}

/** Those of a formula's codes that the user can give a pattern for. */
export function openFormats(formula: string): OpenFormat[] {
  const letters = new Set(Array.from(formula.matchAll(CODE), ([, , letter = '']) => letter));
  return [...letters].flatMap((letter) => openFormat(letter) ?? []);
}

const ofDate = (letter: string): boolean => Object.hasOwn(FORMULA_CODES, letter) && !FORMULA_CODES[letter]?.ofTime;

/** The days that a formula adds to its dates. Undefined if it has no date, or if its dates differ in this. */
export function formulaDays(formula: string): number | undefined {
  const dates = [...formula.matchAll(CODE)].filter(([, , letter = '']) => ofDate(letter));
  const days = new Set(dates.map(([, digits]) => Number(digits)));
  return days.size === 1 ? [...days][0] : undefined;
}

export function withFormulaDays(formula: string, days: number): string {
  return formula.replace(CODE, (code, _, letter: string) => (ofDate(letter) ? `%${days || ''}${letter}` : code));
}

function expand(digits: string, letter: string, { clockMs, site, products, userText }: FormulaContext): Coded {
  if (letter === '%') return sure('%');
  if (letter === 'S') {
    if (digits === '' || digits.length > MAX_DIGITS) return unknown('S', 1, 'it needs its digits, as in %0001S');
    const count = String(BigInt(digits) + BigInt(Math.trunc(products))).padStart(digits.length, '0');
    return withDoubt(
      count.slice(-digits.length),
      count.length > digits.length
        ? '%S has run out of digits, and the manual does not say what follows. Our reading is that it starts again at 0.'
        : undefined,
    );
  }
  if (letter === 'X') {
    const most = Number(digits);
    if (most < 1 || most > MAX_DIGITS) return unknown('X', 1, 'it needs a length of 1 to 99, as in %8X');
    return userText === ''
      ? doubtful('X'.repeat(most), `%${digits}X is typed by the operator; Xs stand in for it.`)
      : sure(userText.slice(0, most));
  }
  const code = Object.hasOwn(FORMULA_CODES, letter) ? FORMULA_CODES[letter] : undefined;
  if (!code) return unknown(letter, 1, 'the manual has no such code');
  if (Number(digits) > MAX_OFFSET_DAYS) return unknown(letter, 1, 'its offset is too large to be a number of days');
  const calendar = calendarAt(clockMs, site, Number(digits));
  const open = openFormat(letter);
  const own = open && ownReading(open, calendar, site);
  return withDoubt(own ?? code.print(calendar, site), code.ofTime ? undefined : calendar.rolled);
}

/** A formula as it prints. Digits after % are days to add; for %S, the first count; for %X, a length. */
export function formulaText(formula: string, context: FormulaContext): Coded {
  const doubts = new Set<string>();
  const text = formula.replace(CODE, (_, digits: string, letter: string) => {
    const piece = expand(digits, letter, context);
    for (const doubt of piece.doubts) doubts.add(doubt);
    return piece.text;
  });
  return { text, doubts: [...doubts] };
}
