import { grouped } from '../../core/bytes/parsed';
import type { Values } from '../../core/protocol/command';
import type { Variation } from '../../core/protocol/variation';
import type { Cause, Probe, Procedure } from './contract';
import type { Profile, ReplyTime } from './profile';

export const NOT_FOUND = 'Not known';

/** A device's part of “Check this unit”. */
export interface UnitCheck<State = unknown> extends Pick<Procedure<State>, 'notice' | 'leave'> {
  /** Every place where its units can differ, whether or not `run` can tell. */
  readonly readings: readonly Variation[];
  /** The ids of the form fields and settings that belong to one unit. */
  readonly valueIds: readonly string[];
  /** Gives a cause only if a fault has ended the check. */
  run(probe: Probe<State>, notes: UnitNotes): Promise<Cause | undefined>;
}

export function valuesFor({ valueIds }: UnitCheck, values: Values): Values {
  return Object.fromEntries(Object.entries(values).filter(([id]) => valueIds.includes(id)));
}

export function replyTimeText({ request, count, minMs, maxMs }: ReplyTime): string {
  const [min, max] = [grouped(Math.floor(minMs)), grouped(Math.ceil(maxMs))];
  return count === 1 ? `${request}: ${max} ms` : `${request}: ${min} to ${max} ms in ${count} replies`;
}

/** What the steps have found out. Each reading goes into the report too, with its bytes as evidence. */
export class UnitNotes {
  readonly readings: Record<string, string | null>;
  readonly replyTimes: ReplyTime[] = [];
  /** The settings that this unit needs. */
  settings: Values = {};

  constructor(
    private readonly probe: Pick<Probe, 'found'>,
    private readonly variations: readonly Variation[],
  ) {
    this.readings = Object.fromEntries(variations.map(({ id }) => [id, null]));
  }

  /** With no value, the reading stays “not known”. So does one that is none of its alternatives. */
  found(id: string, value: string | undefined): void {
    const variation = this.variations.find((each) => each.id === id);
    if (!variation) throw new Error(`There is no reading “${id}”.`);
    if (value === undefined) return;
    const alternative = variation.alternatives.find((each) => each.value === value);
    if (alternative) this.readings[id] = value;
    this.probe.found('plain', variation.label, alternative?.label ?? `${value}, which is new to Inkwire`);
  }

  timed(request: string, timesMs: readonly number[]): void {
    if (timesMs.length === 0) return;
    this.replyTimes.push({ request, count: timesMs.length, minMs: Math.min(...timesMs), maxMs: Math.max(...timesMs) });
  }
}

/** The check as a procedure of the troubleshooter, which asks its questions and keeps its report. */
export function checkProcedure<State>(
  check: UnitCheck<State>,
  keep: (found: Pick<Profile, 'readings' | 'replyTimes' | 'values'>) => void,
): Procedure<State> {
  return {
    id: 'check',
    name: 'Check this unit',
    button: 'Start the check',
    notice: check.notice,
    leave: check.leave?.bind(check),
    async run(probe) {
      const notes = new UnitNotes(probe, check.readings);
      const fault = await check.run(probe, notes);
      if (fault) return fault;
      const { readings, replyTimes, settings } = notes;
      const values = { ...valuesFor(check, probe.values), ...settings };
      const open = check.readings.filter(({ id }) => readings[id] === null);
      const pairs = Object.entries(values).map((pair) => pair.join('='));
      probe.found('plain', 'Reply times', replyTimes.map(replyTimeText).join('. '));
      probe.found('plain', 'Setup and settings', pairs.join(', '));
      probe.found('plain', NOT_FOUND, open.map(({ label }) => label).join('; '));
      keep({ readings, replyTimes, values });
      return {
        id: 'checked',
        name: `Found out ${check.readings.length - open.length} of ${check.readings.length} ways in which units can differ`,
        tone: 'plain',
        remedy: [
          'They are in a new profile, with your setup. Give it a name, below the report.',
          'To help others with this model, press Save report, and send the file to the Inkwire project. Inkwire itself sends nothing.',
        ],
      };
    },
  };
}
