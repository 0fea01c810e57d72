import { calendarAt, doubtful, MAX_OFFSET_DAYS, sure, type Calendar, type Coded } from './calendar';
import { formatName, ownReading, patternText, type PatternKind } from './patterns';
import type { Site } from './site';

/** Section 5 defines no `fmt` number. These are known from its examples. */
export const KNOWN_FORMATS: Readonly<Record<PatternKind, Readonly<Record<number, string>>>> = {
  date: { 0: 'DD', 5: 'MM/DD/YY', 6: 'MMM' },
  time: { 4: 'HH:MMAM/PM' },
};
export const LAST_FORMAT: Readonly<Record<PatternKind, number>> = { date: 14, time: 7 };

function formatted(kind: PatternKind, format: number, txt: string, calendar: Calendar, site: Site): Coded {
  const pattern = KNOWN_FORMATS[kind][format];
  const known = pattern === undefined ? undefined : patternText(kind, pattern, calendar);
  const coded = known?.ok ? sure(known.value) : ownReading({ kind, format }, calendar, site);
  if (!coded) {
    const name = formatName({ kind, format });
    return doubtful(txt, `The manual does not define ${name}, so its example text is shown. Give your own pattern.`);
  }
  return kind === 'date' && calendar.rolled ? { ...coded, doubts: [...coded.doubts, calendar.rolled] } : coded;
}

export function timeText(format: number, txt: string, clockMs: number, site: Site): Coded {
  return formatted('time', format, txt, calendarAt(clockMs, site), site);
}

export function dateText(format: number, offsetDays: number, txt: string, clockMs: number, site: Site): Coded {
  return Math.abs(offsetDays) <= MAX_OFFSET_DAYS
    ? formatted('date', format, txt, calendarAt(clockMs, site, offsetDays), site)
    : doubtful(txt, 'The offset is too large to be a number of days.');
}
