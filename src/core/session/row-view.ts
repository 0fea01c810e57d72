import type { TextEncoding } from '../bytes/text-encoding';
import type { Notes } from '../capture/notes';
import { firstIndex, placeAmong, RowScan, RowSearch, type Rows, type Scope } from './row-search';
import { isProblem, type Row } from './traffic-log';

/** So many rows are searched between two paints. */
const SLICE_ROWS = 100_000;

export interface RowFilter {
  readonly text: string;
  readonly scope: Scope;
  /** Rows that do not match stay listed. */
  readonly inContext: boolean;
  readonly hidePolls: boolean;
  readonly encoding?: TextEncoding | undefined;
}

/**
 * Which of one capture's rows are listed and selected. An index counts all the rows, and a place only the listed ones.
 */
export class RowView {
  rows: Rows = [];
  search: RowSearch | undefined;
  readonly landmarks = new RowScan(this.rows, {
    problems: ({ shape }) => isProblem(shape),
    resets: ({ shape }) => shape.reset,
    opens: ({ shape }) => shape.event?.event === 'open',
    sent: ({ shape }) => shape.frame?.dir === 'tx' && !shape.routine,
    withoutPolls: ({ shape }) => !shape.routine,
  });
  selected: Row | undefined;
  /** The other end of a range of rows. */
  marked: Row | undefined;
  private filter: RowFilter = { text: '', scope: 'all', inContext: false, hidePolls: false };

  constructor(readonly notes: Notes) {}

  /** Every row has been looked at. */
  get done(): boolean {
    return this.landmarks.done && this.search?.done !== false;
  }

  get count(): number {
    return this.listed?.length ?? this.rows.length;
  }

  /** The first and the last index of the selection. Both are -1 if there is none. */
  get range(): [first: number, last: number] {
    const [index, other] = [this.indexOf(this.selected), this.indexOf(this.marked)];
    return index < 0 || other < 0 ? [index, index] : [Math.min(index, other), Math.max(index, other)];
  }

  /** The indexes of the selected rows, less those between its ends that are not listed. */
  get selection(): number[] {
    const [first, last] = this.range;
    if (first === last) return first < 0 ? [] : [first];
    const from = this.placeNear(first);
    return Array.from({ length: this.placeNear(last + 1) - from }, (_, offset) => this.indexAt(from + offset));
  }

  /** Takes the rows and the filter as they are now, and looks at one more slice. Says whether the filter has changed. */
  update(rows: Rows, filter: RowFilter): boolean {
    const { text, scope, hidePolls, inContext, encoding } = filter;
    const old = this.filter;
    const searchChanged =
      text !== old.text || scope !== old.scope || hidePolls !== old.hidePolls || encoding !== old.encoding;
    [this.rows, this.filter] = [rows, filter];
    if (searchChanged) this.searchAgain();
    for (const scan of [this.landmarks, this.search]) {
      scan?.follow(rows);
      scan?.advance(SLICE_ROWS);
    }
    return searchChanged || inContext !== old.inContext;
  }

  searchAgain(): void {
    const { text, scope, hidePolls, encoding } = this.filter;
    const searches = text.trim() !== '' || scope !== 'all';
    this.search = searches ? new RowSearch(this.rows, text, scope, this.notes, hidePolls, encoding) : undefined;
  }

  /** Whether it is known yet where in the list a row belongs. */
  hasReached(index: number): boolean {
    return this.done || this.placeNear(index) < this.count;
  }

  indexAt(place: number): number {
    return this.listed ? (this.listed[place] ?? this.rows.length) : place;
  }

  /** A row's place, or that of the next row that is listed. */
  placeNear(index: number): number {
    return this.listed ? placeAmong(this.listed, index) : index;
  }

  /** -1 for a row that is not listed. */
  placeOf(index: number): number {
    const place = this.placeNear(index);
    return this.indexAt(place) === index ? place : -1;
  }

  /** -1 for none, or for a row that has left the list. A frame that had not ended has another id once it has. */
  indexOf(row: Row | undefined): number {
    const { rows } = this;
    if (!row || !Array.isArray(this.rows)) return row?.id ?? -1;
    const same = (other?: Row): boolean => (row.id < 0 ? other?.frame?.dir === row.frame?.dir : other?.id === row.id);
    let index = firstIndex(rows.length, (at) => (rows.at(at)?.t ?? 0) > row.t) - 1;
    for (; index >= 0 && rows.at(index)?.t === row.t; index--) if (same(rows.at(index))) return index;
    return -1;
  }

  /** Undefined if all rows are. */
  private get listed(): readonly number[] | undefined {
    if (this.search && !this.filter.inContext) return this.search.matches;
    return this.filter.hidePolls ? this.landmarks.found.withoutPolls : undefined;
  }
}
