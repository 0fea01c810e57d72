import { CR, DEL, ESC, ETX, isPrintable, LF, STX } from '../../../core/bytes/ascii';
import type { LineSettings } from '../../../core/link/line-settings';
import { parityBit } from '../../../core/link/uart';

const SAMPLE_BYTES = 128;
/** Each one halves the chance that other bytes fit. */
const MIN_DIFFERENT_BYTES = 6;
/** A port that opens in the middle of a character reads a few wrong ones. */
const MIN_SHARE = 0.95;
const TEXT_CONTROLS = [STX, ETX, 0x09, LF, CR, ESC];

/** 7 data bits with parity, read as 8 with none, give no line error. This gives the settings that the bytes fit. */
export function hiddenParity(line: LineSettings | undefined, received: Uint8Array): LineSettings | undefined {
  if (line?.dataBits !== 8 || line.parity !== 'none') return undefined;
  const sample = received.subarray(-SAMPLE_BYTES);
  const high = sample.filter((byte) => byte > DEL).length;
  if (high <= sample.length * (1 - MIN_SHARE) || new Set(sample).size < MIN_DIFFERENT_BYTES) return undefined;
  const text = sample.filter((byte) => isPrintable(byte & DEL) || TEXT_CONTROLS.includes(byte & DEL));
  const parity = (['even', 'odd'] as const).find(
    (each) => text.filter((byte) => byte >> 7 === parityBit(byte & DEL, each)).length >= sample.length * MIN_SHARE,
  );
  return parity && { ...line, dataBits: 7, parity };
}
