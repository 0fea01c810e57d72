import { accept, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { EXACT, STAND_IN } from '../../../../core/dots/sheet';
import { drawSymbol, MAX_DATA_CHARACTERS, withReadableLine } from './bar-code';
import { allocate, blank, fill, type Bitmap } from './bitmap';
import { cached } from './cache';
import { contentOf } from './content';
import { fileNamed, type RenderContext } from './context';
import { lettering } from './lettering';
import { brief, type Reader } from './reader';
import type { Surface } from './surface';
import { checkGs1, completeData, encode, SYMBOLOGIES } from './symbologies';

export const FIELD_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    text: 'Text',
    time: 'Time',
    date: 'Date',
    var: 'Variable',
    count: 'Count',
    logo: 'Logo',
    block: 'Block',
    barcode: 'Bar code',
  }),
);

/** A field before it is flipped and placed. */
export interface Drawing {
  readonly what: string;
  readonly text: string;
  readonly bitmap: Parsed<Bitmap>;
  /** Its size is not that of what will print. */
  readonly placeholder?: boolean;
}

/** A hatched square, for a logo that is not loaded. */
const NO_LOGO = blank(9, 9);
NO_LOGO.dots.forEach((_, at) => {
  const [x, y] = [at % 9, Math.floor(at / 9)];
  if (x % 8 === 0 || y % 8 === 0 || x === y || x + y === 8) NO_LOGO.dots[at] = STAND_IN;
});

function drawLogo(field: Reader, { logos }: RenderContext): Drawing {
  const text = field.text('bmp')?.trim() ?? '';
  const logo = fileNamed(logos, text);
  if (text === '') return { what: 'Logo', text, bitmap: refuse('It has no file name (bmp).') };
  if (!logo) field.say('warning', `The logo ${brief(text)} is not loaded; a crossed square marks its corner.`, 'bmp');
  return { what: 'Logo', text, bitmap: accept(logo ?? NO_LOGO), placeholder: !logo };
}

function drawBlock(field: Reader, surface: Surface, columnsPerIn: number): Drawing {
  const [width = 0, rows = 0] = [field.number('width'), field.number('height')];
  const columns = surface.isLabel ? width : Math.round(width * columnsPerIn);
  const bitmap = cached(['block', columns, rows], () => {
    const block = columns * rows > 0 ? allocate(columns, rows) : refuse('It needs a width and a height.');
    if (block.ok) fill(block.value, EXACT, [0, 0, columns, rows]);
    return block;
  });
  return { what: 'Block', text: `${width} ${surface.isLabel ? 'dots' : 'in'} by ${rows} dots`, bitmap };
}

/** The manual gives no encoding, and no way to escape a character. */
function noteUnsafeCharacters(field: Reader, text: string): void {
  const unsafe = /[^\0-\x7f]/u.exec(text) ?? /[<>&]/.exec(field.text('txt') ?? '');
  if (unsafe)
    field.say('info', `The manual does not say how the controller reads “${unsafe[0]}”. Check a real box.`, 'txt');
}

export function drawField(field: Reader, surface: Surface, columnsPerIn: number, context: RenderContext): Drawing {
  const { name } = field.element;
  if (name === 'logo') return drawLogo(field, context);
  if (name === 'block') return drawBlock(field, surface, columnsPerIn);
  const { text, doubts, placeholder = false } = contentOf(field, context);
  for (const doubt of doubts) field.say('info', doubt);
  const write = (line: string): Parsed<Bitmap> =>
    lettering(line, field, field.number('cspc') ?? surface.spacing, context);
  if (name !== 'barcode') {
    noteUnsafeCharacters(field, text);
    if (/[\r\n]/.test(text))
      field.say('warning', 'The manual has no field of several lines; the preview joins them with a space.');
    return { what: FIELD_NAMES.get(name) ?? name, text, placeholder, bitmap: write(text) };
  }
  const type = field.number('type') ?? 0;
  const symbology = SYMBOLOGIES.get(type);
  if (!symbology)
    return { what: 'Bar code', text, bitmap: refuse(`Its type must be one of ${[...SYMBOLOGIES.keys()].join(', ')}.`) };
  const what = `Bar code (${symbology.name})`;
  if (!surface.fine) field.say('warning', 'Bar codes need an Impulse Jet head. Change the product’s head type (hspc).');
  const waiting = (): Drawing => {
    field.say('info', `${what} is not drawn yet: its source has no data.`, 'src');
    return { what, text, placeholder, bitmap: accept(blank(0, 0)) };
  };
  if (placeholder && text === '') return waiting();
  const data = completeData(text, type, field);
  if (!data.ok) return placeholder ? waiting() : { what, text, bitmap: data };
  const symbol = drawSymbol(data.value, type, field, columnsPerIn, surface.dotsPerIn);
  // In a formula, Xs stand in for what the operator types, and question marks for what the manual does not define.
  if (!placeholder && text.length <= MAX_DATA_CHARACTERS)
    checkGs1(data.value, type, field, doubts.length > 0 ? /[X?]/ : undefined);
  // Bad sizes stay an error, whatever data comes.
  if (!symbol.ok && placeholder && text.length <= MAX_DATA_CHARACTERS && !encode(data.value, type, field).ok)
    return waiting();
  if (!symbol.ok || !field.flag('human')) return { what, text: data.value, bitmap: symbol };
  const line = write(data.value);
  return { what, text: data.value, bitmap: line.ok ? withReadableLine(symbol.value, line.value) : line };
}
