import type { Setting, Values } from '../../../core/protocol/command';
import { choice, numberOf, quantity, textOf } from '../../../core/protocol/settings';
import { newLineOf, typedEnd, type NewLine } from './line-ends';

/** A longer row is cut here, so that a stream with no ends stays bounded. */
export const MAX_ROW_BYTES = 4096;

export type SplitRule =
  | { readonly by: 'line'; readonly newLine: NewLine }
  | { readonly by: 'delimiter'; readonly delimiter: Uint8Array; readonly extra: number }
  | { readonly by: 'length'; readonly length: number }
  | { readonly by: 'pause'; readonly pauseMs: number };

export const SPLIT = choice(
  { id: 'split', label: 'Split rows by', help: 'Where a row of Traffic ends, from now on.' },
  { line: 'Line end', delimiter: 'Delimiter', length: 'Length', pause: 'Pause' },
);
export const DELIMITER: Setting = {
  id: 'delimiter',
  label: 'Delimiter (hex)',
  help: 'The bytes that end a row, such as 03 or 0D 0A.',
  initial: '03',
  input: { kind: 'text' },
};
export const EXTRA = quantity(
  { id: 'delimiter-extra', label: 'After delimiter', help: 'Bytes that still belong to the row, such as a checksum.' },
  0,
  'bytes',
  0,
  16,
);
export const LENGTH = quantity(
  { id: 'row-length', label: 'Row length', help: 'Every row has this many bytes.' },
  16,
  'bytes',
  1,
  MAX_ROW_BYTES,
);
export const PAUSE = quantity(
  {
    id: 'row-pause',
    label: 'Row pause',
    help: 'A longer silence ends a row. With a USB adapter, pauses under 20 ms are not reliable.',
  },
  50,
  'ms',
  1,
  60_000,
);

/** Line ends stand in for a rule that is half typed. */
export function splitRuleOf(values: Values): SplitRule {
  const by = textOf(SPLIT, values);
  const [delimiter, extra] = [typedEnd(DELIMITER, values), numberOf(EXTRA, values)];
  const [length, pause] = [numberOf(LENGTH, values), numberOf(PAUSE, values)];
  if (by === 'delimiter' && delimiter.ok && extra.ok) return { by, delimiter: delimiter.value, extra: extra.value };
  if (by === 'length' && length.ok) return { by, length: length.value };
  return by === 'pause' && pause.ok ? { by, pauseMs: pause.value } : { by: 'line', newLine: newLineOf(values) };
}
