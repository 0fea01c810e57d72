import type { LineSettings } from '../link/line-settings';
import type { Inputs, LineError, Outputs } from '../link/link';

export type Direction = 'tx' | 'rx';

export interface Data {
  readonly dir: Direction;
  readonly bytes: Uint8Array;
  /** For sent bytes: how long after `t` the last of them should have left the wire. */
  readonly wireMs?: number;
  /** Sent by hand, so never folded away as a poll. */
  readonly manual?: boolean;
}

export type LinkEvent =
  | {
      readonly event: 'open';
      readonly link: string;
      readonly emulated: boolean;
      readonly settings: LineSettings;
      /** The link was open before the capture began, so the unit was not reset here. */
      readonly continued?: boolean;
      /** Each record is a whole request or reply, and `settings` mean nothing. */
      readonly network?: boolean;
      /** A Bluetooth port: the levels of its lines are not known. */
      readonly noLines?: boolean;
      /** The time of day, in ISO form. */
      readonly wall?: string;
    }
  /**
   * The time of day is now `wall`, which is `jumpMs` later than the capture's time makes it. `pausedMs` is how long
   * the page had not run, by the capture's time.
   */
  | { readonly event: 'clock'; readonly wall: string; readonly jumpMs: number; readonly pausedMs?: number }
  | { readonly event: 'close' | 'lost' }
  | { readonly event: 'line-error'; readonly error: LineError }
  | { readonly event: 'outputs'; readonly lines: Partial<Outputs> }
  | { readonly event: 'inputs'; readonly lines: Inputs }
  /** An event in a file that this version does not know, with its line as it was. */
  | { readonly event: 'other'; readonly name: string; readonly line: object }
  /** Never stored: tells a live view's dissector that it has been spared `size` bytes of a flood. */
  | { readonly event: 'skipped'; readonly size: number }
  /**
   * Named signals have changed. With `samplingMs` it starts a trace: `levels` are then all that can be seen, and
   * `mode` is the device's own word for what they mean. `cause` is its word for why the last trace was cut short, or,
   * within a trace, for why a change may have been missed.
   */
  | {
      readonly event: 'signals';
      readonly levels: Readonly<Record<string, boolean>>;
      readonly samplingMs?: number;
      readonly mode?: string;
      readonly cause?: string;
      /** In this trace every level is measured, and none is driven. */
      readonly listening?: boolean;
      /** From now on an edge may be timed this late, in place of `samplingMs`. */
      readonly lateMs?: number;
    }
  /** The page gave up waiting for a reply. On a network, `cause` says why, as a sentence. */
  | { readonly event: 'timeout'; readonly cause?: string }
  /** Network traffic beside the link: a request whose reply cannot be read, its outcome in words, or a UDP datagram. */
  | {
      readonly event: 'network';
      readonly kind: 'request' | 'outcome' | 'datagram';
      readonly peer: string;
      readonly text: string;
    }
  /** The user stopped a send after `sent` of `total` bytes had gone to the driver. */
  | { readonly event: 'stopped'; readonly sent: number; readonly total: number };

/** `t` is milliseconds since the capture started. */
export type DataRecord = Data & { readonly t: number };
export type EventRecord = LinkEvent & { readonly t: number };
export type CaptureRecord = DataRecord | EventRecord;

/** After one of these, no half frame may be joined to later bytes, and no reply is still owed. */
export function endsConnection({ event }: LinkEvent): boolean {
  return event === 'open' || event === 'close' || event === 'lost';
}
