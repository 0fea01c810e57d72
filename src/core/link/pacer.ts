import { CR, LF } from '../bytes/ascii';
import { Alarm, type Clock } from './clock';
import { byteTimeMs, type LineSettings } from './line-settings';

/**
 * How far the driver may be ahead of the wire. Whatever it holds still goes out after an XOFF or a Stop,
 * so under XON/XOFF it is kept to 9 bytes at 9600 8O1.
 */
const LEAD_MS: Record<LineSettings['flow'], number> = { 'xon-xoff': 10.5, 'dtr-dsr': 10.5, 'rts-cts': 40, none: 40 };

/** Feeding a little under the line rate lets a backlog in the driver, which cannot be seen, drain away. */
const RATE = 0.995;

/** After a stall an XOFF may be waiting behind the timer. So only this much is fed before reads have had a turn. */
const BYTES_AFTER_STALL = 2;

export type Hold = 'XOFF' | 'CTS' | 'DSR';

/** Extra pauses for a device that reads slowly. */
export interface Gaps {
  readonly byteMs: number;
  readonly lineMs: number;
}

/** CR LF is one line end, so its pause comes after the LF. */
function endsLine(bytes: Uint8Array, at: number): boolean {
  return bytes[at] === LF || (bytes[at] === CR && bytes[at + 1] !== LF);
}

/** How many of the next `room` bytes can go before a pause is due. */
function untilGap({ bytes, sent, gaps }: Transfer, room: number): number {
  if (!gaps) return room;
  if (gaps.byteMs > 0) return Math.min(room, 1);
  for (let count = 1; count < room; count++) if (endsLine(bytes, sent + count - 1)) return count;
  return room;
}

/** How long a send takes if nothing holds it up. */
export function sendingTimeMs(bytes: Uint8Array, settings: LineSettings, gaps?: Gaps): number {
  let ms = (bytes.length * byteTimeMs(settings)) / RATE;
  if (gaps) for (let at = 0; at < bytes.length; at++) ms += endsLine(bytes, at) ? gaps.lineMs : gaps.byteMs;
  return ms;
}

interface Transfer {
  readonly bytes: Uint8Array;
  readonly gaps: Gaps | undefined;
  readonly done: (whole: boolean) => void;
  sent: number;
}

/** Feeds a port by the clock, one transfer at a time, because a write cannot be taken back or watched. */
export class Pacer {
  private transfer: Transfer | undefined;
  private readonly holds = new Set<Hold>();
  private readonly alarm: Alarm;
  private readonly byteMs: number;
  private readonly leadMs: number;
  private wireFreeMs = 0;
  /** The same at the full line rate, which is when the bytes really leave. */
  private lastLeavesMs = 0;
  private gapEndsMs = 0;

  /** `write` is also told how long from now the last of its bytes should take to leave. */
  constructor(
    private readonly clock: Clock,
    settings: LineSettings,
    private readonly write: (bytes: Uint8Array, leavesInMs: number) => void,
  ) {
    this.alarm = new Alarm(clock);
    this.byteMs = byteTimeMs(settings) / RATE;
    this.leadMs = Math.max(LEAD_MS[settings.flow], 3 * this.byteMs);
  }

  get heldBy(): Hold | undefined {
    return this.holds.values().next().value;
  }

  get progress(): { sent: number; total: number } | undefined {
    return this.transfer && { sent: this.transfer.sent, total: this.transfer.bytes.length };
  }

  /** How long until the bytes that the driver has should all have left. */
  get backlogMs(): number {
    return Math.max(0, this.wireFreeMs - this.clock.now());
  }

  /** Resolves when the driver has the last byte (true), or when the transfer is stopped (false). */
  send(bytes: Uint8Array, gaps?: Gaps): Promise<boolean> {
    if (this.transfer) throw new Error('A transfer is already running.');
    return new Promise((done) => {
      this.transfer = { bytes, gaps, done, sent: 0 };
      this.feed();
    });
  }

  hold(cause: Hold, held: boolean): void {
    if (held) this.holds.add(cause);
    else if (this.holds.delete(cause)) this.feed();
  }

  stop(): void {
    this.finish(false);
  }

  private finish(whole: boolean): void {
    this.alarm.clear();
    this.transfer?.done(whole);
    this.transfer = undefined;
  }

  private feed(afterStall = false): void {
    const { transfer } = this;
    if (!transfer || this.holds.size > 0) return;
    const now = this.clock.now();
    const room = now < this.gapEndsMs ? 0 : Math.floor((this.leadMs - this.backlogMs) / this.byteMs + 1e-6);
    const count = Math.max(0, afterStall ? Math.min(room, BYTES_AFTER_STALL) : room);
    const piece = transfer.bytes.subarray(transfer.sent, transfer.sent + untilGap(transfer, count));
    if (piece.length > 0) {
      transfer.sent += piece.length;
      this.wireFreeMs = Math.max(this.wireFreeMs, now) + piece.length * this.byteMs;
      if (transfer.gaps) {
        const gapMs = endsLine(transfer.bytes, transfer.sent - 1) ? transfer.gaps.lineMs : transfer.gaps.byteMs;
        if (gapMs > 0) this.gapEndsMs = this.wireFreeMs + gapMs;
      }
      this.lastLeavesMs = Math.max(this.lastLeavesMs, now) + piece.length * this.byteMs * RATE;
      this.write(piece, this.lastLeavesMs - now);
    }
    if (transfer.sent === transfer.bytes.length) this.finish(true);
    else if (afterStall) this.alarm.set(0, () => this.feed());
    else {
      // Top up when a quarter of the lead has gone, leaving the rest to cover a late timer.
      const topUpMs = this.wireFreeMs - this.leadMs + Math.max(this.byteMs, this.leadMs / 4);
      const waitMs = Math.max(topUpMs - now, this.gapEndsMs - now, 0.1);
      this.alarm.set(waitMs, () => this.feed(this.clock.now() - now - waitMs > this.leadMs / 3));
    }
  }
}
