import { spelling } from '../markup/edit';
import { attributeOf, elementAt, parseMarkup, type Element, type Span } from '../markup/parse';
import { choicesOf, formulaChoices, type Choices } from './choices';
import type { RenderContext } from './context';
import { rangeOf, ruleOf, RULES } from './reader';

/** Section 5, in our own words. A key with an element's name comes before the plain one. */
const MEANINGS: Readonly<Record<string, string>> = {
  '<group>': 'Holds one product for each task',
  '<product>': 'One box, and all that is printed on it',
  '<alp>': 'A label, from a file or laid out here',
  '<text>': 'Text that never changes',
  '<time>': 'The time of printing',
  '<date>': 'The date of printing, or a later one',
  '<var>': 'Text from the operator, a port or a request',
  '<count>': 'A number that changes with each box',
  '<logo>': 'A picture from a BMP file',
  '<block>': 'A solid rectangle',
  '<barcode>': 'A bar code. It needs an Impulse Jet head',
  len: 'Length of the product, in encoder ticks',
  margin: 'Margin on the front, in 1/100 inch',
  margin2: 'Margin on the back, in 1/100 inch',
  charwidth: 'Width of a column, in 1/100 inch',
  prntonce: 'Stop after prnt_n boxes, or after one',
  prnt_n: 'How many boxes to print. 0 asks the operator',
  contprnt: 'Print again and again, with no gap',
  mirror: 'Print the same on the back',
  name: 'Name inside the file',
  hspc: 'Columns to the inch, for an Impulse Jet head (our reading)',
  cspc: 'Columns between letters',
  prntupsdn: 'Print the whole message upside down',
  indent: 'Distance from the left margin, in columns',
  startdot: 'Distance from the top, in dots',
  vflip: 'Upside down',
  hflip: 'Mirrored left to right (our reading)',
  ljust: 'The manual does not explain it',
  draft: 'Print only every other column',
  txt: 'Example text, shown until there is a real value',
  'text txt': 'The text to print',
  fnt: 'Font file on the controller',
  fmt: 'Number of the format',
  offset: 'Days to add, as for an expiry date',
  type: 'The manual does not explain it',
  length: 'Room for the text, in 1/100 inch',
  prompt: 'The question to the operator, or the formula',
  usrtxt: 'The question to the operator for %X in a formula',
  src: 'Where the data comes from. For a data field, add 16 × its number to 5',
  align: '1 centres the text in its length, on a label',
  cnt: 'The next number to print',
  start: 'The first number',
  stop: 'The last number',
  inc: 'The step between numbers',
  zeros: 'Zeros in front of the number',
  pallet: 'Count pallets, not boxes (our reading)',
  psize: 'Boxes on a pallet',
  picnt: 'Which box of the pallet is next (our reading)',
  bmp: 'Logo file on the controller',
  height: 'Height in dots',
  width: 'Width in inches, or in dots on a label',
  str: 'The data in the bar code',
  'barcode type': 'Kind of bar code',
  nbars: 'Only for version 3 and older',
  mil: 'Width of a wide bar, in 1/1000 inch, in steps of 5',
  human: 'Print the data under the bars',
  ecl: 'Error correction of a QR Code',
  hgt: 'Height of the bars, in dots (our reading)',
  bbhgt: 'Frame above and below, in dots (our reading)',
  bbwid: 'Frame at the sides, in columns (our reading)',
  bleed: 'Makes bars thinner, in half columns, for ink that spreads',
  opt: 'Adds FNC1 and a check digit to Code 128',
  'alp src': 'Label file',
  data: 'Data for the label',
  hght: 'Height of the label, in inches',
  wid: 'Width of the label, in inches',
  rot: 'Turn, in degrees',
  spd: 'Speed, in inches a second',
  drk: 'Darkness',
};

function meaningOf(element: string, attribute: string): string | undefined {
  return ruleOf(element, attribute) && (MEANINGS[`${element} ${attribute}`] ?? MEANINGS[attribute]);
}

/** What can be typed from `from` on. */
export interface Completions {
  readonly from: number;
  readonly kind: 'element' | 'attribute' | 'value';
  readonly choices: Choices;
}

const holds = ({ from, to }: Span, offset: number): boolean => from <= offset && offset <= to;
const inStartTag = ({ nameSpan, tagEnd, to }: Element, offset: number): boolean =>
  offset > nameSpan.to && offset <= (tagEnd?.from ?? to);

export function completionsAt(text: string, offset: number, context: RenderContext): Completions | undefined {
  const { roots } = parseMarkup(text);
  const element = elementAt(roots, offset - 1);
  const before = text.slice(Math.max(0, offset - 40), offset);
  const attribute = element?.attributes.find(({ valueSpan }) => holds(valueSpan, offset));
  if (element && attribute) {
    const code = attribute.name === 'prompt' ? /%\w?$/.exec(before)?.[0] : undefined;
    const choices = code ? formulaChoices(context) : choicesOf(element, attribute.name, roots, context);
    const from = code ? offset - code.length : attribute.valueSpan.from;
    return choices.length > 0 ? { from, kind: 'value', choices } : undefined;
  }
  const [, start, word = ''] = /([<\s,])(\w*)$/.exec(before) ?? [];
  const from = offset - word.length;
  if (start === '<')
    return { from, kind: 'element', choices: Object.keys(RULES).map((name) => [name, MEANINGS[`<${name}>`] ?? '']) };
  if (!start || !element || !inStartTag(element, offset) || !Object.hasOwn(RULES, element.name)) return undefined;
  const unused = Object.keys(RULES[element.name] ?? {}).filter((name) => !attributeOf(element, name));
  return {
    from,
    kind: 'attribute',
    choices: unused.map((name) => [spelling(name), meaningOf(element.name, name) ?? '']),
  };
}

/** What the element's name or the attribute at an offset means. */
export function helpAt(text: string, offset: number, context: RenderContext): (Span & { help: string }) | undefined {
  const { roots } = parseMarkup(text);
  const element = elementAt(roots, offset);
  if (!element) return undefined;
  const own = MEANINGS[`<${element.name}>`];
  if (own && holds(element.nameSpan, offset)) return { ...element.nameSpan, help: `${own}.` };
  const attribute = element.attributes.find((each) => holds(each, offset));
  const meaning = attribute && meaningOf(element.name, attribute.name);
  if (!meaning) return undefined;
  const { name, value, from, to } = attribute;
  const rule = ruleOf(element.name, name) ?? 'text';
  const chosen = choicesOf(element, name, roots, context).find(
    ([each, label]) => each === value.trim() && label !== each,
  );
  const more = chosen ? ` ${chosen[0]} is ${chosen[1]}.` : rule === 'text' ? '' : ` Allowed: ${rangeOf(rule)}.`;
  return { from, to, help: `${meaning}.${more}` };
}
