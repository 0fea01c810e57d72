import { formatHex } from '../../../../core/bytes/hex';
import { Emitter } from '../../../../core/emitter';
import type { JournalHeader, JournalRecord, Step } from './journal-format';
import { labelAt, planSize, type Plan } from './plan';

/** Keeps one journal's records, in the order of the calls. */
export interface JournalStore {
  /** Resolves once the record would outlast a crash. Rejects with an `Error` written for the user. */
  append(record: JournalRecord): Promise<void>;
}

export type LabelState = 'printed' | 'failed' | 'not sent' | 'uncertain';

export interface Entry {
  readonly label: string;
  readonly state: LabelState;
  readonly at?: number;
  readonly note: string;
}

/** The run has stopped at the next label, with the unit disarmed, and only the user can say how to go on. */
export interface Question {
  readonly kind: 'failed' | 'uncertain';
  readonly reason: string;
  /** How many labels from the next one on may have been printed. */
  readonly most: number;
  /** It is about the sheets of an earlier stop. */
  readonly isFollowUp?: boolean;
}

/** `printed` labels from the next one on are whole on paper, and the one after them is to be printed. */
export type Answer = { readonly printed: number } | 'skip';

export function newHeader(plan: Plan, setup: Uint8Array, started: Date): JournalHeader {
  return { format: 'inkwire-journal', version: 2, started: started.toISOString(), setup: formatHex(setup, ''), plan };
}

/** The state of each label of a run, worked out from an append-only list of records. Labels settle in order. */
export class Journal {
  readonly changed = new Emitter();
  readonly size: number;
  readonly totals = { printed: 0, failed: 0 };
  /** Set while the unit may be armed. Found on loading, it means that the run was cut off. */
  armed: { readonly counting: boolean } | undefined;
  question: Question | undefined;

  private readonly settled: Omit<Entry, 'label'>[] = [];
  /** What has happened to the next label so far. */
  private history: string[] = [];
  /** Each label before the index `end` may be on paper already, and gets its own question when its turn comes. */
  private toAsk = { end: 0, reason: '' };

  constructor(
    readonly header: JournalHeader,
    records: readonly JournalRecord[],
    private readonly store: JournalStore,
    private readonly wallClock: () => number = Date.now,
  ) {
    this.size = planSize(header.plan);
    for (const record of records) this.apply(record);
  }

  /** The index of the first label that is not settled. It passes `size` if the unit counted on past the end. */
  get next(): number {
    return this.settled.length;
  }

  /** The plan's labels, and any that the unit printed past them. */
  get length(): number {
    return Math.max(this.size, this.next);
  }

  get finished(): boolean {
    return this.next >= this.size && !this.armed && !this.question;
  }

  /** How many labels after the next one may be on paper already. The unit must not count on to them. */
  get doubtsAhead(): number {
    return Math.max(0, this.toAsk.end - this.next - 1);
  }

  entry(index: number): Entry {
    const label = labelAt(this.header.plan, index);
    const settled = this.settled[index];
    if (settled) return { label, ...settled };
    const { question, armed } = this;
    const ahead = index - this.next;
    if (question && ahead < question.most) return { label, state: question.kind, note: question.reason };
    if (ahead > 0 && index < this.toAsk.end) return { label, state: 'uncertain', note: this.toAsk.reason };
    if (armed && (ahead === 0 || armed.counting))
      return { label, state: 'uncertain', note: 'Armed, with no result yet.' };
    return { label, state: 'not sent', note: ahead === 0 ? this.history.join(' ') : '' };
  }

  /** With a header row, for export. */
  table(): string[][] {
    const rows = Array.from({ length: this.length }, (_, index) => {
      const { label, state, at, note } = this.entry(index);
      return [String(index + 1), label, state, at === undefined ? '' : new Date(at).toISOString(), note];
    });
    return [['Number', 'Label', 'State', 'Time', 'Note'], ...rows];
  }

  /** Takes effect at once, and resolves when it is stored. */
  record(step: Step): Promise<void> {
    const record = { ...step, at: this.wallClock() };
    this.apply(record);
    this.changed.emit();
    return this.store.append(record);
  }

  async answer(answer: Answer): Promise<void> {
    if (!this.question) return;
    if (answer === 'skip') await this.record({ step: 'skip' });
    else if (answer.printed > 0) await this.record({ step: 'printed', count: answer.printed, by: 'user' });
    else await this.record({ step: 'clear' });
  }

  private settle(state: 'printed' | 'failed', at: number, note: string): void {
    const past = this.next >= this.size ? 'Printed past the end of the run.' : '';
    this.settled.push({ state, at, note: [...this.history, note, past].filter(Boolean).join(' ') });
    this.totals[state]++;
    this.history = [];
  }

  private addNote(text: string): void {
    const last = this.next >= this.size ? this.settled.pop() : undefined;
    if (last) this.settled.push({ ...last, note: `${last.note} ${text}`.trim() });
    else this.history.push(text);
  }

  private apply(record: JournalRecord): void {
    const { question, armed, next } = this;
    if (question && record.step !== 'doubt') this.history.push(question.reason);
    this.question = this.armed = undefined;
    switch (record.step) {
      case 'arm':
        this.armed = { counting: record.counting };
        break;
      case 'printed':
        for (let done = 0; done < record.count; done++)
          this.settle('printed', record.at, record.by === 'user' ? 'The user found it printed.' : '');
        // A counting unit has armed itself again, and a later record says what became of that.
        if (armed?.counting) this.armed = armed;
        break;
      case 'clear':
        if (question) this.history.push('The user had it printed again.');
        break;
      case 'doubt': {
        const { reason, singly, most = record.counting ? Math.max(1, this.size - next) : 1 } = record;
        if (singly) this.toAsk = { end: next + most, reason };
        this.question = { kind: 'uncertain', reason, most: singly ? 1 : most };
        break;
      }
      case 'recall':
        if (this.settled.at(-1)?.state !== 'printed') break;
        this.settled.pop();
        this.totals.printed--;
        this.question = { kind: 'uncertain', reason: 'Its sheet is in doubt.', most: 1 };
        break;
      case 'note':
        this.addNote(record.text);
        break;
      case 'failed':
        this.question = { kind: 'failed', reason: record.reason, most: 1 };
        break;
      case 'skip':
        this.settle('failed', record.at, 'The user left it out.');
    }
    if (this.next > next && this.next < this.toAsk.end)
      this.question = { kind: 'uncertain', reason: this.toAsk.reason, most: 1, isFollowUp: true };
  }
}
