import type { Step } from './journal-format';
import type { Difference } from './sheet-count';
import type { Ending } from './watch';

export const REASONS = {
  unfinished: 'The unit did not finish this label: the paper was lost, or the print was interrupted.',
  wentOn: 'The paper was lost during a label, and the unit may have continued on the next sheet.',
  cutOff: 'The run was cut off while the unit was armed.',
  reset: 'The unit was reset while it was armed, and has forgotten what it printed.',
  hidden: 'Replies were lost, and the unit’s status does not tell.',
  underHead: 'The unit was disarmed with a page under the head, or its answer was lost.',
  countBehind: 'The unit’s counter shows fewer labels than were reported.',
  countLost: 'The unit no longer holds this run’s count: it was reset, or given another label.',
};

export const DIFFERENCES: Record<Difference, string> = {
  blank: 'A sheet passed and got no label. Find it and feed it again. A slower feeder or a larger gap may help.',
  late: 'A sheet may have passed before the unit was armed again. Look for a sheet with no label. A slower feeder may help.',
  stays:
    'Paper stayed at the sensor after this label. Look for a jam, or for a sheet that followed with no gap and got no label. If your pages are longer, change Page.',
  'two labels':
    'This label came less than a page after the one before. Look for two labels on one sheet. If your pages are shorter, change Page.',
};

/** What is known when a watch has ended and the unit is disarmed. */
export interface Evidence {
  readonly ending: Ending | 'cut off';
  /** No sheet after the last reported one can have started a print that Cancel ended. */
  readonly noneBegun: boolean;
  /** The sensor saw no paper at Cancel. That is usually a gap between sheets, but may be a hole in one. */
  readonly wasFree?: boolean;
  /** Such a print cannot have reached its first dot. */
  readonly noInk: boolean;
  /** Cancel came so long after a failed print that a unit which arms itself again may have printed on. */
  readonly mayHaveGoneOn?: boolean;
}

function reasonFor({ ending }: Evidence): string {
  if (ending === 'cut off') return REASONS.cutOff;
  return REASONS[ending === 'unfinished' || ending === 'hidden' ? ending : 'underHead'];
}

export const doubt = (reason: string, counting = false): Step => ({ step: 'doubt', counting, reason });

/** What became of the label that a disarmed unit was at. */
export function verdictOnNext(evidence: Evidence): Step {
  const { ending, noneBegun, wasFree, noInk } = evidence;
  if (ending === 'unfinished') return { step: 'failed', reason: REASONS.unfinished };
  return ending === 'waiting' && (noneBegun || wasFree || noInk) ? { step: 'clear' } : doubt(reasonFor(evidence));
}

/**
 * The unit's counter is `extra` labels ahead of its completions, of which `unreported` may have been lost. A unit may
 * count as a print begins, so the last label that it counted is printed only if no print was left unfinished.
 */
export function verdictOnCount(evidence: Evidence, extra: number, unreported: number): Step[] {
  const printed = (count: number): Step[] => (count > 0 ? [{ step: 'printed', count, by: 'unit' }] : []);
  const { ending, noneBegun } = evidence;
  if (extra < 0) {
    const recalls = Array.from({ length: -extra }, (): Step => ({ step: 'recall' }));
    return [...recalls, { step: 'doubt', counting: true, most: 1 - extra, reason: REASONS.countBehind }];
  }
  if (ending === 'unfinished' && (evidence.mayHaveGoneOn || extra > 1))
    return [{ step: 'doubt', counting: true, most: extra + 1, singly: extra > 1, reason: REASONS.wentOn }];
  const known: Evidence = {
    ...evidence,
    // The counter tells what an error code hid.
    ending: ending === 'hidden' ? 'waiting' : ending,
    // If it has moved, a print may have begun on a sheet whose hole was at the sensor.
    wasFree: evidence.wasFree && extra === 0,
  };
  if (extra === 0 || (noneBegun && known.ending === 'waiting')) return [...printed(extra), verdictOnNext(known)];
  if (extra === 1 && unreported === 0) return [verdictOnNext(known)];
  return [...printed(extra - 1), { step: 'doubt', counting: true, most: 2, reason: reasonFor(evidence) }];
}
