import { INPUTS, nameOf, type InputPin, type Levels, type Mode } from './pins';

/** Stored in captures, as the `cause` of a `signals` event. */
export type LapseCause = 'board-silent' | 'board-restarted';

/** A time in which the board neither drove nor read the connector as it was told to. */
export interface Lapse {
  readonly cause: LapseCause;
  /** The inputs that were on when it began. */
  readonly held: readonly InputPin[];
  readonly over: boolean;
}

/** The lapse that a new trace tells of. `before` are the levels that were driven as the last trace ended. */
export function lapseOf(cause: string | undefined, before: Levels, now: Levels, last?: Lapse): Lapse | undefined {
  if (cause !== 'board-silent' && cause !== 'board-restarted') return undefined;
  const held = last && !last.over ? last.held : INPUTS.filter((pin) => before[pin]);
  return { cause, held, over: Object.keys(now).length > 0 };
}

function consequence({ cause, held, over }: Lapse, mode: Mode): string {
  const restarted = cause === 'board-restarted';
  const pause = mode === 'standard' && held.includes('IN2');
  const moving = held.filter((pin) => !(pause && pin === 'IN2')).map((pin) => nameOf(pin, mode));
  const names = moving.join(' and ');
  return [
    pause &&
      `${restarted ? 'That released' : 'A restart would release'} PAUSE, so the printer may have issued labels: check them.`,
    pause && (over ? 'Inkwire has turned PAUSE on again, unless you released it.' : 'Inkwire will turn it on again.'),
    names && (over || restarted ? `${names} was on, and is now off.` : `${names} may still be on, and move labels.`),
    over
      ? 'Inkwire did not see or count what the printer did in that time.'
      : 'The printer’s state during that time is not known.',
    !over && !restarted && 'If it does not come back in a few seconds, check its cable and power, or reset it.',
  ]
    .filter(Boolean)
    .join(' ');
}

export function lapseWords(lapse: Lapse, mode: Mode): { sentence: string; advice: string } {
  const { cause, held, over } = lapse;
  const silent = over ? 'The board stopped replying for a time' : 'The board does not reply';
  const names = held.map((pin) => nameOf(pin, mode)).join(' and ');
  const holding = names && (over || cause === 'board-restarted' ? ` while ${names} was held` : `; ${names} was held`);
  return {
    sentence: (cause === 'board-restarted' ? 'The board restarted' : silent) + holding,
    advice: consequence(lapse, mode),
  };
}
