import { accept, refuse, type Parsed } from '../../../bytes/parsed';
import { attributeOf, type Element } from './parse';

/** The document with one attribute changed or added, and all else as it was. */
export function setAttribute(text: string, element: Element, name: string, value: string): Parsed<string> {
  const old = attributeOf(element, name);
  const last = element.attributes.at(-1);
  const quote = [(old ?? last)?.quote, "'", '"'].find((mark) => mark && !value.includes(mark));
  if (!quote || /[\r\n]/.test(value)) return refuse('A value cannot hold a line end, or both kinds of quote.');
  if (old)
    return accept(text.slice(0, old.valueSpan.from - old.quote.length) + quote + value + quote + text.slice(old.to));
  const at = last?.to ?? element.nameSpan.to;
  return accept(`${text.slice(0, at)} ${name}=${quote}${value}${quote}${text.slice(at)}`);
}
