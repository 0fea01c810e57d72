import type { Capture } from '../capture/capture';
import { Emitter } from '../emitter';
import { Alarm, sleep, type Clock } from '../link/clock';
import type { LineSettings } from '../link/line-settings';
import type { Levels, Link, Outputs } from '../link/link';
import type { Hold } from '../link/pacer';
import type { Frame } from '../protocol/frame';
import type { SignalControl } from '../protocol/signal-control';
import { AwaitedReplies } from './awaited-replies';
import { POLL_INTERVAL_MS, SILENCE_MS, type Conversation } from './conversation';
import { gate, portInUse, type Clearance } from './gate';
import { NetworkRequests } from './network-requests';
import { PacedLink } from './paced-link';
import type { Outcome, PortOwner, Repeating, Send, SendOptions } from './turn';

export type * from './turn';

const RESET_PULSE_MS = 100;
/** A shorter send is over before the user could answer a question about it. */
const LONG_SEND_BYTES = 256;
/** A device polls only when that is safe, so there is nothing to ask. */
const POLL: SendOptions = { automatic: true, accepted: 'all' };

/** Turn-taking on one link to one device, with the gate, timeouts and polling. It sends nothing again by itself. */
export class Session<State = unknown> {
  /** Something changed that is not in the capture: a hold, the queue or the task. */
  readonly changed = new Emitter();
  readonly lost = new Emitter();
  /** A task was cut short, and the unit did not confirm that it is disarmed. */
  readonly leftArmed = new Emitter();
  polling = true;
  signals: SignalControl | undefined;
  /** While a task has the port, nothing polls, and other sends are refused, not queued. */
  task: PortOwner | undefined;
  readonly repeats = new Set<Repeating>();

  private readonly port: PacedLink;
  private readonly pollAlarm: Alarm;
  private readonly requests: NetworkRequests;
  private typed = false;
  private queue: Promise<unknown> = Promise.resolve();
  private turns = 0;
  /** Counts stops, so that a turn that was asked for before one sends nothing after it. */
  private stops = 0;
  private awaited: AwaitedReplies | undefined;

  constructor(
    readonly link: Link,
    settings: LineSettings,
    readonly capture: Capture,
    readonly conversation: Conversation<State>,
    readonly clock: Clock,
  ) {
    this.pollAlarm = new Alarm(clock);
    this.requests = new NetworkRequests(conversation, capture);
    this.port = new PacedLink(link, settings, capture, conversation, clock);
  }

  get settings(): LineSettings {
    return this.port.settings;
  }

  /** The levels that DTR and RTS are given at each opening. They follow what is switched by hand. */
  get levels(): Levels {
    return this.port.levels;
  }

  set levels(levels: Levels) {
    this.port.levels = levels;
  }

  get onNetwork(): boolean {
    return this.link.requestsFor !== undefined;
  }

  get heldBy(): Hold | undefined {
    return this.port.pacer.heldBy;
  }

  get progress(): { sent: number; total: number } | undefined {
    return this.port.pacer.progress;
  }

  /** What closing the link now would cut short or let go, as sentences for the user. */
  get cautions(): string[] {
    const { task, signals, conversation, typed, progress } = this;
    const sending = !task && !typed && progress !== undefined && progress.total >= LONG_SEND_BYTES;
    return [
      task?.caution,
      signals?.caution,
      sending && 'A job is being sent, and will not be finished.',
      conversation.isMidCommand && 'The unit is in the middle of a command, and will have to be switched off and on.',
    ].filter((caution) => typeof caution === 'string');
  }

  async open(): Promise<void> {
    await this.port.open(() => {
      this.end('lost');
      this.lose();
    });
    await this.port.restoreLevels();
    if (!this.port.isOpen) return;
    this.pollAlarm.set(0, () => this.poll());
    this.signals = this.conversation.device.attach?.(this);
  }

  /** Lets a task leave the unit safe, releases held signals, and closes the link. */
  async close(): Promise<void> {
    const { task } = this;
    if (task) {
      task.stop('disconnect');
      await task.ended;
    }
    await this.closeLink();
  }

  /** Closes and opens the link, which drops and raises DTR. If it will not open again, it counts as lost. */
  async reopen(settings: LineSettings): Promise<void> {
    if (this.onNetwork) return;
    await this.closeLink();
    this.port.settings = settings;
    await this.open().catch(() => this.lose());
  }

  /** Runs `exchanges` when the port is free, with no poll or other send between them. */
  turn<T>(exchanges: (send: Send) => Promise<T>, owner?: PortOwner): Promise<T> {
    const { stops, task } = this;
    if (task && task !== owner) {
      const refusal = portInUse(task);
      return exchanges(() => Promise.resolve({ end: 'refused', replies: [], refusal }));
    }
    this.turns++;
    const result = this.queue.then(() => exchanges((bytes, options = {}) => this.exchange(bytes, options, stops)));
    this.queue = result
      .catch(() => undefined)
      .then(() => {
        this.turns--;
        this.changed.emit();
      });
    return result;
  }

  send(bytes: Uint8Array, options?: SendOptions): Promise<Outcome> {
    return this.turn((send) => send(bytes, options));
  }

  /** Like `send`, for bytes that a unit which is still starting up would lose. */
  sendWhenStarted(bytes: Uint8Array, options?: SendOptions): Promise<Outcome> {
    return this.turn(async (send) => {
      await this.awaitStartUp(send);
      return send(bytes, options);
    });
  }

  /** For a few bytes whose time matters: they wait for no turn, and no Stop drops them. */
  writeNow(bytes: Uint8Array): void {
    if (!this.port.isOpen || gate(this.conversation, bytes, { accepted: 'all', own: true })) return;
    this.port.writeNow(bytes);
  }

  /** While polling, asks a device that may be starting up for its status until it answers or has had its time. */
  async awaitStartUp(send: Send): Promise<void> {
    const { conversation, capture } = this;
    while (this.polling && conversation.contact === 'waiting' && capture.now - conversation.wokenT < SILENCE_MS) {
      const request = conversation.device.poll?.(conversation.state, capture.now);
      if (!request || 'paused' in request || (await send(request, POLL)).end !== 'timeout') return;
    }
  }

  /** Stops the task, or else the sends. */
  stop(): void {
    if (this.task) this.task.stop('stopped');
    else this.dropSends();
  }

  /** Ends the send that is under way and drops those that wait. */
  dropSends(): void {
    const { progress, heldBy } = this.port.pacer;
    this.cutOff();
    if (progress) this.capture.append({ event: 'stopped', ...progress });
    // Bytes stuck behind CTS would otherwise go out whenever it rises.
    if (heldBy === 'CTS') this.queue = this.queue.then(() => this.link.discard());
    this.changed.emit();
  }

  /** Goes on as if XON had come, for when it was lost or the XOFF was noise. */
  resume(): void {
    this.port.pacer.hold('XOFF', false);
    this.changed.emit();
  }

  /** Why no line may be changed now, as a sentence for the user. */
  get lineRefusal(): string | undefined {
    const lock = this.conversation.device.lock?.(this.conversation.settings());
    return lock && `No line was changed: ${lock.reason}.`;
  }

  async setOutputs(lines: Partial<Outputs>, { own }: Pick<Clearance, 'own'> = {}): Promise<void> {
    await this.drive(lines, own);
    // What a task or a device's own code does to a line is not the user's choice.
    if (!this.task && !this.conversation.device.attach) this.levels = { ...this.levels, ...lines };
  }

  /** It stops any task but its `owner`. */
  async pulseDtr(owner?: PortOwner): Promise<void> {
    if (this.task !== owner) this.stop();
    this.dropSends();
    await this.turn(async () => {
      await this.drive({ dtr: false });
      await sleep(this.clock, RESET_PULSE_MS);
      await this.drive({ dtr: true });
      if (this.levels.dtr !== false) return;
      await sleep(this.clock, RESET_PULSE_MS);
      await this.drive({ dtr: false });
    }, this.task);
  }

  private async drive(lines: Partial<Outputs>, own = false): Promise<void> {
    if (this.port.isOpen && !own && this.lineRefusal) throw new Error(this.lineRefusal);
    await this.port.setOutputs(lines);
  }

  private async closeLink(): Promise<void> {
    if (this.signals && this.port.isOpen) {
      this.dropSends();
      await this.signals.leave();
    }
    const closing = this.link.close();
    this.end('close');
    await closing;
  }

  private lose(): void {
    this.task?.stop('closed');
    this.lost.emit();
  }

  private cutOff(): void {
    this.stops++;
    this.port.pacer.stop();
    this.awaited?.interrupt?.();
    this.requests.interrupt?.();
  }

  private end(event: 'close' | 'lost'): void {
    if (!this.port.isOpen) return;
    this.pollAlarm.clear();
    this.signals?.dispose();
    this.cutOff();
    this.port.end(event);
  }

  private poll(): void {
    this.pollAlarm.set(POLL_INTERVAL_MS, () => this.poll());
    if (!this.polling || this.task || this.turns > 0 || this.heldBy || this.conversation.lines.break) return;
    const request = this.conversation.device.poll?.(this.conversation.state, this.capture.now);
    if (request && !('paused' in request)) void this.send(request, POLL);
  }

  private async exchange(bytes: Uint8Array, options: SendOptions, stops: number): Promise<Outcome> {
    const { gaps, automatic, timeoutMs = Infinity } = options;
    const replies: Frame[] = [];
    const interruption = (): Outcome | undefined =>
      this.port.isOpen && stops === this.stops ? undefined : { end: this.port.isOpen ? 'stopped' : 'closed', replies };
    const early = interruption();
    if (early) return early;
    // Asked at the last moment, since the unit's state may have changed while these bytes waited.
    const refusal = gate(this.conversation, bytes, options);
    if (refusal) return { end: 'refused', replies, refusal };
    if (this.link.requestsFor) {
      const answered = await this.requests.make(this.link.requestsFor(bytes), !automatic, replies);
      return interruption() ?? { end: answered ? 'done' : 'timeout', replies };
    }

    const awaited = (this.awaited = new AwaitedReplies(this.conversation, this.capture, this.clock, replies));
    this.typed = options.typed === true;
    const sending = this.port.send(bytes, gaps, !automatic);
    this.changed.emit();
    const isSent = (await sending) && !interruption();
    const waitMs = this.port.pacer.backlogMs + Math.min(awaited.usualMs, timeoutMs);
    await awaited.collect(isSent ? waitMs : undefined, () => interruption() !== undefined);

    const late = interruption();
    if (late) return late;
    if (awaited.isComplete) return { end: 'done', replies };
    this.capture.append({ event: 'timeout' });
    return { end: 'timeout', replies };
  }
}
