import type { TextEncoding } from '../bytes/text-encoding';
import type { Values } from '../protocol/command';
import { glanceMatcher, glanceOf } from './row-match';
import type { Row } from './traffic-log';

/** There is one rule for each colour. Its text is a stored value, such as `highlightYellow`. */
export const HIGHLIGHT_COLOURS = ['Yellow', 'Green', 'Orange', 'Purple', 'Pink'];

export const highlightId = (colour: string): string => `highlight${colour}`;

/** Gives the number of the first rule that a row fits, from 1, or else 0. */
export function highlighter(values: Values, encoding?: TextEncoding): (row: Row, note?: string) => number {
  const rules = HIGHLIGHT_COLOURS.map((colour) => {
    const text = values[highlightId(colour)]?.trim();
    return text ? glanceMatcher(text, encoding) : undefined;
  });
  return (row, note) => rules.findIndex((fits) => fits?.(glanceOf(row), note)) + 1;
}
