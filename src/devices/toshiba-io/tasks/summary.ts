import type { EventRecord } from '../../../core/capture/record';
import type { Analyst, Job, Summariser, Trouble } from '../../../features/summary/contract';
import type { Ledger } from '../../../features/summary/ledger';
import type { Finding } from '../protocol/finding';
import { lapseWords } from '../protocol/lapse';
import { DAMAGED_REPORT } from '../protocol/listening';
import { isInput, nameOf, type Levels } from '../protocol/pins';
import type { SignalState } from '../protocol/state';
import { Tally } from '../protocol/trace/tally';

const ERROR: Trouble = {
  group: 'unit',
  tone: 'error',
  name: 'The printer stopped with an error',
  advice: 'The wires do not say why. Read the printer’s display, clear the cause, and press RESTART.',
};
const POWER_OFF: Trouble = {
  group: 'unit',
  tone: 'warning',
  name: 'POWER ON went off',
  advice: 'The printer was switched off or lost power, or that wire is loose.',
};
const AGAINST_RULES: Trouble = {
  group: 'link',
  tone: 'error',
  name: 'The signals do not fit the specification',
  advice: 'Check the wiring, and that the mode here (standard or in-line) is the printer’s.',
};

function troubleOf({ pin, verdict, rule }: Finding, { mode, listening }: SignalState): Trouble | undefined {
  const name = nameOf(pin, mode);
  if (verdict === 'violation') return AGAINST_RULES;
  if (verdict === 'ignored') {
    const advice = 'The equipment that sends it must wait until the printer is ready, and hold it long enough.';
    // A PLC's signal is no mistake of the computer's.
    const group = listening ? 'link' : 'computer';
    return { group, tone: 'warning', name: `The printer ignored ${name}`, advice, isSymptom: true };
  }
  if (verdict !== 'possible' || !isInput(pin) || rule === DAMAGED_REPORT) return undefined;
  const advice = listening ? 'Open the evidence for the possible causes.' : 'Troubleshoot can test that wire.';
  return { group: 'link', tone: 'warning', name: `${name} had no effect`, advice };
}

class SignalAnalyst implements Analyst<SignalState> {
  private levels: Levels = {};
  private job: Job | undefined;
  private readonly tally = new Tally();

  constructor(private readonly ledger: Ledger) {}

  event(record: EventRecord, state: SignalState): void {
    const { levels, findings, mode, lapse } = state;
    const { ledger } = this;
    const { t } = record;
    const isNewTrace = record.event === 'signals' && record.samplingMs !== undefined;
    const before = isNewTrace ? {} : this.levels;
    this.levels = levels;
    if (record.event !== 'signals') return;
    if (isNewTrace) this.job = undefined;
    if (isNewTrace && lapse && !lapse.over) {
      const { sentence, advice } = lapseWords(lapse, mode);
      ledger.note({ group: 'link', tone: 'error', name: sentence, advice }, t, 'The trace was cut short here.');
    }
    for (const finding of findings) {
      const trouble = troubleOf(finding, state);
      if (trouble) ledger.note(trouble, finding.t, finding.text.replace(/\.?$/, '.'));
    }
    this.followIssue(t, before, levels);
  }

  private followIssue(t: number, before: Levels, levels: Levels): void {
    const { ledger, tally } = this;
    const { issues } = tally;
    tally.step(t, before, levels);
    if (before.OUT1 === false && levels.OUT1) this.job = ledger.begin(t, '');
    const { job } = this;
    if (job && tally.issues > issues) ledger.settle(job, 'confirmed');
    const stopped = job?.outcome === 'open' || tally.issues < issues ? job : undefined;
    const during = stopped ? ' during an issue' : '';
    if (before.OUT3 === false && levels.OUT3) ledger.fail(stopped, ERROR, t, `ERROR came on${during}.`);
    else if (before.OUT5 && levels.OUT5 === false) {
      ledger.restarted(t, 'unasked');
      ledger.fail(stopped, POWER_OFF, t, `POWER ON went off${during}.`);
    }
  }
}

export const summariser: Summariser<SignalState> = {
  noun: 'issue',
  verb: 'started',
  confirmedBy: 'An issue is confirmed when ISSUING goes off with no error. One issue may be a batch of labels.',
  follow: (ledger) => new SignalAnalyst(ledger),
};
