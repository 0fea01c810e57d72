import type { LapseCause } from '../protocol/lapse';
import type { InputPin, Levels } from '../protocol/pins';

/** One way of reaching the connector, for one wiring. */
export interface Backend {
  readonly samplingMs: number;
  /** How many damaged reports have come. Each may have hidden an edge. */
  readonly damages?: number;
  /** Undefined until they are known. */
  readonly levels: Levels | undefined;
  /** Why nothing can be driven. */
  readonly problem: string | undefined;
  /** Whether `problem` should pass by itself. */
  readonly starting: boolean;
  /** Why `levels` were last lost, until they have been known again. */
  readonly lapse?: LapseCause | undefined;
  /** As last written, also while `levels` are not known. */
  isDriven(pin: InputPin): boolean;
  write(pin: InputPin, on: boolean): Promise<void>;
  /** Resolves when what was written has left the computer. */
  flush(): Promise<void>;
  dispose(): void;
}

export const RECONNECT =
  'The wiring has changed, and nothing was moved. Disconnect and connect again to use it, and to end any input that shows ON.';
