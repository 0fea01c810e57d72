import { Alarm, type Clock } from '../link/clock';
import { endsConnection, type CaptureRecord, type Data, type LinkEvent } from './record';

/** How often the clocks are compared while a link is open and silent. */
const CHECK_MS = 2000;
/** Two clocks drift apart, and less than this is not worth a row. */
const MIN_JUMP_MS = 2000;
/** A busy page is late by seconds. This long means that it did not run. */
const MIN_PAUSE_MS = 30_000;

/** A tenth of a millisecond is as fine as a browser's clock gets. */
export function roundTime(ms: number): number {
  return Math.round(ms * 10) / 10;
}

/** The append-only record of the wire. Storage and every view are its readers. */
export class Capture {
  private startMs: number | undefined;
  private readonly readers: ((record: CaptureRecord) => void)[] = [];
  /** While a link is open: the clock's time at the last check, and how far the time of day is ahead of that clock. */
  private checked: { atMs: number; offsetMs: number } | undefined;
  private readonly alarm: Alarm;

  constructor(private readonly clock: Clock) {
    this.alarm = new Alarm(clock);
  }

  /** The time that a record appended now would get. */
  get now(): number {
    return this.startMs === undefined ? 0 : roundTime(this.clock.now() - this.startMs);
  }

  read(reader: (record: CaptureRecord) => void): void {
    this.readers.push(reader);
  }

  append(entry: Data | LinkEvent): void {
    this.checkClocks();
    if ('event' in entry && endsConnection(entry)) {
      this.checked = undefined;
      this.alarm.clear();
    }
    this.add('event' in entry && entry.event === 'open' ? { ...entry, ...this.watchClocks() } : entry);
  }

  private watchClocks(): { wall?: string } {
    const [atMs, wallMs] = [this.clock.now(), this.clock.wallMs?.()];
    if (wallMs === undefined) return {};
    this.checked = { atMs, offsetMs: wallMs - atMs };
    this.checkLater();
    return { wall: new Date(wallMs).toISOString() };
  }

  private checkLater(): void {
    this.alarm.set(CHECK_MS, () => {
      this.checkLater();
      this.checkClocks();
    });
  }

  /** In a sleep, a page's clock stops on Linux and macOS, which shows as a jump. Where it goes on, that is a pause. */
  private checkClocks(): void {
    const { checked, clock } = this;
    if (!checked) return;
    const [nowMs, wallMs] = [clock.now(), clock.wallMs?.() ?? 0];
    const [pausedMs, jumpMs] = [Math.round(nowMs - checked.atMs), Math.round(wallMs - nowMs - checked.offsetMs)];
    checked.atMs = nowMs;
    if (Math.abs(jumpMs) < MIN_JUMP_MS && pausedMs < MIN_PAUSE_MS) return;
    checked.offsetMs += jumpMs;
    const wall = new Date(wallMs).toISOString();
    this.add({ event: 'clock', wall, jumpMs, ...(pausedMs >= MIN_PAUSE_MS && { pausedMs }) });
  }

  private add(entry: Data | LinkEvent): void {
    const record = { t: this.now, ...entry };
    this.startMs ??= this.clock.now();
    for (const reader of this.readers) reader(record);
  }
}
