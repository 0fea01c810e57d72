import { accept, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { edited, inOrder, insertAfter, insertInto, setAttributes, type Changes, type TextEdit } from '../markup/edit';
import { attributeOf, eachElement, type Element } from '../markup/parse';
import type { RenderContext } from './context';
import { fontAttributes, NEW_FIELDS, newProduct, usualLettering } from './new-fields';
import { renderMessage, type LaidField, type Part, type RenderedMessage } from './render';
import { freePlace, placeOf, reservedBox, stageOf, withinRange, type Place } from './stage';
import { lengthTicksPerIn, productDotsPerIn } from './surface';

/** A message as it is being laid out. */
export interface Design {
  readonly text: string;
  readonly context: RenderContext;
  readonly rendered: RenderedMessage;
  /** The one on the canvas. */
  readonly part: Part | undefined;
  readonly headCount: number;
}

type Edits = Parsed<TextEdit[]>;

const MAX_LEN = 65_535;
const MAX_BAR_DOTS = 255;
const USUAL_HSPC = 150;
const SECOND_PRODUCT = 'Product for task 2';
const LABELS: Readonly<Record<string, string>> = {
  'Label template': `<alp hght='2' wid='4' rot='0'>\n<text indent='20' startDot='20' ${fontAttributes([], true)} txt='LABEL' />\n</alp>`,
  'Label file': "<alp src='label' data='' />",
};

export const INSERTABLE = [...Object.keys(NEW_FIELDS), ...Object.keys(LABELS), SECOND_PRODUCT];

const listed = (edit: Parsed<TextEdit>): Edits => (edit.ok ? accept([edit.value]) : edit);
const productsOf = ({ roots }: RenderedMessage): Element[] =>
  [...eachElement(roots)].filter(({ name }) => name === 'product');

/** Writes only the attributes that change. */
export function moveField(text: string, element: Element, wanted: Place): Edits {
  const [from, to] = [placeOf(element), withinRange(wanted)];
  const moved = (['indent', 'startdot'] as const).filter((name) => from[name] !== to[name]);
  return setAttributes(text, element, Object.fromEntries(moved.map((name) => [name, to[name]])));
}

function placeFor(field: LaidField, part: Part, headCount: number): Place {
  const { surface, fields } = part;
  const taken = fields.map((each) => reservedBox(each, surface));
  return freePlace(reservedBox(field, surface), taken, stageOf(part, headCount), surface);
}

function insertField({ text, context, rendered, part, headCount }: Design, kind: string): Edits {
  const surface = part?.surface ?? { fine: true, isLabel: false };
  const font = fontAttributes(part?.element.children ?? [], surface.fine);
  const markup = ({ indent, startdot }: Place): string =>
    NEW_FIELDS[kind]?.({ font, surface, context, place: `indent='${indent}' startDot='${startdot}'` }) ?? '';
  const corner = markup({ indent: 0, startdot: 0 });
  if (!part) return accept([{ from: 0, to: 0, insert: `${newProduct('new', corner)}\n` }]);
  const trial = insertInto(text, part.element, corner);
  if (!trial.ok) return trial;
  // Its size is known only once it is drawn.
  const { fields = [] } = renderMessage(edited(text, [trial.value]), context).parts[rendered.parts.indexOf(part)] ?? {};
  const field = fields[part.fields.length];
  if (!field) return refuse('The new field cannot be drawn. Correct the message’s errors first.');
  return listed(insertInto(text, part.element, markup(placeFor(field, part, headCount))));
}

/** Section 5: a group holds a product for each task. */
function insertSecondProduct({ text, rendered }: Design): Edits {
  const [first, second] = productsOf(rendered);
  if (!first || second)
    return refuse(second ? 'The message has a product for each task already.' : 'Insert a field first.');
  if (!rendered.roots.includes(first)) return accept([insertAfter(text, first, newProduct('task 2'))]);
  const start = { from: first.from, to: first.from, insert: '<group>\n' };
  return accept([start, insertAfter(text, first, `${newProduct('task 2')}\n</group>`)]);
}

/** `kind` is one of `INSERTABLE`. A field goes into free space. */
export function insert(design: Design, kind: string): Edits {
  if (kind === SECOND_PRODUCT) return insertSecondProduct(design);
  const label = LABELS[kind];
  if (!label) return insertField(design, kind);
  const { text, rendered, part } = design;
  const product = productsOf(rendered).findLast(({ from }) => from <= (part?.element.from ?? 0));
  return product
    ? listed(insertInto(text, product, label))
    : refuse('A label goes in a product. Insert a field first.');
}

/** The copy has all of the field's own text, and goes into free space. */
export function duplicate({ text, part, headCount }: Design, field: LaidField): Edits {
  const { element } = field;
  const move = part ? moveField(text, element, placeFor(field, part, headCount)) : accept([]);
  return move.ok ? accept([insertAfter(text, element, edited(text, move.value, element))]) : move;
}

/** Changes between valve and Impulse Jet heads. Their units differ, so the length and the places are converted. */
export function changeHeadType(text: string, { element, surface, fields }: Part, fine: boolean): Edits {
  if (fine === surface.fine) return accept([]);
  const charwidth = Number(attributeOf(element, 'charwidth')?.value) || 4;
  const across = (fine ? USUAL_HSPC : 100 / charwidth) / surface.columnsPerIn;
  const down = productDotsPerIn(fine) / surface.dotsPerIn;
  const len = surface.lengthIn && Math.min(MAX_LEN, Math.round(surface.lengthIn * lengthTicksPerIn(fine)));
  const changesOf = (field: Element): Changes => {
    const { indent, startdot } = placeOf(field);
    const heights = ['height', 'hgt', 'bbhgt'].flatMap((name): [string, number][] => {
      const dots = Number(attributeOf(field, name)?.value);
      return dots > 0 ? [[name, Math.min(name === 'height' ? Infinity : MAX_BAR_DOTS, Math.ceil(dots * down))]] : [];
    });
    return {
      ...withinRange({ indent: indent * across, startdot: startdot * down }),
      ...Object.fromEntries(heights),
      ...(attributeOf(field, 'fnt') && usualLettering(fine)),
    };
  };
  const all = [
    setAttributes(text, element, { hspc: fine ? USUAL_HSPC : undefined, ...(len && { len }) }),
    ...fields.map((field) => setAttributes(text, field.element, changesOf(field.element))),
  ];
  return all.find(({ ok }) => !ok) ?? accept(inOrder(all.flatMap((each) => (each.ok ? each.value : []))));
}
