import { accept, grouped, refuse, type Parsed } from './parsed';

type Unicode = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE';

export interface FileText {
  readonly text: string;
  /** Windows-1252 is a guess, made when nothing else fits: tell the user. */
  readonly encoding: Unicode | 'Windows-1252';
}

/** 80H to 9FH, where Windows-1252 differs from Latin-1. Some versions of Node get these wrong. */
export const WINDOWS_HIGH = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const SAMPLE_BYTES = 4096;

function markedAs([first, second, third]: Uint8Array): Unicode | undefined {
  if (first === 0xef && second === 0xbb && third === 0xbf) return 'UTF-8';
  if (first === 0xff && second === 0xfe) return 'UTF-16LE';
  return first === 0xfe && second === 0xff ? 'UTF-16BE' : undefined;
}

/** In UTF-16, digits, separators and line ends have a zero byte, always on the same side. */
function unmarkedUtf16(bytes: Uint8Array): Unicode | undefined {
  if (bytes.length % 2 === 1) return undefined;
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  const zeros = (side: number): number => sample.filter((byte, at) => byte === 0 && at % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) < sample.length / 32) return undefined;
  if (odd > even * 4) return 'UTF-16LE';
  return even > odd * 4 ? 'UTF-16BE' : undefined;
}

/** The encoding that a file's start shows, by a byte-order mark or by its zeros. */
export function evidentEncoding(bytes: Uint8Array): Unicode | undefined {
  return markedAs(bytes) ?? unmarkedUtf16(bytes);
}

function decode(bytes: Uint8Array, encoding: Unicode): string | undefined {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

function windows1252(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => WINDOWS_HIGH[byte - 0x80] ?? String.fromCharCode(byte)).join('');
}

/** A file's text, however it was saved, with no byte-order mark. Line ends are left as they are. */
export function fileText(bytes: Uint8Array): Parsed<FileText> {
  const known = evidentEncoding(bytes);
  const decoded = decode(bytes, known ?? 'UTF-8');
  if (known && decoded === undefined) return refuse(`It starts as ${known} text, but is damaged or incomplete.`);
  const text = decoded ?? windows1252(bytes);
  const zero = text.indexOf('\0');
  if (zero >= 0) return refuse(`It is not a text file: character ${grouped(zero + 1)} is NUL.`);
  return accept({ text, encoding: decoded === undefined ? 'Windows-1252' : (known ?? 'UTF-8') });
}
