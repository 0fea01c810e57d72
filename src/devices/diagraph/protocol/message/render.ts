import { grouped, plural } from '../../../../core/bytes/parsed';
import type { Patch, Preview } from '../../../../core/dots/sheet';
import { lineAndColumn, parseMarkup, type Element, type Problem, type Span } from '../markup/parse';
import type { RenderContext } from './context';
import { drawField, FIELD_NAMES } from './field';
import { checkFit, place, sheetOf, type Misfit, type Placed } from './layout';
import { brief, checkValveRanges, Reader } from './reader';
import { labelSurface, productSurface, type Surface } from './surface';

const MAX_FIELDS = 200;
const MAX_PREVIEWS = 16;
const MAX_PLACES = 12_000_000;
/** A field that is refused, or a bar code, takes time that its dots do not show. */
const LEAST_SLOW_PLACES = 400_000;
const MAX_PROBLEMS = 300;
const MAX_WARNINGS = 20;
const MAX_FONT_NAMES = 6;
const SEVERITIES = ['error', 'warning', 'info'];

/** What a field prints now, and where it is in the document. */
export interface PrintedField extends Span {
  readonly what: string;
  readonly text: string;
}

/** A field in its product, upright. */
export interface LaidField {
  readonly element: Element;
  readonly what: string;
  readonly text: string;
  /** From the margin and the top dot. Undefined if nothing is drawn. */
  readonly patch: Patch | undefined;
  readonly misfit: Misfit | undefined;
}

/** A product or a label template. */
export interface Part {
  readonly element: Element;
  readonly surface: Surface;
  readonly fields: readonly LaidField[];
}

export interface RenderedMessage {
  readonly roots: readonly Element[];
  /** In the order of the previews. */
  readonly parts: readonly Part[];
  /** One for each product or label template. */
  readonly previews: readonly Preview[];
  readonly problems: readonly Problem[];
  readonly fields: readonly PrintedField[];
}

function fontWarning(names: readonly string[]): string {
  const more = names.length > MAX_FONT_NAMES ? ` and ${names.length - MAX_FONT_NAMES} more` : '';
  return `Not loaded: ${names.slice(0, MAX_FONT_NAMES).map(brief).join(', ')}${more}. Stand-in fonts are shown, so widths will differ.`;
}

type Drawn = Pick<LaidField, 'element' | 'what' | 'text'> & { readonly placed?: Placed };

class Renderer {
  readonly parts: Part[] = [];
  readonly previews: Preview[] = [];
  readonly problems: Problem[] = [];
  readonly fields: PrintedField[] = [];
  private readonly missingFonts = new Set<string>();
  private places = 0;
  private full = false;

  constructor(
    private readonly text: string,
    private readonly context: RenderContext,
  ) {}

  /** Anything but a field in its product. */
  visit(element: Element): void {
    const { name, children, nameSpan } = element;
    if (!['group', 'product', 'alp'].includes(name)) {
      const message = FIELD_NAMES.has(name)
        ? `<${name}> is outside any <product>, so it is not printed.`
        : `The manual has no <${brief(name)}> in a message. The preview ignores it.`;
      this.problems.push({ severity: 'warning', ...nameSpan, message });
      return;
    }
    const reader = new Reader(element, this.problems);
    if (name === 'group') {
      if (children.filter((child) => child.name === 'product').length > 2)
        reader.say('warning', 'A group has a product for each task, and a controller has two tasks.');
      for (const child of children) this.visit(child);
    } else if (name === 'alp' && children.length === 0 && reader.text('src') !== undefined) {
      reader.say(
        'info',
        'This label is a file of its own, in a format that the manual does not give, so it has no preview.',
        'src',
      );
      this.fields.push({ what: 'Label file', text: reader.text('src') ?? '', from: element.from, to: element.to });
    } else if (this.hasRoom(reader, this.previews.length < MAX_PREVIEWS)) this.preview(reader);
  }

  private hasRoom(reader: Reader, room: boolean): boolean {
    if (!room && !this.full) {
      const most = `${MAX_PREVIEWS} products, ${MAX_FIELDS} fields, ${MAX_PLACES / LEAST_SLOW_PLACES} bar codes or faulty fields, and ${grouped(MAX_PLACES)} dots`;
      reader.say('error', `The preview stops here: its limits are ${most}.`);
      this.full = true;
    }
    return !this.full;
  }

  private preview(reader: Reader): void {
    const { name, children } = reader.element;
    const first = this.problems.length;
    this.missingFonts.clear();
    const surface = name === 'alp' ? labelSurface(reader) : productSurface(reader, this.context.headDots);
    const drawn = children.flatMap((child) => (FIELD_NAMES.has(child.name) ? this.field(child, surface) : []));
    const placed = drawn.flatMap((field) => field.placed ?? []);
    const misfits = checkFit(placed, surface);
    const fields = drawn.map(({ element, what, text, placed: inked }) => ({
      element,
      what,
      text,
      patch: inked?.patch,
      misfit: misfits.get(element),
    }));
    this.parts.push({ element: reader.element, surface, fields });
    const warnings = this.problems
      .slice(first)
      .filter(({ severity }) => severity !== 'info')
      .slice(0, MAX_WARNINGS)
      .map(({ from, message }) => `Line ${lineAndColumn(this.text, from).line}: ${message}`);
    if (this.missingFonts.size > 0) warnings.push(fontWarning([...this.missingFonts]));
    const figures = [...surface.figures, plural(placed.length, 'field')].join(' · ');
    this.previews.push({ sheet: sheetOf(placed, surface), figures, warnings });
    for (const child of children) if (!FIELD_NAMES.has(child.name)) this.visit(child);
  }

  private field(element: Element, surface: Surface): Drawn[] {
    if (this.full) return [];
    const field = new Reader(element, this.problems);
    if (!this.hasRoom(field, this.fields.length < MAX_FIELDS && this.places < MAX_PLACES)) return [];
    if (!surface.fine) checkValveRanges(field);
    const columnsPerIn = field.number('hspc') ?? surface.columnsPerIn;
    const drawing = drawField(field, surface, columnsPerIn, this.context);
    const { what, text, bitmap } = drawing;
    if (field.missingFont) this.missingFonts.add(field.missingFont);
    this.fields.push({ what, text, from: element.from, to: element.to });
    const slow = !bitmap.ok || element.name === 'barcode';
    this.places += Math.max(slow ? LEAST_SLOW_PLACES : 0, bitmap.ok ? bitmap.value.dots.length : 0);
    if (!bitmap.ok) field.say('error', `${what} is not drawn. ${bitmap.message}`);
    if (!bitmap.ok || bitmap.value.columns === 0) return [{ element, what, text }];
    return [{ element, what, text, placed: place(field, drawing, bitmap.value, surface, columnsPerIn) }];
  }
}

/** A note, such as that a font is a stand-in, is given once. If there are too many problems, the gravest are kept. */
function tidy(problems: readonly Problem[]): Problem[] {
  const notes = new Set<string>();
  return problems
    .filter(({ severity, message }) => severity !== 'info' || (!notes.has(message) && notes.add(message)))
    .sort((a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity))
    .slice(0, MAX_PROBLEMS)
    .sort((a, b) => a.from - b.from);
}

/** What a .prd document prints on one box. It never throws. The problems include the parser's. */
export function renderMessage(text: string, context: RenderContext): RenderedMessage {
  const markup = parseMarkup(text);
  const renderer = new Renderer(text, context);
  for (const root of markup.roots) renderer.visit(root);
  const problems = [...markup.problems, ...renderer.problems];
  if (renderer.previews.length + renderer.fields.length + problems.length === 0)
    problems.push({
      severity: 'warning',
      from: 0,
      to: 0,
      message: 'The document has no <product>, so nothing is printed.',
    });
  const { parts, previews, fields } = renderer;
  return { roots: markup.roots, parts, previews, problems: tidy(problems), fields };
}
