import { firstIndex } from './row-search';

const SIZE = 1 << 18;
/** More than the lines that a terminal keeps. */
const MAX_TIMES = 1 << 15;

/** The latest bytes for the terminal. A reader that falls behind skips ahead, and is told how far. */
export class TerminalFeed {
  private readonly ring = new Uint8Array(SIZE);
  /** How many bytes there have ever been; a reader's place is such a count. */
  total = 0;
  /** The place at which each connection began. A terminal must forget its modes there. */
  readonly connectionStarts: number[] = [];
  /** From each place on, bytes came at one time of day, in milliseconds since 1970. */
  private readonly times: { place: number; epochMs: number }[] = [];

  /** The earliest place that can still be read. */
  get oldest(): number {
    return Math.max(0, this.total - SIZE);
  }

  startConnection(): void {
    this.connectionStarts.push(this.total);
  }

  /** `epochMs` is NaN for bytes that have no time of day. */
  add(bytes: number | Uint8Array, epochMs: number): void {
    const { times } = this;
    if (!Object.is(times.at(-1)?.epochMs, epochMs) && times.push({ place: this.total, epochMs }) > MAX_TIMES)
      times.splice(0, MAX_TIMES / 4);
    if (typeof bytes === 'number') {
      this.ring[this.total++ % SIZE] = bytes;
      return;
    }
    const kept = bytes.subarray(-SIZE);
    const at = (this.total + bytes.length - kept.length) % SIZE;
    this.ring.set(kept.subarray(0, SIZE - at), at);
    this.ring.set(kept.subarray(SIZE - at));
    this.total += bytes.length;
  }

  /** When the byte at `place` came, or NaN, and the place from which that is no longer so. */
  timeAt(place: number): { epochMs: number; until: number } {
    const { times } = this;
    const next = firstIndex(times.length, (index) => (times[index]?.place ?? 0) > place);
    return { epochMs: times[next - 1]?.epochMs ?? NaN, until: times[next]?.place ?? Infinity };
  }

  /** Up to `most` bytes from `place` on. A reader whose place has been overwritten gets the latest `most`. */
  since(place: number, most = SIZE): { bytes: Uint8Array; skipped: number } {
    const from = place < this.oldest ? Math.max(this.oldest, this.total - most) : place;
    const bytes = new Uint8Array(Math.min(most, this.total - from));
    const first = this.ring.subarray(from % SIZE, (from % SIZE) + bytes.length);
    bytes.set(first);
    bytes.set(this.ring.subarray(0, bytes.length - first.length), first.length);
    return { bytes, skipped: from - place };
  }
}
