import type { Direction } from '../../../core/capture/record';
import type { RowTable } from '../../../core/session/row-table';
import { TerminalFeed } from '../../../core/session/terminal-feed';
import type { Row } from '../../../core/session/traffic-log';
import type { NewLine } from './line-ends';
import { TAIL_BYTES, type Stream } from './line-state';
import { LocalEcho } from './local-echo';

/** How far back the terminal starts. It is drawn again for each row that is selected. */
export const REPLAYED_BYTES = 32_768;
/** Some milliseconds of work. */
const ROWS_AT_A_TIME = 30_000;

/** The bytes of an opened capture up to the end of any of its rows, for the terminal and the hex view. */
export class CapturedStreams {
  /** For each row, how many bytes had gone each way by its end. */
  private readonly counts: Record<Direction, number[]> = { tx: [], rx: [] };
  private readonly opens = new Set<number>();

  constructor(private readonly rows: Pick<RowTable, 'at'>) {}

  /** Reads some more rows, and says whether the other methods can now be asked about row `id`. */
  reach(id: number): boolean {
    const { tx, rx } = this.counts;
    for (let left = ROWS_AT_A_TIME; left > 0 && rx.length <= id; left--) {
      const row = this.rows.at(rx.length);
      if (row?.event?.event === 'open') this.opens.add(rx.length);
      // An adapter's echo was never the device's.
      const frame = row?.frame?.kind === 'text' ? row.frame : undefined;
      tx.push((tx.at(-1) ?? 0) + (frame?.dir === 'tx' ? frame.bytes.length : 0));
      rx.push((rx.at(-1) ?? 0) + (frame?.dir === 'rx' ? frame.bytes.length : 0));
    }
    return id < rx.length;
  }

  stream(id: number, dir: Direction): Stream {
    const tail = this.latest(id, [dir], TAIL_BYTES).flatMap(({ frame }) => [...(frame?.bytes ?? [])]);
    return { count: this.counts[dir][id] ?? 0, tail: Uint8Array.from(tail) };
  }

  /** With `echo`, what was sent is among what was received. `epochMs` gives a row's time of day, or NaN. */
  terminal(id: number, echo: NewLine | undefined, epochMs: (t: number) => number): TerminalFeed {
    const [feed, localEcho] = [new TerminalFeed(), new LocalEcho()];
    for (const { t, frame } of this.latest(id, echo ? ['tx', 'rx'] : ['rx'], REPLAYED_BYTES)) {
      localEcho.endKey();
      if (frame?.dir !== 'tx') localEcho.interrupt();
      if (!frame) feed.startConnection();
      else feed.add(frame.dir === 'tx' && echo ? localEcho.echo(frame.bytes, echo) : frame.bytes, epochMs(t));
    }
    return feed;
  }

  /** The rows that hold the last `maxBytes`, the first of them cut to fit, with the openings of the port between them. */
  private latest(id: number, directions: readonly Direction[], maxBytes: number): Pick<Row, 't' | 'frame'>[] {
    const found: Pick<Row, 't' | 'frame'>[] = [];
    const counts = directions.map((dir) => this.counts[dir]);
    for (let [at, left] = [id, maxBytes]; at >= 0 && left > 0; at--) {
      // Fetching a row costs far more than this test, and nearly all may have gone the other way.
      const wanted = this.opens.has(at) || counts.some((each) => each[at] !== (each[at - 1] ?? 0));
      const row = wanted && this.rows.at(at);
      if (!row) continue;
      const frame = row.frame && { ...row.frame, bytes: row.frame.bytes.subarray(-left) };
      found.push({ t: row.t, frame });
      left -= frame?.bytes.length ?? 0;
    }
    return found.reverse();
  }
}
