import type { CaptureRecord } from '../../core/capture/record';
import type { CaptureSource } from '../../core/capture/source';
import { WallTime } from '../../core/capture/wall-time';
import { Emitter } from '../../core/emitter';
import { sleep, type Cancel, type Clock } from '../../core/link/clock';
import type { CaptureSummary, ReportSummary } from '../../core/storage/service-report';
import type { Analysis } from './analysis';
import { summarise } from './summarise';

/** Reading gives way to the screen this often. */
const SLICE_MS = 10;
/** A large record is read in pieces, for the same reason. */
const PIECE_BYTES = 4096;
/** How often the summary is brought up to date. */
const UPDATE_MS = 400;
/** A live capture that is this far ahead is no longer followed. */
const MAX_WAITING_BYTES = 32_000_000;
/** A report is for people, and the capture has the rest. */
const REPORT_EXAMPLES = 20;

/** Feeds a capture to an analysis a slice at a time, and then follows it if it is live. Each record is read once. */
export class SummaryReader {
  readonly changed = new Emitter();
  /** Resolves when all that was in the capture at the start has been read. */
  readonly caughtUp: Promise<void>;
  summary: CaptureSummary;
  isReading = true;

  private problem: string | undefined;
  private waiting: CaptureRecord[] = [];
  private waitingBytes = 0;
  private isBusy = true;
  private stopped = false;
  private restMs = 0;
  private updateMs = 0;
  private readonly unlisten: Cancel | undefined;

  /** `live` gives the records that follow those of `source`. */
  constructor(
    readonly analysis: Analysis,
    private readonly source: CaptureSource,
    private readonly clock: Clock,
    private readonly live?: Emitter<CaptureRecord>,
  ) {
    analysis.ledger.timed = live !== undefined;
    analysis.wallTime = WallTime.from(source.header.started);
    this.summary = summarise(analysis);
    this.unlisten = live?.listen((record) => this.queue(record));
    this.caughtUp = this.readSource();
  }

  get forReport(): ReportSummary {
    const { summary, source } = this;
    const findings = summary.findings.map((each) => ({ ...each, examples: each.examples.slice(0, REPORT_EXAMPLES) }));
    return { ...summary, findings, capture: source.name };
  }

  stop(): void {
    this.stopped = true;
    this.waiting = [];
    this.unlisten?.();
  }

  private async readSource(): Promise<void> {
    try {
      for await (const records of this.source.batches()) if (!(await this.read(records))) break;
    } catch (error) {
      this.problem = `Only a part of it could be read. ${(error as Error).message}`;
    }
    if (!this.live) this.analysis.finish();
    this.isReading = false;
    this.update();
    void this.readWaiting();
  }

  private queue(record: CaptureRecord): void {
    this.waiting.push(record);
    this.waitingBytes += 100 + ('bytes' in record ? record.bytes.length : 0);
    if (this.waitingBytes > MAX_WAITING_BYTES) {
      this.problem = 'Bytes came too fast to follow. To read all of it, open it from the Captures tab.';
      this.stop();
      this.update();
    } else if (!this.isBusy) void this.readWaiting();
  }

  private async readWaiting(): Promise<void> {
    this.isBusy = true;
    while (this.waiting.length > 0) {
      await sleep(this.clock, UPDATE_MS);
      this.waitingBytes = 0;
      this.restMs = this.clock.now() + SLICE_MS;
      await this.read(this.waiting.splice(0));
      this.update();
    }
    this.isBusy = false;
  }

  /** Returns whether to go on. */
  private async read(records: readonly CaptureRecord[]): Promise<boolean> {
    const { analysis, clock } = this;
    for (const record of records) {
      const size = 'event' in record ? 0 : record.bytes.length;
      for (let at = 0; at === 0 || at < size; at += PIECE_BYTES) {
        if (this.stopped) return false;
        const isWhole = 'event' in record || size <= PIECE_BYTES;
        analysis.push(isWhole ? record : { ...record, bytes: record.bytes.subarray(at, at + PIECE_BYTES) });
        if (clock.now() < this.restMs) continue;
        if (clock.now() >= this.updateMs) this.update();
        await sleep(clock, 0);
        this.restMs = clock.now() + SLICE_MS;
      }
    }
    return true;
  }

  private update(): void {
    const summary = summarise(this.analysis);
    const doubts = [...this.source.remarks, ...(this.problem ? [this.problem] : [])];
    this.summary = { ...summary, limits: [...doubts, ...summary.limits] };
    this.updateMs = this.clock.now() + UPDATE_MS;
    this.changed.emit();
  }
}
