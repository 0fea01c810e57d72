import { REACTION_MS, type Levels, type Mode } from '../pins';

/** The rate is taken over this many of the latest cycles. */
const RATE_CYCLES = 10;

/**
 * `cycle` runs from the start of one issue to the start of the next. It is made of the `issue`, the `wait` for the
 * signal that asks for another label, and the printer's `reaction` to that signal.
 */
export type Interval = 'cycle' | 'issue' | 'wait' | 'reaction';

export interface Spread {
  readonly count: number;
  readonly lastMs: number;
  readonly minMs: number;
  readonly meanMs: number;
  readonly maxMs: number;
}

function withValue(spread: Spread | undefined, ms: number): Spread {
  const { count = 0, minMs = ms, meanMs = ms, maxMs = ms } = spread ?? {};
  return {
    count: count + 1,
    lastMs: ms,
    minMs: Math.min(minMs, ms),
    meanMs: meanMs + (ms - meanMs) / (count + 1),
    maxMs: Math.max(maxMs, ms),
  };
}

/** Times the parts of each cycle. Its fields are replaced and never changed, so a shallow copy stays as it is. */
export class CycleTimes {
  spreads: Readonly<Partial<Record<Interval, Spread>>> = {};
  /** No figure is further off than this, unless the computer was busy. Undefined where a file does not say. */
  errorMs: number | undefined;
  /** The same for the last cycle alone, so that one slow moment does not spoil it for a whole shift. */
  cycleErrorMs = 0;
  /** How late edges may be now, and the worst of that since the last issue began. */
  private late = { nowMs: 0, worstMs: 0 };
  private starts: readonly number[] = [];
  private endT: number | undefined;
  /** The signal that asked for a label, and the last sign that the printer may still act on it. */
  private request: { readonly t: number; readonly aliveT: number } | undefined;
  private resumeT = -Infinity;

  get perMinute(): number | undefined {
    const spanMs = (this.starts.at(-1) ?? 0) - (this.starts[0] ?? 0);
    return spanMs > 0 ? (60_000 * (this.starts.length - 1)) / spanMs : undefined;
  }

  /** Edges may be timed this late. */
  allowFor(lateMs: number | undefined): void {
    if (lateMs === undefined) return;
    this.errorMs = Math.max(this.errorMs ?? 0, lateMs);
    // A delay is known only after the edge that it held up.
    this.cycleErrorMs = Math.max(this.cycleErrorMs, lateMs);
    this.late = { nowMs: lateMs, worstMs: Math.max(this.late.worstMs, lateMs) };
  }

  step(t: number, before: Levels, after: Levels, mode: Mode): void {
    if (t < this.resumeT) return;
    const rose = (pin: keyof Levels): boolean => before[pin] === false && after[pin] === true;
    const fell = (pin: keyof Levels): boolean => before[pin] === true && after[pin] === false;
    const startT = this.starts.at(-1);
    if (fell('OUT1')) {
      this.endT = t;
      if (startT !== undefined && !after.OUT3 && after.OUT5 !== false) this.add('issue', t - startT);
    }
    // A reverse feed may come before the label, and some printers may act only as ACTIVATE ends.
    const isActing = before.OUT0 === true || (mode === 'in-line' && before.IN2 === true);
    if (this.request && isActing) this.request = { ...this.request, aliveT: t };
    if (this.request && t - this.request.aliveT > REACTION_MS) this.request = undefined;
    const asks = rose('IN1') || (mode === 'in-line' ? rose('IN2') : fell('IN2'));
    if (asks && !(before.OUT1 && after.OUT1) && !(before.OUT0 && after.OUT0)) this.request = { t, aliveT: t };
    if (!rose('OUT1')) return;

    if (startT !== undefined) {
      this.add('cycle', t - startT);
      this.cycleErrorMs = this.late.worstMs;
    }
    this.late = { ...this.late, worstMs: this.late.nowMs };
    if (this.request) this.add('reaction', t - this.request.t);
    if (this.request && this.endT !== undefined) this.add('wait', this.request.t - this.endT);
    this.starts = [...this.starts.slice(-RATE_CYCLES), t];
    this.request = undefined;
  }

  /** Nothing is timed across a gap in what was seen, which lasts until `resumeT`. */
  interrupt(resumeT = -Infinity): void {
    this.starts = [];
    this.request = this.endT = undefined;
    this.resumeT = resumeT;
  }

  private add(interval: Interval, ms: number): void {
    this.spreads = { ...this.spreads, [interval]: withValue(this.spreads[interval], ms) };
  }
}
