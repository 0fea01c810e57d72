import type { LineSettings } from '../../core/link/line-settings';
import type { Inputs, Outputs } from '../../core/link/link';
import type { Gaps } from '../../core/link/pacer';
import type { Values } from '../../core/protocol/command';
import type { Tone } from '../../core/protocol/frame';
import type { Session } from '../../core/session/session';
import type { Heard, TaskOutcome } from '../../core/task/task';

/** The name of every examination's task. */
export const TROUBLESHOOTER_TASK = 'the troubleshooter';

/** What an examination concludes. A sound unit has one too, with the id `healthy` and the tone `good`. */
export interface Cause {
  readonly id: string;
  readonly name: string;
  /** `error` if absent. */
  readonly tone?: Tone;
  /** What to do, in order. */
  readonly remedy: readonly string[];
}

interface Asked {
  readonly id: string;
  readonly text: string;
  readonly help?: string;
}

export interface Choice<Answer extends string = string> extends Asked {
  /** The label of each answer, in the order in which they are offered. */
  readonly options: Readonly<Record<Answer, string>>;
}

/** Which rows of a test pattern are missing. Rows count from 1 at the top. */
export interface RowsQuestion extends Asked {
  /** The pattern as it should look: a string for each row, with `#` for ink. */
  readonly pattern: readonly string[];
}

export type Question = Choice | RowsQuestion;

/** `held` means that XOFF or CTS kept the bytes back for too long, and the rest were dropped. */
export interface Reply extends Heard, TaskOutcome {}

export interface ProbeSendOptions {
  readonly gaps?: Gaps;
  /** One of many status requests, which the traffic list may fold. */
  readonly automatic?: boolean;
  /** How long to go on listening after the exchange. */
  readonly listenMs?: number;
  /** How long flow control may hold the bytes. The default is 3 s. */
  readonly maxHeldMs?: number;
}

/**
 * All that a device's steps can do and know. When the user stops or the link is lost, each asynchronous call throws,
 * so steps need no checks of their own and must not catch.
 */
export interface Probe<State = unknown> {
  /** What the dissector has learnt from the wire. */
  readonly state: State;
  /** The user's forms and settings. */
  readonly values: Values;
  readonly line: LineSettings;
  /** A Bluetooth port has none. */
  readonly lines: Partial<Inputs & Outputs>;
  readonly nowMs: number;

  send(bytes: Uint8Array, options?: ProbeSendOptions): Promise<Reply>;
  wait(ms: number): Promise<Heard>;
  /** Closes and opens the port, which drops and raises DTR. The report notes it if the port stays at other settings. */
  reopen(change: Partial<LineSettings>): Promise<void>;
  pulseDtr(): Promise<void>;
  setLines(lines: Partial<Outputs>): Promise<void>;
  /** For a device that holds signals. A Stop takes effect once `step` has ended, so it must be short. */
  withSession<Result>(step: (session: Session<State>) => Promise<Result>): Promise<Result>;

  /** `meanwhile` is run again and again until the answer comes. It must take time, by sending or waiting. */
  ask<Answer extends string>(question: Choice<Answer>, meanwhile?: () => Promise<unknown>): Promise<Answer>;
  askRows(question: RowsQuestion): Promise<readonly number[]>;

  /** Says what is going on now. */
  doing(activity: string): void;
  /** Records a finding. Its evidence is every byte, line event and answer since the last finding. */
  found(tone: Tone, check: string, result: string): void;
  /** Records something that is no longer as it was. Saying the same twice records it once. */
  changed(what: string): void;
  /** From now on, `step` takes the place of the procedure's `leave`. */
  leaveWith(step: () => Promise<string>): void;
}

/** One examination that the user can start. */
export interface Procedure<State = unknown> {
  readonly id: string;
  /** In its report, and on its button unless `button` is given. */
  readonly name: string;
  readonly button?: string;
  /** What it will do to the unit, shown before it starts. */
  readonly notice: readonly string[];
  run(probe: Probe<State>): Promise<Cause>;
  /** Leaves the unit in a known state, and says which. It runs after Stop too, and cannot ask. */
  leave?(probe: Probe<State>): Promise<string>;
}

/** A device's procedures. The first is the whole examination. */
export type Troubleshooter<State = unknown> = readonly [Procedure<State>, ...Procedure<State>[]];
