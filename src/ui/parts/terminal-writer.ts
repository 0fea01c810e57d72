import type { Terminal } from '@xterm/xterm';
import { plural } from '../../core/bytes/parsed';
import type { Cancel } from '../../core/link/clock';
import type { Conversation } from '../../core/session/conversation';
import { TimedLines } from '../../core/session/timed-lines';
import { marked, type Translator } from '../../core/session/visible-stream';
import { CANCEL, freshLine, FULL_RESET, MODES_RESET } from './terminal-reset';

/** Small enough to be parsed in a few milliseconds. */
const PIECE_BYTES = 4096;
/** In a flood nobody can read along, so the time is left to the port. */
const FLOOD_REST_MS = 120;
const SETTLE_MS = 150;

/** How bytes are drawn. */
export interface Drawing {
  readonly translator: () => Translator;
  readonly showsTimes: boolean;
}

/** Writes one piece at a time, so that a flood is skipped here and never queues up inside xterm.js. */
export class TerminalWriter {
  /** What is being written has only just come, so its queries are still worth an answer. */
  live = false;

  private readonly liveFrom: number;
  private readonly unlisten: Cancel;
  private stream!: Translator;
  private times: TimedLines | undefined;
  /** How many of the feed's connections have had their reset. */
  private connections = 0;
  private place: number;
  private skipped = 0;
  private busy = false;
  private disposed = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly terminal: Terminal,
    readonly source: Pick<Conversation, 'terminal' | 'records'>,
    private readonly drawing: Drawing,
    public clearedAt: number,
    private readonly reportSkipped: (bytes: number) => void,
  ) {
    this.place = Math.max(clearedAt, source.terminal.oldest);
    this.startAfresh();
    this.liveFrom = source.terminal.total;
    this.unlisten = source.records.listen(() => this.wake(0));
    this.write(FULL_RESET + this.gap(this.place - clearedAt), 0);
  }

  /** Also the way out of colours and modes that noise has set. */
  clear(): void {
    this.place = this.clearedAt = this.source.terminal.total;
    this.skipped = 0;
    this.startAfresh();
    this.terminal.write(FULL_RESET);
  }

  dispose(): void {
    this.disposed = true;
    this.unlisten();
    clearTimeout(this.timer);
  }

  /** Where the next connection begins that has not had its reset. */
  private get nextStart(): number {
    return this.source.terminal.connectionStarts[this.connections] ?? Infinity;
  }

  /** Goes with each reset of the terminal. */
  private startAfresh(): void {
    this.stream = this.drawing.translator();
    this.times = this.drawing.showsTimes ? new TimedLines(this.source.terminal) : undefined;
    while (this.nextStart <= this.place) this.connections++;
  }

  /** Always by a timer: a write in the middle of a key press would have its answers taken for keys. */
  private wake(delayMs: number): void {
    if (this.busy || (this.place === this.source.terminal.total && this.nextStart > this.place)) return;
    this.busy = true;
    clearTimeout(this.timer);
    this.timer = setTimeout(() => (this.nextStart <= this.place ? this.startConnection() : this.writePiece()), delayMs);
  }

  private startConnection(): void {
    const rest = this.stream.settle?.() ?? '';
    this.live = false;
    this.startAfresh();
    this.terminal.write(rest + MODES_RESET, () => {
      if (!this.disposed) this.write(freshLine(this.terminal), 0);
    });
  }

  private writePiece(): void {
    this.live = this.place >= this.liveFrom;
    const most = Math.min(PIECE_BYTES, Math.min(this.nextStart, this.live ? Infinity : this.liveFrom) - this.place);
    const { bytes, skipped } = this.source.terminal.since(this.place, most);
    this.place += skipped + bytes.length;
    if (skipped > 0) this.stream = this.drawing.translator();
    const text = this.times?.translate(this.stream, bytes, this.place - bytes.length) ?? this.stream.translate(bytes);
    this.write(this.gap(skipped) + text, skipped > 0 ? FLOOD_REST_MS : 0);
  }

  private gap(skipped: number): string {
    this.skipped += skipped;
    if (skipped === 0) return '';
    return `${CANCEL}\r\n${marked(`${plural(skipped, 'byte')} skipped here; the capture has them`)}\r\n`;
  }

  private write(text: string, restMs: number): void {
    this.busy = true;
    this.terminal.write(text, () => {
      if (this.disposed) return;
      this.busy = false;
      this.reportSkipped(this.skipped);
      this.timer = setTimeout(() => this.terminal.write(this.stream.settle?.() ?? ''), SETTLE_MS);
      this.wake(restMs);
    });
  }
}
