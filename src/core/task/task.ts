import type { Emitter } from '../emitter';
import { after, Alarm, type Cancel } from '../link/clock';
import type { LineSettings } from '../link/line-settings';
import { gate, portInUse, type Clearance } from '../session/gate';
import type { Outcome, PortOwner, SendOptions, Session, StopReason } from '../session/session';

const MAX_HEARD_BYTES = 8192;
const HOLD_CHECK_MS = 100;
/** How long flow control may hold a send while the unit is being left safe. */
const MAX_LEAVING_HOLD_MS = 3000;
/** Disconnect waits for the unit to be left safe, so that must end. */
const MAX_LEAVING_MS = 20_000;
/** The reply to a request that a stop cut off must not be taken for the next one's. */
const LATE_REPLY_MS = 350;

const STOP_MESSAGES: Record<StopReason, string> = {
  stopped: 'Stopped.',
  disconnect: 'Stopped.',
  closed: 'The connection was lost.',
};

export type TaskResult<Value> =
  | { readonly ok: true; readonly value: Value }
  /** `failed` means that `run` threw an `Error`, whose message is written for the user. */
  | {
      readonly ok: false;
      readonly end: 'stopped' | 'closed' | 'failed';
      readonly message: string;
      readonly error?: unknown;
    };

/** Work that has the port for a while. */
export interface TaskPlan<State, Value> {
  /** As in “The port is in use by the troubleshooter”. */
  readonly name: string;
  /** What ending it early does to the unit, if anything. */
  readonly caution?: string;
  /** For each of its sends. */
  readonly accepted?: Clearance['accepted'];
  run(task: Task<State>): Promise<Value>;
  /** Leaves the unit safe. It runs however `run` ended, and no Stop interrupts it. */
  leave?(task: Task<State>, result: TaskResult<Value>): Promise<unknown>;
}

export interface TaskSendOptions extends SendOptions {
  /** How long flow control may hold the bytes. Then the rest are dropped, and the send ends as `held`. */
  readonly maxHeldMs?: number;
}

export interface TaskOutcome extends Pick<Outcome, 'replies'> {
  readonly end: 'done' | 'timeout' | 'held';
}

/** All that came in during a step. */
export interface Heard {
  /** Whatever they mean, flow control included. */
  readonly bytes: Uint8Array;
  /** Characters that the port refused for their parity or framing. */
  readonly lineErrors: number;
}

/** Never rejects: the result says how the task ended. */
export function runTask<State, Value>(
  session: Session<State>,
  plan: TaskPlan<State, Value>,
): Promise<TaskResult<Value>> {
  if (!session.task) return new Task(session, plan).ended as Promise<TaskResult<Value>>;
  return Promise.resolve({ ok: false, end: 'failed', message: portInUse(session.task) });
}

/** What a plan can do. After a stop each asynchronous call throws, so a plan needs no checks of its own. */
export class Task<State = unknown> implements PortOwner {
  readonly name: string;
  readonly ended: Promise<TaskResult<unknown>>;
  stopReason: StopReason | undefined;

  private controller = new AbortController();
  private leaving = false;
  private replyMayBeLate = false;
  /** It has sent more than a status request to a unit that was not armed, so it may be what armed it. */
  private mayHaveArmed = false;
  private readonly listeners: Cancel[] = [];

  constructor(
    readonly session: Session<State>,
    private readonly plan: TaskPlan<State, unknown>,
  ) {
    this.name = plan.name;

    session.task = this;
    this.ended = this.perform();
    session.changed.emit();
  }

  get caution(): string {
    const disarms = this.disarming ? 'The unit will be disarmed, so stop the feeder first.' : '';
    return `The port is in use by ${this.name}, which will be stopped. ${this.plan.caution ?? disarms}`.trim();
  }

  get signal(): AbortSignal {
    return this.controller.signal;
  }

  /** What the dissector has learnt from the wire. */
  get state(): State {
    return this.session.conversation.state;
  }

  get nowMs(): number {
    return this.session.clock.now();
  }

  stop(reason: StopReason): void {
    if (this.stopReason !== 'closed' && (reason !== 'stopped' || !this.stopReason)) this.stopReason = reason;
    if (!this.leaving || reason === 'closed') this.abort();
  }

  abandon(): void {
    const bytes = this.disarming;
    this.stop('closed');
    if (bytes) this.session.writeNow(bytes);
  }

  /** Throws if the gate refuses the bytes. */
  async send(bytes: Uint8Array, { maxHeldMs, ...options }: TaskSendOptions = {}): Promise<TaskOutcome> {
    const { session, signal } = this;
    signal.throwIfAborted();
    if (this.replyMayBeLate) {
      this.replyMayBeLate = false;
      await this.wait(LATE_REPLY_MS);
    }
    const { device } = session.conversation;
    const poll = device.poll?.(this.state, session.capture.now);
    const asksStatus = poll instanceof Uint8Array && poll.length === bytes.length && poll.join() === bytes.join();
    this.mayHaveArmed ||= !asksStatus && !device.disarm?.(this.state);
    const limitMs = maxHeldMs ?? (this.leaving ? MAX_LEAVING_HOLD_MS : undefined);
    const unguard = limitMs === undefined ? undefined : this.limitHold(limitMs);
    const sending = session.turn((send) => send(bytes, { accepted: this.plan.accepted, ...options }), this);
    const { end, replies, refusal } = await sending;
    unguard?.();
    if (end === 'closed') this.stop('closed');
    this.replyMayBeLate = end === 'stopped' && signal.aborted;
    signal.throwIfAborted();
    if (end === 'refused') throw new Error(refusal);
    return { end: end === 'done' || end === 'timeout' ? end : 'held', replies };
  }

  /** Waits for `ms`, or until `met`, which is asked again after each record. Says whether it was met. */
  async wait(ms: number, met = (): boolean => false): Promise<boolean> {
    const { clock, conversation } = this.session;
    let cancels: Cancel[] = [];
    try {
      return await this.waitFor(
        new Promise<boolean>((resolve) => {
          const look = (): void => {
            if (met()) resolve(true);
          };
          cancels = [conversation.records.listen(look), after(clock, Math.max(0, ms), () => resolve(met()))];
          look();
        }),
      );
    } finally {
      for (const cancel of cancels) cancel();
    }
  }

  /** Waits for something that knows nothing of stops, such as the user's answer. */
  waitFor<T>(promise: Promise<T>): Promise<T> {
    const { signal } = this;
    return new Promise((resolve, reject) => {
      const abort = (): void => reject(signal.reason as Error);
      if (signal.aborted) abort();
      signal.addEventListener('abort', abort);
      void promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
    });
  }

  /** Adds to a step's result all that came in meanwhile. */
  async hear<Result>(step: () => Promise<Result>): Promise<Heard & { readonly result: Result }> {
    const bytes: number[] = [];
    let lineErrors = 0;
    const unlisten = this.session.conversation.records.listen((record) => {
      if ('event' in record) lineErrors += Number(record.event === 'line-error');
      else if (record.dir === 'rx') bytes.push(...record.bytes.subarray(0, MAX_HEARD_BYTES - bytes.length));
    });
    const result = await step().finally(unlisten);
    return { result, bytes: Uint8Array.from(bytes), lineErrors };
  }

  /** Listens until the task has ended. */
  listen<T>(emitter: Emitter<T>, listener: (value: T) => void): void {
    this.listeners.push(emitter.listen(listener));
  }

  /** Only this session changes. The saved line settings stay as they are. */
  reopen(change: Partial<LineSettings>): Promise<void> {
    return this.finish(() => {
      // A new opening would hide what the unit is waiting for, and it moves DTR and RTS.
      const refusal =
        gate(this.session.conversation, new Uint8Array(), { accepted: 'all' }) ?? this.session.lineRefusal;
      if (refusal) throw new Error(refusal);
      return this.session.reopen({ ...this.session.settings, ...change });
    });
  }

  /** While polling is on, gives a unit that may be starting up its time to answer. */
  awaitStartUp(): Promise<void> {
    return this.finish(() => this.session.turn((send) => this.session.awaitStartUp(send), this));
  }

  pulseDtr(): Promise<void> {
    return this.finish(() => this.session.pulseDtr(this));
  }

  /** Disarms a unit that this task may have armed. A task that was stopped does so by itself. */
  async disarm(): Promise<void> {
    const { session } = this;
    if (!this.mayHaveArmed || !session.conversation.device.disarm) return;
    // The reply may be the one that shows the unit armed.
    if (this.replyMayBeLate) await this.wait(LATE_REPLY_MS);
    this.replyMayBeLate = false;
    const bytes = this.disarming;
    if (!bytes) return;
    let { end } = await this.send(bytes, { accepted: 'all' });
    if (end === 'held') {
      // A unit sends XOFF before its buffer is full, so these few bytes are worth the try.
      session.writeNow(bytes);
      end = (await this.wait(LATE_REPLY_MS, () => !this.disarming)) ? 'done' : 'timeout';
    }
    if (end === 'timeout') session.leftArmed.emit();
  }

  /** For a short step that must not be left half done. A stop takes effect after it. */
  async finish<T>(step: () => Promise<T>): Promise<T> {
    const { signal } = this;
    signal.throwIfAborted();
    const result = await step();
    signal.throwIfAborted();
    return result;
  }

  private get disarming(): Uint8Array | undefined {
    return this.mayHaveArmed ? this.session.conversation.device.disarm?.(this.state) : undefined;
  }

  private abort(): void {
    this.controller.abort(new Error(STOP_MESSAGES[this.stopReason ?? 'stopped']));
    this.session.dropSends();
  }

  private async perform(): Promise<TaskResult<unknown>> {
    const { session, plan } = this;
    let result: TaskResult<unknown>;
    try {
      // A poll that is under way must end first, or its reply would be taken for the task's.
      await this.finish(() => session.turn(() => Promise.resolve(), this));
      result = { ok: true, value: await plan.run(this) };
    } catch (error) {
      const { stopReason } = this;
      result = stopReason
        ? { ok: false, end: stopReason === 'closed' ? 'closed' : 'stopped', message: STOP_MESSAGES[stopReason] }
        : { ok: false, end: 'failed', message: (error as Error).message, error };
    }
    await this.leave(result);
    for (const unlisten of this.listeners) unlisten();
    session.task = undefined;
    session.changed.emit();
    return result;
  }

  /** A unit that cannot be reached cannot be left safe. The traffic shows that, and a plan may catch it and say more. */
  private async leave(result: TaskResult<unknown>): Promise<void> {
    const ignore = (): undefined => undefined;
    const stopped = this.stopReason !== undefined;
    this.leaving = true;
    if (this.stopReason !== 'closed') this.controller = new AbortController();
    const cancelLimit = after(this.session.clock, MAX_LEAVING_MS, () => this.abort());
    await this.plan.leave?.(this, result).catch(ignore);
    if (stopped) await this.disarm().catch(ignore);
    cancelLimit();
  }

  /** A session would wait for ever for XON or CTS. */
  private limitHold(maxMs: number): Cancel {
    const { session } = this;
    const alarm = new Alarm(session.clock);
    const check = (heldMs: number): void => {
      if (heldMs >= maxMs) session.dropSends();
      else alarm.set(HOLD_CHECK_MS, () => check(session.heldBy && session.progress ? heldMs + HOLD_CHECK_MS : 0));
    };
    check(0);
    return () => alarm.clear();
  }
}
