import type { Site } from './site';

export const MONTHS = 'JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC'.split(' ');
const DAY_MS = 86_400_000;
const NOON_MINUTES = 720;
/** About 270 years. */
export const MAX_OFFSET_DAYS = 99_999;

/** Something that a field prints, and where the manual leaves it open, why it may be wrong. */
export interface Coded {
  readonly text: string;
  readonly doubts: readonly string[];
}

export const sure = (text: string): Coded => ({ text, doubts: [] });
export const doubtful = (text: string, doubt: string): Coded => ({ text, doubts: [doubt] });
export const pad = (value: number, digits = 2): string => String(value).padStart(digits, '0');

/** The controller's clock has no time zone: it is milliseconds such that a Date's UTC fields read as its display does. */
export function wallClockMs(local: Date): number {
  return local.getTime() - 60_000 * local.getTimezoneOffset();
}

export const WEEK_DOUBT =
  'The manual does not define weeks. Our reading is that they start on Sunday, and week 1 holds 1 January.';

export interface Calendar {
  readonly year: number;
  /** From 1, as are all below but hour, minute and second. */
  readonly month: number;
  readonly day: number;
  /** Sunday is 1, as in the manual's example. */
  readonly weekday: number;
  readonly dayOfYear: number;
  /** Week 1 holds 1 January, and weeks start on Sunday. A 54th week counts as the 53rd, the last that has an alphacode. */
  readonly week: number;
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  /** Set if the rollover has moved the date, since the manual does not say which way it moves. */
  readonly rolled: string | undefined;
}

export function calendarAt(clockMs: number, { rolloverMinutes }: Site, offsetDays = 0): Calendar {
  const now = new Date(clockMs);
  const minutes = 60 * now.getUTCHours() + now.getUTCMinutes();
  const early = rolloverMinutes >= NOON_MINUTES && minutes >= rolloverMinutes;
  const late = rolloverMinutes < NOON_MINUTES && minutes < rolloverMinutes;
  const date = new Date(clockMs + DAY_MS * (offsetDays + Number(early) - Number(late)));
  const year = date.getUTCFullYear();
  const newYearMs = Date.UTC(year, 0);
  const dayOfYear = Math.floor((date.getTime() - newYearMs) / DAY_MS) + 1;
  const way = early
    ? 'an evening rollover starts the next date early'
    : 'a morning rollover keeps the last date until then';
  return {
    year,
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    weekday: date.getUTCDay() + 1,
    dayOfYear,
    week: Math.min(53, Math.floor((dayOfYear - 1 + new Date(newYearMs).getUTCDay()) / 7) + 1),
    hour: now.getUTCHours(),
    minute: now.getUTCMinutes(),
    second: now.getUTCSeconds(),
    rolled: early || late ? `The manual does not explain the rollover. Our reading is that ${way}.` : undefined,
  };
}
