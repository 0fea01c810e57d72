import type { LineSettings } from '../../core/link/line-settings';
import { describeLine } from '../../core/link/line-settings';
import type { Cause, Probe } from './contract';

const CONTACT_ASKS = 5;
/** A line that shows any damage in this many exchanges gets as many again. */
const NOISE_ASKS = 100;
/** One or two mishaps can happen on any line. */
const NOISY_FROM = 3;
/** How long the last replies get, since one may be late. */
const LATE_MS = 1500;
/** A unit that misses this many in a row is away, perhaps restarting. That is one mishap, however long it lasts. */
const AWAY_ASKS = 3;

export const LOOPED: Cause = {
  id: 'looped',
  name: 'The cable is looped back',
  remedy: [
    'Remove any loopback plug.',
    'Look for a short between the transmit and receive wires.',
    'If the adapter echoes, set Adapter echo to Yes in the line settings and run this again.',
  ],
};

export const NOISY: Cause = {
  id: 'noise',
  name: 'The connection is noisy',
  remedy: [
    'Unplug and reconnect both ends of the cable, and check its ground wire.',
    'Keep it away from motors and power cables.',
    'Try a shorter cable, and another adapter.',
  ],
};

/** Counts the places where replies were lost, added or changed. A true change of status lasts, so it has a twin beside it. */
function countDamage(
  stream: readonly number[],
  asks: number,
  length: number,
  isStatus: (reply: number[]) => boolean,
): number {
  const replies: (string | undefined)[] = [];
  for (let at = 0; at < stream.length;) {
    const reply = stream.slice(at, at + length);
    const isWhole = reply.length === length && isStatus(reply);
    replies.push(isWhole ? reply.join() : undefined);
    at += isWhole ? length : 1;
  }
  const odd = replies.map((reply, at) => !reply || (reply !== replies[at - 1] && reply !== replies[at + 1]));
  const places = odd.filter((isOdd, at) => isOdd && !odd[at - 1]).length;
  return places + Math.max(0, asks - replies.length);
}

/** Troubleshooting steps for a device that answers a one-byte request with a status, and has no checksum. */
export class Enquiry {
  /** Of the last sound reply. */
  private replyBytes = 1;

  constructor(
    private readonly probe: Probe,
    private readonly request: number,
    private readonly statusIn: (reply: readonly number[]) => number | undefined,
    /** How long to wait for the rest of a reply whose damaged first byte looks like all of it. */
    private readonly tailMs = 0,
  ) {}

  async once(): Promise<number | 'echo' | undefined> {
    const bytes = await this.ask();
    if (bytes.length === 1 && bytes[0] === this.request) return 'echo';
    const status = this.statusIn(bytes);
    if (status !== undefined) this.replyBytes = bytes.length;
    return status;
  }

  /** Asks until two replies in a row agree, so that a stray or changed byte is not taken for the status. */
  async status(): Promise<number | undefined> {
    let last: unknown;
    for (let asks = 0; asks < 2 * CONTACT_ASKS; asks++) {
      const status = await this.once();
      if (typeof status === 'number' && status === last) return status;
      last = status ?? last;
    }
    return undefined;
  }

  /** Says whether a unit that may be starting answers within `maxMs`. */
  async awaitAnswer(maxMs: number): Promise<boolean> {
    return (await this.contact(maxMs)) === 'status';
  }

  /**
   * Tries the present settings for `startUpMs`, and then `others`. It stays on those that work, or goes back.
   * Other settings come last since they send the unit garbage.
   */
  async search(
    others: readonly Partial<LineSettings>[],
    startUpMs: number,
  ): Promise<'present' | 'other' | 'echo' | 'none'> {
    const { probe } = this;
    const first = probe.line;
    const lines = others
      .map((other) => ({ ...first, ...other }))
      .filter((line) => describeLine(line) !== describeLine(first));
    let echoesAt: LineSettings | undefined;
    for (const line of [first, ...lines]) {
      probe.doing(`Asking for the status at ${describeLine(line)}`);
      if (line !== first) await probe.reopen(line);
      const contact = await this.contact(line === first ? startUpMs : 0);
      // Behind an adapter that echoes, the unit may still answer at another setting.
      if (contact === 'echo') echoesAt ??= line;
      if (contact !== 'status') continue;
      const result = `It answers at ${describeLine(line)}`;
      if (line === first) probe.found('good', 'Contact', `${result}.`);
      else probe.found('error', 'Contact', `${result}, not at ${describeLine(first)}.`);
      return line === first ? 'present' : 'other';
    }
    if (lines.length > 0) await probe.reopen(first);
    if (echoesAt) {
      probe.found('error', 'Contact', `Each request comes back as an echo at ${describeLine(echoesAt)}.`);
      return 'echo';
    }
    probe.found('error', 'Contact', `No status at any of ${lines.length + 1} line settings.`);
    return 'none';
  }

  /** Replies are judged as one stream, so that one which is late but whole does not count. */
  async isNoisy(): Promise<boolean> {
    const { probe } = this;
    probe.doing('Testing the connection');
    let [asks, damaged] = [NOISE_ASKS, await this.testLine()];
    if (damaged > 0 && damaged < NOISY_FROM) [asks, damaged] = [2 * NOISE_ASKS, damaged + (await this.testLine())];
    const tone = damaged >= NOISY_FROM ? 'error' : damaged > 0 ? 'warning' : 'good';
    probe.found(tone, 'Line', `${damaged} of ${asks} replies were lost or changed.`);
    return damaged >= NOISY_FROM;
  }

  private async ask(): Promise<number[]> {
    return [...(await this.probe.send(Uint8Array.of(this.request), { listenMs: this.tailMs })).bytes];
  }

  private async testLine(): Promise<number> {
    const stream: number[] = [];
    let [owed, missed] = [0, 0];
    for (let asks = 0; asks < NOISE_ASKS; asks++) {
      const bytes = await this.ask();
      stream.push(...bytes);
      missed = bytes.length > 0 ? 0 : missed + 1;
      owed += missed < AWAY_ASKS ? 1 : missed === AWAY_ASKS ? 2 - AWAY_ASKS : 0;
    }
    if (stream.length !== NOISE_ASKS * this.replyBytes) stream.push(...(await this.probe.wait(LATE_MS)).bytes);
    return countDamage(stream, owed, this.replyBytes, (reply) => this.statusIn(reply) !== undefined);
  }

  /** Three replies must agree, since a wrong rate can give a sound byte by chance. */
  private async contact(patienceMs: number): Promise<'status' | 'echo' | 'none'> {
    const endMs = this.probe.nowMs + patienceMs;
    const replies: unknown[] = [];
    for (;;) {
      const reply = await this.once();
      replies.push(reply);
      const count = (wanted: unknown): number => replies.slice(-CONTACT_ASKS).filter((each) => each === wanted).length;
      if (reply !== undefined && count(reply) === 3) return reply === 'echo' ? 'echo' : 'status';
      const hasFailed = (reply === undefined && count(undefined) >= 3) || replies.length >= 2 * CONTACT_ASKS;
      if (hasFailed && this.probe.nowMs >= endMs) return 'none';
    }
  }
}
