import { endsConnection } from '../capture/record';
import { Alarm, type Cancel } from '../link/clock';
import type { Session } from './session';
import type { Outcome, Repeating, SendOptions } from './turn';

const LOST = 'The connection was lost.';

/** Sends one packet at an interval. It takes its turn like any other send, so it keeps none of them out. */
export class Repeat implements Repeating {
  sent = 0;
  /** Resolves with why it stopped, as a sentence, or with nothing if the user stopped it. */
  readonly ended: Promise<string | undefined>;

  private resolve!: (why: string | undefined) => void;
  private readonly alarm: Alarm;
  private readonly unlisten: Cancel;

  constructor(
    private readonly session: Session,
    readonly name: string,
    readonly everyMs: number,
    private readonly bytes: Uint8Array,
    private readonly options: SendOptions,
  ) {
    this.ended = new Promise((resolve) => (this.resolve = resolve));
    this.alarm = new Alarm(session.clock);
    this.unlisten = session.conversation.records.listen((record) => {
      if ('event' in record && endsConnection(record)) this.stop(record.event === 'lost' ? LOST : this.taskInTheWay);
    });
    session.repeats.add(this);
    void this.send(session.clock.now());
  }

  stop(why?: string): void {
    this.alarm.clear();
    this.unlisten();
    this.session.repeats.delete(this);
    this.session.changed.emit();
    this.resolve(why);
  }

  private get taskInTheWay(): string | undefined {
    const { task } = this.session;
    return task && `The port is in use by ${task.name}.`;
  }

  /** Times that pass while a send is slow or held are left out, so that no burst follows. */
  private async send(dueMs: number): Promise<void> {
    const { session, everyMs } = this;
    const { clock, repeats, task } = session;
    if (task) {
      this.stop(this.taskInTheWay);
      return;
    }
    const { end, refusal } = await session.turn<Pick<Outcome, 'end' | 'refusal'>>((send) =>
      // It may have been stopped while it waited for its turn.
      repeats.has(this) ? send(this.bytes, { ...this.options, automatic: true }) : Promise.resolve({ end: 'stopped' }),
    );
    if (end === 'done' || end === 'timeout') this.sent++;
    else this.stop(refusal);
    if (!repeats.has(this)) return;
    const nextMs = dueMs + everyMs * (Math.floor((clock.now() - dueMs) / everyMs + 1e-6) + 1);
    this.alarm.set(nextMs - clock.now(), () => void this.send(nextMs));
  }
}
