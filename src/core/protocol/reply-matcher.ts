import { roundTime } from '../capture/capture';
import type { DataRecord } from '../capture/record';
import type { Frame } from './frame';

/** A request that has had no reply yet, with what the device's dissector noted about it. */
export type Owed<Notes extends object = object> = Notes & {
  readonly request: Frame;
  /** When its last byte should have left. */
  readonly leftT: number;
  /** Its time is up. A late reply still finds it, until the next request. */
  overdue: boolean;
};

/** Keeps the requests that a device has yet to answer, oldest first. The dissector says which one a reply fits. */
export class ReplyMatcher<Notes extends object = object> {
  /**
   * A reply may now be given to the wrong request. It is set here when a request that needs a reply is dropped without
   * one. A dissector may set it too, as after a stray byte, and clears it when the wire shows that all is in step.
   */
  outOfStep = false;
  private queue: readonly Owed<Notes>[] = [];

  /** Past `maxOwed` requests, the oldest is dropped. `changed` is called after each change to the list. */
  constructor(
    private readonly maxOwed: number,
    private readonly changed?: () => void,
  ) {}

  get owed(): readonly Owed<Notes>[] {
    return this.queue;
  }

  get oldest(): Owed<Notes> | undefined {
    return this.queue[0];
  }

  /** Adds a request whose last byte is in `record`, and drops those that are overdue. */
  expect(request: Frame, { t, wireMs = 0 }: Pick<DataRecord, 't' | 'wireMs'>, notes: Notes): void {
    this.dropOverdue();
    this.queue = [...this.queue, { request, leftT: t + wireMs, overdue: false, ...notes }];
    this.dropFirst(this.queue.length - this.maxOwed);
  }

  /** The `answers` of a reply to `owed` that began at `t`. Replies come in order, so older requests are dropped. */
  answer(owed: Owed<Notes>, t: number): NonNullable<Frame['answers']> {
    const at = this.queue.indexOf(owed);
    this.queue = at === 0 ? this.queue.slice(1) : this.queue.filter((each) => each !== owed);
    this.dropFirst(at);
    return { request: owed.request, delayMs: roundTime(Math.max(0, t - owed.leftT)) };
  }

  /** Marks the requests whose time is up at `t`. With no `t`, as for a timeout in the capture, it marks them all. */
  markOverdue(t = Infinity): void {
    for (const owed of this.queue) if (t >= owed.leftT + (owed.request.expects?.timeoutMs ?? 0)) owed.overdue = true;
  }

  dropOverdue(): void {
    if (this.queue.length > 0) this.drop(({ overdue }) => overdue);
    else this.changed?.();
  }

  /** Stops waiting for some requests, so that they take no later reply. */
  drop(isDropped: (owed: Owed<Notes>, index: number) => boolean): void {
    this.queue = this.queue.filter((owed, index) => {
      if (!isDropped(owed, index)) return true;
      if (!owed.request.expects?.optional) this.outOfStep = true;
      return false;
    });
    this.changed?.();
  }

  /** The device has restarted, or the connection has ended: nothing is owed. */
  reset(): void {
    this.drop(() => true);
    this.outOfStep = false;
  }

  private dropFirst(count: number): void {
    if (count > 0) this.drop((_, index) => index < count);
    else this.changed?.();
  }
}
