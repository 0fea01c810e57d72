import { Notes } from '../../core/capture/notes';
import { OpenLink } from '../../core/capture/open-link';
import type { CaptureRecord, EventRecord } from '../../core/capture/record';
import { lostPart, packSegment, unpackSegment, type Segment } from '../../core/capture/segment';
import type { CaptureSource } from '../../core/capture/source';
import { WallTime } from '../../core/capture/wall-time';
import { Emitter } from '../../core/emitter';
import { Alarm, type Clock } from '../../core/link/clock';
import { captureName } from '../../core/storage/capture-name';
import type { StoredCapture } from '../../core/storage/stored-capture';
import { changeNotes, lockName, putSegment } from './capture-store';

/** A killed tab loses what came in this time, and in the write that was under way. */
const FLUSH_MS = 300;
const FLUSH_AT = { bytes: 1 << 19, records: 2000 };
const RETRY_MS = 5000;
/** More than this many waiting segments go into blobs, which the browser keeps outside the page's memory. */
const MAX_IN_MEMORY = 32;

interface Waiting {
  segment: Segment | { readonly records: Blob; readonly data: Blob };
  readonly events: readonly EventRecord[];
  readonly endT: number;
}

const newId = (): string =>
  Array.from(crypto.getRandomValues(new Uint32Array(3)), (part) => part.toString(36)).join('');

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
  /** It changes if the site's data is cleared. */
  id = newId();
  wallTime = WallTime.from(undefined);

  private stored: StoredCapture | undefined;
  /** How the link stands at the end of what is stored, and when that is. */
  private readonly storedEnd = { link: new OpenLink(), t: 0 };
  private readonly remarks: string[] = [];
  private notesChanged = false;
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
    this.notes.changed.listen(() => {
      this.notesChanged = true;
      if (!this.failed) void this.write();
    });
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
    const remarks = [...this.remarks];
    return {
      name: captureName({ name: '', device, started }),
      header: { device, started },
      remarks,
      notes: this.notes.all,
      async *batches() {
        if (segments > 0) yield* (await import('./stored-captures')).storedBatches(id, segments, remarks);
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
    const started = new Date(this.clock.wallMs?.() ?? Date.now()).toISOString();
    this.wallTime = WallTime.from(started);
    return this.claim(started);
  }

  private claim(started: string): StoredCapture {
    const { id, device } = this;
    this.unlock?.();
    const done = new Promise<void>((resolve) => (this.unlock = resolve));
    if ('locks' in navigator) navigator.locks.request(lockName(id), () => done).catch(() => undefined);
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

  /** What was stored is gone. The rest gets a new id, so that a backup of the first part can be imported beside it. */
  private beginAgain({ started }: StoredCapture): StoredCapture {
    const { link, t } = this.storedEnd;
    const wall = this.wallTime.isoAt(t);
    const events = link.events.map((event) => ({ ...event, t, ...(event.event === 'open' && { wall }) }));
    this.waiting.unshift({ segment: packSegment([lostPart(t), ...events]), events: [], endT: t });
    this.remarks[0] = 'Its start was cleared with the browser’s data.';
    this.id = newId();
    return this.claim(started);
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
    this.waiting.push({ segment, events: this.records.filter((record) => 'event' in record), endT: last.t });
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
      while (this.stored) {
        const [next] = this.waiting;
        if (next) await this.writeSegment(this.stored, next);
        else if (this.notesChanged && this.stored.segments > 0) await this.writeNotes(this.stored);
        else break;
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

  private async writeSegment(stored: StoredCapture, next: Waiting): Promise<void> {
    const segment = await load(next);
    const grown = {
      ...stored,
      segments: stored.segments + 1,
      bytes: stored.bytes + segment.data.length,
      durationMs: next.endT + this.wallTime.skippedMs,
      emulated: this.emulated,
      notes: stored.segments === 0 ? this.notes.all : stored.notes,
    };
    if ((await putSegment(grown, segment)) === 'gone') {
      this.stored = this.beginAgain(stored);
      return;
    }
    this.stored = grown;
    this.waiting.shift();
    this.storedEnd.t = next.endT;
    for (const event of next.events) this.storedEnd.link.push(event);
  }

  private async writeNotes(stored: StoredCapture): Promise<void> {
    const notes = this.notes.all;
    await changeNotes(stored.id, stored.notes, notes);
    this.stored = { ...stored, notes };
    this.notesChanged = JSON.stringify(notes) !== JSON.stringify(this.notes.all);
  }
}
