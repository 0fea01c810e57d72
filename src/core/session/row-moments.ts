import type { Moment } from './traffic-log';

/** So many rows are kept as changes to the first of them. */
const RUN_ROWS = 1024;
/** What a change is to. The state's fields follow, in the order of its keys. */
const [WHOLE, CONTACT, LINES, FIRST_FIELD] = [0, 1, 2, 3];

const isPlain = (state: unknown): state is Record<string, unknown> =>
  typeof state === 'object' && state !== null && Object.getPrototypeOf(state) === Object.prototype;

/** How things stood at each of many rows. A state has many fields and a row changes few, so only those are kept. */
export class RowMoments {
  /** Each change is two items: `RUN_ROWS * what + row`, and the new value. */
  private readonly runs: unknown[][] = [];
  private changes: unknown[] = [];
  /** The next row's place in its run. */
  private row = 0;
  private last: Moment | undefined;
  /** Of the last state. Undefined if it is not a plain object. */
  private keys: string[] | undefined;
  private values: unknown[] = [];

  push(moment: Moment | undefined): void {
    const { last } = this;
    if (!moment || !last || this.row === 0) this.keepWhole(moment);
    else if (moment !== last) {
      if (moment.contact !== last.contact) this.change(CONTACT, moment.contact);
      if (moment.lines !== last.lines) this.change(LINES, moment.lines);
      if (moment.state !== last.state && !this.keepFields(moment.state)) this.keepWhole(moment);
    }
    this.last = moment;
    if (++this.row < RUN_ROWS) return;
    // A copy has no spare room.
    this.runs.push(this.changes.slice());
    [this.changes, this.row] = [[], 0];
  }

  at(index: number): Moment | undefined {
    const changes = this.runs[Math.floor(index / RUN_ROWS)] ?? this.changes;
    let moment: Moment | undefined;
    let fields: [string, unknown][] = [];
    let changed = false;
    for (let at = 0; at < changes.length && (changes[at] as number) % RUN_ROWS <= index % RUN_ROWS; at += 2) {
      const [what, value] = [Math.floor((changes[at] as number) / RUN_ROWS), changes[at + 1]];
      const field = fields[what - FIRST_FIELD];
      if (field) [field[1], changed] = [value, true];
      else if (what !== WHOLE) moment = moment && { ...moment, [what === CONTACT ? 'contact' : 'lines']: value };
      else {
        [moment, changed] = [value as Moment | undefined, false];
        fields = isPlain(moment?.state) ? Object.entries(moment.state) : [];
      }
    }
    return moment && changed ? { ...moment, state: Object.fromEntries(fields) } : moment;
  }

  private change(what: number, value: unknown): void {
    this.changes.push(RUN_ROWS * what + this.row, value);
  }

  private keepWhole(moment: Moment | undefined): void {
    const state = moment?.state;
    this.change(WHOLE, moment);
    this.keys = isPlain(state) ? Object.keys(state) : undefined;
    this.values = isPlain(state) ? Object.values(state) : [];
  }

  /** Returns false for a state that has other fields than the last. */
  private keepFields(state: unknown): boolean {
    const { keys, values } = this;
    if (!keys || !isPlain(state)) return false;
    let at = 0;
    for (const key in state) {
      if (key !== keys[at]) return false;
      const value = state[key];
      if (value !== values[at]) this.change(FIRST_FIELD + at, (values[at] = value));
      at++;
    }
    return at === keys.length;
  }
}
