import { endsConnection, type CaptureRecord, type EventRecord } from '../../../core/capture/record';
import type { Values } from '../../../core/protocol/command';
import { showingRestart, type Dissector, type DissectorOutput, type Frame } from '../../../core/protocol/frame';
import { ReplyMatcher } from '../../../core/protocol/reply-matcher';
import { ReceivedDissector } from './received-dissector';
import { SentDissector, type Exchange } from './sent-dissector';
import { afterNoReply, UNKNOWN, type UnitState } from './unit-state';

const MAX_OWED = 64;

/** Follows both directions of an IJL/3's line, and the events that break into them. */
export class Ijl3Dissector implements Dissector<UnitState> {
  private readonly exchange: Exchange;
  private readonly sent: SentDissector;
  private readonly received: ReceivedDissector;
  private dtr = true;
  /** Before the byte that is being received. */
  private hadSetup = false;

  constructor(output: DissectorOutput, settings: () => Values) {
    this.exchange = {
      state: UNKNOWN,
      replies: new ReplyMatcher(MAX_OWED),
      emit: (frame) => output.frame(this.marked(frame)),
    };
    this.sent = new SentDissector(this.exchange, settings);
    this.received = new ReceivedDissector(this.exchange, (byte) => output.terminal(byte));
  }

  get state(): UnitState {
    return this.exchange.state;
  }

  push(record: CaptureRecord): void {
    if ('event' in record) this.event(record);
    else if (record.dir === 'tx') for (const byte of record.bytes) this.sent.push(byte, record);
    else for (const byte of record.bytes) this.receive(byte, record.t);
  }

  unfinished(): Frame[] {
    return [...this.sent.unfinished(), ...this.received.unfinished()];
  }

  private receive(byte: number, t: number): void {
    this.hadSetup = this.state.needsSetup === false;
    this.received.push(byte, t);
    this.hadSetup = false;
  }

  /** Only a reset erases the setup. */
  private marked(frame: Frame): Frame {
    const lostSetup = frame.kind === 'reply' && this.hadSetup && this.state.needsSetup === true;
    return lostSetup ? showingRestart(frame, 'it had a setup, and now has none.') : frame;
  }

  private event(record: EventRecord): void {
    const { exchange } = this;
    const dtr = record.event === 'outputs' ? (record.lines.dtr ?? this.dtr) : record.event === 'open' || this.dtr;
    const restarts = endsConnection(record) || (dtr && !this.dtr);
    this.dtr = dtr;
    if (restarts || record.event === 'stopped') this.sent.flush();
    if (restarts || record.event === 'timeout') this.received.flush();
    if (record.event === 'line-error') this.received.lineError();
    if (record.event === 'timeout') {
      exchange.replies.markOverdue();
      for (const { parsed } of exchange.replies.owed) exchange.state = afterNoReply(exchange.state, parsed);
    }
    if (!restarts) return;
    exchange.replies.reset();
    exchange.state = UNKNOWN;
  }
}
