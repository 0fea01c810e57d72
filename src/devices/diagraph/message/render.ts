import type { Preview } from '../../../dots/sheet';
import { parseMarkup, type Problem, type Span } from '../markup/parse';
import type { RenderContext } from './context';

/** What a field prints now, and where it is in the document. */
export interface PrintedField extends Span {
  readonly what: string;
  readonly text: string;
}

export interface RenderedMessage {
  /** One for each product or label template. */
  readonly previews: readonly Preview[];
  readonly problems: readonly Problem[];
  readonly fields: readonly PrintedField[];
}

export function renderMessage(text: string, _context: RenderContext): RenderedMessage {
  return { previews: [], problems: parseMarkup(text).problems, fields: [] };
}
