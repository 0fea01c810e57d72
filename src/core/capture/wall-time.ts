import type { CaptureRecord } from './record';

/** From `t` on, the time of day is `shiftMs` later than the capture's start and its own time make it. */
export interface ClockStep {
  readonly t: number;
  readonly shiftMs: number;
}

/** Two clocks are never read at quite the same moment. */
const MIN_STEP_MS = 50;

/** The time of day in a capture. A capture's own time stands still while a computer sleeps, and is never set back. */
export class WallTime {
  /** `startMs` is since 1970. It is undefined for a log that has no time of day. */
  constructor(
    readonly startMs: number | undefined,
    readonly steps: ClockStep[] = [],
  ) {}

  static from(started: string | undefined): WallTime {
    return new WallTime(Date.parse(started ?? '') || undefined);
  }

  /** All the time that the clock has jumped ahead. */
  get skippedMs(): number {
    return this.steps.reduce(
      (sum, { shiftMs }, at, all) => sum + Math.max(0, shiftMs - (all[at - 1]?.shiftMs ?? 0)),
      0,
    );
  }

  /** Takes a capture's records in order. Those that it has had before change nothing. */
  push(record: CaptureRecord): void {
    if (!('wall' in record) || record.t < (this.steps.at(-1)?.t ?? 0)) return;
    const { t, wall = '' } = record;
    const shiftMs = Math.round(Date.parse(wall) - t - (this.startMs ?? NaN));
    if (Math.abs(shiftMs - this.shiftAt(t)) >= MIN_STEP_MS) this.steps.push({ t, shiftMs });
  }

  shiftAt(t: number): number {
    return this.steps.findLast((step) => step.t <= t)?.shiftMs ?? 0;
  }

  /** Since 1970. */
  at(t: number): number | undefined {
    return this.startMs === undefined ? undefined : this.startMs + t + this.shiftAt(t);
  }

  /** As a record's `wall`. */
  isoAt(t: number): string | undefined {
    const ms = this.at(t);
    return ms === undefined ? undefined : new Date(Math.round(ms)).toISOString();
  }
}
