import type { CaptureRecord, Direction, EventRecord } from '../capture/record';
import type { Chunk } from './command';

export type Tone = 'good' | 'plain' | 'warning' | 'error';

/** One command, reply or run of other bytes. Every byte on the wire belongs to exactly one frame. */
export interface Frame {
  readonly t: number;
  readonly dir: Direction;
  readonly kind: 'command' | 'reply' | 'text' | 'flow' | 'noise';
  readonly bytes: Uint8Array;
  readonly summary: string;
  readonly tone: Tone;
  /** More than fits in the row: a cause, a remedy, a doubt. */
  readonly detail?: string;
  readonly chunks?: readonly Chunk[];
  readonly checksum?: { readonly ok: boolean; readonly verdict: string };
  /** The device owes this frame a reply; `optional` where silence is the usual answer. */
  readonly expects?: { readonly timeoutMs: number; readonly optional?: boolean };
  /** The device restarts, and needs time before it answers again. */
  readonly restarts?: boolean;
  /** This reply shows that the device has restarted, and nothing on the wire told it to. */
  readonly showsRestart?: boolean;
  /** A status request that nobody sent by hand. */
  readonly poll?: boolean;
  /** How many of its first bytes may differ in a reply that is only a repeat, as a header with the time does. */
  readonly headerBytes?: number;
  /** The request that this frame answers, and how long after that request's last byte it began. */
  readonly answers?: { readonly request: Frame; readonly delayMs: number };
  /**
   * This reply may be an unasked or a late byte, with the true one still to come. Nothing is sent for this long, or
   * until the next reply. If that one answers the same request, it takes this one's place.
   */
  readonly settleMs?: number | undefined;
}

export interface DissectorOutput {
  frame(frame: Frame): void;
  /** Received bytes that are not replies or flow control, at once, for the terminal. */
  terminal(bytes: number | Uint8Array): void;
}

/** Turns a capture into frames and into what is known of the device. It never throws, and its buffers are capped. */
export interface Dissector<State> {
  /** Replaced, never changed, so that views can compare it. */
  readonly state: State;
  push(record: CaptureRecord): void;
  /** The row for the event that was just pushed, where the device has better words than the shared ones. */
  explain?(record: EventRecord): Pick<Frame, 'summary' | 'tone'> | undefined;
  /** While a reply of unknown length is arriving: how long a silence ends it. Until then its request has no timeout. */
  readonly endingSilenceMs?: number | undefined;
  /** That silence has passed. The capture does not record this, so the next record must end the reply in the same way. */
  endReply?(): void;
  /** Frames that have begun and not ended. */
  unfinished(): Frame[];
}

/** Marks a reply that shows a restart. `evidence` says how it does. */
export function showingRestart(reply: Frame, evidence: string): Frame {
  const detail = `The unit has restarted: ${evidence} ${reply.detail ?? ''}`.trim();
  return { ...reply, showsRestart: true, tone: reply.tone === 'error' ? 'error' : 'warning', detail };
}
