import { joinBytes } from '../../core/bytes/join';
import { OUTPUTS_ON_OPEN } from '../../core/link/link';
import { describeEvent } from '../../core/protocol/event-text';
import { endsConnection, type CaptureRecord } from '../../core/capture/record';
import type { CaptureHeader } from '../../core/capture/source';
import { WallTime } from '../../core/capture/wall-time';
import { meaningOf, type Annotated } from './annotate';
import { BLOCK, BYTE_ORDER_MARK, OPTION, padded } from './pcapng-blocks';
import { OWN_COMMENT, OWN_VERSION, RTAC, RTAC_ERRORS, RTAC_EVENT, RTAC_LINES } from './rtac';
import { pieces } from './tables';

/** Wireshark refuses a packet of more than 262,144 bytes. */
const PACKET_BYTES = 262_000;
/** An option holds 65,535 bytes, and a character takes three at most. */
const COMMENT_CHARACTERS = 21_000;

/** A little-endian block: 32-bit words, data, and text options. */
function block(type: number, words: number[], data: Uint8Array, options: [number, string][]): Uint8Array {
  const values = options.map(([code, text]) => ({
    code,
    value: new TextEncoder().encode(text.slice(0, COMMENT_CHARACTERS)),
  }));
  const optionBytes = values.reduce((sum, { value }) => sum + 4 + padded(value.length), values.length > 0 ? 4 : 0);
  const bytes = new Uint8Array(12 + 4 * words.length + padded(data.length) + optionBytes);
  const view = new DataView(bytes.buffer);
  let at = 0;
  const put = (word: number, following: Uint8Array = new Uint8Array()): void => {
    view.setUint32(at, word, true);
    bytes.set(following, at + 4);
    at += 4 + padded(following.length);
  };
  [type, bytes.length, ...words].forEach((word, index) => put(word, index > words.length ? data : undefined));
  for (const { code, value } of values) put(code + value.length * 0x10000, value);
  view.setUint32(bytes.length - 4, bytes.length, true);
  return bytes;
}

function eventCode(record: CaptureRecord): number {
  if (!('event' in record)) return RTAC_EVENT[record.dir];
  const error = record.event === 'line-error' ? record.error : undefined;
  return RTAC_ERRORS.find(([name]) => name === error)?.[1] ?? RTAC_EVENT.lines;
}

function linesAfter(record: CaptureRecord, before: number): number {
  if (!('event' in record)) return before;
  const levels: Partial<Record<string, boolean>> = {
    ...('lines' in record ? record.lines : record.event === 'open' ? OUTPUTS_ON_OPEN : {}),
  };
  return Object.entries(RTAC_LINES).reduce(
    (lines, [name, bit]) => (levels[name] === undefined ? lines : levels[name] ? lines | bit : lines & ~bit),
    endsConnection(record) ? 0 : before,
  );
}

function commentsOf({ record, frames, notes }: Annotated, shiftMs: number): string[] {
  // A packet has the time of day, and `shiftMs` leads back from that to the capture's time.
  const shift = 'wall' in record && record.wall !== undefined && { shiftMs };
  const own = JSON.stringify({ ...record, t: undefined, dir: undefined, bytes: undefined, ...shift });
  return [
    ...('event' in record ? [`Event: ${describeEvent(record).summary}`] : []),
    ...(frames[0] ? [`${frames[0].dir.toUpperCase()}: ${frames.map(meaningOf).join('; ')}`] : []),
    ...notes.map(({ nth, text }) => `Note${nth > 0 ? ` ${nth + 1}` : ''}: ${text}`),
    ...(own === '{}' ? [] : [OWN_COMMENT + own]),
  ];
}

function packets(entry: Annotated, wallTime: WallTime, lines: number): Uint8Array[] {
  const { record } = entry;
  wallTime.push(record);
  const shiftMs = wallTime.shiftAt(record.t);
  const microseconds = ((wallTime.startMs ?? 0) + shiftMs) * 1000 + Math.round(record.t * 1000);
  const header = new Uint8Array(RTAC.headerBytes);
  const view = new DataView(header.buffer);
  view.setUint32(0, Math.floor(microseconds / 1e6));
  view.setUint32(4, microseconds % 1e6);
  header.set([eventCode(record), lines], RTAC.eventAt);
  return pieces('bytes' in record ? record.bytes : new Uint8Array(), PACKET_BYTES).map((bytes, index) => {
    const data = joinBytes([header, bytes]);
    const words = [0, Math.floor(microseconds / 2 ** 32), microseconds % 2 ** 32, data.length, data.length];
    const comments = index === 0 ? commentsOf(entry, shiftMs) : [];
    return block(
      BLOCK.packet,
      words,
      data,
      comments.map((text) => [OPTION.comment, text]),
    );
  });
}

/** A packet for each record. */
export async function* writePcapng(
  { device, started }: CaptureHeader,
  batches: AsyncIterable<Annotated[]>,
): AsyncIterable<Uint8Array> {
  const wallTime = new WallTime(Math.max(0, Date.parse(started) || 0));
  const none = new Uint8Array();
  // Version 1.0, and a section of unknown length.
  yield block(BLOCK.section, [BYTE_ORDER_MARK, 1, 0xffffffff, 0xffffffff], none, [
    [OPTION.comment, OWN_COMMENT + JSON.stringify({ version: OWN_VERSION, device, started })],
    [OPTION.application, 'Inkwire'],
  ]);
  yield block(BLOCK.interface, [RTAC.linkType, 0], none, [[OPTION.interfaceName, 'Serial port']]);
  let lines = 0;
  for await (const batch of batches) {
    yield joinBytes(batch.flatMap((entry) => packets(entry, wallTime, (lines = linesAfter(entry.record, lines)))));
  }
}
