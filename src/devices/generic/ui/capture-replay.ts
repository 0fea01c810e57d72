import { Emitter } from '../../../core/emitter';
import type { Conversation } from '../../../core/session/conversation';
import type { OpenedCapture } from '../../../core/session/opened-capture';
import { TerminalFeed } from '../../../core/session/terminal-feed';
import { CapturedStreams } from '../protocol/captured-streams';
import type { NewLine } from '../protocol/line-ends';
import { UNUSED_LINE, type Streams } from '../protocol/line-state';

/** An opened capture at one row, as the terminal and the hex view take it. */
interface Replayed {
  readonly source: Pick<Conversation, 'terminal' | 'records'>;
  /** Undefined while the capture is being read up to the row. */
  readonly streams: Streams | undefined;
}

/** Follows the selected row of one opened capture. */
export class CaptureReplay {
  /** The same object until it would show otherwise. */
  shown: Replayed | undefined;
  private key = '';
  private readonly bytes: CapturedStreams;

  constructor(readonly opened: OpenedCapture) {
    this.bytes = new CapturedStreams(opened.rows);
  }

  /** Reads some way towards the selected row, and says whether it got there. With `echo`, sent bytes are shown too. */
  advance(echo: NewLine | undefined): boolean {
    const { opened, bytes } = this;
    const id = opened.current?.id;
    const reached = bytes.reach(id ?? opened.rows.length - 1);
    const ready = reached && id !== undefined;
    const key = ready ? `${id} ${String(echo)}` : String(opened.loading || !reached);
    if (key === this.key) return reached;

    let terminal = new TerminalFeed();
    let streams: Streams | undefined = reached && !opened.loading ? UNUSED_LINE : undefined;
    if (ready) {
      terminal = bytes.terminal(id, echo, (t) => opened.wallTime.at(t) ?? NaN);
      streams = { tx: bytes.stream(id, 'tx'), rx: bytes.stream(id, 'rx') };
    }
    this.key = key;
    this.shown = { source: { terminal, records: new Emitter() }, streams };
    return reached;
  }
}
