import { plural } from '../../../../core/bytes/parsed';
import { brief, type Reader } from './reader';

/** The manual gives only this: a 9-dot head is half an inch high, and an 18-dot head an inch. */
const VALVE_DOTS_PER_IN = 18;
/** These two are our readings. */
const IMPULSE_DOTS_PER_IN = 96;
const LABEL_DOTS_PER_IN = 203;
export const MAX_LABEL_IN = 100;

/** What fields are printed on: a product's side, or a label. */
export interface Surface {
  readonly isLabel: boolean;
  /** Its dots are fine enough for bar codes. */
  readonly fine: boolean;
  readonly columnsPerIn: number;
  readonly dotsPerIn: number;
  readonly spacing: number;
  readonly lengthIn: number | undefined;
  readonly heightDots: number | undefined;
  /** One for each side that is printed. */
  readonly marginsIn: readonly number[];
  readonly upsideDown: boolean;
  readonly figures: readonly string[];
}

export const inches = (value: number): string => `${Number(value.toFixed(2))} in`;

/** The finest hspc is 600, and at that the manual's sample is 14 in long for about 13 in of print. */
export const lengthTicksPerIn = (fine: boolean): number => (fine ? 600 : 100);

export const productDotsPerIn = (fine: boolean): number => (fine ? IMPULSE_DOTS_PER_IN : VALVE_DOTS_PER_IN);

export function productSurface(product: Reader, headDots: number | undefined): Surface {
  const [hspc, len] = [product.number('hspc'), product.number('len')];
  const columnsPerIn = hspc ?? 100 / (product.number('charwidth') ?? 4);
  const dotsPerIn = productDotsPerIn(hspc !== undefined);
  const ticksPerIn = lengthTicksPerIn(hspc !== undefined);
  const [name, times] = [product.text('name'), product.number('prnt_n')];
  const [once, mirror, upsideDown] = [product.flag('prntonce'), product.flag('mirror'), product.flag('prntupsdn')];
  if (!len) product.say('warning', 'The product has no length (len), so no field can be checked against it.', 'len');
  if (times !== undefined && !once) product.say('warning', 'prnt_n does nothing unless prntonce is 1.', 'prnt_n');
  const figures = [
    name ? `“${brief(name)}”` : 'Product',
    len && `${inches(len / ticksPerIn)} long (our reading)`,
    `${Number(columnsPerIn.toFixed(1))} × ${dotsPerIn} dpi (our reading)`,
    once && (times === 0 ? 'asks how many to print' : `prints ${plural(times ?? 1, 'time')}`),
    product.flag('contprnt') && 'prints continuously',
    mirror && 'front above, back below',
    upsideDown && 'upside down',
  ];
  return {
    isLabel: false,
    fine: hspc !== undefined,
    columnsPerIn,
    dotsPerIn,
    spacing: product.number('cspc') ?? 1,
    lengthIn: len ? len / ticksPerIn : undefined,
    heightDots: headDots,
    marginsIn: (mirror ? ['margin', 'margin2'] : ['margin']).map((side) => (product.number(side) ?? 0) / 100),
    upsideDown,
    figures: figures.filter((figure) => typeof figure === 'string'),
  };
}

export function labelSurface(label: Reader): Surface {
  const [widthIn, heightIn] = ['wid', 'hght'].map((name) => {
    const size = label.number(name) ?? 0;
    if (size > 0 && size <= MAX_LABEL_IN) return size;
    label.say(
      'warning',
      `A label template needs ${name}, in inches from 1 to ${MAX_LABEL_IN}. The preview fits the fields.`,
      name,
    );
    return undefined;
  });
  const upsideDown = label.number('rot') === 180;
  return {
    isLabel: true,
    fine: true,
    columnsPerIn: LABEL_DOTS_PER_IN,
    dotsPerIn: LABEL_DOTS_PER_IN,
    spacing: 1,
    lengthIn: widthIn,
    heightDots: heightIn && heightIn * LABEL_DOTS_PER_IN,
    marginsIn: [0],
    upsideDown,
    figures: [
      'Label template',
      ...(widthIn && heightIn ? [`${widthIn} × ${heightIn} in`] : []),
      `${LABEL_DOTS_PER_IN} dpi (our reading)`,
      ...(upsideDown ? ['turned 180°'] : []),
    ],
  };
}
