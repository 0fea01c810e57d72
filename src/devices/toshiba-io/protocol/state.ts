import type { Finding } from './finding';
import type { Lapse } from './lapse';
import type { Levels, Mode } from './pins';

/** What the capture has told of the connector. */
export interface SignalState {
  /** Empty until a trace starts, and again after the link ends. */
  readonly levels: Levels;
  readonly mode: Mode;
  readonly samplingMs?: number;
  /** The inputs are measured, and none is driven. */
  readonly listening?: boolean;
  /** It is kept after its end, until an input next changes. */
  readonly lapse?: Lapse | undefined;
  /** The rule checker's words on the latest `signals` event. */
  readonly findings: readonly Finding[];
}

export const NO_SIGNALS: SignalState = { levels: {}, mode: 'standard', findings: [] };
