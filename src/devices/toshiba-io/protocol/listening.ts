import { ignored, possible, type Finding, type Words } from './finding';
import { ACTIVATE_MS, REACTION_MS } from './pins';

/** Stored in captures, as the `cause` of a `signals` event within a trace. */
export const DAMAGED_REPORT = 'damaged-report';

/** Until when edges may be missing or late after a damaged report at `t`, since the board must be asked again. */
export const unsureUntilT = (t: number, lateMs: number): number => t + REACTION_MS + 2 * lateMs;

/** What changes when the inputs are measured, and not driven: their edges can be late, or missed. */
export class Listening {
  private damage = { fromT: Infinity, untilT: -Infinity };

  constructor(public lateMs: number) {}

  damaged(t: number): void {
    const fromT = t <= this.damage.untilT ? this.damage.fromT : t - this.lateMs;
    this.damage = { fromT, untilT: unsureUntilT(t, this.lateMs) };
  }

  /** Nobody is blamed for what may only be a gap in what was seen. */
  soften(finding: Finding): Finding {
    const { t, verdict, text, isError } = finding;
    if (verdict === 'normal' || isError || t < this.damage.fromT || t > this.damage.untilT) return finding;
    const doubt = `A report from the board was damaged, so this may be wrong: ${text}`;
    return { ...finding, ...possible(doubt), rule: DAMAGED_REPORT };
  }

  /** What to say of an ACTIVATE that had no effect, if its width may be the cause. */
  judgeWidth(widthMs: number, otherCauses: string): Words | undefined {
    const width = `${Math.round(widthMs)} ms ±${this.lateMs}`;
    if (widthMs + this.lateMs < ACTIVATE_MS) return ignored(`ACTIVATE lasted ${width}; it needs ${ACTIVATE_MS}`);
    if (widthMs - this.lateMs >= ACTIVATE_MS) return undefined;
    return possible(
      `ACTIVATE had no effect. Possible causes: a pulse under ${ACTIVATE_MS} ms (it lasted ${width}), ${otherCauses}.`,
    );
  }
}
