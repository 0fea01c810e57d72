import { formatHex } from '../../core/bytes/hex';
import type { Frame } from '../../core/protocol/frame';
import { toCsv } from '../../core/bytes/csv-out';
import { describeEvent } from '../../core/protocol/event-text';
import type { CaptureHeader } from '../../core/capture/source';
import { WallTime } from '../../core/capture/wall-time';
import { dayText, timeOfDay, type TimeKind } from '../../core/session/row-time';
import { meaningOf, type Annotated } from './annotate';

/** A spreadsheet's cell holds 32,767 characters. */
const CELL_BYTES = 10_000;
const LINE_BYTES = 32;
const TIME_HEADINGS: Record<TimeKind, { csv: string; text: string }> = {
  start: { csv: 'Time (ms)', text: '' },
  day: { csv: 'Time of day', text: 'time of day, ' },
  previous: { csv: 'Since previous (ms)', text: 'seconds since the previous line, ' },
};
const COLUMNS = ['Direction', 'Bytes (hex)', 'Meaning', 'Detail', 'Level', 'Reply delay (ms)', 'Note'];

export function pieces(bytes: Uint8Array, size: number): Uint8Array[] {
  return Array.from({ length: Math.max(1, Math.ceil(bytes.length / size)) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
}

/** A log that has no time of day is written with its time since the start. */
function usable(kind: TimeKind, { startMs }: WallTime): TimeKind {
  return kind === 'day' && startMs === undefined ? 'start' : kind;
}

/** Gives each time in turn as the milliseconds since the one before. */
function gaps(): (t: number) => number {
  let previous: number | undefined;
  return (t) => {
    const gapMs = Math.max(0, t - (previous ?? t));
    previous = t;
    return gapMs;
  };
}

function frameRows(frame: Frame, note: string, time: (t: number) => string): string[][] {
  const delay = frame.answers ? Math.max(0, frame.answers.delayMs).toFixed(1) : '';
  return pieces(frame.bytes, CELL_BYTES).map((bytes, index) => [
    time(frame.t),
    frame.dir.toUpperCase(),
    // A spreadsheet would make the number 5 of a lone 05.
    formatHex(bytes) + (bytes.length === 1 ? 'H' : ''),
    ...(index === 0 ? [meaningOf(frame), frame.detail ?? '', frame.tone, delay, note] : ['Continued', '', '', '', '']),
  ]);
}

function csvRows({ record, frames, notes }: Annotated, time: (t: number) => string): string[][] {
  const noteOn = (row: number, rows: number): string =>
    notes.flatMap(({ nth, text }) => (Math.min(nth, rows - 1) === row ? [text] : [])).join('\n');
  const rows = frames.flatMap((frame, index) => frameRows(frame, noteOn(index, frames.length), time));
  if ('event' in record) {
    const { summary, tone } = describeEvent(record);
    return [...rows, [time(record.t), 'Event', '', summary, '', tone, '', noteOn(0, 1)]];
  }
  if (rows.length > 0 || notes.length === 0) return rows;
  return [[time(record.t), record.dir.toUpperCase(), '', '', '', '', '', noteOn(0, 1)]];
}

/** A row for each command, reply and event. The byte-order mark tells Excel that it is UTF-8. */
export async function* writeCsv(
  header: CaptureHeader,
  batches: AsyncIterable<Annotated[]>,
  wanted: TimeKind,
  wallTime = WallTime.from(header.started),
): AsyncIterable<string> {
  const [kind, gap] = [usable(wanted, wallTime), gaps()];
  const time = (t: number): string => {
    const wallMs = wallTime.at(t) ?? 0;
    return kind === 'day' ? `${dayText(wallMs)} ${timeOfDay(wallMs)}` : (kind === 'start' ? t : gap(t)).toFixed(1);
  };
  yield `\uFEFF${toCsv([[TIME_HEADINGS[kind].csv, ...COLUMNS]])}`;
  for await (const batch of batches) {
    for (const { record } of batch) wallTime.push(record);
    yield toCsv(batch.flatMap((entry) => csvRows(entry, time)));
  }
}

/** Nothing from a device or a note may start a line of its own, where it would be read as bytes. */
const oneLine = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029]+/gu, ' ');

function textLines({ record, frames, notes }: Annotated, otherTime: string): string[] {
  const time = (record.t / 1000).toFixed(4).padStart(10) + otherTime;
  const noted = notes.map(({ text }) => `#${' '.repeat(13)}Note: ${oneLine(text)}`);
  if ('event' in record) return [`#${time.replace(/^ /, '')} -- ${oneLine(describeEvent(record).summary)}`, ...noted];
  const [first = '', ...rest] = pieces(record.bytes, LINE_BYTES).map((bytes) => formatHex(bytes));
  const meaning = oneLine(frames.map(meaningOf).join('; '));
  return [
    `${time} ${record.dir.toUpperCase()} ${meaning ? `${first.padEnd(23)}  # ${meaning}` : first}`,
    ...rest.map((hex) => ' '.repeat(14 + otherTime.length) + hex),
    ...noted,
  ];
}

/** A line for each read and write, which opens again as a log. So another kind of time goes beside the seconds. */
export async function* writeText(
  header: CaptureHeader,
  batches: AsyncIterable<Annotated[]>,
  wanted: TimeKind,
  wallTime = WallTime.from(header.started),
): AsyncIterable<string> {
  const [kind, gap] = [usable(wanted, wallTime), gaps()];
  const otherTime = (t: number): string =>
    kind === 'start'
      ? ''
      : ` ${kind === 'day' ? timeOfDay(wallTime.at(t) ?? 0) : `+${(gap(t) / 1000).toFixed(4)}`.padStart(10)}`;
  yield `# Inkwire text capture, version 1, device ${oneLine(header.device)}, started ${oneLine(header.started)}\n`;
  yield `# Seconds, ${TIME_HEADINGS[kind].text}TX (sent) or RX (received), bytes in hex, meaning\n`;
  let shiftMs = 0;
  const lines = (entry: Annotated): string[] => {
    const { t } = entry.record;
    wallTime.push(entry.record);
    const jumpMs = wallTime.shiftAt(t) - shiftMs;
    shiftMs += jumpMs;
    const jump =
      jumpMs === 0 ? [] : [`# Clock: ${(t / 1000).toFixed(4)} is ${wallTime.isoAt(t) ?? ''}, a jump of ${jumpMs} ms`];
    return [...jump, ...textLines(entry, otherTime(t))];
  };
  for await (const batch of batches) yield batch.flatMap((entry) => lines(entry).map((line) => `${line}\n`)).join('');
}
