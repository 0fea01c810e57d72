import type { Capture } from '../capture/capture';
import { Alarm, type Cancel, type Clock } from '../link/clock';
import type { Frame } from '../protocol/frame';
import type { Conversation } from './conversation';

/** A unit that never falls silent must not keep the port for ever. This allows for 40 kB at 2400 baud. */
const MAX_REPLY_MS = 180_000;

/** The replies to one send. The dissector says which of its bytes are requests and what answers them, also for raw bytes. */
export class AwaitedReplies {
  /** How long the last reply may still be replaced by a truer one. */
  private settleMs: number | undefined;
  /** Ends the wait that is under way. */
  interrupt: (() => void) | undefined;

  private readonly unlisten: Cancel;
  private readonly owed = new Set<Frame>();

  /** Each reply is added to `replies`. */
  constructor(
    private readonly conversation: Pick<Conversation, 'frames' | 'records' | 'replyEndsT' | 'endReply' | 'releaseEcho'>,
    private readonly capture: Capture,
    private readonly clock: Clock,
    private readonly replies: Frame[],
  ) {
    this.unlisten = conversation.frames.listen((frame) => this.follow(frame));
  }

  /** Every reply that must come has come. */
  get isComplete(): boolean {
    return Array.from(this.owed).every(({ expects }) => expects?.optional);
  }

  /** The device's own timeout for what is owed. */
  get usualMs(): number {
    return Math.max(...Array.from(this.owed, ({ expects }) => expects?.timeoutMs ?? 0));
  }

  /** Waits for what is owed, unless there is no `timeoutMs`, and then until the last reply can no longer be replaced. */
  async collect(timeoutMs: number | undefined, isInterrupted: () => boolean): Promise<void> {
    const { owed, replies } = this;
    if (owed.size > 0 && timeoutMs !== undefined) await this.wait(timeoutMs);
    // No reply has followed what looked like an adapter's echo, so it may be the reply itself.
    if (owed.size > 0) this.conversation.releaseEcho();
    while (this.settleMs !== undefined && !isInterrupted()) {
      const last = replies.at(-1);
      await this.wait(this.settleMs);
      if (replies.at(-1) === last) break;
    }
    this.unlisten();
  }

  /** Until `interrupt` or the timeout. Once a reply of unknown length has begun, only silence ends the wait. */
  private wait(timeoutMs: number): Promise<void> {
    const { capture, conversation } = this;
    const timeoutT = capture.now + timeoutMs;
    return new Promise((resolve) => {
      const alarm = new Alarm(this.clock);
      const end = (): void => {
        this.interrupt = undefined;
        alarm.clear();
        unlisten();
        resolve();
      };
      const endOnSilence = (): void => {
        conversation.endReply();
        if (this.interrupt === end) alarm.set(Math.max(0, timeoutT - capture.now), end);
      };
      const unlisten = conversation.records.listen(() => {
        const { replyEndsT } = conversation;
        if (replyEndsT === undefined || this.interrupt !== end) return;
        alarm.set(Math.min(replyEndsT, timeoutT + MAX_REPLY_MS) - capture.now, endOnSilence);
      });
      this.interrupt = end;
      alarm.set(timeoutMs, end);
    });
  }

  private follow(frame: Frame): void {
    const { owed, replies } = this;
    if (frame.expects) owed.add(frame);
    if (frame.kind !== 'reply' && !frame.answers) return;
    const request = frame.answers?.request;
    if (request && owed.delete(request)) replies.push(frame);
    else if (this.settleMs === undefined) return;
    else if (request && request === replies.at(-1)?.answers?.request) replies.splice(-1, 1, frame);
    this.settleMs = frame.settleMs;
    if (owed.size === 0) this.interrupt?.();
  }
}
