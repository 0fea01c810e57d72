import type { LineSettings } from './line-settings';

/** Lines that the computer drives. */
export interface Outputs {
  readonly dtr: boolean;
  readonly rts: boolean;
  readonly break: boolean;
}

/** The levels that the user wants. A line that is left out is high. */
export type Levels = Partial<Pick<Outputs, 'dtr' | 'rts'>>;

/** Lines that the device drives. */
export interface Inputs {
  readonly cts: boolean;
  readonly dsr: boolean;
  readonly dcd: boolean;
  readonly ri: boolean;
}

export type LineError = 'parity' | 'framing' | 'break' | 'overrun' | 'unknown';

/** Every system raises DTR and RTS when a port opens. */
export const OUTPUTS_ON_OPEN: Outputs = { dtr: true, rts: true, break: false };
export const OUTPUTS_LOW: Outputs = { dtr: false, rts: false, break: false };
export const INPUTS_LOW: Inputs = { cts: false, dsr: false, dcd: false, ri: false };

export interface LinkListener {
  data(bytes: Uint8Array): void;
  /** Reading goes on after it. */
  lineError(error: LineError): void;
  /** Once after opening, then on each change. */
  inputs(inputs: Inputs): void;
  /** The link went away by itself. It is never called for `close`. */
  lost(): void;
}

export interface NetworkRequest {
  /** What the capture may hold of it. */
  readonly recorded: Uint8Array;
  /** Gives what the capture may hold of the whole reply, or why none came, or nothing once the link has closed. */
  send(): Promise<Uint8Array | string | undefined>;
}

/** A byte pipe to one device. It does no pacing and no XON/XOFF. */
export interface Link {
  readonly name: string;
  /** It marks what is shown and stored. It also chooses an emulated Diagraph's mode and an emulated Toshiba's wiring. */
  readonly emulated: boolean;
  /** A Bluetooth port: no line can be set or read, and opening it resets nothing. */
  readonly noLines?: boolean;
  /** Only on a network: the requests that some bytes stand for. They take the place of `write`, and of all line settings. */
  requestsFor?(bytes: Uint8Array): NetworkRequest[];
  /** The listener is not called before this resolves. */
  open(settings: LineSettings, listener: LinkListener): Promise<void>;
  /** Hands bytes to the driver, in order. They are not on the wire yet. */
  write(bytes: Uint8Array): void;
  /** Throws away what the driver has not sent. */
  discard(): Promise<void>;
  setOutputs(outputs: Partial<Outputs>): Promise<void>;
  /** Never rejects, and never waits for unsent bytes. */
  close(): Promise<void>;
}
