import { noiseRun, type ByteRun } from '../../../core/protocol/byte-run';
import { showingRestart, type Frame } from '../../../core/protocol/frame';
import type { Owed } from '../../../core/protocol/reply-matcher';
import { ACK } from './codes';
import { FEATURE, featureKind } from './features';
import type { Exchange, ProcessedNotes } from './exchange';
import { LONG_STATUS, MAX_RESTART_MS } from './printer-state';
import { canBegin, featureData, isDistinct, processedLength, processedWording, statusWording } from './replies';
import type { Wording } from './replies';
import { has, isIdle, isLongStatus, isSpike, STATUS } from './status';

const LONG_BYTES = 4;
/** Replies that begin closer together than this may have come in either order. */
const CROSSING_MS = 100;
/** A reply's bytes come together; after a pause this long the rest is lost. */
const SILENCE_MS = 200;
/** One empty buffer may be reported just ahead of the reply; two cannot. */
const MAX_PASSED_OVER = 2;
const DOUBT =
  'This came together with another reply, and the bytes would also fit the other way round. Read it again to be sure.';
const STEP_DOUBT =
  'A byte was added or lost just before this, so it may be the reply to another request. Read it again to be sure.';
const STATUS_DOUBT = 'Taken as the status, but this byte could also begin the reply to a request that is waiting.';

const isReset = ({ feature }: ProcessedNotes): boolean => feature !== undefined && featureKind(feature) === 'reset';

/** Gives each received byte to the request that it answers. Replies have no tags, so it goes by order and shape. */
export class ReceivedDissector {
  private held: { byte: number; t: number }[] = [];
  private wasInitialised = false;
  /** The last status, which outlives resets since it shows how this printer sets bit 5. */
  private lastStatus: number | undefined;
  private wasLong = false;
  private readonly noise: ByteRun;

  constructor(private readonly exchange: Exchange) {
    this.noise = noiseRun('rx', exchange.emit, 'No request was waiting for this. A wrong baud rate can cause this.');
  }

  push(byte: number, t: number): void {
    // With more to come, a lone 00H was not the status.
    if (this.hasPaused(t)) this.flush(false);
    this.held.push({ byte, t });
    while (this.held.length > 0 && this.step());
  }

  /** A lone 00H waits for longer, since it may be a stray byte ahead of a slow reply. */
  get endingSilenceMs(): number | undefined {
    return this.held.length > 0 && !this.isLoneZero ? SILENCE_MS : undefined;
  }

  /** The computer is about to send at `t`, so it has stopped waiting for the rest of a status. */
  sending(t: number): void {
    if (this.hasPaused(t) || (this.isLoneZero && this.exchange.immediate.oldest && !this.expectsLong)) this.flush();
  }

  unfinished(): Frame[] {
    const [first] = this.held;
    if (!first) return this.noise.unfinished();
    const bytes = Uint8Array.from(this.bytes);
    const part: Frame = { t: first.t, dir: 'rx', kind: 'noise', bytes, summary: 'Reply cut short', tone: 'warning' };
    return [...this.noise.unfinished(), part];
  }

  /** No more of the present reply is coming. */
  flush(zeroMayBeStatus = true): void {
    const { exchange } = this;
    const enquiry = exchange.immediate.oldest;
    // A 00H that began no long status was a short one, or a stray byte before a short one.
    if (enquiry && this.isLoneZero) {
      if (zeroMayBeStatus && this.looksLikeStatus(0, STATUS.fixed)) this.takeStatus(enquiry, 1);
      else this.takeStray();
    } else if (enquiry && this.held.length === 2 && this.bytes[0] === 0 && !this.expectsLong) {
      this.takeStray();
      this.takeStatus(enquiry, 1);
    } else if (this.held.length > 0) {
      exchange.loseStep(this.startT);
      const isProcessed = !enquiry || this.bytes[0] !== 0;
      // Even a part of it shows how far the printer has got.
      if (isProcessed && exchange.processed.oldest?.feature === FEATURE.model && this.held.length > 1)
        exchange.count('models');
      if (isProcessed) exchange.processed.drop((_, index) => index === 0);
    }
    const frames = this.unfinished().slice(this.noise.unfinished().length);
    this.noise.flush();
    this.held = [];
    frames.forEach((frame) => exchange.emit(frame));
  }

  private hasPaused(t: number): boolean {
    return t - (this.held.at(-1)?.t ?? t) > SILENCE_MS;
  }

  private get isLoneZero(): boolean {
    return this.held.length === 1 && this.held[0]?.byte === 0;
  }

  private get expectsLong(): boolean {
    return this.wasLong || has(this.exchange.state.options, LONG_STATUS);
  }

  private get bytes(): number[] {
    return this.held.map(({ byte }) => byte);
  }

  private get startT(): number {
    return this.held[0]?.t ?? 0;
  }

  /** Takes one reply or one stray byte off the front. False means that more bytes are needed. */
  private step(): boolean {
    const { bytes, exchange } = this;
    const [first = 0] = bytes;
    const enquiry = exchange.immediate.oldest;
    const rival = this.nextProcessed(first);
    if (enquiry && !isSpike(first)) {
      const length = first === 0 && this.mayBeLong ? LONG_BYTES : 1;
      // If the 00H begins another reply instead, the status follows it, so what has come so far can tell.
      if (!rival || this.prefersStatus(rival, length)) {
        if (length === LONG_BYTES && !isLongStatus(bytes)) return this.takeStray();
        if (bytes.length < length) return false;
        if (rival) rival.contestedT = this.held[0]?.t;
        return this.takeStatus(enquiry, length, length === 1 && rival !== undefined && isDistinct(rival.feature));
      }
    }
    if (!rival) return this.takeStray();
    const length = processedLength(rival.feature, bytes);
    return bytes.length >= length && this.takeProcessed(rival, length);
  }

  private takeStray(): true {
    const { byte = 0, t = 0 } = this.held.shift() ?? {};
    this.noise.add(byte, t);
    this.exchange.stray(t);
    return true;
  }

  /**
   * The oldest processed request, if `byte` can begin its reply. A counter's reset may get none, so it gives way.
   * An ACK also passes strings, which older firmware lacks.
   */
  private nextProcessed(byte: number): Owed<ProcessedNotes> | undefined {
    const processed = this.exchange.processed.owed;
    const firm = processed.find((owed) => !isReset(owed));
    const pastStrings =
      byte === ACK ? processed.find(({ feature }) => feature === undefined || !isDistinct(feature)) : undefined;
    return [firm, pastStrings?.feature === undefined ? pastStrings : undefined, processed[0]].find(
      (owed) => owed && canBegin(owed.feature, byte),
    );
  }

  /** ESC > takes effect only when it is reached in the buffer, so the reply's own first byte must tell its length. */
  private get mayBeLong(): boolean {
    return this.expectsLong || this.lastStatus !== 0;
  }

  /** Whether the bits that seldom change are as in the last status. */
  private looksLikeStatus(byte: number, steady = STATUS.fixed | STATUS.asleep): boolean {
    return !has(byte ^ (this.lastStatus ?? STATUS.fixed), steady);
  }

  private prefersStatus(rival: Owed<ProcessedNotes>, length: number): boolean {
    const [first = 0, status] = this.bytes;
    if (length === LONG_BYTES) {
      const fits = status === undefined || this.looksLikeStatus(status, STATUS.fixed);
      return (this.expectsLong || this.lastStatus === undefined) && fits && isLongStatus(this.bytes);
    }
    if (this.wasLong && has(this.exchange.state.options, LONG_STATUS)) return false;
    // With bit 5 clear, ACK and STX are also the statuses of a printer at work, and ENQ is answered first.
    return (
      this.looksLikeStatus(first) && (!isDistinct(rival.feature) || this.looksLikeStatus(first, STATUS.initialised))
    );
  }

  private takeStatus(owed: Owed, length: number, doubtful = false): true {
    const { exchange } = this;
    const bytes = this.bytes.slice(0, length);
    const [first = 0, status = first, head, sensors = 0] = bytes;
    const { mechanism: before, status: previous = status } = exchange.state;
    const kept = before && !has(status ^ previous, STATUS.ready) ? { ...before, live: false } : undefined;
    const answers = exchange.immediate.answer(owed, this.startT);
    exchange.sentSinceStatus = 0;
    exchange.statusT = this.startT;
    if (has(status, STATUS.ready | STATUS.initialised)) exchange.restartT = undefined;
    const mayBeStarting =
      this.startT - (exchange.restartT ?? -Infinity) < MAX_RESTART_MS && !has(status, STATUS.asleep);
    const statusDoubtful = this.isUnlikely(status);
    const restarted = this.showsRestart(status, statusDoubtful);
    exchange.count('statuses');
    exchange.update({ statusDoubtful, mayBeStarting });
    exchange.update({ status, stale: false, mechanism: head === undefined ? kept : { head, sensors, live: true } });
    this.lastStatus = status;
    this.wasLong = length === LONG_BYTES;
    if (isIdle(status) || has(status, STATUS.asleep)) this.passOver(owed);
    return this.emit(
      answers,
      length,
      { ...statusWording(bytes), ...(doubtful && { detail: STATUS_DOUBT }) },
      restarted,
    );
  }

  /** Section 6.2. After CAN or a new connection the state has no status, and PINIT may then be clear. */
  private showsRestart(status: number, doubtful: boolean): boolean {
    const before = this.wasInitialised && this.exchange.state.status !== undefined;
    this.wasInitialised = doubtful ? before : has(status, STATUS.initialised);
    return before && !this.wasInitialised;
  }

  /** A new status that may be a spike, or the end of a broken reply, counts only when it comes again. */
  private isUnlikely(status: number): boolean {
    if (status === this.lastStatus) return false;
    const changesBit5 = this.lastStatus !== undefined && !this.looksLikeStatus(status, STATUS.fixed);
    return status === 0 || changesBit5 || this.startT - this.exchange.stepLostT < CROSSING_MS;
  }

  /** Forgets requests that the printer has passed without a reply, so that they take no later one. */
  private passOver(enquiry: Owed): void {
    const { processed } = this.exchange;
    for (const owed of processed.owed)
      if (owed.request.t < enquiry.request.t) owed.passedOver = (owed.passedOver ?? 0) + 1;
    this.giveUp(({ passedOver = 0 }) => passedOver >= MAX_PASSED_OVER);
  }

  /** The bytes of a request that got no reply may have been given to another. */
  private giveUp(isLost: (owed: Owed<ProcessedNotes>, index: number) => boolean): void {
    const { exchange } = this;
    if (exchange.processed.owed.some((owed, index) => isLost(owed, index) && !isReset(owed)))
      exchange.loseStep(this.startT);
    exchange.processed.drop(isLost);
  }

  private takeProcessed(owed: Owed<ProcessedNotes>, length: number): true {
    const { exchange } = this;
    const { feature, contestedT = -Infinity } = owed;
    const bytes = this.bytes.slice(0, length);
    const at = exchange.processed.owed.indexOf(owed);
    const t = this.startT;
    const afterReset = owed.request.t - (exchange.processed.owed[at - 1]?.request.t ?? -Infinity) < CROSSING_MS;
    const crossed = t - contestedT < CROSSING_MS || exchange.immediate.owed.some(({ overdue }) => !overdue);
    const contested = !isDistinct(feature) && (crossed || afterReset);
    this.giveUp((_, index) => index < at);
    const answers = exchange.processed.answer(owed, t);
    const wording = processedWording(feature, bytes);
    exchange.count(feature === undefined ? 'acks' : 'features');
    if (feature === FEATURE.model) exchange.count('models');
    if (feature === undefined) {
      exchange.acknowledged(owed.request);
      return this.emit(answers, length, wording);
    }

    const data = featureData(feature, bytes);
    if (!data) exchange.loseStep(t);
    const differs = owed.sameAs !== undefined && owed.sameAs !== bytes.join();
    const doubtful = data && exchange.read(feature, data, t, contested || differs);
    const next = exchange.processed.oldest;
    // Replies that follow each other are out of step together.
    if (next && contested) next.contestedT = t;
    if (next?.feature === feature && next.request.t - owed.request.t < CROSSING_MS) next.sameAs = bytes.join();
    const [head = 0, sensors = 0] = bytes;
    if (featureKind(feature) === 'mechanism')
      exchange.update({ mechanism: doubtful ? undefined : { head, sensors, live: false } });
    const [mark, detail] = contested ? ['crossed another reply', DOUBT] : ['unsure', STEP_DOUBT];
    const doubt = doubtful && { summary: `${wording.summary} (${mark})`, detail, tone: 'warning' as const };
    return this.emit(answers, length, { ...wording, ...doubt });
  }

  private emit(answers: Frame['answers'], length: number, wording: Wording, restarted = false): true {
    const t = this.startT;
    const taken = this.held.splice(0, length);
    const bytes = Uint8Array.from(taken, ({ byte }) => byte);
    this.noise.flush();
    const reply: Frame = { t, dir: 'rx', kind: 'reply', bytes, answers, ...wording };
    this.exchange.emit(restarted ? showingRestart(reply, 'PINIT is clear, and no CAN was sent.') : reply);
    return true;
  }
}
