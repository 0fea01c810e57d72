import { plural } from '../../core/bytes/parsed';
import type { Frame } from '../../core/protocol/frame';
import type { Trouble } from './contract';
import { duration } from '../../core/bytes/duration';
import type { Ledger, Ongoing } from './ledger';

const MAX_WAITING = 64;
/** This many requests in a row with no reply are a silence. Fewer are lost replies. */
const SILENCE_REQUESTS = 3;
/** After this many prompt replies, the computer is known to wait for each. */
const TURNS_TO_TRUST = 3;
/** Reply times are counted by the millisecond up to here. */
const MAX_COUNTED_MS = 10_000;

const NETWORK_ADVICE =
  'Check the unit’s power, its network cable and its address. Traffic says why each request failed.';

const LOST: Trouble = {
  group: 'link',
  tone: 'warning',
  name: 'A request got no reply',
  advice: 'A byte was lost, or the unit was slow. If it happens often, check the cable and its ground.',
};
const POWER_LOST: Trouble = {
  group: 'unit',
  tone: 'error',
  name: 'The unit was silent, and then it had restarted',
  advice: 'It probably lost power. Check its power supply and plug, and ask whether someone switched it off.',
};

/** The name of a silence that no reply came before. */
export const NO_REPLY_AT_FIRST = 'The unit did not reply at first';

interface Silence {
  readonly first: Frame;
  requests: number;
  /** Those that were not polls. */
  commands: number;
  lastT: number;
}

/** Follows which requests were answered and how fast, and finds the silences. */
export class ReplyWatch {
  requests = 0;
  replies = 0;
  slowest = { ms: 0, t: 0 };
  readonly silences = { count: 0, longestMs: 0, longestT: 0 };
  /** The computer itself gave up on a reply, so the capture would have had the replies. */
  sawTimeout = false;
  onNetwork = false;

  private readonly repliesByMs = new Uint32Array(MAX_COUNTED_MS + 1);
  private waiting: Frame[] = [];
  private silence: Silence | undefined;
  private turns = 0;
  private recentMs = 0;
  private awaited: Frame | undefined;

  constructor(
    private readonly ledger: Ledger,
    private readonly serialAdvice: string,
  ) {}

  private get silent(): Trouble {
    const advice = this.onNetwork ? NETWORK_ADVICE : this.serialAdvice;
    return { group: 'link', tone: 'error', name: this.replies > 0 ? 'The replies stopped' : NO_REPLY_AT_FIRST, advice };
  }

  get medianMs(): number {
    let seen = 0;
    return this.repliesByMs.findIndex((count) => (seen += count) * 2 >= this.replies);
  }

  /**
   * Whether the computer, which is about to send at `t`, has given up on its last request. Other software leaves no
   * timeout in a capture, and without one each later reply would be given to the request before its own.
   */
  givesUp(t: number): boolean {
    const { awaited, ledger } = this;
    if (!awaited || this.turns < TURNS_TO_TRUST) return false;
    const isPipelined = !awaited.poll && !ledger.timed;
    if (isPipelined || (ledger.timed && t - awaited.t < 2 * this.recentMs + 30 + 2 * awaited.bytes.length))
      return false;
    this.awaited = undefined;
    return true;
  }

  /** Bytes have come, or the capture has its own timeout. */
  stopWaiting(): void {
    this.awaited = undefined;
  }

  /** No reply can come any more to what is waiting. */
  missAll(): void {
    this.miss(this.waiting.splice(0));
  }

  /** Replies come in order, so a reply to `request` means that older requests get none. Call it before `frame`. */
  missBefore(request: Frame): void {
    this.miss(this.waiting.splice(0, this.waiting.indexOf(request)));
  }

  frame(frame: Frame): void {
    if (frame.expects && !frame.expects.optional) {
      this.requests++;
      this.awaited = frame;
      if (this.waiting.push(frame) > MAX_WAITING) this.miss(this.waiting.splice(0, 1));
    }
    if (!frame.answers || this.waiting[0] !== frame.answers.request) return;
    this.waiting.shift();
    this.endSilence(frame.t, '');
    const ms = frame.answers.delayMs;
    if (this.waiting.length === 0) this.turns++;
    this.recentMs = Math.max(ms, 0.9 * this.recentMs);
    this.replies++;
    const step = Math.min(MAX_COUNTED_MS, Math.round(ms));
    this.repliesByMs[step] = (this.repliesByMs[step] ?? 0) + 1;
    if (ms > this.slowest.ms) this.slowest = { ms, t: frame.t };
  }

  /** Something has ended the wait, and `sentence` says what. Requests that still had time are not held against the unit. */
  interrupt(t: number, sentence: string): void {
    this.miss(this.overdue(t));
    this.waiting = [];
    this.awaited = undefined;
    this.endSilence(undefined, sentence);
  }

  /** The silence that the capture ends in, at `t`. */
  ongoing(t: number): Ongoing | undefined {
    return this.judge(
      this.overdue(t).reduce(extend, this.silence && { ...this.silence }),
      undefined,
      'None came after that.',
    );
  }

  /** How many requests have had no reply by `t`, without those that still have time. */
  missed(t: number): number {
    return this.ledger.unanswered + this.overdue(t).length;
  }

  private overdue(t: number): Frame[] {
    const { waiting, ledger } = this;
    if (!ledger.timed) return waiting.slice(0, -1);
    return waiting.filter((request) => t - request.t >= (request.expects?.timeoutMs ?? 0));
  }

  private miss(requests: readonly Frame[]): void {
    this.ledger.unanswered += requests.length;
    this.silence = requests.reduce(extend, this.silence);
  }

  private endSilence(t: number | undefined, ending: string): void {
    const { silence, silences, ledger } = this;
    const found = this.judge(silence, t, ending);
    this.silence = undefined;
    if (!found || !silence) return;
    ledger.note(...found);
    if (found[0] === LOST) return;
    const ms = (t ?? silence.lastT) - silence.first.t;
    silences.count++;
    if (ms >= silences.longestMs) Object.assign(silences, { longestMs: ms, longestT: silence.first.t });
  }

  /** `endT` is the time of the reply that ended it. With no such reply, `ending` says what came next. */
  private judge(silence: Silence | undefined, endT: number | undefined, ending: string): Ongoing | undefined {
    const { ledger } = this;
    if (!silence || !(ledger.heard || this.sawTimeout)) return undefined;
    const { first, requests, commands, lastT } = silence;
    const restarted = endT === ledger.resets.lastUnaskedT;
    if (!restarted && ledger.mayBeStarting(lastT) && (endT !== undefined || lastT - first.t < 2500)) return undefined;
    const what = requests > 1 ? `${plural(requests, 'request')} in a row` : `“${first.summary}”`;
    if (requests < SILENCE_REQUESTS && !restarted) return [LOST, first.t, `No reply came to ${what}.`, 0];
    const time = ledger.timed ? `, over ${duration((endT ?? lastT) - first.t)}` : '';
    const evidence = `No reply came to ${what}${time}. ${restarted ? 'The next reply showed a restart.' : ending}`;
    return [restarted ? POWER_LOST : this.silent, first.t, evidence.trim(), commands + Number(restarted)];
  }
}

function extend(before: Silence | undefined, request: Frame): Silence {
  const silence = before ?? { first: request, requests: 0, commands: 0, lastT: 0 };
  silence.requests++;
  silence.lastT = request.t;
  if (!request.poll) silence.commands++;
  return silence;
}
