import { asciiBytes } from '../../../../core/bytes/ascii';
import { byteTimeMs } from '../../../../core/link/line-settings';
import type { Frame } from '../../../../core/protocol/frame';
import type { Task } from '../../../../core/task/task';
import { packetOf } from '../../protocol/build-packet';
import { STATUS_REQUEST } from '../../protocol/packet';
import {
  BIT,
  ERROR,
  explainStatus,
  has,
  isAck,
  isCompletion,
  isErrorOrAck,
  isMisprintedAck,
  isPrintError,
  VERSION,
} from '../../protocol/status';
import type { UnitState } from '../../protocol/unit-state';
import { CANCEL, isDisarmed } from '../disarm';
import type { SheetCount, Source } from './sheet-count';

/** A command is given up after this many tries and this much time, which is enough for the unit to start again. */
const PATIENCE = { tries: 8, ms: 5000 };
/** Sheets pass while a lost reply is waited for, so a run waits only for a few of the unit's usual reply times. */
const TIMEOUT = { replies: 3, plusMs: 150 };
/** These say that the command was damaged on its way, and so was not carried out. */
export const DAMAGE: readonly number[] = [ERROR.XMITERR, ERROR.CKSUMERR, ERROR.CMDERR];
const CANCEL_TWICE = Uint8Array.of(...CANCEL, ...CANCEL);
export const ARM = packetOf('arm');
const ARMING = asciiBytes('AP');
const SOURCES = new Map<Uint8Array, Source>([
  [STATUS_REQUEST, 'status'],
  [CANCEL, 'cancel'],
  [CANCEL_TWICE, 'cancel'],
  [ARM, 'arm'],
]);

/** The unit cannot be reached. The run can be resumed once it can. */
export class NoAnswer extends Error {}

export function refusal(byte: number): Error {
  const { title, remedy = '' } = explainStatus(byte);
  return new Error(`The unit replied ${title}. ${remedy}`);
}

export const hasBits = (byte: number | undefined): byte is number =>
  byte !== undefined && (isAck(byte) || isMisprintedAck(byte));

/** When a Cancel took effect, and what was under the head. */
export interface Cancelled {
  /** It took effect no later than this. */
  readonly byMs: number;
  /** The first Cancel was accepted, and no reply showed paper. */
  readonly free: boolean;
}

/** A run's use of the line: the exchanges that are safe to repeat, and what arrives unasked. */
export class RunLine {
  /** When each completion came, until a watch takes it. None is added after a failure. */
  completions: number[] = [];
  /** PAPERR or CANCERR, if the unit has reported a print that did not end well. */
  failure: number | undefined;
  failedMs = -Infinity;
  /** When the line last lost or damaged something, which may have been a completion. */
  troubleMs = -Infinity;
  /** Between two labels, Status has repeated the reply to Arm and so shown no sheets. */
  wasBlind = false;
  /** When the last request reached the unit. */
  askedMs = -Infinity;
  /** When the first reply since then came. */
  private repliedMs = Infinity;

  constructor(
    private readonly task: Task<UnitState>,
    private readonly sheets: SheetCount,
  ) {
    const { frames, records } = task.session.conversation;
    let doubtful: { request: Frame | undefined; ms: number } | undefined;
    let cameMs = 0;
    task.listen(frames, ({ dir, kind, answers, bytes, settleMs }) => {
      if (dir !== 'rx' || kind !== 'reply') return;
      this.repliedMs = Math.min(this.repliedMs, this.now);
      // A completion that was first taken for a reply is known only when the true one follows.
      cameMs =
        answers && answers.request === doubtful?.request
          ? Math.max(doubtful.ms, this.now - (task.state.replyMs ?? 0))
          : this.now;
      doubtful = settleMs === undefined ? undefined : { request: answers?.request, ms: this.now };
      if (isPrintError(bytes[0] ?? 0) && !this.failure) [this.failure, this.failedMs] = [bytes[0], this.now];
    });
    let { completions = 0 } = task.state;
    task.listen(records, (record) => {
      if ('event' in record && (record.event === 'timeout' || record.event === 'line-error')) this.troubleMs = this.now;
      if ('dir' in record && record.dir === 'tx') this.askedMs = this.now + (record.wireMs ?? 0);
      const now = task.state.completions ?? 0;
      for (; completions < now; completions++) if (!this.failure) this.completions.push(cameMs);
      completions = now;
    });
  }

  get now(): number {
    return this.task.nowMs;
  }

  /** How long a reply is waited for, once one has been timed. */
  get timeoutMs(): number | undefined {
    const { state, session } = this.task;
    // A label that is sent back takes its time on the wire too.
    const labelMs = (state.label?.bytes.length ?? 0) * byteTimeMs(session.settings);
    return state.replyMs === undefined ? undefined : TIMEOUT.replies * state.replyMs + TIMEOUT.plusMs + labelMs;
  }

  get hasNews(): boolean {
    return this.failure !== undefined || this.completions.length > 0;
  }

  get repeatsVersion(): boolean {
    const { status, version } = this.task.state;
    return status === version;
  }

  get repeatsCompletion(): boolean {
    return this.task.state.completed === true;
  }

  forgetPrints(): void {
    this.completions = [];
    this.failure = undefined;
  }

  /** Ends early if a print ends. */
  async rest(delayMs: number): Promise<void> {
    await this.task.wait(delayMs, () => this.hasNews);
  }

  /** One exchange. Undefined if no reply came. */
  async ask(bytes: Uint8Array): Promise<number | undefined> {
    return (await this.exchange(bytes))[0]?.bytes[0];
  }

  /** For a command that prints nothing: sends it until the unit has received it whole. */
  insist(bytes: Uint8Array, isAnswer = (byte: number): boolean => !DAMAGE.includes(byte)): Promise<Frame> {
    return this.repeat(async () => {
      const [reply] = await this.exchange(bytes);
      const byte = reply?.bytes[0] ?? 0;
      // The version can only be a late reply to an earlier request.
      return isAnswer(byte) && byte !== VERSION && !isPrintError(byte) && reply?.checksum?.ok !== false
        ? reply
        : undefined;
    });
  }

  /**
   * Disarms the unit. With `twice`, two go together. That is for a counting unit: if one Cancel is lost, it prints on,
   * and its next completion looks just like the reply.
   */
  cancel(twice = false): Promise<Cancelled> {
    return this.repeat(async (first) => {
      const replies = await this.exchange(twice && first ? CANCEL_TWICE : CANCEL);
      const { askedMs, repliedMs } = this;
      // No print ends after Cancel, so a completion is the first of these bytes, whichever it was taken for.
      this.completions = this.completions.map((ms) => Math.min(ms, repliedMs));
      const byte = replies.at(-1)?.bytes[0];
      if (byte === undefined) return undefined;
      let paper = replies.some(({ bytes }) => has(bytes[0] ?? 0, BIT.paper));
      const disarmed = await isDisarmed(byte, async (packet) => {
        const reply = await this.ask(packet);
        paper ||= packet === CANCEL && has(reply ?? BIT.paper, BIT.paper);
        return reply;
      });
      if (byte === ERROR.DIAGERR) throw refusal(byte);
      const byMs = isErrorOrAck(byte) ? this.askedMs : askedMs;
      return disarmed ? { byMs, free: first && !paper && !has(byte, BIT.noSetup) } : undefined;
    });
  }

  private async repeat<T>(attempt: (first: boolean) => Promise<T | undefined>): Promise<T> {
    const untilMs = this.now + PATIENCE.ms;
    for (let tries = 0; tries < PATIENCE.tries || (this.now < untilMs && this.troubleMs >= this.askedMs); tries++) {
      const result = await attempt(tries === 0);
      if (result) return result;
      // After a byte too many, each request takes the reply to the one before. Only a silence ends that.
      if (tries % 2 === 1 && this.troubleMs < this.askedMs) await this.task.wait(2 * (this.task.state.replyMs ?? 0));
    }
    throw new NoAnswer('The unit gives no valid reply. Check its power and the cable, and resume.');
  }

  private async exchange(bytes: Uint8Array): Promise<readonly Frame[]> {
    const { task } = this;
    const polls = bytes === STATUS_REQUEST;
    const { timeoutMs } = this;
    this.repliedMs = Infinity;
    const { end, replies } = await task.send(bytes, { automatic: polls, timeoutMs });
    if (end === 'held') throw new NoAnswer('The unit has paused all sending with XOFF.');
    const byte = replies[0]?.bytes[0];
    if (hasBits(byte) && byte !== task.state.version) {
      // These may be a completion or a repeat of an older reply, and then say nothing of the paper now.
      const isOld = polls
        ? isCompletion(byte) || !isAck(byte)
        : ARMING.includes(bytes[2] ?? 0) && !has(byte, BIT.armed);
      this.wasBlind ||= polls && !isAck(byte) && this.sheets.edge !== undefined;
      this.sheets.sample(this.askedMs, isOld ? undefined : has(byte, BIT.paper), SOURCES.get(bytes) ?? 'command');
    } else if (bytes === ARM) this.sheets.armedUnseen(this.askedMs);
    return replies;
  }
}
