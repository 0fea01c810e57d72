import { byteString } from '../../../core/bytes/ascii';
import { endsConnection, type CaptureRecord, type DataRecord, type EventRecord } from '../../../core/capture/record';
import type { Values } from '../../../core/protocol/command';
import type { Dissector, DissectorOutput, Frame } from '../../../core/protocol/frame';
import { ReplyMatcher } from '../../../core/protocol/reply-matcher';
import type { ControllerState } from './controller-state';
import { NetworkDissector } from './network/network-dissector';
import { eventWords } from './network/network-words';
import { withPage, withRequest, type PageHistory } from './page-history';
import { receivedFrame } from './received-frame';
import { ReplyReader, type Heard } from './reply-reader';
import { readCall } from './script-call';
import { lineFrame, openFrame } from './sent-frame';
import { ECHO, END_MARKER, markerOf, meaningsOf, modeOf, parseMarker, type Marker } from './settings';
import { DAMAGED, readStatusPage } from './status-page';

const MAX_LINE_BYTES = 8192;
/** For a page to begin. The manual gives no time, and one that takes longer is still read. */
const PAGE_START_MS = 2500;
/** A host that asks again after this much silence has had all of its page. */
const BETWEEN_PAGES_MS = 100;

/** Follows one COM port: lines one way, and echo and status pages the other. It hands a network link on. */
export class DiagraphDissector implements Dissector<ControllerState> {
  private known: PageHistory & Pick<ControllerState, 'emulated' | 'lineOpen'> = { emulated: false, lineOpen: false };
  private last: { key: string; known: object; state: ControllerState } | undefined;
  private network: NetworkDissector | undefined;
  private line: number[] = [];
  private lineT = 0;
  /** As it was set when the last bytes were sent. */
  private marker: Marker = markerOf({});
  private readonly reader = new ReplyReader(
    (heard) => this.take(heard),
    () => this.marker,
    () => this.replies.oldest?.overdue === false,
  );
  /** A page answers the latest request. */
  private readonly replies = new ReplyMatcher(1);

  constructor(
    private readonly output: DissectorOutput,
    private readonly settings: () => Values,
  ) {}

  /** Worked out when asked for, so that a change of mode stops the very next poll. */
  get state(): ControllerState {
    const { last, network } = this;
    const known = network?.known ?? this.known;
    const values = this.settings();
    const mode = network ? 'control' : modeOf(values, known.emulated);
    const typed = values[END_MARKER.id] ?? END_MARKER.initial;
    const meanings = meaningsOf(values);
    const key = `${mode} ${typed} ${meanings.warmBit} ${meanings.normalInk}`;
    if (last?.key === key && last.known === known) return last.state;
    const marker = parseMarker(typed);
    this.last = { key, known, state: { ...known, ...meanings, mode, marker: marker.ok ? marker.value : undefined } };
    return this.last.state;
  }

  get endingSilenceMs(): number | undefined {
    return this.reader.endingSilenceMs;
  }

  endReply(): void {
    this.reader.end();
  }

  explain(record: EventRecord): Pick<Frame, 'summary' | 'tone'> | undefined {
    return eventWords(record);
  }

  push(record: CaptureRecord): void {
    const { reader, network } = this;
    if (record.t - reader.lastT >= (reader.endingSilenceMs ?? Infinity)) reader.end();
    if (network && !('event' in record && endsConnection(record))) network.push(record);
    else if ('event' in record) this.event(record);
    else if (record.dir === 'tx') this.sent(record);
    else {
      this.output.terminal(record.bytes);
      for (const byte of record.bytes) reader.received(byte, record.t);
    }
  }

  /** Half a page is no fault while the rest is on its way. */
  unfinished(): Frame[] {
    const { heard, inPage } = this.reader;
    const status = heard && inPage ? this.read(heard) : undefined;
    const whole = status?.page?.problems.length === 0;
    return [
      ...(this.line.length > 0 ? [openFrame(this.lineT, this.line, this.settings())] : []),
      ...(heard ? [this.frameOf({ ...heard, goesOn: inPage }, whole ? status : undefined)] : []),
    ];
  }

  private sent(record: DataRecord): void {
    const { reader } = this;
    if (reader.inPage && record.t - reader.lastT >= BETWEEN_PAGES_MS) reader.end();
    const [first, second] = (this.marker = markerOf(this.settings()));
    for (const byte of record.bytes) {
      if (this.line.length === 0) this.lineT = record.t;
      reader.sent(byte);
      this.line.push(byte);
      if (byte === second && this.line.at(-2) === first) this.endLine(record);
      else if (this.line.length >= MAX_LINE_BYTES) this.dropLine();
    }
    const lineOpen = this.line.length > 0;
    if (lineOpen !== this.known.lineOpen) this.known = { ...this.known, lineOpen };
  }

  private endLine(record: DataRecord): void {
    const { line } = this;
    const { mode } = this.state;
    this.line = [];
    const frame = lineFrame(this.lineT, line, mode, this.settings());
    const call = mode === 'control' || mode === 'unknown' ? readCall(byteString(line.slice(0, -2))) : undefined;
    if (call?.task !== undefined && call.name !== undefined)
      this.known = { ...this.known, ...withRequest(this.known, { task: call.task + 1, name: call.name, t: record.t }) };
    const asks = call?.script === 'status.cgi';
    const request = asks ? { ...frame, expects: { timeoutMs: PAGE_START_MS }, poll: !record.manual } : frame;
    if (asks) this.replies.expect(request, record, {});
    this.output.frame(request);
  }

  private dropLine(): void {
    if (this.line.length > 0) this.output.frame(openFrame(this.lineT, this.line, this.settings()));
    this.line = [];
  }

  /** The history with the page in `heard`, if there is one. */
  private read({ t, earlier, text, goesOn, lineError }: Heard): PageHistory | undefined {
    const read = goesOn ? undefined : readStatusPage(earlier + text);
    if (!read?.ok) return undefined;
    const page = lineError && read.value.problems.length === 0 ? { ...read.value, problems: [DAMAGED] } : read.value;
    return withPage(this.known, page, earlier + text, t);
  }

  private frameOf(heard: Heard, history: PageHistory | undefined): Frame {
    const values = this.settings();
    return receivedFrame(heard, values[ECHO.id] === 'on', history && { ...history, ...meaningsOf(values) });
  }

  private take(heard: Heard): void {
    const history = this.read(heard);
    if (history) this.known = { ...this.known, ...history };
    const frame = this.frameOf(heard, history);
    const owed = history && this.replies.oldest;
    this.output.frame(owed ? { ...frame, answers: this.replies.answer(owed, heard.t) } : frame);
  }

  private event(record: EventRecord): void {
    if (record.event === 'line-error') this.reader.lineError();
    if (record.event === 'timeout') {
      this.reader.end();
      if (this.replies.oldest) this.known = { ...this.known, stale: true };
      this.replies.markOverdue();
    }
    if (!endsConnection(record)) return;
    this.dropLine();
    this.reader.end();
    this.replies.reset();
    this.known = { emulated: record.event === 'open' && record.emulated, lineOpen: false };
    const onNetwork = record.event === 'open' && record.network === true;
    this.network = onNetwork
      ? new NetworkDissector(this.output, () => meaningsOf(this.settings()), record.emulated)
      : undefined;
  }
}
