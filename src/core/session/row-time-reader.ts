import { accept, refuse, type Parsed } from '../bytes/parsed';
import type { WallTime } from '../capture/wall-time';

const SECONDS = /^\+?(\d+(?:\.\d*)?|\.\d+) ?(ms|s|min|h)?$/;
const CLOCK = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d(?:\.\d*)?))? ?([ap]m)?$/;
const UNIT_MS: Partial<Record<string, number>> = { ms: 1, min: 60_000, h: 3_600_000 };

/**
 * Reads seconds since the start, or a time of day, as a capture's time. Of the days that the capture spans, it takes
 * the first on which that time is in the capture, or else the nearest.
 */
export function readTime(typed: string, { startMs, steps }: WallTime, endT: number): Parsed<number> {
  const text = typed.trim().toLowerCase().replace(',', '.');
  const [, amount, unit = 's'] = SECONDS.exec(text) ?? [];
  if (amount) return accept(Number(amount) * (UNIT_MS[unit] ?? 1000));
  const [, hours, minutes, seconds = 0, half] = CLOCK.exec(text) ?? [];
  if (!hours) return refuse('Type seconds, such as 12.5, or a time of day, such as 14:30:05.');
  if (startMs === undefined) return refuse('This capture has no time of day. Type seconds, such as 12.5.');
  const hour = half ? (Number(hours) % 12) + (half === 'pm' ? 12 : 0) : Number(hours);
  // Between two steps of the clock, the time of day runs with the capture's time.
  const places = [{ t: 0, shiftMs: 0 }, ...steps].flatMap(({ t: fromT, shiftMs }, index) =>
    [0, 1].map((days) => {
      const date = new Date(startMs + shiftMs + fromT);
      date.setDate(date.getDate() + days);
      const t = date.setHours(hour, Number(minutes), 0, Math.round(Number(seconds) * 1000)) - startMs - shiftMs;
      const toT = steps[index]?.t;
      const distanceMs = Math.max(0, fromT - t, t - (toT ?? endT));
      return { t: Math.min(index > 0 ? Math.max(t, fromT) : t, toT ?? t), distanceMs };
    }),
  );
  return accept(places.reduce((best, place) => (place.distanceMs < best.distanceMs ? place : best)).t);
}
