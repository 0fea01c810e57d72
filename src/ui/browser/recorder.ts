import { Notes } from '../../core/capture/notes';
import type { CaptureRecord } from '../../core/capture/record';
import { packSegment, unpackSegment, type Segment } from '../../core/capture/segment';
import type { CaptureSource } from '../../core/capture/source';
import { WallTime } from '../../core/capture/wall-time';
import { Emitter } from '../../core/emitter';
import { Alarm, type Clock } from '../../core/link/clock';
import { captureName, changeCapture, lockName, putSegment, storedBatches, type StoredCapture } from './capture-store';

/** A killed tab loses what came in this time, and in the write that was under way. */
const FLUSH_MS = 300;
const FLUSH_AT = { bytes: 1 << 19, records: 2000 };
const RETRY_MS = 5000;
/** More than this many waiting segments go into blobs, which the browser keeps outside the page's memory. */
const MAX_IN_MEMORY = 32;

interface Waiting {
  segment: Segment | { readonly records: Blob; readonly data: Blob };
  readonly durationMs: number;
}

async function load({ segment }: Waiting): Promise<Segment> {
  if ('version' in segment) return segment;
  return { version: 1, records: await segment.records.text(), data: new Uint8Array(await segment.data.arrayBuffer()) };
}

/** Stores a capture as it grows. What storage refuses waits in order, and is still part of `source`. */
export class Recorder {
  /** Why the capture is not being stored, or undefined when it is again. */
  readonly trouble = new Emitter<string | undefined>();
  readonly appended = new Emitter<CaptureRecord>();
  readonly notes = new Notes();
  readonly id = Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('');
  wallTime = WallTime.from(undefined);

  private stored: StoredCapture | undefined;
  private emulated = false;
  private records: CaptureRecord[] = [];
  private bytes = 0;
  private readonly waiting: Waiting[] = [];
  private writing = false;
  private failed = false;
  /** Counts appended records, and those of them that the user has saved as a file. */
  private readonly counts = { appended: 0, saved: 0 };
  private readonly flushAlarm: Alarm;
  private readonly retryAlarm: Alarm;
  private readonly onPageHide = (): void => this.flush();
  private ended = false;
  private unlock: (() => void) | undefined;

  constructor(
    private readonly device: string,
    private readonly clock: Clock,
  ) {
    this.flushAlarm = new Alarm(clock);
    this.retryAlarm = new Alarm(clock);
    this.notes.changed.listen(
      () =>
        void changeCapture(this.id, { notes: this.notes.all }).catch((error: unknown) =>
          this.trouble.emit((error as Error).message),
        ),
    );
    addEventListener('pagehide', this.onPageHide);
  }

  /** In ISO form. Undefined until there is a record. */
  get started(): string | undefined {
    return this.stored?.started;
  }

  /** Storage has refused some records, and has not taken them since. */
  get isRefused(): boolean {
    return this.failed;
  }

  /** All that has been appended up to now. */
  get source(): CaptureSource {
    const { id, device } = this;
    const { started = new Date().toISOString(), segments = 0 } = this.stored ?? {};
    const waiting = [...this.waiting];
    const records = [...this.records];
    return {
      name: captureName({ name: '', device, started }),
      header: { device, started },
      remarks: [],
      notes: this.notes.all,
      async *batches() {
        yield* storedBatches(id, segments);
        for (const each of waiting) yield unpackSegment(await load(each));
        yield records;
      },
    };
  }

  /** Storage has refused some records, and no saved file has them. */
  get onlyInMemory(): boolean {
    return this.failed && this.counts.saved < this.counts.appended;
  }

  /** To be called as `source` is taken for a file. What it returns is to be called once that is saved. */
  saving(): () => void {
    const { appended } = this.counts;
    return () => (this.counts.saved = appended);
  }

  append(record: CaptureRecord): void {
    this.counts.appended++;
    this.stored ??= this.begin();
    if (this.records.length === 0) this.flushSoon();
    this.records.push(record);
    this.wallTime.push(record);
    this.appended.emit(record);
    if (!('event' in record)) this.bytes += record.bytes.length;
    else if (record.event === 'open') this.emulated ||= record.emulated;
    if (this.bytes >= FLUSH_AT.bytes || this.records.length >= FLUSH_AT.records) this.flush();
  }

  /** Nothing more will be appended. Once all is stored, the capture can be deleted like any other. */
  end(): void {
    this.ended = true;
    removeEventListener('pagehide', this.onPageHide);
    this.flush();
    this.unlockIfDone();
  }

  private unlockIfDone(): void {
    if (this.ended && this.waiting.length === 0) this.unlock?.();
  }

  private begin(): StoredCapture {
    const { id, device } = this;
    const done = new Promise<void>((resolve) => (this.unlock = resolve));
    if ('locks' in navigator) navigator.locks.request(lockName(id), () => done).catch(() => undefined);
    const started = new Date(this.clock.wallMs?.() ?? Date.now()).toISOString();
    this.wallTime = WallTime.from(started);
    return {
      version: 1,
      id,
      device,
      started,
      name: '',
      emulated: false,
      segments: 0,
      bytes: 0,
      durationMs: 0,
      notes: [],
    };
  }

  /** While storage is behind, records gather into one segment and do not queue up as many small ones. */
  private flushSoon(): void {
    this.flushAlarm.set(FLUSH_MS, () => (this.waiting.length > 0 ? this.flushSoon() : this.flush()));
  }

  private flush(): void {
    this.flushAlarm.clear();
    const last = this.records.at(-1);
    if (!last) return;
    const packed = packSegment(this.records);
    const segment =
      this.waiting.length < MAX_IN_MEMORY
        ? packed
        : { records: new Blob([packed.records]), data: new Blob([packed.data]) };
    this.waiting.push({ segment, durationMs: last.t + this.wallTime.skippedMs });
    this.records = [];
    this.bytes = 0;
    if (!this.failed) void this.write();
  }

  private setFailure(cause: string | undefined): void {
    if (this.failed === (cause !== undefined)) return;
    this.failed = !this.failed;
    this.trouble.emit(cause);
  }

  private async write(): Promise<void> {
    if (this.writing) return;
    this.writing = true;
    try {
      for (let next = this.waiting[0]; next && this.stored; next = this.waiting[0]) {
        const segment = await load(next);
        const { segments, bytes } = this.stored;
        const grown = {
          ...this.stored,
          segments: segments + 1,
          bytes: bytes + segment.data.length,
          durationMs: next.durationMs,
          emulated: this.emulated,
          notes: this.notes.all,
        };
        await putSegment(grown, segment);
        this.stored = grown;
        this.waiting.shift();
      }
      this.setFailure(undefined);
      this.unlockIfDone();
    } catch (error) {
      this.setFailure((error as Error).message);
      this.retryAlarm.set(RETRY_MS, () => void this.write());
    } finally {
      this.writing = false;
    }
  }
}
