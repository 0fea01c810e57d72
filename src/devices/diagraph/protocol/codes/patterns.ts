import { accept, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { MONTHS, pad, WEEK_DOUBT, type Calendar, type Coded } from './calendar';
import type { Site } from './site';

export type PatternKind = 'date' | 'time';

/** A format that the manual does not define: a field's `fmt` number, or a formula's code such as `%g`. */
export interface OpenFormat {
  readonly kind: PatternKind;
  readonly format: number | string;
}

const MAX_PATTERN_CHARACTERS = 40;
const WEEKDAYS = 'SUN MON TUE WED THU FRI SAT'.split(' ');
/** The 1 is the version of the letters below. If their meaning changes, patterns need a new prefix. */
const ID_PREFIX = 'pattern1.';

type Letters = Readonly<Record<string, (calendar: Calendar, twelveHours: boolean) => string>>;

const hourOf = ({ hour }: Calendar, twelveHours: boolean): number => (twelveHours ? hour % 12 || 12 : hour);
const daysIn = (year: number): number => (new Date(Date.UTC(year, 1, 29)).getUTCDate() === 29 ? 366 : 365);

const LETTERS: Readonly<Record<PatternKind, Letters>> = {
  date: {
    YYYY: ({ year }) => String(year),
    YY: ({ year }) => pad(year % 100),
    Y: ({ year }) => String(year % 10),
    MMM: ({ month }) => MONTHS[month - 1] ?? '',
    MM: ({ month }) => pad(month),
    M: ({ month }) => String(month),
    DDD: ({ weekday }) => WEEKDAYS[weekday - 1] ?? '',
    DD: ({ day }) => pad(day),
    D: ({ day }) => String(day),
    JJJ: ({ dayOfYear }) => pad(dayOfYear, 3),
    RRR: ({ year, dayOfYear }) => pad(daysIn(year) - dayOfYear, 3),
    WW: ({ week }) => pad(week),
  },
  time: {
    HH: (calendar, twelveHours) => pad(hourOf(calendar, twelveHours)),
    H: (calendar, twelveHours) => String(hourOf(calendar, twelveHours)),
    MM: ({ minute }) => pad(minute),
    SS: ({ second }) => pad(second),
    QQ: ({ hour, minute }) => pad(4 * hour + Math.floor(minute / 15)),
    'AM/PM': ({ hour }) => (hour < 12 ? 'AM' : 'PM'),
  },
};

/** Text in quotes, AM/PM, a run of one letter, or any other character. */
const PIECE = /"[^"]*"|AM\/PM|([a-z])\1*|[^]/gi;

export const formatName = ({ kind, format }: OpenFormat): string =>
  typeof format === 'string' ? format : `${kind} format ${format}`;

/** A pattern's id among the device's stored settings. */
export const patternId = ({ kind, format }: OpenFormat): string => `${ID_PREFIX}${kind}.${format}`;

export function patternsIn(values: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(values).filter(([id]) => id.startsWith(ID_PREFIX)));
}

/** What a pattern such as `DD.MM.YYYY` or `HH:MM` prints. Its letters may be in either case. */
export function patternText(kind: PatternKind, pattern: string, calendar: Calendar): Parsed<string> {
  if (pattern.length > MAX_PATTERN_CHARACTERS) return refuse(`The limit is ${MAX_PATTERN_CHARACTERS} characters.`);
  const pieces: string[] = pattern.match(PIECE) ?? [];
  const twelveHours = pieces.some((piece) => piece.toUpperCase() === 'AM/PM');
  let text = '';
  for (const piece of pieces) {
    const print = LETTERS[kind][piece.toUpperCase()];
    if (print) text += print(calendar, twelveHours);
    else if (piece === '"') return refuse('A " has no closing ".');
    else if (/^\p{L}/u.test(piece))
      return refuse(
        `“${piece}” is not one of ${Object.keys(LETTERS[kind]).join(', ')}. Put other letters in "quotes".`,
      );
    else text += piece.replaceAll('"', '');
  }
  return accept(text);
}

/** Undefined if the user has given no pattern that can be read. */
export function ownReading(open: OpenFormat, calendar: Calendar, { patterns }: Site): Coded | undefined {
  const pattern = patterns?.[patternId(open)] ?? '';
  const text = patternText(open.kind, pattern, calendar);
  if (pattern.trim() === '' || !text.ok) return undefined;
  const doubt = `The manual does not define ${formatName(open)}. It is shown by your own reading, ${pattern}.`;
  return { text: text.value, doubts: /WW/i.test(pattern) ? [doubt, WEEK_DOUBT] : [doubt] };
}
