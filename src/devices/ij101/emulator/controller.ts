import { Alarm, type Clock } from '../../../core/link/clock';
import type { Chosen } from '../../../core/protocol/variation';
import { COLUMN_MS, layOut, START_DELAY_MS, type Column } from '../protocol/layout';
import { LineBuffer } from '../protocol/line-buffer';
import { BIT } from '../protocol/status';
import type { READINGS } from './readings';

/** For a board that queues them. The manual gives no size. */
const MAX_QUEUED_LINES = 8;

export interface Sensors {
  readonly inserted: boolean;
  readonly atHead: boolean;
}

interface Head {
  /** `progress` is the share of the line that has now been fired. */
  fire(column: Column, progress: number): void;
  stopped(whole: boolean): void;
}

/** The board's firmware, as far as the manual tells: a waiting line, two sensors, a status byte and an LED. */
export class Controller {
  sensors: Sensors = { inserted: false, atHead: false };

  private buffer = new LineBuffer();
  private waiting: (readonly Column[])[] = [];
  private printing: readonly Column[] | undefined;
  /** The form that was printed on has not left yet. */
  private isFormUsed = false;
  private lastGood = true;
  private lastPrinted = true;
  /** A print has failed, and no line has come since. */
  private failed = false;
  /** How it behaves while it starts. */
  private starting: string | undefined;
  private readonly alarm: Alarm;
  private readonly startAlarm: Alarm;

  constructor(
    clock: Clock,
    private readonly chosen: Chosen<typeof READINGS>,
    private readonly head: Head,
  ) {
    this.alarm = new Alarm(clock);
    this.startAlarm = new Alarm(clock);
    this.setStartFlags();
  }

  get status(): number {
    const { inserted, atHead } = this.sensors;
    const vmp = {
      'from-cr': this.holdsLine,
      'while-printing': this.printing !== undefined,
      'until-form-leaves': this.holdsLine || this.isFormUsed,
    }[this.chosen('vmp')];
    const isHalted =
      this.starting !== undefined ||
      (!inserted && this.chosen('no-form') === 'not-ready') ||
      (this.failed && this.chosen('fault-ready') === 'not-ready');
    return (
      BIT.fixed |
      (this.lastGood ? BIT.lmps : 0) |
      (this.lastPrinted ? BIT.lmp : 0) |
      (vmp ? BIT.vmp : 0) |
      (this.isFormWrong || isHalted ? 0 : BIT.prdy) |
      ({ inserted, either: inserted || atHead, head: atHead }[this.chosen('form-bit')] ? BIT.form : 0)
    );
  }

  get led(): 'off' | 'on' | 'flashing' {
    if (this.isFormWrong || this.failed) return 'flashing';
    return this.holdsLine ? 'on' : 'off';
  }

  /** A line waits, or is being printed. */
  get holdsLine(): boolean {
    return this.printing !== undefined || this.waiting.length > 0;
  }

  get isDeaf(): boolean {
    return this.starting === 'deaf';
  }

  take(byte: number): void {
    const { chosen } = this;
    if (this.printing && chosen('while-printing') === 'lost') return;
    const line = this.buffer.push(byte);
    if (!line) return;
    if (chosen('font') === 'reset') this.buffer = new LineBuffer();
    if (line.length === 0 && chosen('bare-cr') === 'ignored') return;
    if (chosen('second-line') === 'replaces' && this.waiting.splice(0).length > 0) this.lastPrinted = false;
    if (this.waiting.length < MAX_QUEUED_LINES) this.waiting.push(layOut(line.slice(0, Number(chosen('line-length')))));
    this.lastPrinted &&= chosen('flags-on-line') === 'kept';
    this.lastGood &&= chosen('flags-on-line') !== 'both';
    this.failed = false;
    if (chosen('form-first') === 'at-once' && !this.isFormUsed) this.start();
  }

  sense(sensors: Sensors): void {
    const arrived = sensors.atHead && !this.sensors.atHead;
    this.sensors = sensors;
    this.isFormUsed &&= sensors.atHead;
    if (this.printing && !sensors.atHead) this.finish(false);
    if (arrived) this.start();
  }

  /** CAN may remember that it dropped a line; a loss of power remembers nothing. */
  reset(cause: 'command' | 'power'): void {
    const { holdsLine, lastGood, lastPrinted } = this;
    const flags = cause === 'power' ? 'as-start' : this.chosen('flags-after-can');
    if (this.printing) this.finish(false);
    this.buffer = new LineBuffer();
    this.waiting = [];
    this.failed = this.isFormUsed = false;
    if (flags === 'kept') Object.assign(this, { lastGood, lastPrinted });
    else this.setStartFlags();
    this.lastPrinted &&= flags === 'as-start' || !holdsLine;
    const [ms, how] = this.chosen('restart-time').split('-');
    this.starting = how;
    this.startAlarm.set(Number(ms), () => (this.starting = undefined));
  }

  /** A loss of power, with the reading of `flags-at-start` that looks like a failed print. */
  restartWithClearFlags(): void {
    this.reset('power');
    this.lastGood = this.lastPrinted = false;
  }

  dispose(): void {
    this.alarm.clear();
    this.startAlarm.clear();
  }

  /** Paper at the head that was never inserted is our reading of "form improperly inserted". */
  private get isFormWrong(): boolean {
    return this.sensors.atHead && !this.sensors.inserted && this.chosen('needs-inserted') === 'needed';
  }

  private setStartFlags(): void {
    this.lastGood = this.chosen('flags-at-start') !== 'clear';
    this.lastPrinted = this.chosen('flags-at-start') === 'set';
  }

  private start(): void {
    const line = this.sensors.atHead && !this.isFormWrong && !this.printing ? this.waiting.shift() : undefined;
    if (!line) return;
    this.printing = line;
    this.isFormUsed = true;
    this.alarm.set(START_DELAY_MS, () => this.fire(line, 0));
  }

  private fire(columns: readonly Column[], index: number): void {
    const column = columns[index];
    if (column) this.head.fire(column, (index + 1) / columns.length);
    if (!this.printing) return;
    if (index + 1 < columns.length) this.alarm.set(COLUMN_MS, () => this.fire(columns, index + 1));
    else this.finish(true);
  }

  private finish(whole: boolean): void {
    this.alarm.clear();
    const outcome = whole ? 'printed' : this.chosen('cut-off');
    if (outcome === 'retried' && this.printing) this.waiting.unshift(this.printing);
    this.printing = undefined;
    this.lastPrinted = outcome === 'printed';
    this.lastGood = whole;
    this.failed = !whole;
    this.head.stopped(whole);
  }
}
