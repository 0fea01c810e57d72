import { endsConnection, type CaptureRecord } from '../../../../core/capture/record';
import { Emitter } from '../../../../core/emitter';
import { possible, type Finding } from '../finding';
import { lapseOf, lapseWords, type Lapse } from '../lapse';
import { DAMAGED_REPORT, unsureUntilT } from '../listening';
import { PINS, type Levels, type Mode } from '../pins';
import { RuleChecker } from '../rules';
import { CycleTimes } from './cycle-times';
import { Tally } from './tally';

/** A trace keeps this many changes, and as many explanations. */
export const MAX_CHANGES = 100_000;

/** Every level that is known from `t` until the next sample. */
export interface Sample {
  readonly t: number;
  readonly levels: Levels;
}

/** How many of `items`, which are in order of time, are at or before `t`. */
export function countUpTo(items: readonly { readonly t: number }[], t: number): number {
  let [low, high] = [0, items.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((items[middle]?.t ?? Infinity) <= t) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The latest signal changes with their explanations, from a capture's records or from a file. */
export class Trace {
  readonly found = new Emitter<Finding>();
  samples: Sample[] = [];
  findings: Finding[] = [];
  /** When a damaged report may have hidden an edge. */
  damagesT: number[] = [];
  tally = new Tally();
  times = new CycleTimes();
  mode: Mode = 'standard';
  listening = false;
  /** How late an edge may now be timed. 0 where changes are reported as they happen; undefined where a file does not say. */
  samplingMs: number | undefined;
  emulated = false;
  endT = 0;
  /** How many of the oldest changes have been let go. */
  dropped = 0;
  violations = 0;
  private lapse: Lapse | undefined;
  private checker: RuleChecker | undefined;

  constructor(private readonly most = MAX_CHANGES) {}

  get startT(): number {
    return this.samples[0]?.t ?? 0;
  }

  get levels(): Levels {
    return this.samples.at(-1)?.levels ?? {};
  }

  get running(): boolean {
    return this.checker !== undefined;
  }

  push(record: CaptureRecord): void {
    if (!('event' in record)) return;
    if (record.event === 'open') this.emulated ||= record.emulated;
    if (endsConnection(record)) this.stop(record.t);
    if (record.event !== 'signals') return;
    const { t, levels, samplingMs, mode, cause, listening } = record;
    const known: Levels = Object.fromEntries(PINS.filter((pin) => pin in levels).map((pin) => [pin, levels[pin]]));
    if (samplingMs === undefined && this.running) {
      this.note(t, record);
      this.change(t, known);
    } else {
      this.lapse = lapseOf(cause, this.listening ? {} : this.levels, known, this.lapse);
      this.start(t, known, mode === 'in-line' ? mode : 'standard', samplingMs, listening);
      this.note(t, { lateMs: record.lateMs });
      if (!this.lapse) return;
      const { sentence, advice } = lapseWords(this.lapse, this.mode);
      this.explain([{ t, pin: this.lapse.held[0] ?? 'OUT5', ...possible(`${sentence}. ${advice}`) }]);
    }
  }

  start(t: number, levels: Levels, mode: Mode, samplingMs: number | undefined, listening = false): void {
    this.advance(t);
    this.mode = mode;
    this.samplingMs = samplingMs;
    this.listening = listening;
    this.checker = new RuleChecker(mode, samplingMs ?? 0, listening);
    this.checker.step(this.endT, levels);
    this.times.interrupt();
    this.times.allowFor(samplingMs);
    this.add(levels);
  }

  /** Takes what a `signals` event tells of how well the wires are seen. */
  note(t: number, news: Parameters<RuleChecker['note']>[1]): void {
    this.samplingMs = news.lateMs ?? this.samplingMs;
    this.times.allowFor(news.lateMs);
    this.checker?.note(t, news);
    if (news.cause !== DAMAGED_REPORT) return;
    this.times.interrupt(unsureUntilT(t, this.samplingMs ?? 0));
    if (this.damagesT.push(t) > this.most) this.damagesT.splice(0, Math.ceil(this.most / 10));
  }

  /** A pin given as undefined is no longer known. */
  change(t: number, changes: Levels): void {
    this.endT = Math.max(this.endT, t);
    const before = this.levels;
    const levels = { ...before, ...changes };
    if (PINS.every((pin) => levels[pin] === before[pin])) return;
    this.explain(this.checker?.step(this.endT, changes));
    this.tally.step(this.endT, before, levels);
    this.times.step(this.endT, before, levels, this.mode);
    this.add(levels);
  }

  /** Nothing has changed up to `t`. */
  advance(t: number): void {
    this.endT = Math.max(this.endT, t);
    this.explain(this.checker?.advance(this.endT));
  }

  resetCounts(): void {
    this.tally = new Tally();
    this.times = new CycleTimes();
    this.times.allowFor(this.samplingMs);
  }

  /** All of it as it stands, while this one goes on. */
  snapshot(): Trace {
    return Object.assign(new Trace(), this, {
      samples: [...this.samples],
      findings: [...this.findings],
      damagesT: [...this.damagesT],
      tally: Object.assign(new Tally(), this.tally),
      times: Object.assign(new CycleTimes(), this.times),
      checker: undefined,
    });
  }

  private stop(t: number): void {
    if (!this.running) return;
    this.advance(t);
    this.checker = undefined;
    this.add({});
  }

  private add(levels: Levels): void {
    this.samples.push({ t: this.endT, levels });
    if (this.samples.length > this.most) this.dropped += this.samples.splice(0, Math.ceil(this.most / 10)).length;
  }

  private explain(found: readonly Finding[] = []): void {
    const { findings } = this;
    for (const finding of found) {
      // A state is flagged only once it has lasted, at the time when it began.
      findings.splice(countUpTo(findings, finding.t), 0, finding);
      if (finding.verdict === 'violation') this.violations++;
      this.found.emit(finding);
    }
    if (findings.length > this.most) findings.splice(0, Math.ceil(this.most / 10));
  }
}
