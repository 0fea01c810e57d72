/** A delay counts for this long after it was seen. */
const REMEMBER_MS = 60_000;
const SMALLEST_STEP_MS = 10;

/** The worst recent delay, rounded up in steps that double, so that it seldom changes. */
export class Lateness {
  /** When each step was last needed. */
  private readonly seenT = new Map<number, number>();

  add(t: number, delayMs: number): void {
    if (delayMs > 0)
      this.seenT.set(SMALLEST_STEP_MS * 2 ** Math.max(0, Math.ceil(Math.log2(delayMs / SMALLEST_STEP_MS))), t);
  }

  worstMs(t: number): number {
    return Math.max(0, ...Array.from(this.seenT, ([stepMs, seenT]) => (t - seenT <= REMEMBER_MS ? stepMs : 0)));
  }
}
