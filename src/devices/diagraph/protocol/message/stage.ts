import { patchBox, type Box } from '../../../../core/dots/sheet';
import { wholeNumber } from '../config/values';
import { attributeOf, type Element } from '../markup/parse';
import { MAX_INDENT } from './reader';
import type { LaidField, Part } from './render';
import type { Surface } from './surface';

/** Until the user gives the heads. The manual has no heights for Impulse Jet heads. */
const GUESSED_HEADS = { count: 2, valveDots: 9, impulseDots: 128 };
export const MAX_HEADS = 8;
const MAX_START_DOT = 65_535;
/** The box of a field that has no dots. */
const EMPTY_IN = { width: 0.75, height: 0.3 };
const GAP_IN = { across: 0.15, down: 0.05 };

/** A field's corner, in the units of the document. */
export interface Place {
  readonly indent: number;
  readonly startdot: number;
}

/** Where a part's fields can go: in columns from the margin, and dots from the top. */
export interface Stage {
  readonly columns: number;
  readonly dots: number;
  /** The top dot of each head. A label has none. */
  readonly headTops: readonly number[];
  /** The height is a guess, and grows with the fields. */
  readonly guessed: boolean;
}

const numberOf = (element: Element, name: string, most: number): number =>
  wholeNumber(attributeOf(element, name)?.value, 0, most) ?? 0;

export function placeOf(element: Element): Place {
  return { indent: numberOf(element, 'indent', MAX_INDENT), startdot: numberOf(element, 'startdot', MAX_START_DOT) };
}

export function withinRange({ indent, startdot }: Place): Place {
  const clamp = (value: number, most: number): number => Math.max(0, Math.min(most, Math.round(value)));
  return { indent: clamp(indent, MAX_INDENT), startdot: clamp(startdot, MAX_START_DOT) };
}

/** In columns and dots. */
export function fieldBox({ element, patch }: LaidField, { columnsPerIn, dotsPerIn }: Surface): Box {
  const { indent, startdot: top } = placeOf(element);
  if (!patch) {
    const [width, height] = [EMPTY_IN.width * columnsPerIn, Math.ceil(EMPTY_IN.height * dotsPerIn)];
    return { left: indent, top, right: indent + width, bottom: top + height };
  }
  const { left, right } = patchBox(patch);
  return { left: left * columnsPerIn, top, right: right * columnsPerIn, bottom: top + patch.rows };
}

/** A variable field needs its whole length, whatever it holds now. */
export function reservedBox(field: LaidField, surface: Surface): Box {
  const box = fieldBox(field, surface);
  const { indent } = placeOf(field.element);
  const length = (numberOf(field.element, 'length', MAX_INDENT) / 100) * surface.columnsPerIn;
  return { ...box, left: indent, right: Math.max(box.right, indent + length) };
}

/** `headCount` is how many heads share the surface's height. */
export function stageOf({ surface, fields }: Part, headCount = 1): Stage {
  const { lengthIn, heightDots, columnsPerIn, marginsIn, isLabel, fine } = surface;
  const boxes = fields.map((field) => fieldBox(field, surface));
  const columns = lengthIn
    ? Math.max(0, lengthIn - Math.max(...marginsIn)) * columnsPerIn
    : Math.max(4 * columnsPerIn, ...boxes.map(({ right }) => right + columnsPerIn));
  const band = heightDots ? heightDots / headCount : GUESSED_HEADS[fine ? 'impulseDots' : 'valveDots'];
  const needed = Math.max(GUESSED_HEADS.count, ...boxes.map(({ bottom }) => Math.ceil(bottom / band)));
  const count = heightDots ? headCount : needed;
  const headTops = Array.from({ length: isLabel ? 0 : Math.min(count, MAX_HEADS) }, (_, head) =>
    Math.round(head * band),
  );
  return { columns, dots: heightDots ?? count * band, headTops, guessed: !heightDots };
}

/**
 * The first place, down and then across, where a field of this size touches no other. A place on one head comes
 * before one across two. On a full stage it is past the end, where it is marked as outside.
 */
export function freePlace(size: Box, taken: readonly Box[], stage: Stage, surface: Surface): Place {
  const [width, height] = [size.right - size.left, size.bottom - size.top];
  const across = Math.ceil(GAP_IN.across * surface.columnsPerIn);
  const down = Math.floor(GAP_IN.down * surface.dotsPerIn);
  const sorted = (values: number[]): number[] => [...new Set(values.map(Math.ceil))].sort((a, b) => a - b);
  const lefts = sorted([0, ...taken.map(({ right }) => right + across)]);
  const tops = sorted([0, ...stage.headTops, ...taken.map(({ bottom }) => bottom + down)]);
  const free = lefts
    .filter((left) => left <= MAX_INDENT)
    .flatMap((indent) => {
      const beside = taken.filter(({ left, right }) => left < indent + width && right > indent);
      return tops
        .filter((top) => top === 0 || top + height <= stage.dots)
        .filter((top) => beside.every((box) => box.top >= top + height || box.bottom <= top))
        .map((startdot) => ({ indent, startdot }));
    });
  const onOneHead = ({ startdot }: Place): boolean =>
    stage.headTops.every((top) => top <= startdot || top >= startdot + height);
  return (
    free.find((place) => place.indent + width <= stage.columns && onOneHead(place)) ??
    free[0] ??
    withinRange({ indent: 0, startdot: tops.at(-1) ?? 0 })
  );
}

/** A whole number of columns or dots to move by, and the line that an edge then lies on. */
export interface Snapped {
  readonly by: number;
  readonly line?: number;
}

/** Rounds a move to whole steps, and pulls one of the moved `edges` onto a line that is within `reach`. */
export function snap(by: number, edges: readonly number[], lines: readonly number[], reach: number): Snapped {
  let best: Snapped = { by: Math.round(by) };
  let nearest = reach;
  for (const [index, edge] of edges.entries()) {
    for (const line of lines) {
      const distance = Math.abs(line - edge - by);
      if (distance >= nearest) continue;
      nearest = distance;
      // An edge that falls between two columns stops short, so that the fields meet and do not overlap.
      best = { by: index === 0 ? Math.ceil(line - edge - 1e-6) : Math.floor(line - edge + 1e-6), line };
    }
  }
  return best;
}
