import { FULL_COLUMN } from '../protocol/column';
import { definedIncrements, increment } from '../protocol/increment';
import type { Token } from '../protocol/label';
import { layOut, RAM_FONT, type Column } from '../protocol/layout';
import type { Style } from '../protocol/setup';
import type { Unit } from './unit';

const WIDER_BY_COLUMNS = 4;
const [ZERO, ONE] = [0x30, 0x31];

/** A label's columns, with the fonts that this unit has. */
export function columnsOf(unit: Unit, label: readonly number[], style: Style): Column[] {
  const missing = unit.chosen('missing-glyph');
  const wide = unit.chosen('rom-font-width') === '16';
  return layOut(label, style, unit.ramFont).flatMap((column, index) => {
    const { glyph, canPause } = column;
    if (glyph?.font === RAM_FONT && glyph.missing && missing !== 'blank')
      return missing === 'skipped' ? [] : [{ ...column, dots: (index * 0x9e5) & FULL_COLUMN }];
    if (!wide || glyph?.font !== 0 || !canPause) return [column];
    return [...Array<Column>(WIDER_BY_COLUMNS).fill({ ...column, canPause: false }), column];
  });
}

/** The label after this one, with the carry that this unit makes. */
export function countedOn(unit: Unit, label: readonly number[]): number[] {
  const next = increment(label);
  const carry = unit.chosen('carry');
  if (carry === 'wrap' || definedIncrements(label) !== 0) return next;
  const start = next.findIndex((byte, index) => byte !== label[index]);
  const [front, run] = [next.slice(0, start), next.slice(start)];
  if (carry === 'neighbour') return [...countedOn(unit, front), ...run];
  return [...front, ...run.slice(0, 1).map((first) => (first === ZERO ? ONE : first)), ...run];
}

/** A label as it reads on the page, with no markup. */
export function printedText(tokens: readonly Token[]): string {
  const parts = tokens.map((token, index) => {
    if (token.kind === 'character') return String.fromCharCode(token.code);
    return token.kind === 'column' && tokens[index - 1]?.kind !== 'column' ? '[graphic]' : '';
  });
  return parts.join('');
}
