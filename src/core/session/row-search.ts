import type { TextEncoding } from '../bytes/text-encoding';
import type { Notes, RowKey } from '../capture/notes';
import { glanceOf, glanceMatcher, type Glance } from './row-match';
import type { Row } from './traffic-log';

/** An array of rows, or a table of them. */
export interface Rows {
  readonly length: number;
  at(index: number): Row | undefined;
  /** Quicker than making the row. */
  glance?(index: number): Glance | undefined;
}

/** Testing so many bytes of a row is as much work as testing one more row. */
const BYTES_LIKE_A_ROW = 32;

export const SCOPES = { all: 'All rows', tx: 'Sent', rx: 'Received', errors: 'Errors', notes: 'With notes' };
export type Scope = keyof typeof SCOPES;

export function rowKey(rows: Rows, index: number): RowKey {
  const row = rows.at(index);
  const dirOf = (each: Row | undefined): RowKey['dir'] => each?.frame?.dir ?? 'event';
  let nth = 0;
  for (let before = index - 1; before >= 0 && rows.at(before)?.t === row?.t; before--) {
    if (dirOf(rows.at(before)) === dirOf(row)) nth++;
  }
  return { t: row?.t ?? 0, dir: dirOf(row), nth };
}

export function noteAt(rows: Rows, index: number, t: number, notes: Notes): string | undefined {
  return notes.anyAt(t) ? notes.get(rowKey(rows, index)) : undefined;
}

/** The first index at which `reached` holds, in rows or numbers that are in order. */
export function firstIndex(length: number, reached: (index: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (reached(middle)) high = middle;
    else low = middle + 1;
  }
  return low;
}

function inScope({ frame, poll, tone }: Glance['shape'], scope: Scope, note: string | undefined): boolean {
  if (scope === 'errors') return tone === 'error' || tone === 'warning';
  if (scope === 'notes') return note !== undefined;
  return scope === 'all' || frame?.dir === scope || (scope === 'tx' && poll !== undefined);
}

/** Where `index` is, or would go, among indexes that are in order. */
export function placeAmong(indexes: readonly number[], index: number): number {
  return firstIndex(indexes.length, (place) => (indexes[place] ?? 0) >= index);
}

/** The first of some indexes after `from`, or the last before it. It goes round at the ends. */
export function stepAmong(indexes: readonly number[], from: number, backwards: boolean): number | undefined {
  return backwards ? indexes.at(placeAmong(indexes, from) - 1) : (indexes[placeAmong(indexes, from + 1)] ?? indexes[0]);
}

/** The row that was under way at a time, or else the next, or else the last. -1 if there are none. */
export function indexAtTime(rows: Rows, t: number): number {
  return Math.min(
    rows.length - 1,
    firstIndex(rows.length, (index) => (rows.at(index)?.lastT ?? 0) >= t),
  );
}

type Test = (row: Glance, index: number, rows: Rows) => unknown;

/** Lists the rows that pass each of some tests. It works a slice at a time, and tests a row again only if it changes. */
export class RowScan<Name extends string> {
  /** Indexes, in order. */
  readonly found: Record<Name, number[]>;
  /** How many rows have been tested. */
  scanned = 0;
  private readonly lists: { readonly test: Test; readonly indexes: number[] }[];

  constructor(
    private rows: Rows,
    tests: Record<Name, Test>,
  ) {
    const lists = Object.entries<Test>(tests).map(([name, test]) => ({ name, test, indexes: [] as number[] }));
    this.found = Object.fromEntries(lists.map(({ name, indexes }) => [name, indexes])) as Record<Name, number[]>;
    this.lists = lists;
  }

  get done(): boolean {
    return this.scanned >= this.rows.length;
  }

  /** A table only grows. A live list comes as a new array, which mostly begins with the same rows as the last. */
  follow(rows: Rows): void {
    if (rows === this.rows) return;
    let same = 0;
    while (same < this.scanned && rows.at(same) === this.rows.at(same)) same++;
    for (const { indexes } of this.lists) indexes.length = placeAmong(indexes, same);
    [this.rows, this.scanned] = [rows, same];
  }

  /** A long row counts as several. */
  advance(maxRows: number): void {
    const { rows, lists } = this;
    for (let left = maxRows; left > 0 && this.scanned < rows.length; this.scanned++) {
      const row = rows.glance ? rows.glance(this.scanned) : glanceOf(rows.at(this.scanned));
      if (!row) continue;
      left -= 1 + Math.floor((row.end - row.start) / BYTES_LIKE_A_ROW);
      for (const { test, indexes } of lists) if (test(row, this.scanned, rows)) indexes.push(this.scanned);
    }
  }
}

/** Finds the rows that fit the filter. */
export class RowSearch extends RowScan<'matches'> {
  constructor(rows: Rows, query: string, scope: Scope, notes: Notes, hidePolls = false, encoding?: TextEncoding) {
    const fits = glanceMatcher(query, encoding);
    super(rows, {
      matches(row, index, all) {
        const note = noteAt(all, index, row.t, notes);
        const hidden = hidePolls && row.shape.routine && scope !== 'notes';
        return !hidden && inScope(row.shape, scope, note) && fits(row, note);
      },
    });
  }

  get matches(): readonly number[] {
    return this.found.matches;
  }
}
