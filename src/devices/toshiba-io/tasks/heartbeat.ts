import type { Lateness } from './lateness';

export const BEAT_MS = 400;
/** A question is given up after this many beats, and a board is silent after this many questions. */
const PATIENCE_BEATS = 3;
/** The longest that a board can be dead before that is known. */
export const NOTICE_MS = (PATIENCE_BEATS + 2) * BEAT_MS;

/** A board reports only changes, so silence proves nothing. This keeps count of the questions that show it alive. */
export class Heartbeat {
  private beat = 0;
  private unanswered = 0;
  /** The beat at which each open question was asked. */
  private owed: number[] = [];
  private askedT = 0;

  /** `lateness` is told how long each answer took, since a report of an edge may take as long. */
  constructor(private readonly lateness: Lateness) {}

  get isOwed(): boolean {
    return this.owed.length > 0;
  }

  /** By anyone: the user can ask for the version too. */
  asked(t: number): void {
    this.askedT = t;
    this.owed.push(this.beat);
  }

  /** False if nobody had asked. */
  answered(t: number): boolean {
    this.unanswered = 0;
    if (this.owed.shift() === undefined) return false;
    // From the latest question, since an earlier one may have been lost.
    this.lateness.add(t, t - this.askedT);
    return true;
  }

  /** Counts beats and not time, so that a page that was held up does not blame the board. */
  next(): 'ask' | 'wait' | 'silent' {
    this.beat++;
    this.owed = this.owed.filter((beat) => this.beat - beat < PATIENCE_BEATS);
    // A question that was lost is left to lapse, or it would hide the greeting of a board that restarts.
    if (this.isOwed && this.unanswered === 0) return 'wait';
    return ++this.unanswered > PATIENCE_BEATS ? 'silent' : 'ask';
  }
}
