import { seconds } from '../bytes/parsed';
import type { WallTime } from '../capture/wall-time';
import type { Values } from '../protocol/command';

export const TIME_KINDS = { day: 'Time of day', start: 'Since start', previous: 'Since previous' };
export type TimeKind = keyof typeof TIME_KINDS;

/** The kind of time that the user has chosen for the list and for exports. */
export function timeKindOf({ trafficTime }: Values): TimeKind {
  return trafficTime === 'day' || trafficTime === 'previous' ? trafficTime : 'start';
}

const padded = (value: number, digits = 2): string => String(value).padStart(digits, '0');

/** By this computer's time zone, as in 14:05:09.250. */
export function timeOfDay(epochMs: number): string {
  const date = new Date(Math.round(epochMs));
  const clock = [date.getHours(), date.getMinutes(), date.getSeconds()].map((part) => padded(part));
  return `${clock.join(':')}.${padded(date.getMilliseconds(), 3)}`;
}

/** By this computer's time zone, as in 2026-03-04. */
export function dayText(epochMs: number): string {
  const date = new Date(Math.round(epochMs));
  return [date.getFullYear(), date.getMonth() + 1, date.getDate()].map((part) => padded(part)).join('-');
}

export function timeText(kind: TimeKind, wallTime: WallTime, t: number, previousT = t): string {
  if (kind === 'previous') return `+${seconds(t - previousT)}`;
  const wallMs = kind === 'day' ? wallTime.at(t) : undefined;
  return wallMs === undefined ? seconds(t) : timeOfDay(wallMs);
}
