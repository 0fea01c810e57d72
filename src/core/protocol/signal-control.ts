import type { Capture } from '../capture/capture';
import type { CaptureRecord } from '../capture/record';
import type { Emitter } from '../emitter';
import type { Clock } from '../link/clock';
import type { LineSettings } from '../link/line-settings';
import type { Inputs, Link, Outputs } from '../link/link';
import type { Values } from './command';

/** What a `SignalControl` may use of the session that it works in. */
export interface SignalLine {
  readonly link: Pick<Link, 'emulated'>;
  readonly settings: LineSettings;
  readonly clock: Clock;
  readonly capture: Capture;
  readonly changed: Emitter;
  readonly conversation: {
    readonly records: Emitter<CaptureRecord>;
    readonly lines: Partial<Outputs & Inputs>;
    settings(): Values;
  };
  writeNow(bytes: Uint8Array): void;
  setOutputs(lines: Partial<Outputs>, clearance: { own: true }): Promise<void>;
}

/** A device's own code that holds and reads signals for as long as a session is open. */
export interface SignalControl {
  settingsChanged(): void;
  /** Why letting go of the device now could set it working, if it could. */
  readonly caution: string | undefined;
  /** Something is held that only bytes can release, and a closing tab may not get them out in time. */
  readonly holding: boolean;
  /** Puts the device at rest; if `gently`, it keeps holding what `caution` is about. It never rejects. */
  release(gently?: boolean): Promise<void>;
  /** The link is about to close: releases, and resolves when that has reached the device. */
  leave(): Promise<void>;
  /** The link has ended. */
  dispose(): void;
}
