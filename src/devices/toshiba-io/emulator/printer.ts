import { Alarm, type Clock } from '../../../core/link/clock';
import { Emitter } from '../../../core/emitter';
import type { Chosen } from '../../../core/protocol/variation';
import type { InputPin, Mode, OutputPin } from '../protocol/pins';
import { Activation } from './activation';
import { HEAD_OPEN, type PrinterError } from './errors';
import type { Readings } from './readings';

export interface PrinterSettings {
  readonly mode: Mode;
  /** `strip` (mode D) waits for each label to be taken; `applicator` (mode E) ignores the peel-off sensor. */
  readonly issueMode: 'batch' | 'cut' | 'strip' | 'applicator';
  /** The specification gives no times. */
  readonly feedMs: number;
  readonly issueMs: number;
  readonly cutEvery: number;
}

const MAX_QUEUED = 9999;

type Job = 'feed' | 'issue';
/** All but `issue` and `rest` turn FEEDING on. */
type Motion = Job | 'eject' | 'backfeed' | 'initial' | 'rest';

/** A B-SX6T as its expansion I/O specification describes it. It starts switched on. */
export class Printer {
  readonly changed = new Emitter();
  readonly totals = { issued: 0, fed: 0, cuts: 0 };
  powered = true;
  headOpen = false;
  /** The error that has stopped it. */
  error: PrinterError | undefined;
  /** A stripped label waits to be taken. */
  labelWaiting = false;
  /** The image buffer holds a label that the host has issued, which ISSUE can repeat. */
  hasImage = false;

  private readonly inputs: Record<InputPin, boolean> = { IN0: false, IN1: false, IN2: false, IN3: false };
  /** What is wrong and has not been put right. */
  private readonly causes = new Set<PrinterError>();
  /** The host's commands, a label at a time. The first is under way if `fromHost`. */
  private queue: Job[] = [];
  private motion: Motion | undefined;
  private fromHost = false;
  private keyPause = false;
  private signalPause = false;
  /** PAUSING waits for the motion that was under way, and then stays on through a feed. */
  private pauseShown = false;
  /** Until then its software has not started. */
  private startedMs = 0;
  private wasBlocked = false;
  private needsBackfeed = false;
  private uncut = 0;
  private readonly alarm: Alarm;
  private readonly activation: Activation;

  constructor(
    private readonly clock: Clock,
    private readonly settings: () => PrinterSettings,
    private readonly chosen: Chosen<Readings>,
  ) {
    this.alarm = new Alarm(clock);
    const takes = (): boolean =>
      !this.motion &&
      !this.error &&
      this.queue.length > 0 &&
      (chosen('activate-paused') === 'kept' || !(this.paused || this.labelWaiting));
    this.activation = new Activation(clock, chosen, takes, () => this.settle());
  }

  get outputs(): Record<OutputPin, boolean> {
    const { motion, powered } = this;
    return {
      OUT0: motion !== undefined && motion !== 'issue' && motion !== 'rest',
      OUT1: motion === 'issue',
      OUT2: powered && (this.inLine ? this.queue.length > 0 : this.pauseShown),
      OUT3: this.error !== undefined,
      OUT5: powered,
    };
  }

  get hasCommand(): boolean {
    return this.queue.length > 0;
  }

  /** The upper line. */
  get display(): string {
    if (!this.powered) return '';
    if (!this.running) return 'STARTING';
    const labels = this.queue.filter((job) => job === 'issue').length;
    const left = labels > 0 ? ` ${labels}` : '';
    if (this.error || this.headOpen) return (this.error ?? HEAD_OPEN).display + left;
    const waits = this.inLine ? this.queue.length > 0 && !(this.motion && this.fromHost) : this.outputs.OUT2;
    return waits || (this.keyPause && !this.motion) ? `PAUSE${left}` : 'ON LINE';
  }

  setInput(pin: InputPin, on: boolean): void {
    if (this.inputs[pin] === on) return;
    this.inputs[pin] = on;
    if (!this.running) return;
    if (pin === 'IN2' && this.inLine) this.activation.edge(on);
    else if (pin === 'IN2') this.pause(on);
    else if (on && !this.motion) this.request(pin);
    this.settle();
  }

  /** The host's Issue Command. */
  hostIssue(labels: number): void {
    this.enqueue('issue', labels);
  }

  /** The host's Feed Command. */
  hostFeed(): void {
    this.enqueue('feed', 1);
  }

  pressPause(): void {
    this.keyPause ||= this.powered && !this.error;
    this.settle();
  }

  pressRestart(): void {
    const { error } = this;
    if (!error) this.keyPause = false;
    else if (error.restartClears && !this.causes.has(error) && !this.headOpen && !this.motion)
      this.move('initial', false);
    this.settle();
  }

  takeLabel(): void {
    this.labelWaiting = false;
    this.settle();
  }

  /** Open at rest it is a pause; in motion it is an error. */
  setHeadOpen(open: boolean): void {
    this.headOpen = open;
    if (open && (this.motion || (this.powered && this.chosen('head-open') === 'error'))) this.stop(HEAD_OPEN);
    this.settle();
  }

  /** An error stops the printer at once. Putting its cause right does not clear it: that takes RESTART, or the power. */
  setCause(error: PrinterError, present: boolean): void {
    if (present) this.causes.add(error);
    else this.causes.delete(error);
    if (present && this.powered) this.stop(error);
    this.settle();
  }

  setPower(on: boolean): void {
    if (on === this.powered) return;
    this.dispose();
    this.powered = on;
    this.motion = undefined;
    this.queue = [];
    this.hasImage = this.keyPause = this.needsBackfeed = this.labelWaiting = false;
    this.startedMs = this.clock.now() + Number(this.chosen('printer-start'));
    this.signalPause = this.running && this.inputs.IN2;
    [this.error] = on ? this.causes : [];
    this.settle();
  }

  /** The mode gives IN2 and OUT2 other meanings, and decides whether the host's labels wait. */
  followMode(): void {
    this.signalPause = this.powered && this.inputs.IN2 && !this.error;
    this.settle();
  }

  dispose(): void {
    this.alarm.clear();
    this.activation.clear();
  }

  private get running(): boolean {
    return this.powered && this.clock.now() >= this.startedMs;
  }

  get inLine(): boolean {
    return this.settings().mode === 'in-line';
  }

  /** In in-line mode, waiting for ACTIVATE is not read as a pause, or ISSUE could never be taken. */
  private get paused(): boolean {
    return this.keyPause || this.headOpen || (this.signalPause && !this.inLine);
  }

  private enqueue(job: Job, count: number): void {
    if (!this.running) return;
    this.queue.push(...Array<Job>(Math.max(0, Math.min(count, MAX_QUEUED - this.queue.length))).fill(job));
    this.settle();
  }

  private pause(on: boolean): void {
    const wasOn = this.signalPause;
    this.signalPause = on && !this.error;
    if (on || !wasOn || this.error) return;
    this.keyPause = false;
    // In mode E the falling edge issues the last label again, if no other has been sent.
    const repeats = this.settings().issueMode === 'applicator' && this.chosen('mode-e') === 'repeats';
    if (repeats && this.hasImage && this.queue.length === 0) this.queue.push('issue');
  }

  /** FEED, ISSUE or PRE-BACKFEED, with the printer at rest. */
  private request(pin: InputPin): void {
    const { error } = this;
    if (pin === 'IN3') {
      if (!error && !this.headOpen && this.needsBackfeed) this.move('backfeed', false);
    } else if (this.labelWaiting || this.headOpen) return;
    else if (pin === 'IN0') {
      // An engine error is not among the states that block FEED, but the paper cannot move until its cause is gone.
      const mayFeed = this.chosen('feed-in-error') === 'feeds' && this.causes.size === 0;
      if (!error || (error.kind === 'engine' && mayFeed)) this.move('feed', false);
    } else {
      const hasLabel = this.hasImage || this.chosen('no-image') === 'blank';
      const isActive = !this.inLine || this.queue.length > 0 || this.chosen('issue-inactive') === 'issues';
      if (!error && !this.paused && hasLabel && isActive) this.issue(false);
    }
  }

  private issue(fromHost: boolean): void {
    if (!this.needsBackfeed) this.move('issue', fromHost);
    else
      this.move('backfeed', fromHost, () => {
        if (!this.paused) this.move('issue', fromHost);
        // A pause holds back the ISSUE signal's label, as it does the host's.
        else if (!fromHost && !this.inLine) this.queue.unshift('issue');
      });
  }

  private move(motion: Motion, fromHost: boolean, then?: () => void): void {
    const { feedMs, issueMs } = this.settings();
    this.motion = motion;
    this.fromHost = fromHost;
    if (motion === 'issue' && fromHost) this.hasImage = true;
    const durationMs = {
      feed: feedMs,
      initial: feedMs,
      issue: issueMs,
      eject: feedMs / 2,
      backfeed: feedMs / 2,
      rest: Number(this.chosen('repeat-gap')),
    }[motion];
    this.alarm.set(durationMs, () => {
      this.motion = undefined;
      this.finish(motion, fromHost);
      then?.();
      this.settle();
    });
  }

  private finish(motion: Motion, fromHost: boolean): void {
    const { issueMode, cutEvery } = this.settings();
    if (motion === 'initial') {
      [this.error] = this.causes;
      if (this.chosen('pause-in-error') === 'taken') this.signalPause = this.inputs.IN2;
    }
    if (motion === 'backfeed') this.needsBackfeed = false;
    if (motion === 'eject') this.totals.cuts++;
    if (motion !== 'feed' && motion !== 'issue') return;

    this.totals[motion === 'feed' ? 'fed' : 'issued']++;
    if (fromHost) this.queue.shift();
    this.activation.given = this.inputs.IN2 && this.chosen('activate-held') === 'repeats' && this.queue.length > 0;
    const pin = motion === 'feed' ? 'IN0' : 'IN1';
    const again = this.inputs[pin] ? () => this.request(pin) : undefined;
    if (motion === 'issue' && (issueMode === 'strip' || issueMode === 'applicator')) {
      this.needsBackfeed = true;
      this.labelWaiting = issueMode === 'strip';
    }
    const cuts = issueMode === 'cut' && (motion === 'feed' || ++this.uncut >= cutEvery || this.queue.length === 0);
    if (cuts) this.uncut = 0;
    if (cuts) this.move('eject', false, again);
    else if (again && this.chosen('repeat-gap') === '0') again();
    else if (again) this.move('rest', false, again);
  }

  private stop(error: PrinterError): void {
    // An issue that the ISSUE signal began is taken up again after the restart, like the host's.
    const resumes = !this.fromHost && !this.inLine && this.chosen('cut-off-label') === 'again';
    if (this.motion === 'issue' && resumes) this.queue.unshift('issue');
    this.dispose();
    this.motion = undefined;
    this.error ??= error;
  }

  /** Starts the host's next label if it can go, and tells the listeners. */
  private settle(): void {
    const [job] = this.queue;
    const free = this.powered && !this.motion && !this.error;
    this.pauseShown = this.paused && (this.pauseShown || !this.motion);
    if (free && job && !this.paused && !this.labelWaiting && (!this.inLine || this.activation.given)) {
      if (job === 'feed') this.move('feed', true);
      else this.issue(true);
    }
    const blocked = this.paused || this.error !== undefined;
    if (this.wasBlocked && !blocked && this.running && this.chosen('held-input') === 'acts')
      for (const pin of ['IN0', 'IN1'] as const) if (this.inputs[pin] && !this.motion) this.request(pin);
    this.wasBlocked = blocked;
    this.changed.emit();
  }
}
