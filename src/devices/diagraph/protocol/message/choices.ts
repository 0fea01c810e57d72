import { calendarAt } from '../codes/calendar';
import { KNOWN_FORMATS, LAST_FORMAT } from '../codes/formats';
import { FORMULA_CODES, formulaText } from '../codes/formula';
import { ownReading, patternText, type PatternKind } from '../codes/patterns';
import { attributeOf, eachElement, type Element } from '../markup/parse';
import type { RenderContext } from './context';
import { ruleOf } from './reader';
import { SOURCE } from './sources';
import { SYMBOLOGIES } from './symbologies';

/** Values, each with its words. */
export type Choices = readonly (readonly [value: string, label: string])[];

/** The names in the manual's examples. A controller may have others. */
const EXAMPLE_FONTS = ['9b.fnt', ...['24', '30', '48_Bold', '63', '126'].map((size) => `Arial_${size}.gfnt`)];
const FORMAT_WORDS: Readonly<Record<string, string>> = {
  DD: 'day',
  'MM/DD/YY': 'month/day/year',
  MMM: 'month',
  'HH:MMAM/PM': '12 hours',
};
const SOURCES: Choices = Object.entries({
  [SOURCE.fixed]: 'Fixed text',
  [SOURCE.prompt]: 'The operator types it',
  [SOURCE.com1]: 'COM1',
  [SOURCE.com2]: 'COM2',
  [SOURCE.database]: 'A database',
  [SOURCE.data]: 'A data field, sent by a request',
  [SOURCE.formula]: 'A formula: dates, shift, count',
  [SOURCE.databaseFormula]: 'A formula from a database',
});

/** Each by an example on the preview's clock. Those with a known meaning come first. */
function formats(kind: PatternKind, { clockMs, site }: RenderContext, offsetDays: number): Choices {
  const calendar = calendarAt(clockMs, site, offsetDays);
  const all = Array.from({ length: LAST_FORMAT[kind] + 1 }, (_, format) => {
    const pattern = KNOWN_FORMATS[kind][format];
    const known = pattern && patternText(kind, pattern, calendar);
    if (known && known.ok) return { format, rank: 0, label: `${known.value} (${FORMAT_WORDS[pattern]})` };
    const own = ownReading({ kind, format }, calendar, site);
    return own
      ? { format, rank: 1, label: `${own.text} (format ${format}, your reading)` }
      : { format, rank: 2, label: `Format ${format} (not in the manual)` };
  });
  return all.sort((a, b) => a.rank - b.rank).map(({ format, label }) => [String(format), label]);
}

function files(loaded: Iterable<string>, others: readonly string[]): Choices {
  const names = new Map([...others, ...loaded].map((name) => [name.toLowerCase(), name]));
  return [...names.values()].filter(Boolean).map((name) => [name, name]);
}

/** The values that an attribute usually has. None if it takes any text or number. */
export function choicesOf(element: Element, name: string, roots: readonly Element[], context: RenderContext): Choices {
  const used = (): string[] => [...eachElement(roots)].map((each) => attributeOf(each, name)?.value.trim() ?? '');
  const rule = ruleOf(element.name, name);
  if (!rule) return [];
  if (name === 'fnt') return files(context.fonts.keys(), [...EXAMPLE_FONTS, ...used()]);
  if (name === 'bmp') return files(context.logos.keys(), used());
  if (name === 'fmt') {
    const days = Math.min(Number(attributeOf(element, 'offset')?.value) || 0, 99_999);
    return formats(element.name === 'time' ? 'time' : 'date', context, Math.max(0, days));
  }
  if (name === 'type' && element.name === 'barcode')
    return [...SYMBOLOGIES].map(([type, each]) => [String(type), each.name]);
  if (name === 'src' && element.name !== 'alp') return SOURCES.slice(element.name === 'var' ? 1 : 0);
  if (name === 'ecl') return Object.entries(['Low', 'Medium', 'Quartile', 'High']);
  if (rule === 'text' || name === 'cspc') return [];
  if ('most' in rule) return rule.most === 1 ? Object.entries(['No', 'Yes']) : [];
  return rule.map((value) => [String(value), String(value)]);
}

/** Every code of a formula, without its %. */
export const CODE_MEANINGS = Object.entries({
  ...FORMULA_CODES,
  '0001S': { meaning: 'Count of four digits' },
  '8X': { meaning: 'Up to 8 characters that the operator types' },
});

/** The codes of a formula, each by an example. */
export function formulaChoices(context: RenderContext): Choices {
  return CODE_MEANINGS.toSorted(([, a], [, b]) => a.meaning.localeCompare(b.meaning)).map(([code, { meaning }]) => [
    `%${code}`,
    `${meaning}: ${formulaText(`%${code}`, { ...context, userText: '' }).text}`,
  ]);
}
