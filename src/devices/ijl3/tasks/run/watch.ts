import { STATUS_REQUEST } from '../../protocol/packet';
import { BIT, ERROR, has, isCompletion } from '../../protocol/status';
import { ARM, DAMAGE, hasBits, refusal, type RunLine } from './run-line';
import type { SheetCount } from './sheet-count';
import type { Timing } from './timing';

/** The completion byte is what keeps up with the scanner. Polls see the sheets, and catch what it misses. */
export const POLL_MS = 110;
/** A pause waits this many pages for a moment between two labels. */
const PAUSE_WAIT_PAGES = 1.5;
const MARGIN_MS = 50;

/** Why a watch has ended. */
export type Ending =
  /** The single label is printed, and the unit is idle. */
  | 'printed'
  | 'unfinished'
  | 'never armed'
  | 'reset'
  /** The unit has gone idle with no word of a print, or its status is hidden. */
  | 'hidden'
  /** The unit may still be armed, and the run wants it back. */
  | 'waiting';

/** What a watch needs of its run. */
export interface Watched {
  readonly line: RunLine;
  readonly sheets: SheetCount;
  timing(): Timing;
  pausing(): boolean;
  answering(answering: boolean): void;
  /** The unit has reported the next label as printed. */
  printed(): void;
}

/** Arms the stored label, once, and watches the unit until the run must act. */
export abstract class Watch {
  /** How many prints the unit has reported. */
  reported = 0;
  protected wasArmed = false;
  /** When the unit was last known to be armed or printing. */
  protected busyMs: number;
  /** When Status last repeated the reply to Arm, which shows only that no print has ended. */
  protected repeatedMs = -Infinity;
  /** The last status with A or P set, and since when it has been the same. */
  protected steady = { status: 0, sinceMs: -Infinity };
  /** At `busyMs`, the sensor was known to be free. */
  private wasFreeWhenBusy = false;
  /** Arm got a byte with A clear, which may be a completion that came in place of a lost reply. */
  private mayHavePrinted = false;
  /** When an Arm that got no reply reached the unit. */
  private unansweredArmMs = Infinity;
  private idleSinceMs: number | undefined;
  private pauseAskedMs = Infinity;

  constructor(protected readonly run: Watched) {
    this.busyMs = run.line.now;
    run.line.forgetPrints();
  }

  async arm(): Promise<Ending> {
    const reply = await this.run.line.ask(ARM);
    if (reply !== undefined && (DAMAGE.includes(reply) || reply === ERROR.NOPRINTDATA)) return 'never armed';
    if (reply === ERROR.NOCONFIGERR) return 'never armed';
    if (reply === ERROR.NOPRINTHEAD || reply === ERROR.DIAGERR) throw refusal(reply);
    this.wasArmed = hasBits(reply) && has(reply, BIT.armed);
    this.mayHavePrinted = hasBits(reply) && !this.wasArmed;
    if (reply === undefined) this.unansweredArmMs = this.run.line.askedMs;
    this.run.answering(this.wasArmed);
    return this.follow(!this.wasArmed);
  }

  /** With `hurry`, the first poll goes at once. */
  async follow(hurry: boolean): Promise<Ending> {
    const { line } = this.run;
    for (let first = true; ; first = false) {
      // A byte that comes long after a timeout would be taken for the late reply, so the next poll goes at once.
      if (first ? !hurry : line.troubleMs < line.askedMs || !this.mayPoll()) await line.rest(this.restMs());
      const ending = this.news() ?? (this.mayPoll() ? await this.poll() : undefined) ?? this.check();
      if (ending) return ending;
    }
  }

  /** Counts the completions that have come. Says whether there were any. */
  takeCompletions(): boolean {
    const times = this.run.line.completions.splice(0);
    for (const ms of times) this.completed(ms);
    return times.length > 0;
  }

  /** Whether a print may have ended since the last status, and its sheet left by `ms`. Its completion may be lost. */
  mayHaveMissedPrint(ms: number): boolean {
    const { pageMs, print } = this.run.timing();
    return ms - this.busyMs >= (this.wasFreeWhenBusy ? pageMs : pageMs - print.maxMs);
  }

  /** What a completion that has just come means for the watch. */
  protected abstract afterCompletion(): Ending | undefined;
  /** Status gives an error code, or the version, in place of the bits. */
  protected abstract whenHidden(): Promise<Ending | undefined>;
  /** Status shows A, and not P. */
  protected whenArmed?(status: number): Ending | undefined;

  protected restMs(): number {
    return POLL_MS;
  }

  protected mayPoll(): boolean {
    return true;
  }

  protected completed(ms: number, latestMs = ms): void {
    const { sheets } = this.run;
    sheets.printed({ earliestMs: ms - this.run.timing().replyMs, latestMs });
    this.reported++;
    this.wasArmed = true;
    this.run.printed();
  }

  protected check(): Ending | undefined {
    const { line, sheets } = this.run;
    if (this.run.pausing()) this.pauseAskedMs = Math.min(this.pauseAskedMs, line.now);
    const waitedMs = line.now - this.pauseAskedMs;
    const isFree = this.busyMs === line.askedMs && sheets.freeMs === line.askedMs;
    if (waitedMs >= 0 && isFree) return 'waiting';
    if (waitedMs > PAUSE_WAIT_PAGES * this.run.timing().periodMs) return this.waitingEnding;
    return this.stopsForDifference() ? this.waitingEnding : undefined;
  }

  protected stopsForDifference(): boolean {
    return this.run.sheets.difference !== undefined && this.idleSinceMs === undefined;
  }

  private get waitingEnding(): Ending {
    return this.busyMs === this.run.line.askedMs ? 'waiting' : 'hidden';
  }

  private news(): Ending | undefined {
    const completed = this.takeCompletions();
    if (this.run.line.failure) return 'unfinished';
    return completed ? this.afterCompletion() : undefined;
  }

  private async poll(): Promise<Ending | undefined> {
    const { line } = this.run;
    const { reported } = this;
    const status = await line.ask(STATUS_REQUEST);
    if (status === ERROR.DIAGERR) throw refusal(status);
    if (this.wasArmed) this.run.answering(status !== undefined);
    const news = this.news();
    if (news || status === undefined) return news;
    if (!hasBits(status) || line.repeatsVersion) return this.whenHidden();
    if (has(status, BIT.noSetup)) return 'reset';
    // If a completion crossed the poll, an idle status may be that completion, and the byte before it the reply.
    if (!has(status, BIT.armed | BIT.printing)) return this.reported > reported ? undefined : this.whenIdle(status);
    [this.wasArmed, this.busyMs, this.idleSinceMs] = [true, line.askedMs, undefined];
    if (status !== this.steady.status) this.steady = { status, sinceMs: line.now };
    this.wasFreeWhenBusy = this.run.sheets.seesSheets && this.run.sheets.freeMs === line.askedMs;
    if (!has(status, BIT.ack)) this.repeatedMs = line.askedMs;
    this.run.answering(true);
    return has(status, BIT.printing) ? undefined : this.whenArmed?.(status);
  }

  /** Status shows neither A nor P. */
  protected whenIdle(status: number): Ending | undefined {
    const { line } = this.run;
    // Some units clear A when they see a page, and set P only after the indent.
    this.idleSinceMs ??= line.askedMs;
    const mayBeInIndent = has(status, BIT.paper) || this.run.sheets.mayHidePaper;
    if (mayBeInIndent && line.askedMs - this.idleSinceMs < this.run.timing().print.maxMs + MARGIN_MS) return undefined;
    // Status may repeat a completion that was taken for the late reply to Arm.
    const mayRepeatPrint = isCompletion(status) && line.now - this.unansweredArmMs > this.run.timing().print.minMs;
    return this.wasArmed || this.mayHavePrinted || mayRepeatPrint ? 'hidden' : 'never armed';
  }
}
