import { duration } from '../../../../core/bytes/duration';
import { formatHex } from '../../../../core/bytes/hex';
import { endsConnection, type EventRecord } from '../../../../core/capture/record';
import type { Frame } from '../../../../core/protocol/frame';
import { computerMistake, type Analyst, type Summariser, type Trouble } from '../../../../features/summary/contract';
import type { Ledger } from '../../../../features/summary/ledger';
import { VALIDATION_LINES } from '../../protocol/codes';
import type { PrinterState } from '../../protocol/printer-state';
import { INKING } from '../../protocol/reader';
import { explainStatus, has, isIdle, mechanismTroubles, STATUS } from '../../protocol/status';
import { Jobs } from './jobs';

/** A status that is this fresh still tells what the printer is doing. */
const FRESH_MS = 500;

/** No receipt takes this long to print. */
const STALLED_MS = 30_000;

const STALLED: Trouble = {
  group: 'unit',
  tone: 'warning',
  name: 'The printer did not continue a job',
  advice: 'It waits while it is out of paper or off-line, or has a form in it by mistake.',
  isSymptom: true,
};
const RESTARTED: Trouble = {
  group: 'unit',
  tone: 'error',
  name: 'The printer restarted',
  advice:
    'It lost power, or someone switched it off. What it had not printed is lost. Check its power supply and plug.',
};
const RESET_AT_WORK = computerMistake(
  'The computer reset the printer during a job',
  'CAN erases what is not printed yet. The software must wait for the job to end, or use ESC @.',
);
const TO_SLEEPER = computerMistake('The computer sent a job to a sleeping printer', 'After ESC V, only CAN wakes it.');
const TOO_MANY_LINES = computerMistake(
  'A validation has more lines than a form holds',
  `The printer ignores all after ${VALIDATION_LINES} lines. Send fewer.`,
);
const BAD_COMMAND: Trouble = {
  ...computerMistake(
    'The computer sent commands that do not fit the manual',
    'The software may be set for another printer, such as an ESC/POS one. Select the row to see what is wrong.',
  ),
  tone: 'warning',
};

function statusTrouble(name: string, status: number, isSymptom = false): Trouble {
  const { cause = '', remedy = '' } = explainStatus(status);
  return { group: 'unit', tone: 'error', name, advice: `${cause} ${remedy}`, isSymptom };
}

class Ij6000Analyst implements Analyst<PrinterState> {
  private readonly jobs: Jobs;
  private readonly requests = new WeakMap<Frame, { readonly id: string; readonly place: number }>();
  private last: { status: number; t: number } | undefined;
  private notReadyCount = 0;
  private faults: readonly string[] = [];
  private isAsleep = false;
  /** The lines of the validation that is being sent. Undefined outside one, or at another line spacing. */
  private formLines: number | undefined;
  private hasOwnSpacing = false;
  /** When an ACK was asked for after a receipt, until one comes. */
  private ackAskedT: number | undefined;

  constructor(private readonly ledger: Ledger<PrinterState>) {
    this.jobs = new Jobs(ledger);
  }

  event(record: EventRecord): void {
    if (!endsConnection(record)) return;
    this.endWait(record.t, 'No ACK came in');
    this.jobs.drop('The capture has no reply about it from the printer');
    this.last = undefined;
  }

  frame(frame: Frame, state: PrinterState): void {
    if (frame.dir === 'tx') {
      this.sent(frame);
      return;
    }
    const request = frame.answers && this.requests.get(frame.answers.request);
    if (!request) return;
    this.mechanism(frame, state);
    if (request.id === 'ack') this.endWait(frame.t, 'The ACK after a job took');
    // Section 7.3. A silence before it may have been a loss of power.
    if (request.id === 'ack')
      this.jobs.confirm(({ lastInk, unanswered }) => lastInk < request.place && unanswered === this.ledger.unanswered);
    if (request.id === 'status' && state.status !== undefined && !state.statusDoubtful)
      this.status(frame, state.status, request.place, state.mayBeStarting === true);
  }

  private sent(frame: Frame): void {
    const { jobs, ledger } = this;
    const { t, summary } = frame;
    const items = jobs.add(frame);
    const id = items[0]?.id ?? '';
    if (frame.expects) this.requests.set(frame, { id, place: jobs.place });
    if (frame.restarts) {
      this.reset(t);
      return;
    }
    // A validation waits for a person.
    if (id === 'ack' && jobs.pending.length > 0 && !jobs.pending.some((each) => each.isValidation))
      this.ackAskedT ??= t;
    if (frame.tone === 'warning') ledger.note(BAD_COMMAND, t, summary);
    const inks = items.some((item) => INKING.includes(item.id));
    const pending = jobs.pending.at(-1);
    if (inks && this.isAsleep && pending) jobs.fail(pending, TO_SLEEPER, t, `${summary} came while it slept.`);
    this.isAsleep ||= id === 'sleep';
    if (id === 'spacing' || id === 'initialize') this.hasOwnSpacing = id === 'spacing';
    if (id === 'validate') this.formLines ??= 0;
    if (id === 'eject' || this.hasOwnSpacing) this.formLines = undefined;
    if (this.formLines === undefined) return;
    if (inks && this.formLines >= VALIDATION_LINES) {
      this.formLines = undefined;
      jobs.fail(pending, TOO_MANY_LINES, t, `${summary} is past line ${VALIDATION_LINES} of the form.`);
    } else this.formLines += items.filter((item) => item.id === 'lf').length;
  }

  private endWait(t: number, words: string): void {
    const { ledger, ackAskedT = t } = this;
    this.ackAskedT = undefined;
    if (ledger.timed && ledger.heard && t - ackAskedT > STALLED_MS)
      ledger.note(STALLED, ackAskedT, `${words} ${duration(t - ackAskedT)}.`);
  }

  private reset(t: number): void {
    this.endWait(t, 'No ACK came in');
    const { jobs, last, ledger } = this;
    const pending = jobs.pending.at(-1);
    // A reset is the right way out of a fault, so only one of a printer that was working well is a mistake.
    const atWork = last && has(last.status, STATUS.ready) && has(last.status, STATUS.busy) && !pending?.isValidation;
    if (pending && atWork && ledger.timed && t - last.t < FRESH_MS && last.t > pending.job.t)
      jobs.fail(pending, RESET_AT_WORK, t, 'CAN came while the status showed it printing.');
    jobs.drop('The computer reset the printer');
    this.last = this.formLines = undefined;
    this.isAsleep = this.hasOwnSpacing = false;
  }

  private mechanism({ t, bytes }: Frame, { mechanism }: PrinterState): void {
    if (!mechanism) return;
    const troubles = mechanismTroubles(mechanism.head, mechanism.sensors);
    for (const { name, remedy } of troubles.filter((each) => !this.faults.includes(each.name))) {
      const trouble: Trouble = { group: 'unit', tone: 'error', name: `The printer reported: ${name}`, advice: remedy };
      this.ledger.note(trouble, t, `Its reply was ${formatHex(bytes)}.`);
    }
    this.faults = troubles.map(({ name }) => name);
  }

  private status({ t, bytes, showsRestart }: Frame, status: number, place: number, mayBeStarting: boolean): void {
    const { jobs, ledger } = this;
    const before = this.last?.status ?? 0;
    const shown = `The status was ${formatHex(bytes)}`;
    this.last = { status, t };
    this.isAsleep = has(status, STATUS.asleep);
    if (showsRestart) {
      ledger.restarted(t, 'unasked');
      ledger.note(RESTARTED, t, `${shown}: PINIT is clear, and no CAN was sent.`, jobs.pending.length);
      jobs.drop('The printer restarted');
    }
    if (has(status, STATUS.error) && !has(before, STATUS.error)) {
      jobs.fail(jobs.validation, statusTrouble('A validation failed', status), t, `${shown}: ERROR is set.`);
      jobs.validation = undefined;
    }
    // With a form in, “not ready” is also the usual request to take it out (section 8, example 5).
    const isStopped = !has(status, STATUS.ready | STATUS.form | STATUS.asleep) && !mayBeStarting;
    this.notReadyCount = isStopped && !ledger.mayBeStarting(t) ? this.notReadyCount + 1 : 0;
    if (this.notReadyCount === 2) ledger.note(statusTrouble('The printer was not ready', status, true), t, `${shown}.`);
    for (const pending of jobs.pending) pending.sawForm ||= has(status, STATUS.form);
    // Section 8, method 3.
    if (isIdle(status) && has(status, STATUS.ready) && !has(status, STATUS.error | STATUS.asleep)) {
      jobs.confirm(
        ({ lastInk, unanswered, isValidation, sawForm }) =>
          lastInk < place &&
          unanswered === ledger.unanswered &&
          (!isValidation || (sawForm && !has(status, STATUS.form))),
      );
    }
  }
}

export const summariser: Summariser<PrinterState> = {
  noun: 'job',
  confirmedBy: 'A job is confirmed by the printer’s ACK after it, or by a later status that shows it idle and ready.',
  follow: (ledger) => new Ij6000Analyst(ledger),
};
