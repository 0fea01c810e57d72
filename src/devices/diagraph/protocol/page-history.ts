import { MASK } from './impulse';
import { NO_END, tasksNumbered, type StatusPage } from './status-page';

/** The manual gives no time for loading a message. */
const LOAD_MS = 5000;
const JUDGED_BITS = Object.values(MASK).reduce((all, mask) => all | mask);
const ENDING_CHARACTERS = 12;

/** A message that a request has named for a task. */
export interface AskedMessage {
  /** From 1. */
  readonly task: number;
  readonly name: string;
  readonly t: number;
  /** What the task had, once the time for loading was over. */
  readonly instead?: string;
}

/** What the pages of one connection tell together. */
export interface PageHistory {
  /** The latest, whatever its state. */
  readonly page?: StatusPage;
  /** It differs from the sound page before it, or is the first. With no checksum, one lost digit could do that. */
  readonly unconfirmed?: boolean;
  /** A later request got no page. */
  readonly stale?: boolean;
  readonly lastSound?: StatusPage;
  /** The last characters of `page`. */
  readonly ending?: string;
  /** The comments that confirmed pages have had, such as `ifc0`. */
  readonly comments?: readonly string[];
  /** The X of each task that has had a message. */
  readonly used?: readonly number[];
  readonly asked?: readonly AskedMessage[];
}

/** All that a verdict rests on. Counts, speeds and pumps change all the time. */
function substance({ tasks, inks }: StatusPage): string {
  return JSON.stringify([
    tasks.map(({ index, paused, impulse, message }) => [index, paused, impulse & JUDGED_BITS, impulse > 0, message]),
    inks.map(({ index, ink, brokenLine }) => [index, ink, brokenLine]),
  ]);
}

const commentsOf = ({ tasks, inks }: StatusPage): string[] => [
  ...tasks.map(({ index }) => `ifc${index}`),
  ...inks.map(({ index }) => `ids${index}`),
];

/** A controller has two tasks at most, each with impulse heads or an ink system (Section 3). */
function lacksNothing({ tasks, inks }: StatusPage): boolean {
  return tasks.length > 1 && tasks.every(({ index, impulse }) => impulse || inks.some((ink) => ink.index === index));
}

/** A page may show a name in another case, or without its .prd. */
export function isSameMessage(one: string, other: string): boolean {
  const plain = (name: string): string => name.toLowerCase().replace(/\s+|\.prd$/g, '');
  return plain(one) === plain(other);
}

function followRequest(asked: AskedMessage, page: StatusPage, t: number): AskedMessage[] {
  const shown = tasksNumbered(page, asked.task)[0]?.message ?? '';
  if (isSameMessage(shown, asked.name)) return [];
  if (t - asked.t < LOAD_MS) return [asked];
  const changedSince = asked.instead !== undefined && asked.instead !== shown;
  return changedSince ? [] : [{ ...asked, instead: shown }];
}

export function withRequest(history: PageHistory, asked: AskedMessage): PageHistory {
  return { ...history, asked: [...(history.asked ?? []).filter(({ task }) => task !== asked.task), asked] };
}

/** Adds a page that began to arrive at `t`. `text` is all of it. */
export function withPage(history: PageHistory, read: StatusPage, text: string, t: number): PageHistory {
  const ending = text.trimEnd().slice(-ENDING_CHARACTERS);
  // Some controllers may never send `</html>`. A cut would hardly fall twice at such a place.
  const endsAsUsual = ending === history.ending && (lacksNothing(read) || /<\/body>$/i.test(ending));
  const problems = read.problems.filter((problem) => !(problem === NO_END && endsAsUsual));
  const missing = (history.comments ?? []).filter((name) => !commentsOf(read).includes(name));
  if (problems.length === 0 && missing.length > 0 && !/<\/html>$/i.test(ending))
    problems.push(`The page is missing ${missing.join(' and ')}, so it may be cut off.`);
  const page = { ...read, problems };
  const next = { ...history, page, ending, stale: false, unconfirmed: true };
  if (problems.length > 0) return next;
  if (!history.lastSound || substance(history.lastSound) !== substance(page)) return { ...next, lastSound: page };
  const printing = page.tasks.flatMap(({ index, message }) => (message ? [index] : []));
  return {
    ...next,
    unconfirmed: false,
    lastSound: page,
    comments: commentsOf(page),
    used: [...new Set([...(history.used ?? []), ...printing])],
    asked: history.asked?.flatMap((asked) => followRequest(asked, page, t)) ?? [],
  };
}
