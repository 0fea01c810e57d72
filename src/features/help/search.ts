import MiniSearch, { type SearchResult } from 'minisearch';
import type { Page } from './manual';

const MAX_RESULTS = 20;
const EXCERPT = { before: 50, length: 170 };

/** Pages and sections that are for programmers, or that list doubts, come after those for a technician. */
const BACKGROUND = /^(architecture|library|performance)\.md|#readings/;

/** Words that are too common to narrow a search. */
const FILLERS = new Set('a an the is are do does i my it how to why what'.split(' '));

/** The start of a word finds its other forms, so `printing` is asked for as `print`. */
function searchWord(typed: string): string | undefined {
  const word = typed.toLowerCase();
  return FILLERS.has(word) ? undefined : word.replace(/(?<=\p{L}{4})(ing|ed|s)$/u, '');
}

/** The section's heading has a match for each word. */
const isHeading = ({ queryTerms, match }: SearchResult): boolean =>
  queryTerms.every((word) =>
    Object.entries(match).some(([found, fields]) => found.startsWith(word) && fields.includes('heading')),
  );

interface Section {
  readonly id: number;
  readonly place: string;
  readonly page: string;
  readonly heading: string;
  readonly text: string;
}

export interface Found extends Pick<Section, 'place' | 'page' | 'heading'> {
  readonly excerpt: string;
  /** The words of the manual that matched. */
  readonly words: readonly string[];
}

const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"' };

function textOf(html: string): string {
  return html
    .replace(/<(?:br|\/(?:td|th|p|li))>/g, ' ')
    .replace(/<[^>]*>/g, '')
    .replace(/&(?:#(\d+)|(\w+));/g, (all, code?: string, name?: string) =>
      code ? String.fromCharCode(Number(code)) : (ENTITIES[name ?? ''] ?? all),
    )
    .replace(/\s+/g, ' ')
    .trim();
}

function sectionsOf({ path, title, html }: Page): Omit<Section, 'id'>[] {
  return Array.from(
    html.matchAll(/<h\d data-anchor="([^"]*)"[^>]*>(.*?)<\/h\d>([^]*?)(?=<h\d data-anchor|$)/g),
    ([, anchor = '', heading = '', body = '']) => ({
      place: `${path}#${anchor}`,
      page: title,
      heading: textOf(heading),
      text: textOf(body),
    }),
  );
}

/** Finds the sections that have all the words. It allows the start of a word, and a slip in a long one. */
export function manualSearch(pages: readonly Page[]): (query: string, device: string) => Found[] {
  const sections = pages.flatMap(sectionsOf).map((section, id) => ({ ...section, id }));
  const index = new MiniSearch<Section>({
    fields: ['page', 'heading', 'text'],
    tokenize: (text) => text.match(/[\p{L}\d]+/gu) ?? [],
  });
  index.addAll(sections);
  return (query, device) =>
    index
      .search(query.slice(0, 200), {
        combineWith: 'AND',
        prefix: true,
        processTerm: searchWord,
        fuzzy: (word) => (word.length > 5 ? 1 : false),
        boost: { heading: 3, page: 2 },
        boostDocument: (id: number) => {
          const { place = '' } = sections[id] ?? {};
          return BACKGROUND.test(place) ? 0.2 : place.includes(device) && !place.startsWith('reference/') ? 2 : 1;
        },
      })
      .map((result) => ({ ...result, score: result.score * (isHeading(result) ? 3 : 1) }))
      .sort((one, other) => other.score - one.score)
      .slice(0, MAX_RESULTS)
      .flatMap(({ id, terms }) => {
        const section = sections[id as number];
        if (!section) return [];
        const { text } = section;
        const at = Math.max(0, ...terms.slice(0, 1).map((word) => text.toLowerCase().indexOf(word)));
        const from = at > EXCERPT.before ? text.indexOf(' ', at - EXCERPT.before) + 1 : 0;
        const excerpt = `${from > 0 ? '…' : ''}${text.slice(from, from + EXCERPT.length)}${from + EXCERPT.length < text.length ? '…' : ''}`;
        return { ...section, excerpt, words: terms };
      });
}
