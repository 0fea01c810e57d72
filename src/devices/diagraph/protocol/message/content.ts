import { sure, type Coded } from '../codes/calendar';
import { countText } from '../codes/count';
import { dateText, timeText } from '../codes/formats';
import { formulaText } from '../codes/formula';
import type { RenderContext } from './context';
import { MAX_FIELD_CHARACTERS } from './lettering';
import type { Reader } from './reader';
import { promptOf, SOURCE, sourceOf } from './sources';

export interface Content extends Coded {
  /** The field's own text, shown since its source has no data. */
  readonly placeholder?: boolean;
}

function fromSource(field: Reader, own: string, context: RenderContext): Content {
  const src = field.number('src') ?? 0;
  const { kind, index } = sourceOf(field.element, src);
  const isVar = field.element.name === 'var';
  if (kind === SOURCE.fixed) return sure(own);
  const { prompts, com1, com2, database, data } = context.variables;
  const prompt = prompts?.get(promptOf(field.element, kind)) ?? '';
  if (kind > SOURCE.databaseFormula)
    field.say('warning', `src is ${src}, out of range: its low four bits must be 0 to 7.`, 'src');
  const doubts =
    isVar && src > 0
      ? ['The manual lists sources only for bar codes. Our reading is that a variable field has the same.']
      : [];
  if (kind === SOURCE.data)
    doubts.push(`The manual does not say whether data fields count from 0 or 1. We read this one as d${index}.`);
  const value = [own, prompt, com1, com2, database, data?.[index], field.text('prompt'), database][kind];
  if (!value) return { text: own, doubts, placeholder: true };
  // A formula that is too long is left as it is, to be refused as any such text is.
  if (kind < SOURCE.formula || value.length > MAX_FIELD_CHARACTERS) return { text: value, doubts };
  const formula = formulaText(value, { ...context, userText: prompt });
  return { text: formula.text, doubts: [...doubts, ...formula.doubts] };
}

function countOf(field: Reader, products: number): Coded {
  const [start, stop] = [field.number('start') ?? 1, field.number('stop') ?? 999_999];
  const cnt = field.number('cnt') ?? start;
  if (cnt < Math.min(start, stop) || cnt > Math.max(start, stop))
    field.say('warning', `cnt is ${cnt}, out of range: the count runs from ${start} to ${stop}.`, 'cnt');
  const [inc = 1, psize = 0, picnt = 1] = ['inc', 'psize', 'picnt'].map((name) => field.number(name));
  return countText(
    { cnt, start, stop, inc, psize, picnt, zeros: field.flag('zeros'), pallet: field.flag('pallet') },
    products,
  );
}

/** The characters that a field of text or a bar code holds for this box. */
export function contentOf(field: Reader, context: RenderContext): Content {
  const { name, content } = field.element;
  const own = field.text(name === 'barcode' ? 'str' : 'txt') ?? content;
  const format = field.number('fmt') ?? Number(field.text('fmt') ?? 0);
  switch (name) {
    case 'time':
      return timeText(format, own, context.clockMs, context.site);
    case 'date':
      return dateText(format, field.number('offset') ?? 0, own, context.clockMs, context.site);
    case 'count':
      return countOf(field, context.products);
    case 'var':
    case 'barcode':
      return fromSource(field, own, context);
    default:
      return sure(own);
  }
}
