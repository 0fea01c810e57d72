import { hexByte } from '../../../core/bytes/hex';
import { roundTime } from '../../../core/capture/capture';
import type { Frame } from '../../../core/protocol/frame';
import type { Owed } from '../../../core/protocol/reply-matcher';
import type { Exchange, RequestNotes } from './sent-dissector';
import {
  BIT,
  canBeVersion,
  ERROR,
  explainStatus,
  flagWords,
  has,
  isAck,
  isCompletion,
  isError,
  isMisprintedAck,
  isPrintError,
  isStatusShaped,
  MAY_BE_ACK,
  VERSION,
} from './status';
import { afterCompletion, afterStatus, afterVersion, repeatsItself, type UnitState } from './unit-state';

/** No sound unit takes longer to answer a short command. */
const MAX_SETTLE_MS = 350;
/** A batch from the adapter, and a little more. */
const SETTLE_MARGIN_MS = 25;
const KEPT_REPLY_TIMES = 16;
/** Their replies wait for the unit's work, so they say nothing of its usual speed. */
const SLOW_COMMANDS = ['font', 'diagnostics'];
/** All that Request next label can get in place of a label. */
const LABEL_ERRORS = [0x40, 0x43, 0x44, 0x45, 0x46, 0x48, 0x49];

type Words = Pick<Frame, 'summary' | 'tone' | 'detail'>;
type Request = Owed<RequestNotes>;

/** A byte that was taken for a reply, and may prove to be something else if another follows. */
interface Doubtful {
  readonly owed: Request;
  readonly byte: number;
  /** A byte after this time has nothing to do with it. */
  readonly untilT: number;
  /** An earlier request had no reply, so the byte may be that one. */
  readonly late: boolean;
  readonly before: UnitState;
  readonly after: UnitState;
}

const IDLE = BIT.always | BIT.ack;
const COMPLETE: Words = { summary: 'Print complete (interrupt)', tone: 'good' };

function errorWords(byte: number): Words {
  const { title, tone, cause, remedy } = explainStatus(byte);
  return { summary: title, tone, detail: [cause, remedy].filter(Boolean).join(' ') };
}

const knownWords: Words[] = [];

/** Nearly every reply is one of these, so each is worded once. */
function goodWords(byte: number, polled: boolean): Words {
  return (knownWords[2 * byte + Number(polled)] ??= {
    summary: `${polled ? 'Status' : 'Accepted'}: ${flagWords(byte)}`,
    tone: 'good',
  });
}

function replyFrame(byte: number, t: number, { summary, tone, detail }: Words, answers?: Frame['answers']): Frame {
  const bytes = new Uint8Array(1);
  bytes[0] = byte;
  return { t, dir: 'rx', kind: 'reply', bytes, summary, tone, detail, answers };
}

const idOf = (owed: Request): string | undefined => owed.parsed.command?.id;
const mayInterrupt = ({ awaited, setup }: UnitState): boolean => awaited === true && setup?.interrupt !== false;

/** Whether the unit could send this byte by itself, at the end of a print. */
function couldEndPrint(byte: number): boolean {
  return (
    isPrintError(byte) || (isAck(byte) && !has(byte, BIT.printing) && (!has(byte, BIT.armed) || has(byte, BIT.good)))
  );
}

/** How much a byte looks like the end of a good print: as the manual prints it, as a status with G set, or not at all. */
const likeness = (byte: number): number =>
  isCompletion(byte) ? 2 : Number(isAck(byte) && couldEndPrint(byte) && has(byte, BIT.good));

/**
 * Reads the unit's one-byte responses. A reply and the byte for the end of a print can look the same, and can cross.
 * So a print counts as ended only when a byte cannot be a reply, or when one more has come than was asked for.
 */
export class StatusReader {
  private doubtful: Doubtful | undefined;
  private readonly replyTimesMs: number[] = [];

  /** `emit` makes a row of one reply. */
  constructor(
    private readonly exchange: Exchange,
    private readonly emit: (frame: Frame) => void,
  ) {}

  /** Returns false for a byte that is no response. */
  read(byte: number, t: number): boolean {
    if (!isStatusShaped(byte)) return false;
    const owed = this.exchange.replies.oldest;
    if (!owed) return this.reconsider(byte, t) || this.unasked(byte, t);
    if (this.overtakes(byte, owed)) return this.unasked(byte, t);
    if (idOf(owed) === 'next' && !LABEL_ERRORS.includes(byte)) return false;
    const { replies } = this.exchange;
    const late = replies.outOfStep;
    const { delayMs } = replies.answer(owed, t);
    replies.outOfStep = false;
    const mayBeUnasked = mayInterrupt(this.exchange.state) && couldEndPrint(byte);
    if (!late && !mayBeUnasked && !SLOW_COMMANDS.includes(idOf(owed) ?? '')) this.noteReplyTime(delayMs);
    this.answer(byte, t, owed, late);
    return true;
  }

  /** A label has begun, so the byte before it was not the reply to Request next label. Gives that request back. */
  takeBackLabelRequest(t: number): Request | undefined {
    const doubtful = this.doubtfulAt(t);
    if (!doubtful || idOf(doubtful.owed) !== 'next') return undefined;
    this.exchange.state = doubtful.before;
    return doubtful.owed;
  }

  private doubtfulAt(t: number): Doubtful | undefined {
    const { doubtful } = this;
    return doubtful?.after === this.exchange.state && t <= doubtful.untilT ? doubtful : undefined;
  }

  /** How long the next reply may take. The slowest of a few says little about it, if they differ. */
  private get longestReplyMs(): number {
    const times = this.replyTimesMs;
    if (times.length < 2) return MAX_SETTLE_MS;
    const slowestMs = Math.max(...times);
    return slowestMs + ((slowestMs - Math.min(...times)) * KEPT_REPLY_TIMES) / 2 / times.length;
  }

  private noteReplyTime(delayMs: number): void {
    const times = this.replyTimesMs;
    if (times.push(delayMs) > KEPT_REPLY_TIMES) times.shift();
    const replyMs = times.reduce((slowestMs, ms) => Math.max(slowestMs, ms));
    if (replyMs !== this.exchange.state.replyMs) this.exchange.state = { ...this.exchange.state, replyMs };
  }

  /** Whether this is the end of a print, which left the unit just before its reply to `owed`. */
  private overtakes(byte: number, owed: Request): boolean {
    const { state, replies } = this.exchange;
    const id = idOf(owed);
    if (!mayInterrupt(state) || !couldEndPrint(byte)) return false;
    // A long command cannot get PAPERR, and Status gets it only after the unit has sent it unasked.
    if (byte === ERROR.PAPERR && (id !== 'status' || (state.setup && state.status !== byte))) return true;
    if (replies.outOfStep) return false;
    if (isAck(byte) && (id === 'version' || id === 'next')) return true;
    return isAck(byte) && (id === 'print' || id === 'arm') && !has(byte, BIT.armed);
  }

  /** A byte has come that nothing is owed for. Takes it for the true reply, if the one before may not have been. */
  private reconsider(byte: number, t: number): boolean {
    const doubtful = this.doubtfulAt(t);
    if (!doubtful) return false;
    const { owed, byte: first, late, before } = doubtful;
    // No print can end after Cancel, and its reply has G clear.
    const isCancelReply = idOf(owed) === 'cancel' && (first === ERROR.CANCERR || has(first, BIT.good));
    const endsPrint = isPrintError(byte) ? isAck(first) : likeness(byte) > likeness(first) && !isCancelReply;
    if (endsPrint && mayInterrupt(before)) {
      if (isPrintError(byte)) this.exchange.state = { ...this.exchange.state, awaited: true };
      return false;
    }
    const completed = !late && isAck(first) && first !== IDLE && mayInterrupt(before);
    this.exchange.state = before;
    if (idOf(owed) === 'next' && !late) return false;
    if (completed) this.exchange.state = afterCompletion(before, first);
    else if (!late) this.exchange.state = afterStatus(before, first);
    const earlier = late ? 'a late reply' : completed ? 'the end of a print' : 'sent unasked';
    this.answer(byte, t, owed, late, ` (the byte before was ${earlier})`);
    return true;
  }

  private answer(byte: number, t: number, owed: Request, late: boolean, note = ''): void {
    const { exchange } = this;
    const before = exchange.state;
    const id = idOf(owed);
    const words = this.understand(byte, owed);
    const crossed =
      note === '' && (id === 'next' || (mayInterrupt(before) && (id === 'cancel' || couldEndPrint(byte))));
    const delayMs = roundTime(Math.max(0, t - owed.leftT));
    const frame = replyFrame(byte, t, note ? { ...words, summary: words.summary + note } : words, {
      request: owed.request,
      delayMs,
    });
    this.doubtful = undefined;
    if (!late && !crossed) {
      this.emit(frame);
      return;
    }
    const settleMs = Math.min(
      MAX_SETTLE_MS,
      Math.max(0, this.longestReplyMs - (late ? 0 : delayMs)) + SETTLE_MARGIN_MS,
    );
    const untilT = t + (late ? settleMs : MAX_SETTLE_MS);
    this.doubtful = { owed, byte, untilT, late, before, after: exchange.state };
    this.emit({ ...frame, settleMs });
  }

  /** Updates the state, and gives the words for the row. */
  private understand(byte: number, owed: Request): Words {
    const { exchange } = this;
    const { state } = exchange;
    const id = idOf(owed);
    const hex = `${hexByte(byte)}H`;
    const polled = id === 'status';
    const repeatsVersion = polled && (byte === VERSION || (byte === state.version && byte === state.status));
    if (repeatsVersion || (id === 'version' && canBeVersion(byte))) {
      exchange.state = afterVersion(state, byte, polled);
      if (polled) return { summary: `Status repeats the version, ${hex}`, tone: 'good' };
      return { summary: byte === VERSION ? 'Version: IJL/3' : `Version: ${hex}, and the guide has 47H`, tone: 'good' };
    }
    const probable = isMisprintedAck(byte) && (polled || id === 'arm' || id === 'now');
    if (!isAck(byte) && !isError(byte) && !probable)
      return { ...errorWords(byte), summary: `Reply ${hex} fits no reading of the manual here`, tone: 'warning' };
    exchange.state = afterStatus(owed.before && isError(byte) ? owed.before : state, byte, owed.parsed);
    const { completed, mayBeAck } = exchange.state;
    if (completed) return { summary: `Status repeats ${hex}: print complete`, tone: 'good' };
    if (isAck(byte) || (probable && polled)) return goodWords(byte, polled);
    const words = errorWords(byte);
    if (probable) return { ...words, summary: `Probably accepted: ${flagWords(byte)}` };
    return mayBeAck ? { ...words, tone: 'warning', detail: `${MAY_BE_ACK} ${words.detail ?? ''}` } : words;
  }

  private unasked(byte: number, t: number): boolean {
    const { exchange } = this;
    const { state } = exchange;
    const completion =
      isAck(byte) && !has(byte, BIT.printing | BIT.noSetup) && (!has(byte, BIT.armed) || repeatsItself(state));
    // Nothing is known of a unit that was armed before the port was opened, so it gets the benefit of the doubt.
    if (state.awaited === false || state.setup?.interrupt === false || !(completion || isPrintError(byte)))
      return false;
    exchange.state = completion ? afterCompletion(state, byte) : afterStatus(state, byte);
    this.emit(replyFrame(byte, t, completion ? COMPLETE : errorWords(byte)));
    return true;
  }
}
