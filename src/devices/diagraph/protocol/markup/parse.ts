import { grouped } from '../../../../core/bytes/parsed';
import { Parser } from './parser';

/** Real documents are a few kilobytes. */
export const MAX_DOCUMENT_CHARACTERS = 500_000;

/** Offsets in the document's text. */
export interface Span {
  readonly from: number;
  readonly to: number;
}

export interface Problem extends Span {
  readonly severity: 'error' | 'warning' | 'info';
  readonly message: string;
}

export interface Attribute extends Span {
  /** In lower case, and in its usual spelling. */
  readonly name: string;
  /** As written, padding and all. The manual knows no entities. */
  readonly value: string;
  readonly quote: string;
  /** Inside the quotes. */
  readonly valueSpan: Span;
}

export interface Element {
  /** In lower case. */
  readonly name: string;
  readonly from: number;
  to: number;
  readonly nameSpan: Span;
  readonly attributes: Attribute[];
  readonly children: Element[];
  /** The text between its tags, without the line ends around it. */
  content: string;
  /** Where that text is. A comment in it makes several pieces. */
  readonly contentSpans: Span[];
  /** After its last whole attribute, which is where another can go. */
  attributesEnd: number;
  /** The > or /> of its start tag, if it has one. */
  tagEnd?: Span;
}

export interface Markup {
  readonly roots: readonly Element[];
  readonly problems: readonly Problem[];
}

/** The first, if it is there twice. */
export function attributeOf(element: Element, name: string): Attribute | undefined {
  return element.attributes.find((attribute) => attribute.name === name);
}

export function* eachElement(elements: readonly Element[]): Generator<Element> {
  for (const element of elements) {
    yield element;
    yield* eachElement(element.children);
  }
}

/** The innermost element that holds an offset. A field's end counts, unless the next begins there. */
export function elementAt(elements: readonly Element[], offset: number): Element | undefined {
  const outer = elements.findLast(({ from, to }) => from <= offset && offset <= to);
  return outer && (elementAt(outer.children, offset) ?? outer);
}

/** Both from 1. */
export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

/** Reads the controller's documents, which look like XML and are not. It never throws, and reads on after a mistake. */
export function parseMarkup(text: string): Markup {
  if (text.length > MAX_DOCUMENT_CHARACTERS) {
    const message = `The document has ${grouped(text.length)} characters; the limit is ${grouped(MAX_DOCUMENT_CHARACTERS)}.`;
    return { roots: [], problems: [{ severity: 'error', from: 0, to: 0, message }] };
  }
  const parser = new Parser(text);
  parser.run();
  return { roots: parser.roots, problems: parser.problems };
}
