import { accept } from '../../../../core/bytes/parsed';
import { patchBox, STAND_IN, type Patch, type Sheet } from '../../../../core/dots/sheet';
import type { Element } from '../markup/parse';
import { treat, type Bitmap, type Treatment } from './bitmap';
import { cached, identityOf } from './cache';
import type { Drawing } from './field';
import { brief, type Reader } from './reader';
import { inches, type Surface } from './surface';

/** Less than any column, and more than any rounding. */
const HAIR_IN = 1e-6;
const SIDES_APART_IN = 0.25;
const LENGTH_DOUBT = ' The size of len’s ticks is our reading.';

/** A field in its place, from the margin and the top dot. */
export interface Placed {
  readonly field: Reader;
  readonly name: string;
  readonly placeholder: boolean;
  readonly patch: Patch;
}

function treated(bitmap: Bitmap, treatment: Treatment): Bitmap {
  const result = cached(['treated', identityOf(bitmap.dots), treatment], () => accept(treat(bitmap, treatment)));
  return result.ok ? result.value : bitmap;
}

export function place(field: Reader, drawing: Drawing, bitmap: Bitmap, surface: Surface, columnsPerIn: number): Placed {
  const { what, text, placeholder = false } = drawing;
  const [indent = 0, startDot = 0, length] = ['indent', 'startdot', 'length'].map((name) => field.number(name));
  const spareIn = length ? length / 100 - bitmap.columns / columnsPerIn : 0;
  if (spareIn < -HAIR_IN && !placeholder)
    field.say('warning', `The data is ${inches(-spareIn)} longer than the field’s length.`, 'length');
  const centred = surface.isLabel && field.number('align') === 1;
  const name = `${what} “${brief(text)}”`;
  const patch: Patch = {
    ...treated(bitmap, { vflip: field.flag('vflip'), hflip: field.flag('hflip'), draft: field.flag('draft') }),
    xIn: indent / surface.columnsPerIn + (centred ? Math.max(0, spareIn / 2) : 0),
    yIn: startDot / surface.dotsPerIn,
    pitchXIn: 1 / columnsPerIn,
    pitchYIn: 1 / surface.dotsPerIn,
    dotRadiusIn: (surface.isLabel ? 0.65 : 0.55) / surface.dotsPerIn,
    describe: (column) =>
      `${name}: indent ${indent}, dots ${startDot} to ${startDot + bitmap.rows - 1}, column ${column + 1} of ${bitmap.columns}`,
  };
  return { field, name, placeholder, patch };
}

/** A stand-in's width is a guess, so what follows from it is too. */
function hedge(...fields: readonly Placed[]): string {
  return fields.some(({ patch }) => patch.dots.includes(STAND_IN))
    ? ' This is based on the width of a stand-in font.'
    : '';
}

export type Misfit = 'overlaps' | 'outside';

/** Reports fields that overlap, or are past the product or the head, and returns them. */
export function checkFit(
  fields: readonly Placed[],
  { isLabel, lengthIn, heightDots, dotsPerIn, marginsIn }: Surface,
): Map<Element, Misfit> {
  const misfits = new Map<Element, Misfit>();
  const boxes = fields.map((placed) => ({ placed, ...patchBox(placed.patch) }));
  boxes.forEach(({ placed, left, top, right, bottom }, index) => {
    const { field, name, placeholder } = placed;
    const pastIn = right + Math.max(...marginsIn) - (lengthIn ?? Infinity);
    if (pastIn > HAIR_IN)
      field.say(
        'warning',
        `${name} runs ${inches(Math.max(0.01, pastIn))} past the end of the ${isLabel ? 'label' : 'product'}.${isLabel ? '' : LENGTH_DOUBT}${hedge(placed)}`,
        'indent',
      );
    const needed = Math.round(bottom * dotsPerIn);
    if (pastIn > HAIR_IN || needed > (heightDots ?? Infinity)) misfits.set(field.element, 'outside');
    if (heightDots !== undefined && needed > heightDots)
      field.say(
        'warning',
        `${name} is past the ${isLabel ? 'label' : 'head'}: it needs ${needed} dots, and there are ${heightDots}.`,
        'startdot',
      );
    const under = boxes
      .slice(0, index)
      .filter(
        (box) =>
          Math.min(right, box.right) - Math.max(left, box.left) > HAIR_IN &&
          Math.min(bottom, box.bottom) - Math.max(top, box.top) > HAIR_IN,
      )
      .map((box) => box.placed);
    const other = under.find((each) => !each.placeholder) ?? under[0];
    if (!other) return;
    for (const each of placeholder ? [] : under.filter((each) => !each.placeholder))
      for (const { element } of [field, each.field]) misfits.set(element, misfits.get(element) ?? 'overlaps');
    if (placeholder || other.placeholder)
      field.say('info', `${name} may overlap ${other.name}: it depends on what is not loaded or typed yet.`);
    else field.say('warning', `${name} overlaps ${other.name}.${hedge(placed, other)}`);
  });
  return misfits;
}

export function sheetOf(fields: readonly Placed[], surface: Surface): Sheet {
  const { lengthIn, heightDots, dotsPerIn, marginsIn, upsideDown } = surface;
  const boxes = fields.map(({ patch }) => patchBox(patch));
  const widthIn = lengthIn ?? Math.max(...marginsIn) + Math.max(1, ...boxes.map(({ right }) => right));
  const sideIn = heightDots ? heightDots / dotsPerIn : Math.max(0.5, ...boxes.map(({ bottom }) => bottom));
  const patches = marginsIn.flatMap((marginIn, side) =>
    fields.map(({ patch }): Patch => {
      const { left, top, right, bottom } = patchBox(patch);
      const downIn = side * (sideIn + SIDES_APART_IN);
      if (!upsideDown) return { ...patch, xIn: marginIn + left, yIn: downIn + top };
      const { dots } = treated(patch, { vflip: true, hflip: true, draft: false });
      return { ...patch, dots, xIn: widthIn - marginIn - right, yIn: downIn + sideIn - bottom };
    }),
  );
  return { widthIn, heightIn: marginsIn.length * (sideIn + SIDES_APART_IN) - SIDES_APART_IN, patches };
}
