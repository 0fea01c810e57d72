import type { Font } from '../../../core/dots/font';
import { FULL_COLUMN, NOZZLES } from './column';
import { sans } from './fonts/sans';
import { serif } from './fonts/serif';
import { tokenize } from './label';
import type { Style } from './setup';

export const RAM_FONT = 2;

/** Drawn for a RAM font character when the page has not seen the font. */
const PLACEHOLDER = [FULL_COLUMN, ...Array<number>(8).fill(0x801), FULL_COLUMN, 0, 0];

export interface Column {
  /** As fired: bit 11 is the top nozzle. */
  readonly dots: number;
  readonly standIn: boolean;
  /** The label bytes that it comes from. */
  readonly bytes: readonly number[];
  /** Absent for a graphic column. */
  readonly glyph?: { readonly code: number; readonly font: number; readonly missing: boolean };
  /** Printing may pause after this column: it ends a character, or is a graphic column. */
  readonly canPause: boolean;
}

function flip(dots: number): number {
  let flipped = 0;
  for (let bit = 0; bit < NOZZLES; bit++) flipped = (flipped << 1) | ((dots >> bit) & 1);
  return flipped;
}

/** A label's columns in firing order. Preview and emulator both print with this. */
export function layOut(label: readonly number[], style: Style, ramFont: Font | undefined): Column[] {
  const tokens = tokenize(label);
  const groups: Column[][] = [];
  const group = (
    shape: readonly number[],
    { standIn, bytes, glyph }: Pick<Column, 'standIn' | 'bytes' | 'glyph'>,
  ): Column[] =>
    (style.reverse ? shape.toReversed() : shape).map((dots, index) => ({
      dots: style.flipped ? flip(dots) : dots,
      standIn,
      bytes,
      glyph,
      canPause: index === shape.length - 1,
    }));
  let pending: { font: number; bytes: readonly number[] } | undefined;
  for (const token of tokens.ok ? tokens.value : []) {
    if (token.kind === 'switch') pending = token;
    else if (token.kind === 'column') groups.push(group([token.dots], { standIn: false, bytes: token.bytes }));
    else if (token.kind === 'character') {
      const id = pending?.font ?? style.font;
      const font = [sans, serif, ramFont][id];
      const shape = font?.glyphs.get(token.code);
      const source = {
        standIn: id !== RAM_FONT || !font,
        bytes: [...(pending?.bytes ?? []), token.code],
        glyph: { code: token.code, font: id, missing: !shape },
      };
      groups.push(group(shape ?? (font ? Array<number>(font.width).fill(0) : PLACEHOLDER), source));
      pending = undefined;
    }
  }
  return ([] as Column[]).concat(...(style.reverse ? groups.reverse() : groups));
}

export function needsRamFont(columns: readonly Column[]): boolean {
  return columns.some(({ glyph }) => glyph?.font === RAM_FONT);
}
