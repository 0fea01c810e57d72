import type { EventRecord } from '../../core/capture/record';
import type { Values } from '../../core/protocol/command';
import type { Frame } from '../../core/protocol/frame';
import type { SummaryFinding } from '../../core/storage/service-report';
import type { Ledger, Ongoing } from './ledger';

/** One kind of trouble. Its name tells it from the others. */
export interface Trouble extends Pick<SummaryFinding, 'group' | 'name' | 'advice'> {
  /** `warning` where nothing need have been lost. One that makes a job fail becomes an error. */
  readonly tone: 'warning' | 'error';
  /** It usually follows from another trouble, which is then the better cause. */
  readonly isSymptom?: boolean;
}

export const computerMistake = (name: string, advice: string): Trouble => ({
  group: 'computer',
  tone: 'error',
  name,
  advice,
});

/** `dropped` was cancelled or replaced, and may have printed first. `open` has no word from the unit yet. */
export type Outcome = 'open' | 'confirmed' | 'failed' | 'dropped';

/** One label, line or receipt. */
export interface Job<State = unknown> {
  readonly t: number;
  name: string;
  outcome: Outcome;
  /** Why it failed or was dropped. */
  reason?: string | undefined;
  /** What its dots are drawn from: sent bytes, one to a character, and what they leave out. */
  sent: string;
  state?: State | undefined;
}

/** Follows one capture. Each `state` is the dissector's, just after the frame or event. */
export interface Analyst<State> {
  frame?(frame: Frame, state: State): void;
  event?(record: EventRecord, state: State): void;
  /** What is a trouble only if the capture ends here. */
  readonly ongoing?: Ongoing | undefined;
}

/** What a device adds to the findings that hold for any serial line. */
export interface Summariser<State = unknown> {
  /** What it prints, such as `label`. */
  readonly noun: string;
  /** How one begins, if it is not `sent`. */
  readonly verb?: string;
  /** What “confirmed” rests on, as a sentence. */
  readonly confirmedBy: string;
  follow(ledger: Ledger<State>, settings: () => Values): Analyst<State>;
}
