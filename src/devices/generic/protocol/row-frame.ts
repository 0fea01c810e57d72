import { CR, LF } from '../../../core/bytes/ascii';
import { summariseText, type TextEncoding } from '../../../core/bytes/text-encoding';
import type { Direction } from '../../../core/capture/record';
import type { Values } from '../../../core/protocol/command';
import type { Frame } from '../../../core/protocol/frame';
import { RECEIVED, ruleOf, SENT, verify, type ChecksumRule, type Verified } from './checksum-rule';
import { packetEnds } from './commands';
import { encodingOf } from './settings';
import { splitRuleOf, type SplitRule } from './split-rule';
import type { Piece } from './splitter';

/** The settings, read once and not for each row. */
export interface RowRules {
  readonly values: Values;
  readonly encoding: TextEncoding;
  readonly split: SplitRule;
  readonly checksums: Readonly<Record<Direction, ChecksumRule | undefined>>;
  /** What may follow a checksum. */
  readonly ends: readonly (readonly number[])[];
}

export function rowRules(values: Values): RowRules {
  const split = splitRuleOf(values);
  const own = split.by === 'line' ? [[CR, LF], [LF, CR], [CR], [LF]] : [];
  if (split.by === 'line' && typeof split.newLine !== 'string') own.unshift([...split.newLine]);
  if (split.by === 'delimiter' && split.extra === 0) own.push([...split.delimiter]);
  const ends = [...own, ...packetEnds(values).filter(({ length }) => length > 0), []];
  const checksums = { tx: ruleOf(SENT, values), rx: ruleOf(RECEIVED, values) };
  return { values, encoding: encodingOf(values), split, ends, checksums };
}

/** A binary checksum may itself look like an end, so each end that fits is tried. */
function verifyRow(rule: ChecksumRule, bytes: Uint8Array, ends: RowRules['ends']): Verified | undefined {
  let first: Verified | undefined;
  for (const end of ends) {
    if (!end.every((byte, index) => bytes[bytes.length - end.length + index] === byte)) continue;
    if (end.length === bytes.length) return undefined;
    const verified = verify(rule, bytes, end.length);
    if (verified.checksum.ok) return verified;
    first ??= verified;
  }
  return first;
}

export function rowFrame(dir: Direction, { t, bytes, whole }: Piece, rules: RowRules): Frame {
  const frame: Frame = { t, dir, kind: 'text', bytes, summary: summariseText(bytes, rules.encoding), tone: 'plain' };
  const rule = rules.checksums[dir];
  const verified = rule && (whole || dir === 'tx') ? verifyRow(rule, bytes, rules.ends) : undefined;
  // Keys and raw bytes are sent with no checksum, and that is no fault.
  if (!verified || (!whole && !verified.checksum.ok)) return frame;
  return { ...frame, ...verified, tone: verified.checksum.ok ? 'plain' : dir === 'rx' ? 'error' : 'warning' };
}
