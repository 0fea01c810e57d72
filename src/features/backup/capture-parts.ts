import { grouped, plural } from '../../core/bytes/parsed';
import { lostPart, packSegment } from '../../core/capture/segment';
import { captureName } from '../../core/storage/capture-name';
import type { StoredCapture } from '../../core/storage/stored-capture';
import type { Entry, EntryOf } from './format';

interface Reading {
  readonly capture: StoredCapture;
  /** How many of its segments have not been read. */
  readonly owed: number;
  /** The time of its latest record. */
  readonly t: number;
  endsInGap: boolean;
}

/** Keeps a backup's segments with their capture, and puts a row where one is lost. */
export class CaptureParts {
  /** The ids of the captures that have a gap. */
  readonly incomplete = new Set<string>();
  private reading: Reading | undefined;
  private isSkipping = false;

  constructor(
    private readonly take: (entry: Entry) => unknown,
    private readonly fault: (text: string) => void,
  ) {}

  start(capture: StoredCapture): void {
    this.reading = { capture, owed: capture.segments, t: 0, endsInGap: false };
  }

  async add(segment: EntryOf<'segment'>, lineNumber: number): Promise<void> {
    const records = JSON.parse(segment.records) as { t: number }[];
    // One stretch of damage can take the end of a capture and the start of the next, whose times begin again.
    if (this.reading?.endsInGap && (records.at(-1)?.t ?? Infinity) < this.reading.t) await this.end();
    const { reading } = this;
    if (reading && reading.owed > 0) {
      this.reading = { ...reading, owed: reading.owed - 1, t: records.at(-1)?.t ?? reading.t, endsInGap: false };
      await this.take(segment);
    } else if (!this.isSkipping) {
      this.isSkipping = true;
      this.fault(`The traffic from line ${grouped(lineNumber)} was left out: the start of its capture is lost.`);
    }
  }

  /** If a segment was due, this marks its place, and says what it was. */
  async markGap(): Promise<string | undefined> {
    const { reading } = this;
    if (!reading || reading.owed === 0) return undefined;
    if (!reading.endsInGap)
      await this.take({ is: 'segment', records: packSegment([lostPart(reading.t)]).records, base64: '' });
    reading.endsInGap = true;
    this.incomplete.add(reading.capture.id);
    return `a part of the capture “${captureName(reading.capture)}”`;
  }

  /** No more segments of this capture follow. */
  async end(): Promise<void> {
    const { reading } = this;
    if (reading && reading.owed > 0 && !this.incomplete.has(reading.capture.id)) {
      this.fault(`The capture “${captureName(reading.capture)}” is missing ${plural(reading.owed, 'part')}.`);
      await this.markGap();
    }
    this.reading = undefined;
    this.isSkipping = false;
  }
}
