import { NoAnswer, Requests } from '../requests';
import { statusWords, type Printer } from './printing';

export function reset(probe: Printer): Promise<number> {
  probe.changed('A hard reset was sent, which empties the buffer and returns fonts and modes to their defaults.');
  return new Requests(probe).reset();
}

/** Gives `fallback` in place of what `step` would give, if the printer falls silent. */
export function unlessSilent<T>(step: Promise<T>, fallback: T): Promise<T> {
  return step.catch((error: unknown) => (error instanceof NoAnswer ? fallback : Promise.reject(error as Error)));
}

/** For when the buffer holds nothing of the user's, so that a last reset loses nothing. */
export function resetAtEnd(probe: Printer): void {
  probe.leaveWith(() =>
    unlessSilent(
      reset(probe).then((status) => `Reset. Status ${statusWords(status)}`),
      'A reset was sent, but nothing confirms it. Switch it off and on before use.',
    ),
  );
}
