import { possible, violation, type Words } from './finding';
import type { Permit } from './permits';
import { ACTIVATE_MS, nameOf, REACTION_MS, type Levels } from './pins';

/** POWER ON comes on without the printer's software (4.1.2), which then needs time to start. */
const STARTING_MS = 20_000;
/** While other equipment may drive ACTIVATE unseen, a pulse that had no effect may explain a label for this long. */
const KEPT_MS = 30_000;

/** Knows when a PAUSE that is on may not have been taken by a sound printer. */
export class PauseWatch {
  /** Why, as in “PAUSE was on during the error”. */
  doubt: string | undefined;
  private onT: number | undefined;
  /** When PAUSE last went off, if no label has ended since. */
  private offT = -Infinity;
  private poweredT = -Infinity;

  step(t: number, before: Levels, { IN2, OUT1, OUT2, OUT3, OUT5 }: Levels): void {
    if (before.OUT1 && !OUT1) this.offT = -Infinity;
    if (before.IN2 && IN2 === false) this.offT = t;
    if (OUT5 && before.OUT5 === false) this.poweredT = t;
    this.onT = IN2 ? (this.onT ?? t) : undefined;
    if (IN2 && OUT3) this.doubt = 'PAUSE was on during the error, when the printer ignores it';
    else if (!IN2 || OUT2) this.doubt = undefined;
    else if (OUT5 === false || (this.onT ?? t) - this.poweredT < STARTING_MS)
      this.doubt = 'PAUSE came on while the printer was starting, so it may have been missed';
  }

  /** For a trace that begins while the line runs. */
  joinLate({ IN2, OUT2 }: Levels): void {
    if (IN2 && !OUT2) this.doubt ??= 'PAUSE came on before Inkwire began to listen, perhaps during an error';
  }

  /** Whether a motion that began at `t` is what the end of a pause starts (4.1.3 (8), and issue mode E). */
  releases(t: number): boolean {
    return t >= this.offT && t - this.offT <= REACTION_MS;
  }

  /** For an issue whose first motion began at `t`. For `lateMs`, the printer may not have seen PAUSE yet. */
  judgeIssue(t: number, lateMs: number): Words | undefined {
    if (this.onT === undefined) return undefined;
    if (this.doubt) return possible(`ISSUING on, though PAUSE is on: ${this.doubt}. To pause, turn it off and on.`);
    if (t - this.onT <= lateMs)
      return possible('ISSUING on just after PAUSE: the label had probably begun. The printer should pause after it.');
    const text = 'An issue began while PAUSE was on. Possible causes: in-line mode, or a broken PAUSE wire.';
    return violation('issue-despite-pause', text);
  }
}

/** For an issue in in-line mode. Undefined if all is in order. `unusedMs` is the age of an ACTIVATE that gave no label. */
export function judgeActivation(
  permit: Permit | undefined,
  unusedMs: number | undefined,
  listening: boolean,
): Words | undefined {
  if (permit?.doubt)
    return possible(
      `ISSUING on: the printer seems to have taken ${nameOf(permit.pin, 'in-line')}, though ${permit.doubt}.`,
    );
  if (permit) return undefined;
  const others = listening
    ? 'standard mode, a test print, or a fault in the wire that reads ACTIVATE'
    : 'standard mode, a test print, or a PLC on that input, which Listen only would show';
  const kept =
    unusedMs === undefined ? '' : `a printer that kept the unused ACTIVATE of ${Math.round(unusedMs / 1000)} s ago, `;
  // A pause is not among the states that ignore ACTIVATE (4.2.2), so a sound printer may keep the pulse.
  if (unusedMs !== undefined && (listening || unusedMs <= KEPT_MS))
    return possible(`ISSUING on with no new ACTIVATE. Possible causes: ${kept}${others}.`);
  return violation(
    'issue-unactivated',
    `An issue began with no ACTIVATE pulse of ${ACTIVATE_MS} ms. Possible causes: ${kept}${others}.`,
  );
}
