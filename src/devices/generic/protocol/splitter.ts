import { CR, LF } from '../../../core/bytes/ascii';
import type { NewLine } from './line-ends';
import { MAX_ROW_BYTES, type SplitRule } from './split-rule';

export interface Piece {
  readonly t: number;
  readonly bytes: Uint8Array;
  /** It ended as the rule says, and was not cut short. */
  readonly whole: boolean;
}

const NOTHING = new Uint8Array(0);

function find(bytes: Uint8Array, byte: number, from: number): number {
  const at = bytes.indexOf(byte, from);
  return at < 0 ? Infinity : at;
}

/** Gives where the row that starts at `start` ends, or Infinity. It is asked in order, and scans each byte once. */
type EndFinder = (start: number) => number;

function delimiterFinder(bytes: Uint8Array, delimiter: Uint8Array, extra: number): EndFinder {
  const first = delimiter[0] ?? 0;
  let at = -1;
  const matches = (): boolean => delimiter.every((byte, index) => bytes[at + index] === byte);
  return (start) => {
    if (at < start) at = find(bytes, first, start);
    while (at < Infinity && !matches()) at = find(bytes, first, at + 1);
    return at + delimiter.length + extra;
  };
}

/** As in the terminal: CR LF is one line end, and with `any`, so is LF CR. */
function lineFinder(bytes: Uint8Array, newLine: NewLine): EndFinder {
  if (typeof newLine !== 'string') return delimiterFinder(bytes, newLine, 0);
  if (newLine === 'lf' || newLine === 'crlf') return (start) => find(bytes, LF, start) + 1;
  let [cr, lf] = [-1, newLine === 'cr' ? Infinity : -1];
  return (start) => {
    if (cr < start) cr = find(bytes, CR, start);
    if (lf < start) lf = find(bytes, LF, start);
    const at = Math.min(cr, lf);
    // A last CR or LF waits for the other, which may follow it.
    if (at >= bytes.length - 1) return Infinity;
    return at + (bytes[at + 1] === (at === cr ? LF : CR) ? 2 : 1);
  };
}

function endFinder(rule: SplitRule, bytes: Uint8Array): EndFinder {
  if (rule.by === 'length') return (start) => start + rule.length;
  if (rule.by === 'pause') return () => Infinity;
  return rule.by === 'line' ? lineFinder(bytes, rule.newLine) : delimiterFinder(bytes, rule.delimiter, rule.extra);
}

/** Cuts one direction's bytes into rows. Where they end does not depend on how the bytes arrive. */
export class Splitter {
  private rest: Uint8Array = NOTHING;
  private restT = 0;
  /** The start of the present row was not seen. */
  private headless = false;

  constructor(private readonly emit: (piece: Piece) => void) {}

  add(arrived: Uint8Array, t: number, rule: SplitRule): void {
    const held = this.rest.length;
    let bytes = arrived;
    if (held > 0) {
      bytes = new Uint8Array(held + arrived.length);
      bytes.set(this.rest);
      bytes.set(arrived, held);
    }
    // Whoever takes a row may ask what is unfinished, and must not get the held bytes a second time.
    this.rest = NOTHING;
    const findEnd = endFinder(rule, bytes);
    for (let start = 0; ;) {
      const found = findEnd(start);
      const end = Math.min(found, start + MAX_ROW_BYTES);
      const startT = start < held ? this.restT : t;
      // Only the next byte shows whether a row of the greatest length is whole.
      if (end > bytes.length || (end === bytes.length && end !== found)) {
        this.rest = bytes.subarray(start);
        this.restT = startT;
        return;
      }
      this.emit({ t: startT, bytes: bytes.subarray(start, end), whole: end === found && !this.headless });
      this.headless = end !== found;
      start = end;
    }
  }

  /** The CR or LF that has ended the present row, and waits for the other. */
  waitingEnd(rule: SplitRule): number | undefined {
    const last = this.rest.at(-1);
    if (rule.by !== 'line') return undefined;
    return (last === LF && rule.newLine === 'any') || (last === CR && (rule.newLine === 'any' || rule.newLine === 'cr'))
      ? last
      : undefined;
  }

  unfinished(rule: SplitRule): Piece[] {
    const whole = rule.by === 'pause' || this.waitingEnd(rule) !== undefined;
    return this.rest.length > 0 ? [{ t: this.restT, bytes: this.rest, whole: whole && !this.headless }] : [];
  }

  flush(rule: SplitRule): void {
    const pieces = this.unfinished(rule);
    this.rest = NOTHING;
    this.headless = false;
    pieces.forEach(this.emit);
  }

  /** Some bytes were passed over, so the half row must not be joined to what comes next. */
  skip(): void {
    const { restT: t, rest: bytes } = this;
    this.rest = NOTHING;
    this.headless = true;
    if (bytes.length > 0) this.emit({ t, bytes, whole: false });
  }
}
