// What those who take a turn at the port ask for, and get.
import type { Gaps } from '../link/pacer';
import type { Frame } from '../protocol/frame';
import type { Clearance } from './gate';

export interface Outcome {
  /** `done` means that every byte was sent and every reply that was owed has come. */
  readonly end: 'done' | 'timeout' | 'refused' | 'stopped' | 'closed';
  readonly replies: readonly Frame[];
  /** With `refused`: why, as a sentence for the user. */
  readonly refusal?: string;
}

export interface SendOptions extends Clearance {
  readonly gaps?: Gaps | undefined;
  /** The page's own request, which the traffic list may fold. */
  readonly automatic?: boolean;
  /** How long to wait for a reply, if that is less than the device's own timeout. */
  readonly timeoutMs?: number | undefined;
}

export type Send = (bytes: Uint8Array, options?: SendOptions) => Promise<Outcome>;

/** `stopped` is the user's Stop, `disconnect` comes while the link is still open, and `closed` once it is gone. */
export type StopReason = 'stopped' | 'disconnect' | 'closed';

/** A task, as the session and the screen see it. */
export interface PortOwner {
  /** As in “The port is in use by the troubleshooter”. */
  readonly name: string;
  /** What ending it early does, for the question that is asked first. */
  readonly caution: string;
  /** Resolves once it has left the unit safe and given the port back. */
  readonly ended: Promise<unknown>;
  stop(reason: StopReason): void;
  /** The page is closing, so there is no time to wait for the unit. */
  abandon(): void;
}

/** A packet that is sent at an interval, as the screen sees it. */
export interface Repeating {
  readonly name: string;
  readonly everyMs: number;
  readonly sent: number;
  stop(): void;
}
