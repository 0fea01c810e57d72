export type Cancel = () => void;

/** Time in milliseconds. All logic takes a clock, so that it runs the same in a test and in a hidden tab. */
export interface Clock {
  now(): number;
  /** The time of day, since 1970, where there is one. Unlike `now`, it can be set, and always goes on in a sleep. */
  wallMs?(): number;
  /** Calls back at `timeMs`, or soon if that has passed. Callbacks run in the order of their times. */
  at(timeMs: number, callback: () => void): Cancel;
}

export function after(clock: Clock, delayMs: number, callback: () => void): Cancel {
  return clock.at(clock.now() + delayMs, callback);
}

export function sleep(clock: Clock, delayMs: number): Promise<void> {
  return new Promise((resolve) => after(clock, delayMs, resolve));
}

/** A view of `clock` in which no callback is ever late, so that a busy page does not smear an emulator's dots. */
export function punctual(clock: Clock): Clock {
  let dueMs: number | undefined;
  return {
    now: () => dueMs ?? clock.now(),
    at: (timeMs, callback) =>
      clock.at(timeMs, () => {
        dueMs = timeMs;
        try {
          callback();
        } finally {
          dueMs = undefined;
        }
      }),
  };
}

/** One pending callback at most: setting it again replaces the last. */
export class Alarm {
  private cancel: Cancel | undefined;

  constructor(private readonly clock: Clock) {}

  set(delayMs: number, callback: () => void): void {
    this.clear();
    this.cancel = after(this.clock, delayMs, callback);
  }

  clear(): void {
    this.cancel?.();
    this.cancel = undefined;
  }
}
