import { eachElement, elementAt, type Element } from '../markup/parse';
import { brief } from './reader';
import type { Part, RenderedMessage } from './render';

interface Selection {
  /** The product or label template that the cursor is in, or else the nearest before it. */
  readonly part: Part | undefined;
  /** One of its fields, a label file, or else the part's own element. */
  readonly element: Element | undefined;
}

/** The text's cursor is the only selection that there is, so the text, the canvas and the form always agree. */
export function selectionAt({ roots, parts }: RenderedMessage, cursor: number): Selection {
  const begun = parts.filter(({ element }) => element.from <= cursor);
  const part = begun.findLast(({ element }) => cursor <= element.to) ?? begun.at(-1) ?? parts[0];
  const inner = elementAt(roots, cursor);
  const known = inner?.name === 'alp' || part?.fields.some(({ element }) => element === inner);
  return { part, element: known ? inner : part?.element };
}

/** A group's products are for the tasks in order. */
export function partName(part: Part, parts: readonly Part[]): string {
  const alike = parts.filter(({ element }) => element.name === part.element.name);
  const number = alike.indexOf(part) + 1;
  if (part.surface.isLabel) return alike.length > 1 ? `Label template ${number}` : 'Label template';
  return alike.length > 1 ? `Product for task ${number}` : 'Product';
}

/** All that can be selected, in the order of the text. */
export function selectables({ roots, parts, fields }: RenderedMessage): { element: Element; name: string }[] {
  const printed = new Map(fields.map((field) => [field.from, field]));
  return [...eachElement(roots)].flatMap((element) => {
    const field = printed.get(element.from);
    if (field) return [{ element, name: `${field.what}: ${brief(field.text)}` }];
    const part = parts.find((each) => each.element === element);
    return part ? [{ element, name: partName(part, parts) }] : [];
  });
}
