import { byteName } from '../../../core/bytes/ascii';
import { formatHex } from '../../../core/bytes/hex';
import { accept, grouped, plural, type Parsed } from '../../../core/bytes/parsed';
import type { Font } from '../../../core/dots/font';
import { columnPatch, countDots, type Preview } from '../../../core/dots/sheet';
import type { Values } from '../../../core/protocol/command';
import { parseSteps } from '../../../core/protocol/fields';
import { columnBytes, columnHex, FULL_COLUMN, NOZZLES } from './column';
import { definedIncrements } from './increment';
import { tokenize } from './label';
import { layOut, needsRamFont, RAM_FONT, type Column } from './layout';
import { canTime, columnMs, startIn, type Setup } from './setup';

/** Only the strip of the page that passes the head is drawn. */
export const STRIP = { heightIn: 0.5, labelTopIn: 0.1875 };
export const LETTER_PAGE_IN = 11;
const PAGE_SCALE = { unit: 'in', decimals: 2, minSteps: 100, maxSteps: 12_000 };

const CARTRIDGE_DOTS = 10_000_000;
const FASTEST_IPS = { graphics: 13, text: 20 };
/** More than two shifts at full speed; a carry that far off is not worth a warning. */
const NEAR_WRAP_PAGES = 100_000;
const USUAL_SLOTS = 4;

export interface Job {
  readonly label: readonly number[];
  readonly increments: boolean;
  readonly setup: Setup;
  readonly ramFont: Font | undefined;
  readonly pageIn: number;
  /** Inkwire's own label, which may lack glyphs or dots on purpose. */
  readonly isTest?: boolean;
}

/** The page length that is typed beside the preview. */
export function pageInches({ pageLength }: Values): Parsed<number> {
  const hundredths = parseSteps(pageLength ?? String(LETTER_PAGE_IN), PAGE_SCALE);
  return hundredths.ok ? accept(hundredths.value / 100) : hundredths;
}

/** The page moves on while the unit makes sure of its leading edge. */
function edgeIn({ sense, speedIps }: Setup): number {
  return sense.kind === 'photocell' ? (sense.leadingMs * speedIps) / 1000 : 0;
}

function describeColumn({ glyph, bytes, dots, standIn }: Column, index: number, xIn: number, setup: Setup): string {
  const source = glyph
    ? `“${byteName(glyph.code)}” in font ${glyph.font}${standIn ? ' (stand-in)' : ''}`
    : 'graphic column';
  const time = canTime(setup)
    ? `fires ${((1000 * xIn) / setup.speedIps).toFixed(2)} ms after the page’s edge`
    : 'cannot be timed';
  return `Column ${index + 1}: ${source}, bytes ${formatHex(bytes)}; dots ${columnHex(dots)} (${formatHex(columnBytes(dots))}); ${time}, at ${xIn.toFixed(3)} in`;
}

/** Bars only, or a black area of 4 by 4 dots, which the guide's own bold J and M do not have. */
function isSolid(glyph: readonly number[]): boolean {
  const bars = glyph.filter((dots, x) => dots === FULL_COLUMN && glyph[x - 1] !== FULL_COLUMN).length;
  if (bars > 1 && glyph.every((dots) => dots === 0 || dots === FULL_COLUMN)) return true;
  return glyph.some((dots, x) => {
    const rows = dots & (glyph[x + 1] ?? 0) & (glyph[x + 2] ?? 0) & (glyph[x + 3] ?? 0);
    return (rows & (rows >> 1) & (rows >> 2) & (rows >> 3)) !== 0;
  });
}

function hasGraphics(columns: readonly Column[], ramFont: Font | undefined): boolean {
  return columns.some(
    ({ glyph, canPause: endsGlyph }) =>
      !glyph || (endsGlyph && glyph.font === RAM_FONT && isSolid(ramFont?.glyphs.get(glyph.code) ?? [])),
  );
}

function speedWarning(setup: Setup, columns: readonly Column[], ramFont: Font | undefined): string | undefined {
  if (!canTime(setup)) return 'With a paper speed or column width of zero, no column can be timed.';
  const kind = hasGraphics(columns, ramFont) ? 'graphics' : 'text';
  const limit = FASTEST_IPS[kind];
  if (setup.speedIps > limit) return `${setup.speedIps} in/s is over the head’s limit of ${limit} in/s for ${kind}.`;
  // The limits are for 96 columns to the inch; the usual 0.010 in is taken as that.
  const shortestMs = 10 / limit;
  if (columnMs(setup) >= shortestMs - 1e-9) return undefined;
  return `A column every ${columnMs(setup).toFixed(2)} ms is faster than the head’s limit for ${kind}, about ${shortestMs.toFixed(2)} ms. Widen the columns or slow the paper.`;
}

function fontWarning(columns: readonly Column[], ramFont: Font | undefined): string | undefined {
  if (!needsRamFont(columns)) return undefined;
  if (!ramFont)
    return 'The label uses the RAM font, but Inkwire has not seen one sent to the unit. Boxes are shown in its place.';
  const missing = new Set(
    columns.flatMap(({ glyph }) => (glyph?.missing && glyph.code !== 0x20 ? [byteName(glyph.code)] : [])),
  );
  return missing.size > 0 ? `The RAM font has no glyph for ${[...missing].join(' ')}; blanks are drawn.` : undefined;
}

function incrementWarning(label: readonly number[]): string | undefined {
  const left = definedIncrements(label);
  if (left === undefined) return 'The label does not end in a digit or a letter, so its increment is not specified.';
  if (left >= NEAR_WRAP_PAGES) return undefined;
  return `After ${plural(left + 1, 'page')} the counter carries out of its last run of digits or letters. What the unit does then is not specified.`;
}

function labelWarning(label: readonly number[], dots: number): string | undefined {
  const tokens = tokenize(label);
  const last = tokens.ok ? tokens.value.findLast(({ kind }) => kind === 'switch' || kind === 'character') : undefined;
  if (last?.kind === 'switch') return 'The last font switch has no character after it, so it does nothing.';
  return dots === 0 ? 'This label fires no dots.' : undefined;
}

export function previewLabel({ label, increments, setup, ramFont, pageIn, isTest }: Job): Preview {
  const columns = layOut(label, setup, ramFont);
  const lengthIn = columns.length * setup.columnIn;
  const xIn = edgeIn(setup) + startIn(setup, columns.length);
  const patch = columnPatch(columns, NOZZLES, {
    xIn,
    yIn: STRIP.labelTopIn,
    pitchXIn: setup.columnIn,
    describe: (index) => {
      const column = columns[index];
      return column ? describeColumn(column, index, xIn + index * setup.columnIn, setup) : '';
    },
  });
  const sheet = { widthIn: pageIn, heightIn: STRIP.heightIn, patches: [patch] };
  const dots = countDots(sheet);
  const about = columns.some(({ standIn }) => standIn) ? 'about ' : '';
  const earlyIn = edgeIn(setup) - xIn;
  const pastIn = xIn + lengthIn - pageIn;
  return {
    sheet,
    figures: [
      `${lengthIn.toFixed(2)} in (${(lengthIn * 25.4).toFixed(1)} mm) long`,
      plural(columns.length, 'column'),
      about + plural(dots, 'dot'),
      dots > 0 && `${about}${grouped(Math.floor(CARTRIDGE_DOTS / dots))} labels per cartridge`,
    ]
      .filter(Boolean)
      .join(' · '),
    warnings: [
      speedWarning(setup, columns, ramFont),
      earlyIn > 1e-9 &&
        `The label leaves the page: it would start ${earlyIn.toFixed(2)} in before the leading edge is sensed. Raise the indent.`,
      pastIn > 1e-9 && `The label leaves the page: it ends ${pastIn.toFixed(2)} in past the trailing edge.`,
      setup.sense.kind === 'wheel' &&
        setup.sense.slots !== USUAL_SLOTS &&
        `The indent starts after ${plural(setup.sense.slots, 'wheel slot')}. Their spacing is not published, so the label is drawn where the usual ${USUAL_SLOTS} would put it.`,
      ...(isTest
        ? []
        : [fontWarning(columns, ramFont), increments && incrementWarning(label), labelWarning(label, dots)]),
    ].filter((warning) => typeof warning === 'string'),
  };
}
