import { accept, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { attributeOf, type Attribute, type Element, type Span } from './parse';

/** The smallest change to a document's text that does a job. `insert` has LF for its line ends. */
export interface TextEdit extends Span {
  readonly insert: string;
}

/** New values by lower-case attribute name. Undefined removes the attribute. */
export type Changes = Readonly<Record<string, string | number | undefined>>;

/** As the manual's examples write them. */
export const spelling = (name: string): string => (name === 'startdot' ? 'startDot' : name);

/** The manual has no way to escape a quote, so a value goes in the kind that it does not hold. */
function quoted(value: string, preferred: string): Parsed<string> {
  const quote = [preferred, "'", '"'].find((each) => each !== '' && !value.includes(each));
  return quote ? accept(quote + value + quote) : refuse(`A value can have ' or ", but not both.`);
}

/** A number keeps the width that its zeros or spaces gave it. */
function padded(value: number, old: string): string {
  const digits = /^\s*0\d/.test(old) ? String(value).padStart(old.trim().length, '0') : String(value);
  if (/^\s+\d+$/.test(old)) return digits.padStart(old.length);
  return /^\s*\d+\s+$/.test(old) ? (old.slice(0, old.search(/\d/)) + digits).padEnd(old.length) : digits;
}

function replaceValue({ value: old, quote, valueSpan, to }: Attribute, wanted: string | number): Parsed<TextEdit[]> {
  if (typeof wanted === 'number' ? /^\s*\d+\s*$/.test(old) && Number(old) === wanted : old === wanted)
    return accept([]);
  const value = typeof wanted === 'number' ? padded(wanted, old) : wanted;
  const fitsAsItIs = quote ? to > valueSpan.to && !value.includes(quote) : /^[\w.%-]+$/.test(value);
  if (fitsAsItIs) return accept([{ ...valueSpan, insert: value }]);
  const insert = quoted(value, quote);
  return insert.ok ? accept([{ from: valueSpan.from - quote.length, to, insert: insert.value }]) : insert;
}

function removal(text: string, { from, to, quote }: Attribute): TextEdit {
  const gapAfter = /^[\s,/>]/.test(text.charAt(to));
  const before = gapAfter ? (/,?[ \t]*$/.exec(text.slice(Math.max(0, from - 40), from))?.[0].length ?? 0) : 0;
  // A count's padding goes on past its closing quote.
  const padding = quote ? (new RegExp(`^ +${quote}`).exec(text.slice(to, to + 80))?.[0].length ?? 0) : 0;
  return { from: from - before, to: to + padding, insert: '' };
}

/** Section 5's sample has its texts between the tags. Only there can a text have both kinds of quote. */
function moveBetweenTags(text: string, element: Element, tagEnd: Span, value: string): TextEdit[] {
  const { attributes, contentSpans, nameSpan } = element;
  const removals = attributes.filter(({ name }) => name === 'txt').map((each) => removal(text, each));
  if (contentSpans.length > 0) return [...removals, ...replaceContent(contentSpans, value)];
  const endTag = text[tagEnd.from] === '/' ? `</${text.slice(nameSpan.from, nameSpan.to)}>` : '';
  return [...removals, { ...tagEnd, insert: `>\n${value}\n${endTag}` }];
}

const replaceContent = (spans: readonly Span[], value: string): TextEdit[] =>
  spans.map((span, at) => ({ ...span, insert: at === 0 ? value : '' }));

/** Changes an element's attributes. A text that is written between its tags is changed there, if it can be. */
export function setAttributes(text: string, element: Element, changes: Changes): Parsed<TextEdit[]> {
  const { attributes, attributesEnd, contentSpans, tagEnd } = element;
  const edits: TextEdit[] = [];
  let added = '';
  for (const [name, value] of Object.entries(changes)) {
    const old = attributeOf(element, name);
    if (value === undefined) {
      edits.push(...attributes.filter((each) => each.name === name).map((each) => removal(text, each)));
      continue;
    }
    if (/[\r\n]/.test(String(value))) return refuse('A value must be one line.');
    const bothQuotes = ["'", '"'].every((quote) => String(value).includes(quote));
    if (bothQuotes && element.name === 'text' && name === 'txt' && tagEnd) {
      if (String(value).includes('<')) return refuse(`A text can have two of ', " and <, but not all three.`);
      edits.push(...moveBetweenTags(text, element, tagEnd, String(value)));
      continue;
    }
    if (old) {
      const replaced = replaceValue(old, value);
      if (!replaced.ok) return replaced;
      edits.push(...replaced.value);
      continue;
    }
    const content = name === (element.name === 'barcode' ? 'str' : 'txt') ? contentSpans : [];
    if (content.length > 0 && !String(value).includes('<')) {
      edits.push(...replaceContent(content, String(value)));
      if (String(value).trim() !== '' || value === '') continue;
    } else edits.push(...replaceContent(content, ''));
    const written = quoted(String(value), attributes.findLast(({ quote }) => quote)?.quote ?? "'");
    if (!written.ok) return written;
    added += ` ${spelling(name)}=${written.value}`;
  }
  if (added) edits.push({ from: attributesEnd, to: attributesEnd, insert: added });
  return accept(inOrder(edits));
}

export const inOrder = (edits: readonly TextEdit[]): TextEdit[] =>
  edits.toSorted((a, b) => a.from - b.from || a.to - b.to);

/** A part of the text, with those edits made in it. */
export function edited(
  text: string,
  edits: readonly TextEdit[],
  { from, to }: Span = { from: 0, to: text.length },
): string {
  let [result, done] = ['', from];
  for (const edit of edits) {
    result += text.slice(done, edit.from) + edit.insert;
    done = edit.to;
  }
  return result + text.slice(done, to);
}

function lineStart(text: string, offset: number): number {
  let start = offset;
  while (start > 0 && !/[\r\n]/.test(text.charAt(start - 1))) start--;
  return start;
}

/** An element that has its lines to itself takes them with it. */
export function removeElement(text: string, { from, to }: Span): TextEdit {
  const start = lineStart(text, from);
  const rest = /^[ \t]*(\r\n?|\n)/.exec(text.slice(to))?.[0];
  const alone = rest !== undefined && text.slice(start, from).trim() === '';
  return alone ? { from: start, to: to + rest.length, insert: '' } : { from, to, insert: '' };
}

/** On a new line after `sibling`, and indented as that is. A comment on the sibling's line stays with it. */
export function insertAfter(text: string, sibling: Span, markup: string): TextEdit {
  const indent = /^[ \t]*/.exec(text.slice(lineStart(text, sibling.from), sibling.from))?.[0] ?? '';
  const rest = /^[ \t]*(<!--(?:(?!-->).)*-->[ \t]*)?(?=[\r\n])/.exec(text.slice(sibling.to))?.[0] ?? '';
  const at = sibling.to + rest.length;
  return { from: at, to: at, insert: `\n${indent}${markup.replace(/\r\n?/g, '\n')}` };
}

/** As the last child. */
export function insertInto(text: string, parent: Element, markup: string): Parsed<TextEdit> {
  const { children, tagEnd, name } = parent;
  const last = children.at(-1);
  if (last) return accept(insertAfter(text, last, markup));
  if (!tagEnd) return refuse(`<${name} has no closing >. Correct that in the text first.`);
  if (text[tagEnd.from] === '/') return accept({ ...tagEnd, insert: `>\n${markup}\n</${name}>` });
  return accept(insertAfter(text, { from: parent.from, to: tagEnd.to }, markup));
}
