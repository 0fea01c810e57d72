import { LF } from '../../../core/bytes/ascii';
import type { CaptureRecord, DataRecord, Direction, EventRecord } from '../../../core/capture/record';
import { byteTimeMs } from '../../../core/link/line-settings';
import type { Values } from '../../../core/protocol/command';
import type { Dissector, DissectorOutput, Frame } from '../../../core/protocol/frame';
import { SWITCHES } from './keyboard';
import { newLineOf } from './line-ends';
import { extended, UNUSED_LINE, type LineState } from './line-state';
import { LocalEcho } from './local-echo';
import { rowFrame, rowRules, type RowRules } from './row-frame';
import type { SplitRule } from './split-rule';
import { Splitter, type Piece } from './splitter';

const DIRECTIONS = ['tx', 'rx'] as const;
/** Keeps separate sends apart, whatever they end with. */
const SENT_IDLE_MS = 250;
/** Keeps a prompt, which has no line end, apart from what comes much later. */
const LINE_IDLE_MS = 1000;
/** How long an LF waits for the CR of an LF CR. */
const LF_WAIT_MS = 250;
/** What is sent ends its rows at any line end, whichever one the device sends. */
const ANY_LINE_END: SplitRule = { by: 'line', newLine: 'any' };

/** Knows no protocol: it cuts rows, and verifies them, as the user's settings say. */
export class GenericDissector implements Dissector<LineState> {
  state = UNUSED_LINE;
  private known = UNUSED_LINE;
  private rules: RowRules;
  private checksums = { rightChecksums: 0, wrongChecksums: 0 };
  private localEcho = new LocalEcho();
  private readonly quietFromT = { tx: 0, rx: 0 };
  private readonly splitters = {
    tx: new Splitter((piece) => this.emit('tx', piece)),
    rx: new Splitter((piece) => this.emit('rx', piece)),
  };

  constructor(
    private readonly output: DissectorOutput,
    private readonly settings: () => Values,
  ) {
    this.rules = rowRules(settings());
  }

  get endingSilenceMs(): number | undefined {
    return this.splitters.rx.waitingEnd(this.rules.split) === LF ? LF_WAIT_MS : undefined;
  }

  endReply(): void {
    if (this.endingSilenceMs !== undefined) this.flush(['rx']);
  }

  push(record: CaptureRecord): void {
    const values = this.settings();
    if (values !== this.rules.values) this.adopt(rowRules(values));
    if ('event' in record) this.addEvent(record);
    else if (record.bytes.length > 0) this.addData(record);
    // A last row waits for a pause or an LF to end it, and its verdict should not.
    const last = this.rules.checksums.rx && this.waiting('rx')[0]?.checksum;
    const { rightChecksums, wrongChecksums } = this.checksums;
    this.state = {
      ...this.known,
      rightChecksums: rightChecksums + Number(last?.ok === true),
      wrongChecksums: wrongChecksums + Number(last?.ok === false),
    };
  }

  unfinished(): Frame[] {
    return DIRECTIONS.flatMap((dir) => this.waiting(dir));
  }

  private waiting(dir: Direction): Frame[] {
    return this.splitters[dir].unfinished(this.splitOf(dir)).map((piece) => rowFrame(dir, piece, this.rules));
  }

  private splitOf(dir: Direction): SplitRule {
    const { split } = this.rules;
    return dir === 'tx' && split.by === 'line' && typeof split.newLine === 'string' ? ANY_LINE_END : split;
  }

  /** A row that began under other rules ends under them. */
  private adopt(rules: RowRules): void {
    const key = ({ split, checksums }: RowRules): string => JSON.stringify([split, checksums]);
    if (key(rules) !== key(this.rules)) this.flush(DIRECTIONS);
    this.rules = rules;
  }

  private addData(record: DataRecord): void {
    const { dir, t, bytes, wireMs = 0 } = record;
    if (this.followsPause(record)) this.flush([dir]);
    if (dir === 'tx' && t - this.quietFromT.tx > SENT_IDLE_MS) this.localEcho.endKey();
    this.quietFromT[dir] = t + wireMs;
    this.known = { ...this.known, [dir]: extended(this.known[dir], bytes) };
    // An opened capture keeps the state with each row, and that must count the row's own bytes.
    this.state = { ...this.known, ...this.checksums };
    this.splitters[dir].add(bytes, t, this.splitOf(dir));
    const { values } = this.rules;
    if (dir === 'rx') {
      this.localEcho.interrupt();
      this.output.terminal(bytes);
    } else if (record.manual && values[SWITCHES.echo] === 'on')
      this.output.terminal(this.localEcho.echo(bytes, newLineOf(values)));
  }

  private followsPause({ dir, t, bytes }: DataRecord): boolean {
    const { split } = this.rules;
    const quietMs = t - this.quietFromT[dir];
    if (split.by === 'pause') {
      // A read is stamped at its last byte, so its bytes' own time was not silence.
      const { line } = this.known;
      return quietMs - (dir === 'rx' && line ? bytes.length * byteTimeMs(line) : 0) > split.pauseMs;
    }
    return dir === 'tx'
      ? quietMs > SENT_IDLE_MS
      : split.by === 'line' && quietMs > (this.endingSilenceMs ?? LINE_IDLE_MS);
  }

  private addEvent(record: EventRecord): void {
    switch (record.event) {
      case 'open':
        this.flush(DIRECTIONS);
        this.localEcho = new LocalEcho();
        this.known = { ...UNUSED_LINE, line: record.settings };
        this.checksums = { rightChecksums: 0, wrongChecksums: 0 };
        break;
      case 'close':
      case 'lost':
      case 'clock':
      case 'other':
        this.flush(DIRECTIONS);
        break;
      case 'line-error':
        this.flush(['rx']);
        // An overrun says nothing about the line settings, and the page has a message of its own for it.
        if (record.error !== 'overrun') this.known = { ...this.known, lineErrors: this.known.lineErrors + 1 };
        break;
      case 'stopped':
        this.flush(['tx']);
        break;
      case 'skipped': {
        const rx = { count: this.known.rx.count + record.size, tail: UNUSED_LINE.rx.tail };
        this.splitters.rx.skip();
        this.known = { ...this.known, rx, skipped: true };
        break;
      }
      default:
    }
  }

  private flush(directions: readonly Direction[]): void {
    for (const dir of directions) this.splitters[dir].flush(this.splitOf(dir));
  }

  private emit(dir: Direction, piece: Piece): void {
    const frame = rowFrame(dir, piece, this.rules);
    if (dir === 'rx' && frame.checksum) this.checksums[frame.checksum.ok ? 'rightChecksums' : 'wrongChecksums']++;
    this.output.frame(frame);
  }
}
