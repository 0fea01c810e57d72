import { asciiBytes, byteString, ETX, STX, visibleText } from '../../../core/bytes/ascii';
import { hexByte } from '../../../core/bytes/hex';
import type { LineSettings } from '../../../core/link/line-settings';
import type { Chunk } from '../../../core/protocol/command';
import type { Frame } from '../../../core/protocol/frame';

export const LINE: LineSettings = { baudRate: 9600, dataBits: 8, parity: 'odd', stopBits: 1, flow: 'xon-xoff' };
/** The unit takes this rate too, if the first byte after a reset is STX or a space. */
export const FAST_BAUD = 19_200;
/** The guide says “about a second”, twice. A byte that arrives as the unit wakes could teach it the wrong rate. */
export const START_UP_MS = 2500;

export const LONG = 0x4c;
export const STATUS = 0x53;
export const STATUS_REQUEST = Uint8Array.of(STX, STATUS);

/** A longer command gets TOOLONGERR. We count from STX to the checksum, the strictest reading. */
export const MAX_PACKET_BYTES = 5000;

export const STX_CHUNK: Chunk = { bytes: [STX], label: 'STX' };
export const LONG_CHUNK: Chunk = { bytes: [LONG], label: 'long' };
export const ETX_CHUNK: Chunk = { bytes: [ETX], label: 'ETX' };

/** The low byte of the sum, STX and ETX included. */
export function checksum(bytes: ArrayLike<number>, count = bytes.length): number {
  let sum = 0;
  for (let at = 0; at < count; at++) sum += bytes[at] ?? 0;
  return sum & 0xff;
}

export function withChecksum(chunks: readonly Chunk[]): Chunk[] {
  const sum = checksum(chunks.flatMap((chunk) => chunk.bytes));
  return [...chunks, { bytes: asciiBytes(hexByte(sum)), label: `checksum ${hexByte(sum)}`, role: 'checksum' }];
}

/** Only Status is short; every other command is STX L … ETX and a checksum. */
export function framePacket(chunks: readonly Chunk[]): Chunk[] {
  if (chunks[0]?.bytes[0] === STATUS) return [STX_CHUNK, ...chunks];
  return withChecksum([STX_CHUNK, LONG_CHUNK, ...chunks, ETX_CHUNK]);
}

export function spoilChecksum(chunks: readonly Chunk[]): Chunk[] {
  return chunks.map((chunk) => {
    if (chunk.role !== 'checksum') return chunk;
    const wrong = hexByte(parseInt(byteString(chunk.bytes), 16) + 1);
    return { bytes: asciiBytes(wrong), label: `wrong checksum ${wrong}`, role: 'fault' };
  });
}

interface Verdict {
  readonly checksum: NonNullable<Frame['checksum']>;
  readonly chunk: Chunk;
}

/** By the sum and its two digits. */
const goodVerdicts = new Map<number, Verdict>();

/** Judges the last two bytes of a whole frame. The unit takes hex digits in either case. */
export function verifyChecksum(frame: Uint8Array): Verdict {
  const high = frame[frame.length - 2] ?? 0;
  const low = frame[frame.length - 1] ?? 0;
  const sum = checksum(frame, frame.length - 2);
  const key = (sum << 16) | (high << 8) | low;
  const known = goodVerdicts.get(key);
  if (known) return known;
  const [right, given] = [hexByte(sum), visibleText([high, low])];
  const ok = given.toUpperCase() === right;
  const verdict: Verdict = {
    checksum: { ok, verdict: ok ? 'checksum OK' : `bad checksum ${given}, should be ${right}` },
    chunk: {
      bytes: [high, low],
      label: ok ? `checksum ${right}` : `should be ${right}`,
      role: ok ? 'checksum' : 'fault',
    },
  };
  if (ok) goodVerdicts.set(key, verdict);
  return verdict;
}
