import type { EventRecord } from '../capture/record';
import type { Frame, Tone } from '../devices/frame';
import { describeEvent } from './event-text';

/** Older rows leave the list, to bound its memory. The capture keeps them. */
export const MOST_ROWS = 20_000;

export interface Row {
  readonly id: number;
  readonly t: number;
  readonly summary: string;
  readonly tone: Tone;
  /** For a row of folded polls, the latest reply. Absent for an event. */
  readonly frame?: Frame;
  /** For a row of folded polls, the latest request. */
  readonly poll?: Frame;
  /** How many polls or equal events the row stands for, and when the last of them was. */
  readonly count: number;
  readonly lastT: number;
}

type NewRow = Pick<Row, 't' | 'summary' | 'tone' | 'frame' | 'poll'>;

function rowOf(frame: Frame): NewRow {
  return { t: frame.t, summary: frame.summary, tone: frame.tone, frame };
}

/** The rows of the traffic list, in the order of their first bytes, with repeats folded. */
export class TrafficLog {
  readonly rows: Row[] = [];
  dropped = 0;
  private nextId = 0;
  /** A poll is held back until its outcome shows whether it is a repeat. */
  private heldPoll: Frame | undefined;
  /** The outcome of the poll that the list ends with, if it ends with one. */
  private lastOutcome: string | undefined;
  /** The row of the latest line errors. */
  private lineErrors: Row | undefined;

  addFrame(frame: Frame): void {
    if (frame.poll) {
      this.releasePoll();
      this.heldPoll = frame;
    } else if (this.heldPoll && frame.answers?.request === this.heldPoll) this.endPoll(this.heldPoll, rowOf(frame));
    else this.add(rowOf(frame));
  }

  addEvent(record: EventRecord): void {
    const row = { t: record.t, ...describeEvent(record) };
    const last = this.rows.at(-1);
    if (record.event === 'timeout' && this.heldPoll) this.endPoll(this.heldPoll, row);
    else if (record.event === 'line-error' && !this.heldPoll && last && last === this.lineErrors) {
      this.fold(last, last.summary === row.summary ? row : { ...row, summary: 'Line errors of several kinds' });
    } else this.add(row);
    this.lineErrors = record.event === 'line-error' ? this.rows.at(-1) : undefined;
  }

  /** The rows, with frames that have not ended yet in their places. */
  withUnfinished(frames: readonly Frame[]): Row[] {
    const rows = this.rows.slice();
    frames.forEach((frame, index) => insert(rows, { ...rowOf(frame), id: -1 - index, count: 1, lastT: frame.t }));
    return rows;
  }

  private endPoll(poll: Frame, outcome: NewRow): void {
    const key = `${outcome.summary} ${outcome.frame?.bytes.join() ?? ''}`;
    const last = this.rows.at(-1);
    if (key === this.lastOutcome) {
      this.heldPoll = undefined;
      if (last?.poll) this.fold(last, { ...outcome, poll });
      else this.add({ ...outcome, t: poll.t, poll });
    } else this.add(outcome);
    this.lastOutcome = key;
  }

  private fold(last: Row, row: NewRow): void {
    this.rows[this.rows.length - 1] = { ...last, ...row, t: last.t, lastT: row.t, count: last.count + 1 };
  }

  private releasePoll(): void {
    const poll = this.heldPoll;
    this.heldPoll = undefined;
    if (poll) this.add(rowOf(poll));
  }

  private add(row: NewRow): void {
    this.releasePoll();
    this.lastOutcome = undefined;
    insert(this.rows, { ...row, id: this.nextId++, count: 1, lastT: row.t });
    if (this.rows.length > MOST_ROWS) this.dropped += this.rows.splice(0, MOST_ROWS / 10).length;
  }
}

function insert(rows: Row[], row: Row): void {
  rows.splice(rows.findLastIndex((other) => other.t <= row.t) + 1, 0, row);
}
