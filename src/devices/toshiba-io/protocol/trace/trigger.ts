import type { CaptureRecord } from '../../../../core/capture/record';
import { choice } from '../../../../core/protocol/settings';
import { breaksRule, type Finding } from '../finding';
import type { Trace } from './trace';

/** The chart runs on for this long, to show what followed. */
const AFTER_MS = 500;

export const TRIGGER = choice(
  { id: 'trigger', label: 'Trigger', help: 'Stops the chart and keeps what came before. The capture goes on.' },
  { off: 'Off', both: 'Error or broken rule', error: 'Error', rule: 'Broken rule' },
);

/** Feeds a live trace, and keeps a copy of it from the first error or broken rule. The trace itself never stops. */
export class Trigger {
  stopped: { readonly finding: Finding; readonly trace: Trace } | undefined;
  private hit: { readonly finding: Finding; readonly untilT: number } | undefined;

  /** `chosen` gives the value of `TRIGGER`. */
  constructor(
    readonly trace: Trace,
    chosen: () => string,
  ) {
    trace.found.listen((finding) => {
      const kind = finding.isError ? 'error' : breaksRule(finding) && 'rule';
      if (kind && [kind, 'both'].includes(chosen())) this.hit ??= { finding, untilT: finding.t + AFTER_MS };
    });
  }

  push(record: CaptureRecord): void {
    this.advance(record.t);
    this.trace.push(record);
    if (!this.trace.running) this.stop();
  }

  /** Nothing has changed up to `t`. */
  advance(t: number): void {
    if (!this.trace.running) return;
    if (this.hit && !this.stopped && t >= this.hit.untilT) {
      this.trace.advance(this.hit.untilT);
      this.stop();
    }
    this.trace.advance(t);
  }

  rearm(): void {
    this.hit = this.stopped = undefined;
  }

  private stop(): void {
    if (this.hit) this.stopped ??= { finding: this.hit.finding, trace: this.trace.snapshot() };
  }
}
