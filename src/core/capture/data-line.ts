import type { DataRecord } from './record';

/** Such a whole number is exact, and so is its quotient by a power of ten when it is rounded. */
const MAX_DIGITS = 15;
const POWERS_OF_TEN = Array.from({ length: MAX_DIGITS + 1 }, (_, power) => Number(`1e${power}`));
const [POINT, ZERO, NINE] = [0x2e, 0x30, 0x39];
const NUMBER = String.raw`(?:0|[1-9]\d{0,10})(?:\.\d{1,4})?`;
const DATA_LINE = new RegExp(
  String.raw`\{"t":${NUMBER},"dir":"[rt]x","hex":"[\dA-Fa-f]*"(?:,"wireMs":${NUMBER})?(?:,"manual":true)?\}(?:\r\n?|\n)`,
  'y',
);

const hexDigit = (code: number): number => (code & 15) + (code > NINE ? 9 : 0);

/** For hex digits that have been checked. */
export function bytesOfHex(text: string, start: number, end: number): Uint8Array {
  const bytes = new Uint8Array((end - start) >> 1);
  for (let at = start, index = 0; at < end; at += 2)
    bytes[index++] = 16 * hexDigit(text.charCodeAt(at)) + hexDigit(text.charCodeAt(at + 1));
  return bytes;
}

/** Reads lines of data that are spelt as Inkwire writes them, in a fraction of the time that `JSON.parse` needs. */
export class DataLineReader {
  /** Where the next line starts. */
  at = 0;

  constructor(private readonly text: string) {}

  /** For any other line it gives undefined, and stays where it is. */
  read(): DataRecord | undefined {
    const { text, at: start } = this;
    DATA_LINE.lastIndex = start;
    if (!DATA_LINE.test(text)) return undefined;
    const t = this.numberAt(start + '{"t":'.length);
    const dir = text[this.at + ',"dir":"'.length] === 't' ? 'tx' : 'rx';
    const hexStart = this.at + ',"dir":"tx","hex":"'.length;
    const hexEnd = text.indexOf('"', hexStart);
    this.at = (hexEnd - hexStart) % 2 === 0 ? hexEnd + 1 : start;
    if (this.at === start) return undefined;
    const bytes = bytesOfHex(text, hexStart, hexEnd);
    const wireMs = this.nextKeyStarts('w') ? this.numberAt(this.at + ',"wireMs":'.length) : undefined;
    const manual = this.nextKeyStarts('m');
    this.at = DATA_LINE.lastIndex;
    if (wireMs === undefined) return manual ? { t, dir, bytes, manual } : { t, dir, bytes };
    return manual ? { t, dir, bytes, wireMs, manual } : { t, dir, bytes, wireMs };
  }

  private nextKeyStarts(letter: string): boolean {
    return this.text[this.at] === ',' && this.text[this.at + 2] === letter;
  }

  /** Moves to its end. */
  private numberAt(start: number): number {
    let digits = 0;
    let pointAt = 0;
    let at = start;
    for (let code = this.text.charCodeAt(at); code >= POINT && code <= NINE; code = this.text.charCodeAt(++at)) {
      if (code === POINT) pointAt = at;
      else digits = 10 * digits + (code - ZERO);
    }
    this.at = at;
    return pointAt > 0 ? digits / (POWERS_OF_TEN[at - pointAt - 1] ?? 1) : digits;
  }
}
