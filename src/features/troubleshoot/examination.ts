import { Emitter } from '../../core/emitter';
import { describeLine, type LineSettings } from '../../core/link/line-settings';
import type { Inputs, Outputs } from '../../core/link/link';
import type { Values } from '../../core/protocol/command';
import type { Frame, Tone } from '../../core/protocol/frame';
import type { Session } from '../../core/session/session';
import type { TestResult } from '../../core/storage/service-report';
import { runTask, type Heard, type Task, type TaskResult } from '../../core/task/task';
import {
  TROUBLESHOOTER_TASK,
  type Choice,
  type Probe,
  type ProbeSendOptions,
  type Procedure,
  type Question,
  type Reply,
  type RowsQuestion,
} from './contract';
import { EvidenceLog } from './evidence';

const MAX_HELD_MS = 3000;
const STATE_UNKNOWN = 'Not known. The unit may still be set to print: restart it before use.';

/** An option's key, or the missing rows. */
export type Answer = string | readonly number[];

/** Runs one procedure as a task, and keeps its report. */
export class Examination<State = unknown> implements Probe<State> {
  readonly updated = new Emitter();
  readonly report: TestResult;
  activity = '';
  /** What the steps are waiting for. */
  question: Question | undefined;

  private task!: Task<State>;
  private readonly evidence = new EvidenceLog();
  private takeAnswer: ((answer: Answer) => void) | undefined;
  private lastStep: (() => Promise<string>) | undefined;

  constructor(
    private readonly session: Session<State>,
    private readonly procedure: Procedure<State>,
  ) {
    const { name, emulated } = session.link;
    const line = this.lineInWords;
    this.report = { procedure: procedure.name, link: name, emulated, line, findings: [], changes: [] };
  }

  get state(): State {
    return this.session.conversation.state;
  }

  get values(): Values {
    return this.session.conversation.settings();
  }

  get line(): LineSettings {
    return this.session.settings;
  }

  private get lineInWords(): string {
    return this.session.onNetwork ? 'by network' : describeLine(this.line);
  }

  get lines(): Partial<Inputs & Outputs> {
    return this.session.conversation.lines;
  }

  get nowMs(): number {
    return this.session.clock.now();
  }

  /** Never rejects: however it ends, the report says so. */
  async run(): Promise<TestResult> {
    const { report } = this;
    const result = await runTask(this.session, {
      name: TROUBLESHOOTER_TASK,
      // A procedure says beforehand what it will do, and asks before any ink.
      accepted: 'all',
      run: (task) => this.examine(task),
      leave: (task, ending) => this.leave(task, ending),
    });
    const line = this.lineInWords;
    if (line !== report.line) this.changed(`The port’s settings were ${report.line}, and are now ${line}.`);
    report.line = line;
    report.end = result.ok ? 'finished' : result.end === 'closed' ? 'lost' : result.end;
    this.updated.emit();
    return report;
  }

  answer(answer: Answer): void {
    this.takeAnswer?.(answer);
  }

  async send(bytes: Uint8Array, { listenMs = 0, ...options }: ProbeSendOptions = {}): Promise<Reply> {
    const { result, ...heard } = await this.hear(async () => {
      const outcome = await this.task.send(bytes, { maxHeldMs: MAX_HELD_MS, ...options });
      if (listenMs > 0) await this.task.wait(listenMs);
      return outcome;
    });
    return { ...result, ...heard };
  }

  wait(ms: number): Promise<Heard> {
    return this.hear(() => this.task.wait(ms));
  }

  reopen(change: Partial<LineSettings>): Promise<void> {
    return this.task.reopen(change);
  }

  pulseDtr(): Promise<void> {
    return this.task.pulseDtr();
  }

  setLines(lines: Partial<Outputs>): Promise<void> {
    return this.withSession((session) => session.setOutputs(lines));
  }

  withSession<Result>(step: (session: Session<State>) => Promise<Result>): Promise<Result> {
    return this.task.finish(() => step(this.session));
  }

  async ask<Key extends string>(question: Choice<Key>, meanwhile?: () => Promise<unknown>): Promise<Key> {
    const answer = await this.pose(question, meanwhile);
    const key = Object.keys(question.options).find((each): each is Key => each === answer);
    if (key === undefined) throw new Error(`“${String(answer)}” is no answer to “${question.text}”`);
    this.evidence.addAnswer(this.captureTime(), question.text, question.options[key]);
    return key;
  }

  async askRows(question: RowsQuestion): Promise<readonly number[]> {
    const answer = await this.pose(question);
    if (typeof answer === 'string') throw new Error(`“${answer}” is no answer to “${question.text}”`);
    const rows = question.pattern.map((_, index) => index + 1).filter((row) => answer.includes(row));
    this.evidence.addAnswer(this.captureTime(), question.text, rows.join(', ') || 'None');
    return rows;
  }

  doing(activity: string): void {
    this.activity = activity;
    this.updated.emit();
  }

  found(tone: Tone, check: string, result: string): void {
    this.report.findings.push({ tone, check, result, evidence: this.evidence.take(this.captureTime()) });
    this.updated.emit();
  }

  changed(what: string): void {
    if (!this.report.changes.includes(what)) this.report.changes.push(what);
  }

  leaveWith(step: () => Promise<string>): void {
    this.lastStep = step;
  }

  /** As the stored capture counts it, so that the report's lines can be found there. */
  private captureTime(t = this.session.capture.now): number {
    return this.session.conversation.traffic.sinceStart(t);
  }

  private async examine(task: Task<State>): Promise<void> {
    const { evidence, procedure } = this;
    const { records, frames } = this.session.conversation;
    this.task = task;
    this.lastStep = procedure.leave?.bind(procedure, this);
    // Frames wait for their bytes, which the conversation announces after them.
    const meanings: Frame[] = [];
    task.listen(frames, (frame) => meanings.push(frame));
    task.listen(records, (record) => {
      evidence.addRecord({ ...record, t: this.captureTime(record.t) });
      for (const frame of meanings.splice(0)) evidence.addFrame(frame);
    });
    this.report.verdict = await procedure.run(this);
  }

  private async leave({ signal }: Task<State>, result: TaskResult<void>): Promise<void> {
    const { report, lastStep } = this;
    this.question = this.takeAnswer = undefined;
    if (!result.ok && result.end === 'failed')
      this.found('error', 'Inkwire', `A step failed, which says nothing about the unit: ${result.message}`);
    this.keepEvidence(result.ok);
    if (!lastStep) return;
    this.doing('Leaving the unit in a known state');
    report.left = signal.aborted ? STATE_UNKNOWN : await lastStep().catch(() => STATE_UNKNOWN);
    if (!this.evidence.isEmpty) this.found('plain', 'Final state', report.left);
  }

  /** What came after the last finding belongs to it, unless it is the start of a check that was cut short. */
  private keepEvidence(finished: boolean): void {
    if (this.evidence.isEmpty) return;
    const { findings } = this.report;
    const last = finished ? findings.pop() : undefined;
    if (last) findings.push({ ...last, evidence: [...last.evidence, ...this.evidence.take(this.captureTime())] });
    else this.found('plain', 'Last exchanges', 'These gave no finding.');
  }

  private async hear<Result>(step: () => Promise<Result>): Promise<Heard & { readonly result: Result }> {
    const heard = await this.task.hear(step);
    this.evidence.fold();
    return heard;
  }

  private async pose(question: Question, meanwhile?: () => Promise<unknown>): Promise<Answer> {
    this.task.signal.throwIfAborted();
    const answered = new Promise<Answer>((resolve) => {
      this.question = question;
      this.takeAnswer = (answer) => {
        this.question = this.takeAnswer = undefined;
        this.updated.emit();
        resolve(answer);
      };
      this.updated.emit();
    });
    while (meanwhile && this.question) await meanwhile();
    return this.task.waitFor(answered);
  }
}
