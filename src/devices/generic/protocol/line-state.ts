import { grouped, plural } from '../../../core/bytes/parsed';
import type { Direction } from '../../../core/capture/record';
import { describeLine, type LineSettings } from '../../../core/link/line-settings';
import type { StatusView } from '../../../core/protocol/device';
import { hiddenParity } from './hidden-parity';

export const TAIL_BYTES = 4096;

/** How many bytes have gone one way, and the latest of them. */
export interface Stream {
  readonly count: number;
  readonly tail: Uint8Array;
}

export type Streams = Readonly<Record<Direction, Stream>>;

/** All of it counts from when the port was opened. */
export interface LineState extends Streams {
  readonly line?: LineSettings;
  readonly lineErrors: number;
  readonly rightChecksums: number;
  readonly wrongChecksums: number;
  /** Some rows of a flood were never made, so never verified. */
  readonly skipped: boolean;
}

const EMPTY: Stream = { count: 0, tail: new Uint8Array(0) };

export const UNUSED_LINE: LineState = {
  tx: EMPTY,
  rx: EMPTY,
  lineErrors: 0,
  rightChecksums: 0,
  wrongChecksums: 0,
  skipped: false,
};

/** Writes only past the old tail's end, so that earlier states stay as they were with little copying. */
export function extended({ count, tail }: Stream, bytes: Uint8Array): Stream {
  const added = bytes.subarray(-TAIL_BYTES);
  let store = new Uint8Array(tail.buffer);
  let end = tail.byteOffset + tail.length;
  if (end + added.length > store.length) {
    store = new Uint8Array(3 * TAIL_BYTES);
    store.set(tail);
    end = tail.length;
  }
  store.set(added, end);
  end += added.length;
  return { count: count + bytes.length, tail: store.subarray(Math.max(0, end - TAIL_BYTES), end) };
}

function adviceFor(state: LineState): string | undefined {
  const { line, tx, rx, lineErrors, rightChecksums, wrongChecksums, skipped } = state;
  const likely = rightChecksums === 0 && hiddenParity(line, rx.tail);
  if (likely)
    return `The received bytes look like text with 7 data bits and ${likely.parity} parity. Try ${describeLine(likely)}.`;
  if (lineErrors > 0) return `${plural(lineErrors, 'line error')}: check the baud rate, data bits and parity.`;
  if (rightChecksums + wrongChecksums > 0) {
    const rest = skipped ? ' Some rows came too fast, and were not checked.' : '';
    return `Received checksums: ${grouped(rightChecksums)} right, ${grouped(wrongChecksums)} wrong.${rest}`;
  }
  if (tx.count > 0 && rx.count === 0)
    return 'No data received. If you expect a reply, check the line settings, the line end and the cable.';
  return undefined;
}

export function describeLineState(state: LineState): StatusView {
  const { line, tx, rx, lineErrors, wrongChecksums } = state;
  return {
    sentence: `${plural(rx.count, 'byte')} received, ${grouped(tx.count)} sent`,
    tone: lineErrors + wrongChecksums > 0 ? 'warning' : 'plain',
    mode: line && describeLine(line),
    advice: adviceFor(state),
    lamps: [
      { label: 'Data received', on: rx.count > 0, tone: 'good' },
      { label: 'Line errors', on: lineErrors > 0, tone: 'error' },
      { label: 'Wrong checksums', on: wrongChecksums > 0, tone: 'error' },
    ],
  };
}
