import { grouped } from '../bytes/parsed';
import { Notes } from '../capture/notes';
import type { CaptureSource } from '../capture/source';
import { WallTime } from '../capture/wall-time';
import { Emitter } from '../emitter';
import { sleep, type Clock } from '../link/clock';
import type { Values } from '../protocol/command';
import type { Device } from '../protocol/device';
import type { Frame } from '../protocol/frame';
import { Conversation } from './conversation';
import { RowTable } from './row-table';
import type { Row } from './traffic-log';

/** A browser cannot scroll through many more. */
export const MAX_OPENED_ROWS = 1_400_000;
/** Reading gives way to the screen this often. */
const SLICE_MS = 25;
/** Redrawing the screen takes as long as reading some thousand rows. */
const TELL_MS = 400;
/** A large record is dissected in pieces, for the same reason. */
const PIECE_BYTES = 8192;
/** Reading the clock takes as long as dissecting a short record, so it is read after this many bytes and records. */
const WORK_BETWEEN_LOOKS = 512;
/** How far back a preview looks for what was sent. */
const LOOK_BACK = { rows: 5000, bytes: 100_000 };

/** A saved capture, dissected with no device attached. Its rows grow while it is read. */
export class OpenedCapture<State = unknown> {
  readonly changed = new Emitter();
  readonly rows = new RowTable();
  readonly notes = new Notes();
  readonly wallTime: WallTime;
  loading = true;
  remarks: readonly string[] = [];
  /** Whether any of its links was emulated. */
  emulated = false;
  /** The row at which lamps and preview are shown. */
  selected: Row | undefined;

  /** It is a file, and has notes that are in no file. */
  hasUnsavedNotes = false;

  private closed = false;

  constructor(
    readonly device: Device<State>,
    private readonly read: CaptureSource,
    private readonly settings: () => Values,
  ) {
    this.wallTime = WallTime.from(read.header.started);
  }

  /** The capture with its notes as they are now. */
  get source(): CaptureSource {
    const { read } = this;
    const notes = (): CaptureSource['notes'] => (this.loading ? read.notes : this.notes.all);
    return {
      name: read.name,
      header: read.header,
      remarks: this.remarks,
      batches: () => read.batches(),
      get notes() {
        return notes();
      },
    };
  }

  /** The selected row, or else the last. */
  get current(): Row | undefined {
    return this.selected ?? (this.loading ? undefined : this.rows.at(this.rows.length - 1));
  }

  async load(clock: Clock): Promise<void> {
    const conversation = new Conversation(this.device, this.settings, (row) => this.rows.push(row));
    const remarks: string[] = [];
    try {
      if (!(await this.dissect(conversation, clock)))
        remarks.push(
          `Only its first ${grouped(this.rows.length)} rows are listed. Saving and exporting give all of it.`,
        );
    } catch (error) {
      remarks.push((error as Error).message);
    }
    for (const row of conversation.rows()) this.rows.push(row);
    for (const note of this.read.notes) this.notes.set(note);
    this.remarks = [...this.read.remarks, ...remarks];
    this.loading = false;
    this.changed.emit();
  }

  close(): void {
    this.closed = true;
  }

  /** The computer's latest commands up to a row, without its polls. */
  sentUpTo({ id }: Row): Uint8Array {
    const frames: Frame[] = [];
    for (let index = id, size = 0; index >= Math.max(0, id - LOOK_BACK.rows) && size < LOOK_BACK.bytes; index--) {
      const frame = this.rows.at(index)?.frame;
      if (frame?.dir !== 'tx' || frame.poll) continue;
      frames.unshift(frame);
      size += frame.bytes.length;
    }
    return Uint8Array.from(frames.flatMap(({ bytes }) => [...bytes]));
  }

  /** Returns whether it reached the end. */
  private async dissect(conversation: Conversation<State>, clock: Clock): Promise<boolean> {
    let restMs = clock.now() + SLICE_MS;
    let [toldMs, work] = [-Infinity, 0];
    for await (const records of this.read.batches()) {
      for (const record of records) {
        if ('event' in record) {
          this.emulated ||= record.event === 'open' && record.emulated;
          this.wallTime.push(record);
        }
        const size = 'event' in record ? 0 : record.bytes.length;
        for (let at = 0; at === 0 || at < size; at += PIECE_BYTES) {
          conversation.push(
            'event' in record || size <= PIECE_BYTES
              ? record
              : { ...record, bytes: record.bytes.subarray(at, at + PIECE_BYTES) },
          );
          if (this.closed || this.rows.length >= MAX_OPENED_ROWS) return false;
          work += 1 + size;
          if (work < WORK_BETWEEN_LOOKS) continue;
          work = 0;
          if (clock.now() < restMs) continue;
          if (restMs - toldMs >= TELL_MS && this.rows.length > 0) {
            toldMs = restMs;
            this.changed.emit();
          }
          await sleep(clock, 0);
          restMs = clock.now() + SLICE_MS;
        }
      }
    }
    return true;
  }
}
