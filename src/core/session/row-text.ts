import { DEL } from '../bytes/ascii';
import { summariseText, type TextEncoding } from '../bytes/text-encoding';
import type { Row } from './traffic-log';

/** A row of text as it reads now. The user may have chosen the encoding only after seeing it. */
export function inEncoding(row: Row, encoding: TextEncoding | undefined): Row {
  const { frame } = row;
  if (!encoding || frame?.kind !== 'text' || !frame.bytes.some((byte) => byte > DEL)) return row;
  const summary = summariseText(frame.bytes, encoding);
  return { ...row, summary, frame: { ...frame, summary } };
}
