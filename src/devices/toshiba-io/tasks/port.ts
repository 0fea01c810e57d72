import type { Emitter } from '../../../core/emitter';
import type { Session } from '../../../core/session/session';
import type { InputPin, Levels, Pin } from '../protocol/pins';
import type { Way } from '../protocol/wiring';

export const PULSE_MS = 100;

/** The connector, whichever way it is reached. Every change is also a `signals` event in the capture. */
export interface SignalPort {
  readonly way: Way;
  /** The inputs are among `reads`, and nothing can be driven. */
  readonly listening: boolean;
  readonly reads: readonly Pin[];
  readonly drives: readonly InputPin[];
  /** How far off the time of an edge can be. */
  readonly samplingMs: number;
  /** Inputs as they are driven, and outputs as they were last read. */
  readonly levels: Levels;
  /** Why nothing can be driven yet, such as a board that is still starting. */
  readonly problem: string | undefined;
  /** How often a board has stopped answering or restarted. */
  readonly lapses: number;
  /** `levels` or `problem` has changed. */
  readonly changed: Emitter;
  /** Why `pin` cannot be driven now. `set` and `pulse` reject with the same words. */
  refusal(pin: InputPin): string | undefined;
  /** Resolves when the port is ready, or after its time for starting. */
  started(): Promise<void>;
  /** Where two inputs share their lines, turning one on first releases the other. */
  set(pin: InputPin, on: boolean): Promise<void>;
  /** Timed by the session's clock. Resolves when the pin is off again; one asked for during another adds nothing. */
  pulse(pin: InputPin, ms?: number): Promise<void>;
  /** Turns every input off, and ends pulses. It never rejects. */
  release(): Promise<void>;
}

/** Every open session with this device has one. */
export function signalPortOf(session: Session | undefined): SignalPort | undefined {
  const signals = session?.signals;
  return signals && 'drives' in signals ? (signals as unknown as SignalPort) : undefined;
}
