import { nameOf, PINS, type Levels } from '../pins';
import type { Trace } from './trace';

/** A capture's times are in tenths of a millisecond. */
const TICKS_PER_MS = 10;

/** A Value Change Dump that sigrok accepts: one-bit wires only, every value at #0, and a closing time. */
export function writeVcd(trace: Trace): string {
  const { samples, mode, listening, emulated, damagesT, startT, endT } = trace;
  const samplingMs = trace.times.errorMs;
  const wires = PINS.filter((pin) => samples.some(({ levels }) => levels[pin] !== undefined)).map((pin, index) => ({
    pin,
    code: String.fromCharCode(0x41 + index),
  }));
  const ticks = (t: number): number => Math.round((t - startT) * TICKS_PER_MS);
  const lines = [
    '$version Inkwire signals 1 $end',
    `$comment 1 is ON; ${mode} mode${samplingMs === undefined ? '' : `; sampled every ${samplingMs} ms`}${listening ? '; listen only' : ''}${emulated ? '; emulated' : ''} $end`,
    ...damagesT.flatMap((t) => (t < startT ? [] : `$comment damaged report at ${ticks(t) / TICKS_PER_MS} ms $end`)),
    '$timescale 100 us $end',
    '$scope module printer $end',
    ...wires.map(({ pin, code }) => `$var wire 1 ${code} ${pin}_${nameOf(pin, mode).replace(/\W/g, '_')} $end`),
    '$upscope $end',
    '$enddefinitions $end',
  ];
  let before: Levels | undefined;
  let written = -1;
  for (const { t, levels } of samples) {
    if (ticks(t) > written) lines.push(`#${(written = ticks(t))}`);
    for (const { pin, code } of wires) {
      const on = levels[pin];
      if (!before || on !== before[pin]) lines.push(`${on === undefined ? 'x' : Number(on)}${code}`);
    }
    before = levels;
  }
  return `${lines.join('\n')}\n#${Math.max(written + 1, ticks(endT))}\n`;
}
