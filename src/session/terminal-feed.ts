const SIZE = 1 << 16;

/** The latest bytes for the terminal. A reader that falls behind skips ahead, and is told how far. */
export class TerminalFeed {
  private readonly ring = new Uint8Array(SIZE);
  /** How many bytes there have ever been; a reader's place is such a count. */
  total = 0;

  add(bytes: number | Uint8Array): void {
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

  since(place: number): { bytes: Uint8Array; skipped: number } {
    const from = Math.max(place, this.total - SIZE);
    const bytes = new Uint8Array(this.total - from).map((_, index) => this.ring[(from + index) % SIZE] ?? 0);
    return { bytes, skipped: from - place };
  }
}
