import { hexByte, parseHex } from '../bytes/hex';
import type { TextEncoding } from '../bytes/text-encoding';
import type { Frame } from '../protocol/frame';
import type { Row } from './traffic-log';

const NO_BYTES = new Uint8Array();
const AS_THEY_ARE = Uint8Array.from({ length: 256 }, (_, byte) => byte);
const LOWER_CASE = AS_THEY_ARE.map((byte) => String.fromCharCode(byte).toLowerCase().charCodeAt(0));

/** All that a search reads of a row. Its own bytes lie in `bytes` from `start` to `end`. */
export interface Glance {
  readonly shape: Pick<Row, 'tone' | 'poll' | 'event' | 'routine' | 'reset'> & {
    readonly frame?: Pick<Frame, 'dir' | 'checksum'>;
  };
  readonly t: number;
  readonly summary: string;
  readonly bytes: Uint8Array;
  readonly start: number;
  readonly end: number;
}

export function glanceOf(row: Row | undefined): Glance | undefined {
  const bytes = row?.frame?.bytes ?? NO_BYTES;
  return row && { shape: row, t: row.t, summary: row.summary, bytes, start: 0, end: bytes.length };
}

function holds(bytes: Uint8Array, start: number, end: number, wanted: readonly number[], readAs: Uint8Array): boolean {
  for (let from = start; from + wanted.length <= end; from++) {
    let same = 0;
    while (same < wanted.length && readAs[bytes[from + same] ?? 0] === wanted[same]) same++;
    if (same === wanted.length) return true;
  }
  return false;
}

function holdsText(bytes: Uint8Array, text: string, encoding: TextEncoding): boolean {
  return bytes.some((byte) => byte > 0x7f) && encoding.show(bytes).toLowerCase().includes(text);
}

/** Whether a row's meaning, note or bytes hold a query, as text or as hex. */
export function glanceMatcher(
  query: string,
  encoding?: TextEncoding,
): (row: Glance | undefined, note?: string) => boolean {
  const text = query.trim().toLowerCase();
  if (text === '') return () => true;
  const hex = parseHex(query);
  const asHex = hex.ok && text.length > 1 ? [...hex.value] : [];
  const asText = Array.from(text, (character) => character.charCodeAt(0));
  const decodes = encoding && asText.some((code) => code > 0x7f);
  const inBytes = (bytes: Uint8Array, start: number, end: number): boolean =>
    decodes
      ? holdsText(bytes.subarray(start, end), text, encoding)
      : holds(bytes, start, end, asText, LOWER_CASE) ||
        (asHex.length > 0 && holds(bytes, start, end, asHex, AS_THEY_ARE));

  // Lower case is slow to make, so a pattern first rules out most texts. İ and the Kelvin sign become ASCII in it.
  const spelt = asText
    .slice(0, 32)
    .map((code) => `\\x${hexByte(code)}`)
    .join('');
  const mayHold = asText.every((code) => code < 0x80) ? new RegExp(`${spelt}|[\\u0130\\u212a]`, 'i') : /(?:)/;
  const inText = (within: string | undefined): boolean =>
    within !== undefined && mayHold.test(within) && within.toLowerCase().includes(text);

  return (row, note) => {
    if (!row) return false;
    const { frame, poll } = row.shape;
    if (inText(row.summary) || inText(note) || inText(frame?.checksum?.verdict)) return true;
    return inBytes(row.bytes, row.start, row.end) || (poll !== undefined && inBytes(poll.bytes, 0, poll.bytes.length));
  };
}
