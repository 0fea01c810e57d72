import { BIT, has } from '../../protocol/status';
import { recountPeriodMs, type Timing } from './timing';
import { POLL_MS, Watch, type Ending, type Watched } from './watch';

/** If there is time between two sheets, this many labels at the end are armed one by one, and cannot be passed. */
const LAST_SINGLY = 3;
/** On a line that answers, no more completions than this are lost in a row. */
const MAX_LOST_IN_A_ROW = 2;
/** A completion is overdue when it is this share of the time between sheets late. */
const OVERDUE = { least: 0.15, most: 0.4 };
const CANCEL_MARGIN_MS = 60;

/** How many labels at the end of a counter are armed one by one, if a sheet comes every `periodMs`. */
export function lastSingly(timing: Timing, periodMs = timing.periodMs): number {
  return recountPeriodMs(timing) <= periodMs ? LAST_SINGLY : 0;
}

/**
 * Watches a unit that counts by itself, and stays armed between sheets. It ends before the unit can pass the last
 * number, also if some completions were lost: any time in which a sheet could have had a label counts as one.
 */
export class CountingWatch extends Watch {
  /** How many prints there may have been with no completion byte. */
  unreported = 0;

  private lostInARow = 0;
  private unreportedAtCompletion = 0;
  private completedMs: number | undefined;
  /** When the last completion came, or would have come if it was lost. */
  private countedMs = -Infinity;
  /** Until then, no label was on its way. */
  private freeMs: number;
  /** When Status first showed the unit not armed, since the last completion. */
  private leftArmingMs: number | undefined;
  /** Between two completions: of all, and of those with no time for a lost one between them. */
  private shortestMs = { any: Infinity, sure: Infinity };
  private differsSinceMs: number | undefined;
  private readonly armedMs: number;

  /** `left` labels remain to be printed. */
  constructor(
    run: Watched,
    private readonly left: number,
  ) {
    super(run);
    this.armedMs = this.freeMs = run.line.now;
  }

  /** The shortest time between two sheets so far. */
  get periodMs(): number {
    return this.asPeriod(this.shortestMs.any);
  }

  /** Whether the next label to begin may be past the last number. */
  private get isAtEnd(): boolean {
    return this.reported + this.unreported >= this.left;
  }

  protected override completed(ms: number, latestMs = ms): void {
    // A sheet has passed with no sign of paper, so the sensor may not have been free at any time since Arm.
    if (this.reported === 0 && this.run.sheets.mayHidePaper) this.freeMs = this.armedMs;
    if (this.hadRoomForSheet(ms)) this.countOverdue(ms);
    else [this.unreported, this.lostInARow] = [this.unreportedAtCompletion, 0];
    // Status has shown no A for so long that it may have been repeating a completion that was lost.
    const mayHaveRepeated = this.reported === 0 && this.leftArmingMs !== undefined && ms - this.busyMs >= this.periodMs;
    if (mayHaveRepeated && this.lostInARow === 0) this.unreported++;
    const { shortestMs } = this;
    const sinceLastMs = ms - (this.completedMs ?? -Infinity);
    shortestMs.any = Math.min(shortestMs.any, sinceLastMs);
    if (this.lostInARow === 0) shortestMs.sure = Math.min(shortestMs.sure, sinceLastMs);
    this.completedMs = this.countedMs = ms;
    this.leftArmingMs = undefined;
    super.completed(ms, latestMs);
    this.lostInARow = 0;
    this.unreportedAtCompletion = this.unreported;
  }

  /** Just after a label is the best moment to disarm. */
  protected afterCompletion(): Ending | undefined {
    const kept = lastSingly(this.run.timing(), this.periodMs);
    const nearEnd = this.reported + this.unreported >= this.left - kept;
    return nearEnd || this.run.pausing() || this.run.sheets.difference ? 'waiting' : undefined;
  }

  protected override whenIdle(status: number): Ending | undefined {
    const { line } = this.run;
    // A unit whose Status repeats its completion byte looks idle for ever.
    if (this.reported > 0 && line.repeatsCompletion) return undefined;
    if (this.wasArmed) this.leftArmingMs ??= line.now;
    return super.whenIdle(status);
  }

  protected override whenArmed(status: number): Ending | undefined {
    if (this.reported + this.unreported === 0 && has(status, BIT.good)) this.unreported++;
    if (this.leftArmingMs === undefined) return undefined;
    // It was not armed, and is again, with no error. So a print has ended, whose byte was lost or taken for a reply.
    this.completed(this.leftArmingMs, this.run.line.now);
    return this.afterCompletion();
  }

  /** Completions still come. If none does, only Cancel can end the error, and the counter then tells. */
  protected whenHidden(): Promise<Ending | undefined> {
    return Promise.resolve(!this.wasArmed || this.lostInARow > 0 ? 'hidden' : undefined);
  }

  protected override check(): Ending | undefined {
    const { line, sheets } = this.run;
    const freeMs = Math.max(this.repeatedMs, sheets.mayHidePaper && this.reported > 0 ? 0 : sheets.freeMs, this.freeMs);
    // A sheet has had time to pass since the sensor was last free, and its completion would have come before this.
    const hadTime = freeMs - this.freeMs > this.run.timing().pageMs;
    if (hadTime) this.countOverdue(line.now, 0);
    // Paper that came and went in less time has a hole, and is still there.
    if (hadTime || sheets.paperMs < this.freeMs) this.freeMs = freeMs;
    this.countOverdue(line.now);
    return super.check() ?? (this.isAtEnd ? 'waiting' : undefined);
  }

  /** A lost completion looks like a blank sheet, so the next one is waited for, and the counter asked after it. */
  protected override stopsForDifference(): boolean {
    const { line, sheets } = this.run;
    this.differsSinceMs = sheets.difference ? (this.differsSinceMs ?? line.now) : undefined;
    return line.now - (this.differsSinceMs ?? line.now) > this.periodMs * (1 + OVERDUE.most);
  }

  protected override restMs(): number {
    return this.isAtLast ? POLL_MS / 4 : POLL_MS;
  }

  /** Cancel must not wait for the reply to a poll, or for its timeout, if that would let another label begin. */
  protected override mayPoll(): boolean {
    if (!this.isAtLast) return true;
    const { line } = this.run;
    const { replyMs, inkMs, print } = this.run.timing();
    const lastEndsMs = Math.max(this.countedMs + this.periodMs, this.freeMs + print.minMs);
    const cancelByMs = lastEndsMs + this.periodMs - inkMs - replyMs - CANCEL_MARGIN_MS;
    return 4 * replyMs + inkMs < this.periodMs / 2 && line.now + (line.timeoutMs ?? 0) < cancelByMs;
  }

  private get isAtLast(): boolean {
    return this.reported > 0 && this.reported + this.unreported >= this.left - 1;
  }

  /** Whether a sheet may have passed between the last completion and one at `ms`. If not, the feeder is only slow. */
  private hadRoomForSheet(ms: number): boolean {
    const { edge, freeMs, seesSheets } = this.run.sheets;
    const { pageMs, print } = this.run.timing();
    if (!edge || !seesSheets || ms - (this.completedMs ?? -Infinity) >= 2 * pageMs) return true;
    // It would have passed wholly before the sensor was seen free, or wholly after.
    return Math.max(freeMs - (edge.earliestMs + pageMs), ms - print.minMs - freeMs) >= pageMs;
  }

  private asPeriod(shortestMs: number): number {
    const { pageMs, periodMs } = this.run.timing();
    return shortestMs === Infinity ? periodMs : Math.max(pageMs, shortestMs);
  }

  /** A slow reply makes the time between two completions look longer. That matters less, the more of them there are. */
  private get surePeriodMs(): number {
    return this.asPeriod(this.shortestMs.sure - this.run.timing().replyMs / Math.max(1, this.reported - 1));
  }

  /** How late a completion may be, with time left to cancel before another label. */
  private get lateMs(): number {
    const periodMs = this.surePeriodMs;
    const { inkMs, replyMs } = this.run.timing();
    const timeLeftMs = periodMs - inkMs - replyMs - CANCEL_MARGIN_MS;
    return Math.max(OVERDUE.least * periodMs, Math.min(OVERDUE.most * periodMs, timeLeftMs));
  }

  /** Counts each completion that should have come by `ms` as one that may be lost. */
  private countOverdue(ms: number, lateMs = this.lateMs): void {
    const { line, sheets } = this.run;
    const periodMs = this.surePeriodMs;
    const { print, replyMs } = this.run.timing();
    // No label ends until a sheet has come. But Status may only repeat the reply to Arm, until a label has ended.
    const isFresh = sheets.seesSheets || line.troubleMs < this.armedMs;
    const earliestMs = this.freeMs + (isFresh ? print.minMs : 0) + replyMs;
    for (let dueMs = Math.max(earliestMs, this.countedMs + periodMs); dueMs + lateMs < ms; dueMs += periodMs) {
      this.countedMs = dueMs;
      // If Status does not show the sheets, and does not change, a long silence is a feeder that has stopped.
      const isQuiet = !sheets.seesSheets && line.troubleMs < dueMs && this.steady.sinceMs < dueMs - periodMs;
      const hasStopped = ++this.lostInARow > MAX_LOST_IN_A_ROW && isQuiet;
      if (!hasStopped || this.isAtLast) this.unreported++;
    }
  }
}
