import { plural } from '../../core/bytes/parsed';
import { endsConnection, type CaptureRecord, type DataRecord, type EventRecord } from '../../core/capture/record';
import { WallTime } from '../../core/capture/wall-time';
import type { Values } from '../../core/protocol/command';
import type { Device } from '../../core/protocol/device';
import { EchoFilter } from '../../core/protocol/echo-filter';
import { describeEvent, LINE_ERROR_NAMES } from '../../core/protocol/event-text';
import type { Dissector, Frame } from '../../core/protocol/frame';
import type { Analyst, Summariser } from './contract';
import { FlowWatch } from './flow-watch';
import { Histogram } from './histogram';
import { Ledger, type Ongoing } from './ledger';
import { BAD_CHECKSUM, checksumEvidence, DAMAGED, NO_COMMANDS, PORT_LOST, UNREADABLE } from './line-troubles';
import { ReplyWatch } from './reply-watch';

/** Fewer bytes than this say nothing of the line as a whole. */
const MIN_UNREAD_BYTES = 4;

/** Reads a capture's records once, in order, and keeps what a summary is made from. */
export class Analysis<State = unknown> {
  readonly ledger = new Ledger<State>();
  readonly replies: ReplyWatch;
  readonly byteRate = new Histogram();
  readonly bytes = { tx: 0, rx: 0 };
  wallTime = WallTime.from(undefined);
  /** The times that the page may not have been recording: how many, and what is known of the first. */
  sleeps: { count: number; readonly t: number; readonly text: string } | undefined;
  records = 0;
  lastT = 0;
  emulated = false;
  /** Every time so far is a whole second. */
  coarse = true;

  private readonly dissector: Dissector<State>;
  private readonly echoes: EchoFilter<State>;
  private readonly analyst: Analyst<State>;
  private readonly flow: FlowWatch;
  private readonly noise = { tx: { bytes: 0, t: 0 }, rx: { bytes: 0, t: 0 } };
  private firstCommandT = Infinity;
  private dtr: boolean | undefined;

  constructor(
    private readonly device: Device<State>,
    readonly summariser: Summariser<State>,
    settings: () => Values,
  ) {
    this.replies = new ReplyWatch(this.ledger, device.silenceAdvice);
    this.flow = new FlowWatch(this.ledger, device.line.flow);
    this.analyst = summariser.follow(this.ledger, settings);
    this.dissector = device.createDissector(
      { frame: (frame) => this.frame(frame), terminal: () => undefined },
      settings,
    );
    this.echoes = new EchoFilter(device, settings, () => this.dissector.state, {
      record: (record) => ('event' in record ? this.event(record) : this.data(record)),
    });
  }

  /** What is wrong with the capture as a whole, or is still going on at its end. */
  get ongoing(): Ongoing[] {
    const { bytes, noise, replies } = this;
    const isMostly = (dir: 'tx' | 'rx'): boolean =>
      noise[dir].bytes >= MIN_UNREAD_BYTES && 2 * noise[dir].bytes > bytes[dir];
    const share = (dir: 'tx' | 'rx'): string =>
      `${plural(noise[dir].bytes, 'byte')} of ${plural(bytes[dir], 'byte')} do not match the protocol.`;
    const found: (Ongoing | false | undefined)[] = [
      isMostly('tx') && this.firstCommandT === Infinity && [NO_COMMANDS, noise.tx.t, share('tx'), noise.tx.bytes],
      isMostly('rx') &&
        2 * replies.replies < replies.requests && [UNREADABLE, noise.rx.t, share('rx'), replies.requests + 1],
      replies.ongoing(this.lastT),
      this.analyst.ongoing,
    ];
    return found.filter((each) => each !== false && each !== undefined);
  }

  push(record: CaptureRecord): void {
    const { ledger } = this;
    if (this.records++ === 0) ledger.startT = this.lastT = record.t;
    // A log with no times gets rows that are 1 ms apart, and keeps them when it is saved as a capture.
    ledger.timed ||= record.t !== this.lastT && record.t !== this.lastT + 1;
    this.coarse &&= (record.t - ledger.startT) % 1000 === 0;
    this.lastT = record.t;
    this.echoes.push(record);
  }

  /** No more will come, so frames that have begun are ended. */
  finish(): void {
    const end = { t: this.lastT, event: 'close' } as const;
    this.echoes.release();
    this.dissector.push(end);
    this.analyst.event?.(end, this.dissector.state);
  }

  private data(record: DataRecord): void {
    const { t, dir, bytes } = record;
    this.bytes[dir] += bytes.length;
    this.byteRate.add(t - this.ledger.startT, bytes.length);
    if (dir === 'rx') {
      this.ledger.heard = true;
      this.replies.stopWaiting();
    } else {
      this.flow.sent(record);
      if (this.replies.givesUp(t)) this.dissector.push({ t, event: 'timeout' });
    }
    // A poll that was sent by hand is still no work lost.
    this.dissector.push(record.manual ? { ...record, manual: false } : record);
  }

  private event(record: EventRecord): void {
    const { ledger, replies } = this;
    const { t } = record;
    this.dissector.push(record);
    this.analyst.event?.(record, this.dissector.state);
    this.flow.event(record);
    this.wallTime.push(record);
    if (record.event === 'clock') this.clockJumped(record);
    if (endsConnection(record)) replies.interrupt(t, 'Then the connection ended.');
    if (record.event === 'open') {
      this.emulated ||= record.emulated;
      replies.onNetwork = record.network === true;
      this.dtr = true;
      ledger.woken(t);
    } else if (record.event === 'outputs') {
      if (this.device.resetsOnDtr && record.lines.dtr && this.dtr === false) this.restart(t);
      this.dtr = record.lines.dtr ?? this.dtr;
    } else if (record.event === 'timeout') {
      replies.sawTimeout = true;
      if (replies.onNetwork) replies.missAll();
      replies.stopWaiting();
    } else if (record.event === 'lost') ledger.note(PORT_LOST, t, 'The connection was lost.');
    else if (record.event === 'line-error' && !ledger.mayBeStarting(t)) {
      const name = LINE_ERROR_NAMES[record.error];
      ledger.note({ ...DAMAGED, name }, t, 'The serial port reported it.');
    }
  }

  /** No reply that was owed before a sleep counts against the unit. */
  private clockJumped(record: Extract<EventRecord, { event: 'clock' }>): void {
    const { summary, tone } = describeEvent(record);
    if (tone === 'plain') return;
    this.replies.interrupt(record.t - (record.pausedMs ?? 0), 'Then the capture has a gap.');
    (this.sleeps ??= { count: 0, t: record.t, text: summary }).count++;
  }

  private restart(t: number): void {
    this.replies.interrupt(t, 'Then the computer reset the unit.');
    this.ledger.restarted(t, 'asked');
  }

  private frame(frame: Frame): void {
    const { ledger, noise } = this;
    const { t, dir, kind, bytes, checksum } = frame;
    if (frame.restarts) this.restart(t);
    if (kind === 'noise') {
      if (noise[dir].bytes === 0) noise[dir].t = t;
      noise[dir].bytes += bytes.length;
    } else if (dir === 'tx') this.firstCommandT = Math.min(t, this.firstCommandT);
    // With no request before them, as at the start of a log, sound replies look like noise.
    if (kind === 'noise' && dir === 'rx' && t >= this.firstCommandT && !ledger.mayBeStarting(t))
      ledger.note(DAMAGED, t, frame.summary);
    if (checksum?.ok === false) ledger.note(dir === 'tx' ? BAD_CHECKSUM : DAMAGED, t, checksumEvidence(frame));
    this.flow.frame(frame);
    // The analyst may find a restart in a reply, which tells what the silence before it was.
    if (frame.answers) this.replies.missBefore(frame.answers.request);
    this.analyst.frame?.(frame, this.dissector.state);
    this.replies.frame(frame);
  }
}
