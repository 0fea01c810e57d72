import { byteString } from '../bytes/ascii';
import { roundTime } from '../capture/capture';
import { endsConnection, type EventRecord, type LinkEvent } from '../capture/record';
import { describeEvent } from '../protocol/event-text';
import type { Frame, Tone } from '../protocol/frame';

/** Older rows leave the list, to bound its memory. The capture keeps them. */
export const MAX_ROWS = 20_000;

/** Rows that are handed on can no longer change, so some are kept back for frames that end late. */
const MAX_ROWS_KEPT_BACK = 400;

/** How things stood at a row. */
export interface Moment {
  readonly state: unknown;
  readonly contact: string;
  readonly lines: object;
}

/** Takes the oldest rows, for a list that keeps them all. */
export interface Archive {
  take(row: Row): void;
  now(): Moment;
  unfinished(): Frame[];
}

export interface Row {
  readonly id: number;
  /** Since the start of the row's capture. A live frame's own time goes on from one capture to the next. */
  readonly t: number;
  readonly summary: string;
  readonly tone: Tone;
  /** For a row of folded polls, the latest reply. Absent for an event. */
  readonly frame?: Frame;
  /** For a row of folded polls, the latest request. */
  readonly poll?: Frame;
  readonly event?: LinkEvent;
  /** A poll, or a reply to one that tells nothing new. */
  readonly routine?: boolean;
  /** The unit was given a reason to restart, or shows that it has restarted. */
  readonly reset?: boolean;
  /** How many polls or equal events the row stands for, and when the last of them was. */
  readonly count: number;
  readonly lastT: number;
  /** Only in an archived list. */
  moment?: Moment;
}

type NewRow = Pick<Row, 't' | 'summary' | 'tone' | 'frame' | 'poll' | 'event' | 'routine' | 'reset'>;

/** A fault that each poll repeats is one problem. */
export const isProblem = ({ tone, routine }: Pick<Row, 'tone' | 'routine'>): boolean =>
  !routine && (tone === 'error' || tone === 'warning');

/** What is known of the rows that have left a live list. It has one time of each kind for each group that left. */
export interface Dropped {
  rows: number;
  problems: number;
  readonly problemTimes: number[];
  readonly resetTimes: number[];
}

const noneDropped = (): Dropped => ({ rows: 0, problems: 0, problemTimes: [], resetTimes: [] });

/** Tells frames apart while they grow. A frame's kind is left out, since that can change when the frame ends. */
const frameKey = ({ dir, t, bytes }: Frame): string => `${dir} ${t} ${bytes[0] ?? ''}`;

function outcomeKey({ summary, frame }: NewRow): string {
  // A subarray of a short array costs more than all the rest of a poll.
  const bytes = frame?.headerBytes ? frame.bytes.subarray(frame.headerBytes) : (frame?.bytes ?? []);
  return `${summary}\n${byteString(bytes)}`;
}

/** The rows of the traffic list, in the order of their first bytes, with repeats folded. */
export class TrafficLog {
  readonly rows: Row[] = [];
  dropped = noneDropped();
  /** When the capture began, by the records' times. Undefined until a new capture has a record. */
  startT: number | undefined = 0;
  private nextId = 0;
  /** A poll is held back until its outcome shows whether it is a repeat. */
  private heldPoll: Frame | undefined;
  /** The outcome of the poll that the list ends with, if it ends with one. */
  private lastOutcome: string | undefined;
  /** The outcome of the latest poll, whatever has been listed since. */
  private lastStatus: string | undefined;
  /** The row of the latest line errors. */
  private lineErrors: Row | undefined;

  /** How many bytes of a frame went to the archive before it had ended, by its direction and time. */
  private readonly listedEarly = new Map<string, number>();
  /** The row that was added or folded last. */
  latest: Row | undefined;

  constructor(private readonly archive?: Archive) {}

  get endsWithPoll(): boolean {
    return this.lastOutcome !== undefined;
  }

  /** A record's or a frame's time, counted from the start of the capture. */
  sinceStart(t: number): number {
    return this.startT ? Math.max(0, roundTime(t - this.startT)) : t;
  }

  /** Empties the list for a new capture. Of frames that have begun, it will list only the rest. */
  restart(unfinished: readonly Frame[]): void {
    this.rows.length = 0;
    this.dropped = noneDropped();
    this.startT = this.heldPoll = this.lastOutcome = this.lastStatus = this.lineErrors = this.latest = undefined;
    for (const frame of unfinished) this.listedEarly.set(frameKey(frame), frame.bytes.length);
  }

  /** The next poll's reply is news, even if it is the same as the last. */
  forgetStatus(): void {
    this.lastStatus = undefined;
  }

  addFrame(whole: Frame): void {
    const frame = this.unlisted(whole);
    if (this.listedEarly.size > 0) this.listedEarly.delete(frameKey(whole));
    if (!frame) return;
    if (frame.poll) {
      this.releasePoll();
      this.heldPoll = frame;
    } else if (this.heldPoll && frame.answers?.request === this.heldPoll)
      this.endPoll(this.heldPoll, this.rowOf(frame));
    else if (frame.answers?.request.poll) this.addOutcome(this.rowOf(frame));
    else this.add(this.rowOf(frame));
  }

  addEvent(record: EventRecord, words = describeEvent(record), reset = false): void {
    const row = { t: this.sinceStart(record.t), ...words, event: record, reset };
    if (reset || endsConnection(record)) this.forgetStatus();
    const last = this.rows.at(-1);
    if (record.event === 'timeout' && this.heldPoll) this.endPoll(this.heldPoll, row);
    else if (record.event === 'line-error' && !this.heldPoll && last && last === this.lineErrors) {
      this.fold(last, last.summary === row.summary ? row : { ...row, summary: 'Line errors of several kinds' });
    } else this.add(row);
    this.lineErrors = record.event === 'line-error' ? this.rows.at(-1) : undefined;
  }

  /** Call between records: in the middle of one, a dissector may still count a frame that it has given as unfinished. */
  archiveOldRows(): void {
    while (this.archive && this.rows.length > MAX_ROWS_KEPT_BACK) this.handOn(this.archive);
  }

  /** The rows, with frames that have not ended yet in their places. */
  withUnfinished(frames: readonly Frame[]): Row[] {
    const rows = this.rows.slice();
    const { archive, heldPoll } = this;
    // A live poll's reply waits with it, so that no row comes and goes at each poll.
    const shown = heldPoll && !archive ? frames.filter(({ t, dir }) => dir === 'tx' || t < heldPoll.t) : frames;
    // A capture may end between a poll and its reply.
    const open = [...(archive && heldPoll ? [heldPoll] : []), ...shown.flatMap((frame) => this.unlisted(frame) ?? [])];
    const moment = archive?.now();
    open.forEach((frame, index) => {
      const row = this.rowOf(frame);
      insert(rows, { ...row, id: -1 - index, count: 1, lastT: row.t, moment });
    });
    return rows;
  }

  private rowOf(frame: Frame): NewRow {
    const { t, summary, tone, poll, restarts, showsRestart } = frame;
    return { t: this.sinceStart(t), summary, tone, frame, routine: poll, reset: restarts ?? showsRestart };
  }

  private endPoll(poll: Frame, outcome: NewRow): void {
    const key = outcomeKey(outcome);
    const last = this.rows.at(-1);
    if (key === this.lastOutcome) {
      this.heldPoll = undefined;
      if (last?.poll) this.fold(last, { ...outcome, poll, routine: true });
      else this.add({ ...outcome, t: this.sinceStart(poll.t), poll, routine: true });
    } else this.addOutcome(outcome);
    this.lastOutcome = this.lastStatus = key;
  }

  private addOutcome(outcome: NewRow): void {
    const key = outcomeKey(outcome);
    this.add({ ...outcome, routine: key === this.lastStatus });
    this.lastStatus = key;
  }

  private fold(last: Row, row: NewRow): void {
    this.latest = { ...last, ...row, t: last.t, lastT: row.t, count: last.count + 1 };
    this.rows[this.rows.length - 1] = this.latest;
  }

  private releasePoll(): void {
    const poll = this.heldPoll;
    this.heldPoll = undefined;
    if (poll) this.add(this.rowOf(poll));
  }

  private add(row: NewRow): void {
    this.releasePoll();
    this.lastOutcome = undefined;
    const { t, summary, tone, frame, poll, event, routine, reset } = row;
    const { rows, archive } = this;
    const [id, moment] = [this.nextId++, archive?.now()];
    this.latest = { id, t, summary, tone, frame, poll, event, routine, reset, count: 1, lastT: t, moment };
    insert(rows, this.latest);
    if (!archive && rows.length > MAX_ROWS) this.drop(rows.splice(0, MAX_ROWS / 10));
  }

  private drop(old: readonly Row[]): void {
    const { dropped } = this;
    const [problems, reset] = [old.filter(isProblem), old.find((row) => row.reset)];
    dropped.rows += old.length;
    dropped.problems += problems.length;
    if (problems[0]) dropped.problemTimes.push(problems[0].t);
    if (reset) dropped.resetTimes.push(reset.t);
  }

  /** A stray byte may wait for its frame's end for hours, and must still be listed at its own time. */
  private handOn(archive: Archive): void {
    const old = this.rows.splice(0, MAX_ROWS_KEPT_BACK / 4);
    for (const frame of archive.unfinished()) {
      if (frame.t >= (old.at(-1)?.t ?? 0) || this.listedEarly.has(frameKey(frame))) continue;
      this.listedEarly.set(frameKey(frame), frame.bytes.length);
      const moment = old.findLast(({ t }) => t <= frame.t)?.moment ?? archive.now();
      insert(old, { ...this.rowOf(frame), id: this.nextId++, count: 1, lastT: frame.t, moment });
    }
    for (const row of old) archive.take(row);
  }

  /** What is left to list of a frame. */
  private unlisted(frame: Frame): Frame | undefined {
    const listed = this.listedEarly.size > 0 ? this.listedEarly.get(frameKey(frame)) : undefined;
    if (listed === undefined) return frame;
    if (listed >= frame.bytes.length) return undefined;
    const last = this.rows.at(-1);
    const t = last ? last.t + (this.startT ?? 0) : frame.t;
    return {
      ...frame,
      t,
      bytes: frame.bytes.subarray(listed),
      chunks: undefined,
      summary: `The rest of ${frame.summary}`,
    };
  }
}

function insert(rows: Row[], row: Row): void {
  if ((rows.at(-1)?.t ?? 0) <= row.t) rows.push(row);
  else rows.splice(rows.findLastIndex((other) => other.t <= row.t) + 1, 0, row);
}
