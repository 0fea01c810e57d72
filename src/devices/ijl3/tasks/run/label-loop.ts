import { parseHex } from '../../../../core/bytes/hex';
import { plural } from '../../../../core/bytes/parsed';
import type { Task } from '../../../../core/task/task';
import { packetOf, setupOfPacket } from '../../protocol/build-packet';
import type { Setup } from '../../protocol/setup';
import { BIT, ERROR, has, isAck } from '../../protocol/status';
import type { UnitState } from '../../protocol/unit-state';
import { CountingWatch, lastSingly } from './counting-watch';
import type { Journal } from './journal';
import type { Step } from './journal-format';
import { OverPaper } from './over-paper';
import { labelAt } from './plan';
import { countedSince } from './recount';
import { refusal, RunLine, type Cancelled } from './run-line';
import { SheetCount } from './sheet-count';
import { SingleWatch } from './single-watch';
import { timingOf, USUAL_REPLY_MS, type Timing } from './timing';
import { DIFFERENCES, doubt, REASONS, verdictOnCount, verdictOnNext, type Evidence } from './verdict';
import type { Ending, Watch, Watched } from './watch';

const MAX_REFUSALS = 3;
const NO_SAFE_MOMENT =
  'This unit prints as soon as it is armed over paper, and does not show when a sheet has left. Resume for each sheet.';
const SHEET_AT_START =
  'A sheet is at the sensor. If it has no label, put it back. Then resume. If there is none, clean the sensor.';

/**
 * Prints a journal's labels from where it stands. A label is armed only once the journal has stored that it may be,
 * and again only once the unit or the user has shown that it was not printed.
 */
export class LabelLoop {
  /** Why it stopped, if sheets and labels do not match. */
  difference: string | undefined;

  private readonly setupPacket: Uint8Array;
  private readonly setup: Setup;
  private readonly line: RunLine;
  private readonly sheets: SheetCount;
  private readonly watched: Watched;
  private readonly overPaper: OverPaper;
  private labelTiming: Timing;
  private stored: Promise<void> = Promise.resolve();
  /** The armed label, until something is known of it. */
  private watch: Watch | undefined;
  private periodMs: number | undefined;
  private printed = 0;

  constructor(
    private readonly task: Task<UnitState>,
    private readonly journal: Journal,
    private readonly pageIn: number,
    private readonly owner: Pick<Watched, 'pausing' | 'answering'>,
  ) {
    const packet = parseHex(journal.header.setup);
    const setup = setupOfPacket(packet);
    if (!packet.ok || !setup) throw new Error('The journal’s setup is damaged, so the run cannot continue.');
    [this.setupPacket, this.setup] = [packet.value, setup];
    this.labelTiming = this.timeNextLabel();
    const timing = (): Timing => ({ ...this.labelTiming, replyMs: task.state.replyMs ?? USUAL_REPLY_MS });
    this.sheets = new SheetCount(timing, setup.sense.kind === 'wheel');
    this.line = new RunLine(task, this.sheets);
    const printed = (): void => {
      this.printed++;
      this.record({ step: 'printed', count: 1, by: 'unit' });
    };
    this.watched = { ...owner, line: this.line, sheets: this.sheets, timing, printed };
    this.overPaper = new OverPaper(this.watched);
  }

  /** Undefined until enough labels are printed to tell. */
  get countsSheets(): boolean | undefined {
    return (this.sheets.seesSheets && !this.line.wasBlind) || (this.printed > 1 ? false : undefined);
  }

  async printAll(): Promise<void> {
    const { journal } = this;
    if (journal.question || journal.finished) return;
    await this.recover();
    if (this.goesOn && has(await this.sendSetup(), BIT.paper) && this.setup.sense.kind === 'photocell')
      this.difference = SHEET_AT_START;
    while (this.goesOn) {
      await this.printNext();
      this.compareSheets();
    }
    await this.stored;
  }

  /** Disarms the unit after a stop, and records what is known of its label while the unit still remembers. */
  async leave(): Promise<void> {
    const { watch } = this;
    if (watch) await this.settle(watch, await watch.follow(true));
    else if (this.journal.armed) await this.recover();
    // The journal does not know of the empty label, which is armed after a print.
    else if (this.printed > 0) await this.line.cancel();
    this.compareSheets();
    await this.stored;
  }

  private get goesOn(): boolean {
    return !this.owner.pausing() && !this.journal.finished && !this.journal.question && !this.difference;
  }

  private get mayArm(): boolean {
    return !this.owner.pausing() && !this.sheets.difference;
  }

  private timeNextLabel(): Timing {
    const { header, next } = this.journal;
    return timingOf(this.setup, labelAt(header.plan, next), this.pageIn, this.task.state);
  }

  /** Does not wait for the store: the next label's wait covers all before it. */
  private record(step: Step): void {
    this.stored = Promise.all([this.stored, this.journal.record(step)]).then(() => undefined);
    this.stored.catch(() => undefined);
  }

  /** Disarms the unit, and asks about a label that the journal has as armed. */
  private async recover(): Promise<void> {
    const { armed } = this.journal;
    await this.line.cancel(armed?.counting);
    const evidence: Evidence = { ending: 'cut off', noneBegun: false, noInk: false };
    if (armed?.counting) await this.recount(evidence, Infinity);
    else if (armed) this.record(verdictOnNext(evidence));
    this.sheets.explainAll();
  }

  private async sendSetup(): Promise<number> {
    const [byte = 0] = (await this.line.insist(this.setupPacket)).bytes;
    if (!isAck(byte)) throw refusal(byte);
    return byte;
  }

  private async storeLabel(text: Uint8Array): Promise<number> {
    for (let tries = 1; ; tries++) {
      const [byte = 0] = (await this.line.insist(text)).bytes;
      if (isAck(byte)) return byte;
      if (tries > MAX_REFUSALS) throw refusal(byte);
      if (byte === ERROR.NOCONFIGERR) await this.sendSetup();
      else if (byte === ERROR.NEEDCANCERR) await this.line.cancel();
    }
  }

  private async printNext(): Promise<void> {
    const { header, next, size } = this.journal;
    const left = size - next;
    await this.overPaper.tryOnce();
    if (this.overPaper.cannotTell) {
      this.difference = NO_SAFE_MOMENT;
      return;
    }
    const singly = Math.max(1, lastSingly(this.watched.timing(), this.periodMs));
    const counting = header.plan.kind === 'counter' && left > singly && this.journal.doubtsAhead === 0;
    const text = packetOf('text', { text: labelAt(header.plan, next), repeat: counting ? 'increment' : 'once' });
    // Store text prints nothing, so it goes out while the journal is being written.
    const storing = this.storeLabel(text);
    this.record({ step: 'arm', counting });
    let mayArm = false;
    try {
      // Its reply shows the paper, also on a unit whose Status does not.
      let reply = await storing;
      while (this.mayArm && this.overPaper.mustWait(reply)) reply = await this.storeLabel(text);
      await this.stored;
      ({ mayArm } = this);
    } finally {
      if (!mayArm) this.record({ step: 'clear' });
    }
    if (!mayArm) return;
    this.labelTiming = this.timeNextLabel();
    const watch = (this.watch = counting ? new CountingWatch(this.watched, left) : new SingleWatch(this.watched));
    await this.settle(watch, await watch.arm());
  }

  private async settle(watch: Watch, ending: Ending): Promise<void> {
    const counting = watch instanceof CountingWatch;
    this.watch = undefined;
    if (ending === 'never armed') this.record({ step: 'clear' });
    else if (ending === 'reset') this.record(doubt(REASONS.reset, counting));
    else if (ending !== 'printed') await this.disarm(watch, ending);
  }

  private async disarm(watch: Watch, ending: Ending): Promise<void> {
    const { line } = this;
    const counting = watch instanceof CountingWatch;
    const cancelled = await line.cancel(counting);
    const completed = watch.takeCompletions();
    // Cancel clears the good bit, so only a counter can still show such a print.
    const free = cancelled.free && (counting || !watch.mayHaveMissedPrint(cancelled.byMs));
    const evidence = this.evidenceOf({ ...cancelled, free }, ending);
    if (counting) {
      this.periodMs = watch.periodMs;
      await this.recount(
        evidence,
        Math.max(watch.unreported, Number(this.sheets.difference !== undefined)),
        watch.reported,
      );
    } else if (!completed) this.record(verdictOnNext(evidence));
  }

  private evidenceOf({ byMs, free }: Cancelled, ending: Ending): Evidence {
    const { pageMs, print, inkMs, replyMs } = this.watched.timing();
    const { edge, nextEdgeMs, mayHidePaper } = this.sheets;
    return {
      ending: this.line.failure === ERROR.PAPERR ? 'unfinished' : ending,
      noneBegun: byMs < nextEdgeMs,
      wasFree: free && !(mayHidePaper && (edge || ending === 'hidden')),
      mayHaveGoneOn: byMs > this.line.failedMs - replyMs + pageMs - inkMs,
      noInk: byMs < nextEdgeMs + print.minMs - inkMs,
    };
  }

  private async recount(evidence: Evidence, unreported: number, reported = 0): Promise<void> {
    const { journal } = this;
    const extra = await countedSince(this.line, journal, reported);
    const steps = extra === undefined ? [doubt(REASONS.countLost, true)] : verdictOnCount(evidence, extra, unreported);
    if ((extra ?? 0) > 0 && unreported > 0) this.sheets.explainAll();
    for (const step of steps) {
      // With no ink on it, a label past the end is nothing to ask about.
      const isPastEnd = journal.next >= journal.size && evidence.noInk && step.step !== 'printed';
      this.record(isPastEnd ? { step: 'clear' } : step);
    }
    if (journal.next > journal.size)
      this.difference = `The unit printed ${plural(journal.next - journal.size, 'label')} past the last number. Look at the last pages.`;
  }

  /** Stops the run if sheets and labels do not match, and keeps that in the journal. */
  private compareSheets(): void {
    const { difference } = this.sheets;
    const { question } = this.journal;
    if (!difference || this.difference || question?.kind === 'failed') return;
    const text = DIFFERENCES[difference === 'blank' && question ? 'late' : difference];
    const recalls = difference === 'stays' || difference === 'two labels';
    if (recalls) this.record({ step: 'recall' });
    this.difference = text;
    if (!recalls && !question) this.record({ step: 'note', text });
    else {
      const most = (question?.most ?? 0) + Number(recalls);
      this.record({ step: 'doubt', counting: most > 1, most, reason: `${text} ${question?.reason ?? ''}`.trim() });
    }
  }
}
