import { Emitter } from '../../../../core/emitter';
import type { Cancel } from '../../../../core/link/clock';
import type { Session } from '../../../../core/session/session';
import { storageCleared } from '../../../../ui/browser/database';
import { keepAwake } from '../../../../ui/browser/wake-lock';
import { leaveGuard } from '../../../../ui/services/leave-guard';
import { LETTER_PAGE_IN, pageInches } from '../../protocol/preview';
import { inMonitor } from '../../protocol/unit-state';
import { newHeader, type Answer, type Journal } from '../../tasks/run/journal';
import type { Plan } from '../../tasks/run/plan';
import { Runner, type Stop } from '../../tasks/run/runner';
import { RUNS_TAB } from '../preview-draft';
import type { Ijl3Services } from '../services';
import { exclusively } from './hold-page';
import { createRun, deleteRun, listRuns, loadRun, type RunSummary, type StoredRun } from './journal-db';

const TOPIC = 'run';
const PACE_MS = 60_000;

/** Starts, resumes and lists runs. It outlives the tab's elements, which go when another device is chosen. */
export class RunController {
  readonly changed = new Emitter();
  runs: readonly RunSummary[] = [];
  /** Undefined while a new run is being made. */
  open: StoredRun | undefined;
  runner: Runner | undefined;
  stop: Stop | undefined;
  problem = '';
  busy = false;
  awake = true;

  private pace: { ms: number; printed: number }[] = [];
  /** The session in which the run was cut off, until there is another. */
  private cutOffIn: Session | undefined;

  constructor(
    private readonly services: Pick<
      Ijl3Services,
      'traffic' | 'connection' | 'sender' | 'notices' | 'tabs' | 'clock' | 'form'
    >,
  ) {
    services.connection.changed.listen(() => this.offerResume());
    leaveGuard.watchUnsaved(
      () => this.open?.log.isBehind && 'The end of a run’s journal is not stored. Use Export the journal to save it.',
    );
    storageCleared.listen((contents) => contents === 'journals' && this.storeAgain());
    void this.attempt(async () => {
      const [latest] = (this.runs = await listRuns());
      if (!latest) return;
      const run = await loadRun(latest);
      if (run.journal.finished) return;
      this.open = run;
      await exclusively(latest.id, () => Promise.resolve());
    });
  }

  /** Over the last minute. It sinks while no page comes. */
  get pagesPerMinute(): number | undefined {
    const now = this.services.clock.now();
    const recent = this.pace.filter(({ ms }) => now - ms < PACE_MS);
    const [first, last] = [recent[0], recent.at(-1)];
    if (!first || !last || last.ms === first.ms) return undefined;
    const pages = last.printed - first.printed;
    const spanMs = last.ms - first.ms;
    return Math.round((pages * 60_000) / Math.max(spanMs, now - first.ms - spanMs / pages));
  }

  show(id: string | undefined): Promise<void> {
    return this.attempt(async () => {
      // With the storage full, this is the way to the runs that can be deleted.
      await this.open?.log.flush().catch(() => undefined);
      this.runs = await listRuns();
      const summary = this.runs.find((run) => run.id === id);
      this.setOpen(summary && (await loadRun(summary)));
    });
  }

  start(plan: Plan, setup: Uint8Array, title: string): Promise<void> {
    return this.attempt(async () => {
      if (!this.lineIsReady()) return;
      const run = await createRun(newHeader(plan, setup, new Date()), title, this.emulated);
      this.runs = [run.summary, ...this.runs];
      this.setOpen(run);
      await exclusively(run.summary.id, () => this.print(run));
    });
  }

  resume(): Promise<void> {
    return this.change((run) => this.print(run));
  }

  /** The run stays stopped, so that the user can put pages back before it goes on. */
  answer(answer: Answer): Promise<void> {
    return this.change(async (run) => {
      await run.journal.answer(answer);
      this.setOpen(run);
    });
  }

  remove({ id }: RunSummary): Promise<void> {
    return this.attempt(async () => {
      await exclusively(id, () => deleteRun(id));
      this.runs = await listRuns();
      this.setOpen(undefined);
    });
  }

  /** The page length that the preview has. */
  get pageIn(): number {
    const page = pageInches(this.services.form.values);
    return page.ok ? page.value : LETTER_PAGE_IN;
  }

  get emulated(): boolean {
    return this.services.connection.emulator !== undefined;
  }

  private storeAgain(): void {
    const { open } = this;
    if (!open) return;
    const storing = open.log.storeAgain();
    // While the run prints, its next record tries again, and stops the run if it fails.
    storing.catch(() => undefined);
    void this.attempt(async () => {
      await storing;
      this.runs = await listRuns();
      throw new Error(
        'The browser’s data was cleared. This run is stored again. If another tab had continued it, check which labels are printed.',
      );
    });
  }

  private setOpen(run: StoredRun | undefined): void {
    this.open = run;
    this.stop = this.cutOffIn = undefined;
    this.services.notices.clear(TOPIC);
  }

  private lineIsReady(): boolean {
    if (!this.services.sender.needSession()) return false;
    if (!inMonitor(this.services.traffic.conversation.state)) return true;
    throw new Error('Nothing was sent: the unit is in Monitor mode. Leave it on the Terminal tab.');
  }

  private async attempt(action: () => Promise<void>): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    this.problem = '';
    this.changed.emit();
    try {
      await action();
    } catch (error) {
      this.problem = (error as Error).message;
    }
    this.busy = false;
    this.changed.emit();
  }

  /** Acts only on a journal that is as the user sees it. */
  private change(action: (run: StoredRun) => Promise<void>): Promise<void> {
    const { open } = this;
    if (!open) return Promise.resolve();
    return this.attempt(() =>
      exclusively(open.summary.id, async () => {
        if (!(await open.log.isStale())) return action(open);
        this.setOpen(await loadRun(open.summary));
        throw new Error('Another tab has continued this run. Its current state is now shown. Check it and try again.');
      }),
    );
  }

  private async print(run: StoredRun): Promise<void> {
    const { services } = this;
    if (!this.lineIsReady()) return;
    if (run.summary.emulated !== this.emulated) {
      const link = run.summary.emulated ? 'the emulator' : 'a real port';
      throw new Error(`Nothing was sent: this run began on ${link}, and its journal is valid only there.`);
    }
    this.setOpen(run);
    await run.log.flush();
    const session = services.sender.needSession();
    if (!session) return;
    const runner = (this.runner = new Runner(session, run.journal, this.pageIn));
    runner.changed.listen(() => services.traffic.redrawSoon());
    const unlisten = this.followPace(run.journal);
    this.changed.emit();
    const letSleep = keepAwake((awake) => (this.awake = awake));
    try {
      this.stop = await runner.run();
    } finally {
      letSleep();
      unlisten();
      this.runner = undefined;
    }
    if (this.stop.reason === 'interrupted') this.cutOffIn = session;
    // Before the lock is freed.
    await run.log.flush();
    if (services.tabs.current !== RUNS_TAB) this.announce(this.stop);
  }

  private followPace({ changed, totals }: Journal): Cancel {
    let { printed } = totals;
    this.pace = [];
    return changed.listen(() => {
      this.services.traffic.redrawSoon();
      if (totals.printed === printed) return;
      const ms = this.services.clock.now();
      printed = totals.printed;
      this.pace = [...this.pace.filter((mark) => ms - mark.ms < PACE_MS), { ms, printed }];
    });
  }

  private announce({ reason, message }: Stop): void {
    const show = (): void => {
      this.services.notices.clear(TOPIC);
      this.services.tabs.open(RUNS_TAB);
    };
    this.services.notices.show(TOPIC, {
      tone: reason === 'finished' ? 'good' : 'warning',
      text: reason === 'finished' ? message : `The run has stopped. ${message}`,
      actions: [{ label: 'Show the run', run: show }],
    });
  }

  private offerResume(): void {
    const { services, cutOffIn } = this;
    if (!cutOffIn || !services.connection.session || services.connection.session === cutOffIn) return;
    this.cutOffIn = undefined;
    const resume = (): Promise<void> => {
      services.tabs.open(RUNS_TAB);
      return this.resume();
    };
    services.notices.show(TOPIC, {
      tone: 'warning',
      text: 'Connected again. The run was interrupted. You can resume it.',
      actions: [{ label: 'Resume where it stopped', run: resume }],
    });
  }
}
