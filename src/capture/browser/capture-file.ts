import { headerLine, recordLine } from '../json-lines';
import type { CaptureRecord } from '../record';

const SEGMENT_CHARACTERS = 1 << 18;

/** A capture's file as it grows. Full segments are blobs, which the browser keeps outside the page's memory. */
export class CaptureFile {
  private readonly segments: Blob[] = [];
  private tail = '';
  private started: Date | undefined;

  constructor(private readonly device: string) {}

  append(record: CaptureRecord): void {
    this.started ??= new Date();
    this.tail += recordLine(record);
    if (this.tail.length < SEGMENT_CHARACTERS) return;
    this.segments.push(new Blob([this.tail]));
    this.tail = '';
  }

  toFile(): File {
    const started = this.started ?? new Date();
    const name = `${this.device}-${started.toISOString().slice(0, 19).replace(/[T:]/g, '-')}.jsonl`;
    return new File([headerLine(this.device, started), ...this.segments, this.tail], name, {
      type: 'application/jsonl',
    });
  }
}
