import {
  endsConnection,
  type CaptureRecord,
  type DataRecord,
  type Direction,
  type EventRecord,
} from '../capture/record';
import { Emitter } from '../emitter';
import type { LineSettings } from '../link/line-settings';
import { INPUTS_LOW, OUTPUTS_LOW, OUTPUTS_ON_OPEN, type Inputs, type Outputs } from '../link/link';
import type { Values } from '../protocol/command';
import type { Device } from '../protocol/device';
import { EchoFilter } from '../protocol/echo-filter';
import type { Dissector, Frame } from '../protocol/frame';
import { TerminalFeed } from './terminal-feed';
import { TrafficLog, type Moment, type Row } from './traffic-log';

export const POLL_INTERVAL_MS = 400;
/** Opening a port can restart a device, so it has this long to answer before it is called silent. */
export const SILENCE_MS = 3000;

/** In any second, a live list dissects this much of a flood, and after that only the end of each read. */
const FLOOD = { bytesASecond: 200_000, tailBytes: 512 };

/** `waiting` until the first answer after connecting or a reset; `late` after a timeout; then `silent`. */
export type Contact = 'closed' | 'waiting' | 'answering' | 'late' | 'silent';

/** Everything that the screen shows of the wire, worked out from a capture's records alone. */
export class Conversation<State = unknown> {
  readonly traffic: TrafficLog;
  readonly terminal = new TerminalFeed();
  readonly frames = new Emitter<Frame>();
  /** All but an adapter's echo. */
  readonly records = new Emitter<CaptureRecord>();
  readonly echoes: EchoFilter<State>;

  contact: Contact = 'closed';
  /** When the device last had a reason to restart. */
  wokenT = 0;
  /** Of the latest opening. Undefined on a network. */
  line: LineSettings | undefined;
  /** A level that is left out is not known. */
  lines: Partial<Outputs & Inputs> = { ...OUTPUTS_LOW, ...INPUTS_LOW };
  /** Since the port was opened. */
  lineErrors = 0;
  overruns = 0;
  readonly lastDataT: Record<Direction, number> = { tx: -Infinity, rx: -Infinity };
  /**
   * Whether a port, or an emulator, was closed in the middle of a command. The dissector starts afresh with each
   * opening, but the unit may not, so this lasts until the user says that the unit was restarted.
   */
  readonly leftMidCommand = { port: false, emulator: false };
  private linkKind: 'port' | 'emulator' = 'port';
  /** Grows with each record. */
  revision = 0;

  private readonly dissector: Dissector<State>;
  private echoListed = false;
  private sentPoll = false;
  private unansweredSinceT: number | undefined;

  private replyOwed = false;
  /** What was known after the latest poll's reply. */
  private polledState: State | undefined;
  private pollAnswered = false;

  private flood = { sinceT: 0, bytes: 0 };
  private moment: Moment | undefined;

  /** With `archive`, every row is kept, each with how things stood at it; without, the list is a live one. */
  constructor(
    readonly device: Device<State>,
    readonly settings: () => Values,
    private readonly archive?: (row: Row) => void,
  ) {
    this.traffic = new TrafficLog(
      archive && { take: archive, now: () => this.now(), unfinished: () => this.dissector.unfinished() },
    );
    this.dissector = device.createDissector(
      { frame: (frame) => this.addFrame(frame), terminal: (byte) => this.addToTerminal(byte) },
      settings,
    );
    this.echoes = new EchoFilter(device, settings, () => this.state, {
      record: (record) => this.read(record),
      echo: (frame) => this.addEcho(frame),
    });
  }

  get state(): State {
    return this.dissector.state;
  }

  /** While a reply of unknown length is arriving: the capture time at which it ends, unless more of it comes. */
  get replyEndsT(): number | undefined {
    const silenceMs = this.dissector.endingSilenceMs;
    return silenceMs === undefined ? undefined : this.lastDataT.rx + silenceMs;
  }

  /** When `settle` is due, unless more bytes come. A reply that is owed has a timer of its own. */
  get settlesT(): number | undefined {
    return this.echoes.heldUntilT ?? (this.replyOwed ? undefined : this.replyEndsT);
  }

  /** A request has gone out, and its reply has neither ended nor timed out. */
  get awaitsReply(): boolean {
    return this.replyOwed || (this.replyEndsT !== undefined && !this.device.skippable);
  }

  /** The unit would take any byte now for a part of an earlier command. */
  get isMidCommand(): boolean {
    return this.device.check?.(new Uint8Array(), this.state, {}).refusal !== undefined;
  }

  get wasLeftMidCommand(): boolean {
    return this.leftMidCommand[this.linkKind];
  }

  /** The unit on the present link has been switched off and on. */
  noteRestart(): void {
    this.leftMidCommand[this.linkKind] = false;
  }

  /** Empties the list for a new capture, which begins with `events`. All that is known of the unit stays. */
  restartRows(events: readonly EventRecord[]): void {
    this.revision++;
    this.traffic.restart(this.dissector.unfinished());
    this.traffic.startT = events[0]?.t;
    for (const event of events) this.traffic.addEvent(event);
  }

  endReply(): void {
    this.revision++;
    this.dissector.endReply?.();
  }

  /** Gives the dissector what was held back as a possible echo. */
  releaseEcho(): void {
    this.revision++;
    this.echoes.release();
  }

  settle(): void {
    this.releaseEcho();
    if (!this.replyOwed) this.endReply();
  }

  rows(): Row[] {
    const echoes = this.sentPoll && !this.archive ? [] : this.echoes.unfinished();
    return this.traffic.withUnfinished([...this.dissector.unfinished(), ...echoes]);
  }

  push(record: CaptureRecord): void {
    this.revision++;
    this.echoes.push(record);
  }

  private read(record: CaptureRecord): void {
    const { latest } = this.traffic;
    if ('event' in record) this.addEvent(record);
    else {
      // Another tool's log may not tell of the port's opening, but bytes show that it was open.
      if (this.archive && this.contact === 'closed') this.contact = 'waiting';
      this.dissector.push(this.skipFlood(record));
      this.lastDataT[record.dir] = record.t;
    }
    // A dissector may update its state after it has given the frame.
    if (this.pollAnswered) [this.polledState, this.pollAnswered] = [this.state, false];
    if (this.archive && this.traffic.latest && this.traffic.latest !== latest) this.traffic.latest.moment = this.now();
    this.traffic.archiveOldRows();
    this.records.emit(record);
  }

  /** The echo of a poll is left out like the polls themselves, which then still fold. The first one is news. */
  private addEcho(frame: Frame): void {
    if (!(this.echoListed && this.sentPoll)) this.traffic.addFrame(frame);
    this.echoListed = true;
  }

  private now(): Moment {
    const { state, contact, lines, moment } = this;
    if (moment && moment.state === state && moment.contact === contact && moment.lines === lines) return moment;
    return (this.moment = { state, contact, lines });
  }

  /** An opened capture's terminal is drawn from its rows. */
  private addToTerminal(bytes: number | Uint8Array): void {
    if (!this.archive) this.terminal.add(bytes, Date.now());
  }

  private skipFlood(record: DataRecord): DataRecord {
    const { t, dir, bytes } = record;
    if (!this.device.skippable || this.archive || dir === 'tx') return record;
    if (t - this.flood.sinceT > 1000) this.flood = { sinceT: t, bytes: 0 };
    this.flood.bytes += bytes.length;
    const size = bytes.length - FLOOD.tailBytes;
    if (this.flood.bytes <= FLOOD.bytesASecond || size <= FLOOD.tailBytes) return record;
    this.addToTerminal(bytes.subarray(0, size));
    this.addEvent({ t, event: 'skipped', size });
    return { ...record, bytes: bytes.subarray(size) };
  }

  private addFrame(frame: Frame): void {
    if (frame.dir === 'tx') this.sentPoll = frame.poll === true;
    if (frame.restarts) this.wake(frame.t);
    if (frame.expects && !frame.expects.optional) {
      this.unansweredSinceT ??= frame.t;
      this.replyOwed = true;
    }
    if (frame.answers) this.replyOwed = false;
    if (frame.answers?.request.poll) this.pollAnswered = true;
    if (frame.poll) this.checkLampsSincePoll();
    if (frame.answers || frame.kind === 'reply' || (frame.dir === 'rx' && frame.kind === 'text')) {
      this.contact = 'answering';
      this.unansweredSinceT = undefined;
    }
    this.traffic.addFrame(frame);
    this.frames.emit(frame);
  }

  /** If another reply has changed the lamps since the last poll, a return to that poll's status is a change too. */
  private checkLampsSincePoll(): void {
    const { polledState, state, traffic } = this;
    if (traffic.endsWithPoll || !polledState) return;
    const before = this.device.describe(polledState).lamps;
    if (this.device.describe(state).lamps.some(({ on }, at) => on !== undefined && on !== before[at]?.on))
      traffic.forgetStatus();
  }

  private resets(record: EventRecord): boolean {
    if (!this.device.resetsOnDtr) return false;
    if (record.event === 'open') return !record.continued && !record.noLines;
    return record.event === 'outputs' && record.lines.dtr === true && !this.lines.dtr;
  }

  private addEvent(record: EventRecord): void {
    const resets = this.resets(record);
    if (endsConnection(record)) this.leftMidCommand[this.linkKind] ||= this.isMidCommand;
    if (record.event === 'open') this.linkKind = record.emulated ? 'emulator' : 'port';
    this.dissector.push(record);
    this.traffic.addEvent(record, this.dissector.explain?.(record), resets);
    if (endsConnection(record) || record.event === 'timeout') this.replyOwed = false;
    if (endsConnection(record)) {
      this.lines = { ...INPUTS_LOW, ...(record.event === 'open' ? OUTPUTS_ON_OPEN : OUTPUTS_LOW) };
      this.contact = 'closed';
    }
    switch (record.event) {
      case 'open':
        if (record.noLines) this.lines = {};
        this.line = record.network ? undefined : record.settings;
        this.lineErrors = this.overruns = 0;
        this.echoListed = false;
        this.terminal.startConnection();
        this.wake(record.t);
        break;
      case 'outputs':
        if (resets) this.wake(record.t);
        this.lines = { ...this.lines, ...record.lines };
        break;
      case 'inputs':
        this.lines = { ...this.lines, ...record.lines };
        break;
      case 'line-error':
        if (record.error === 'overrun') this.overruns++;
        else this.lineErrors++;
        break;
      case 'timeout':
        if (record.t - (this.unansweredSinceT ?? record.t) >= SILENCE_MS) this.contact = 'silent';
        else if (this.contact === 'answering') this.contact = 'late';
        break;
      default:
    }
  }

  private wake(t: number): void {
    this.contact = 'waiting';
    this.wokenT = t;
    this.unansweredSinceT = undefined;
  }
}
