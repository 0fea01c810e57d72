import { XOFF, XON } from '../bytes/ascii';
import { roundTime, type Capture } from '../capture/capture';
import { Emitter } from '../emitter';
import { Alarm, sleep, type Clock } from '../link/clock';
import type { LineSettings } from '../link/line-settings';
import type { Link, Outputs } from '../link/link';
import { Pacer, type Gaps, type Hold } from '../link/pacer';
import type { Frame } from '../protocol/frame';
import type { SignalControl } from '../protocol/signal-control';
import { AwaitedReplies } from './awaited-replies';
import { SILENCE_MS, type Conversation } from './conversation';
import { gate, type Clearance } from './gate';
import { NetworkRequests } from './network-requests';

export const POLL_INTERVAL_MS = 400;
const RESET_PULSE_MS = 100;
/** A shorter send is over before the user could answer a question about it. */
const LONG_SEND_BYTES = 256;

export interface Outcome {
  /** `done` means that every byte was sent and every reply that was owed has come. */
  readonly end: 'done' | 'timeout' | 'refused' | 'stopped' | 'closed';
  readonly replies: readonly Frame[];
  /** With `refused`: why, as a sentence for the user. */
  readonly refusal?: string;
}

export interface SendOptions extends Clearance {
  readonly gaps?: Gaps | undefined;
  /** The page's own request, which the traffic list may fold. */
  readonly automatic?: boolean;
  /** How long to wait for a reply, if that is less than the device's own timeout. */
  readonly timeoutMs?: number | undefined;
}

/** A device polls only when that is safe, so there is nothing to ask. */
const POLL: SendOptions = { automatic: true, accepted: 'all' };

export type Send = (bytes: Uint8Array, options?: SendOptions) => Promise<Outcome>;

/** `stopped` is the user's Stop, `disconnect` comes while the link is still open, and `closed` once it is gone. */
export type StopReason = 'stopped' | 'disconnect' | 'closed';

/** A task, as the session and the screen see it. */
export interface PortOwner {
  /** As in “The port is in use by the troubleshooter”. */
  readonly name: string;
  /** What ending it early does, for the question that is asked first. */
  readonly caution: string;
  /** Resolves once it has left the unit safe and given the port back. */
  readonly ended: Promise<unknown>;
  stop(reason: StopReason): void;
  /** The page is closing, so there is no time to wait for the unit. */
  abandon(): void;
}

export function portInUse({ name }: PortOwner): string {
  return `Nothing was sent: the port is in use by ${name}. Stop it first.`;
}

/** One link to one device: the gate, turn-taking, flow control, timeouts and polling. It never sends anything twice. */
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

  private pacer: Pacer;
  private readonly pollAlarm: Alarm;
  private readonly requests: NetworkRequests;
  private isOpen = false;
  private manual = false;
  private typed = false;
  private queue: Promise<unknown> = Promise.resolve();
  private turns = 0;
  /** Counts stops, so that a turn that was asked for before one sends nothing after it. */
  private stops = 0;
  private awaited: AwaitedReplies | undefined;

  constructor(
    readonly link: Link,
    public settings: LineSettings,
    readonly capture: Capture,
    readonly conversation: Conversation<State>,
    readonly clock: Clock,
  ) {
    this.pollAlarm = new Alarm(clock);
    this.requests = new NetworkRequests(conversation, capture);
    this.pacer = this.newPacer();
  }

  get onNetwork(): boolean {
    return this.link.requestsFor !== undefined;
  }

  get heldBy(): Hold | undefined {
    return this.pacer.heldBy;
  }

  get progress(): { sent: number; total: number } | undefined {
    return this.pacer.progress;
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
    this.pacer = this.newPacer();
    await this.link.open(this.settings, {
      data: (bytes) => this.receive(bytes),
      lineError: (error) => this.capture.append({ event: 'line-error', error }),
      inputs: (lines) => {
        this.pacer.hold('CTS', this.settings.flow === 'rts-cts' && !lines.cts);
        this.capture.append({ event: 'inputs', lines });
      },
      lost: () => {
        this.end('lost');
        this.lose();
      },
    });
    this.isOpen = true;
    const { link, settings, onNetwork: network } = this;
    this.capture.append({
      event: 'open',
      link: link.name,
      emulated: link.emulated,
      settings,
      ...(network && { network }),
    });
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
    await this.closeLink();
    this.settings = settings;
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
    if (!this.isOpen || gate(this.conversation, bytes, { accepted: 'all', own: true })) return;
    this.link.write(bytes);
    this.capture.append({ dir: 'tx', bytes });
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
    const { progress, heldBy } = this.pacer;
    this.cutOff();
    if (progress) this.capture.append({ event: 'stopped', ...progress });
    // Bytes stuck behind CTS would otherwise go out whenever it rises.
    if (heldBy === 'CTS') this.queue = this.queue.then(() => this.link.discard());
    this.changed.emit();
  }

  /** Goes on as if XON had come, for when it was lost or the XOFF was noise. */
  resume(): void {
    this.pacer.hold('XOFF', false);
    this.changed.emit();
  }

  /** Why no line may be changed now, as a sentence for the user. */
  get lineRefusal(): string | undefined {
    const lock = this.conversation.device.lock?.(this.conversation.settings());
    return lock && `No line was changed: ${lock.reason}.`;
  }

  async setOutputs(lines: Partial<Outputs>, { own }: Pick<Clearance, 'own'> = {}): Promise<void> {
    if (!this.isOpen) return;
    if (!own && this.lineRefusal) throw new Error(this.lineRefusal);
    const resets = this.conversation.device.resetsOnDtr && lines.dtr && !this.conversation.lines.dtr;
    await this.link.setOutputs(lines);
    this.capture.append({ event: 'outputs', lines });
    // A unit that has restarted will never send the XON that it owed.
    if (resets) this.resume();
  }

  /** It stops any task but its `owner`. */
  async pulseDtr(owner?: PortOwner): Promise<void> {
    if (this.task !== owner) this.stop();
    this.dropSends();
    await this.turn(async () => {
      await this.setOutputs({ dtr: false });
      await sleep(this.clock, RESET_PULSE_MS);
      await this.setOutputs({ dtr: true });
    }, this.task);
  }

  private newPacer(): Pacer {
    return new Pacer(this.clock, this.settings, (bytes, leavesInMs) => {
      this.link.write(bytes);
      this.capture.append({ dir: 'tx', bytes, wireMs: roundTime(leavesInMs), ...(this.manual && { manual: true }) });
    });
  }

  private async closeLink(): Promise<void> {
    if (this.signals && this.isOpen) {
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

  private receive(bytes: Uint8Array): void {
    if (this.settings.flow === 'xon-xoff') {
      const latest = Math.sign(bytes.lastIndexOf(XOFF) - bytes.lastIndexOf(XON));
      // Hold before the views do their work, and resume only after the XON is in the capture.
      if (latest > 0) this.pacer.hold('XOFF', true);
      this.capture.append({ dir: 'rx', bytes });
      if (latest < 0) this.pacer.hold('XOFF', false);
    } else this.capture.append({ dir: 'rx', bytes });
  }

  private cutOff(): void {
    this.stops++;
    this.pacer.stop();
    this.awaited?.interrupt?.();
    this.requests.interrupt?.();
  }

  private end(event: 'close' | 'lost'): void {
    if (!this.isOpen) return;
    this.isOpen = false;
    this.pollAlarm.clear();
    this.signals?.dispose();
    this.cutOff();
    this.capture.append({ event });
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
      this.isOpen && stops === this.stops ? undefined : { end: this.isOpen ? 'stopped' : 'closed', replies };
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
    this.manual = !automatic;
    this.typed = options.typed === true;
    const sending = this.pacer.send(bytes, gaps);
    this.changed.emit();
    if ((await sending) && awaited.anyOwed && !interruption())
      await awaited.wait(this.pacer.backlogMs + Math.min(awaited.usualMs, timeoutMs));
    while (awaited.settleMs !== undefined && !interruption()) {
      const last = replies.at(-1);
      await awaited.wait(awaited.settleMs);
      if (replies.at(-1) === last) break;
    }
    awaited.unlisten();

    const late = interruption();
    if (late) return late;
    if (awaited.isComplete) return { end: 'done', replies };
    this.capture.append({ event: 'timeout' });
    return { end: 'timeout', replies };
  }
}
