import { DAMAGED_REPORT } from '../listening';
import { nameOf, PINS, type Levels, type Mode, type Pin } from '../pins';
import { MAX_CHANGES, Trace } from './trace';
import type { Dump } from './vcd-reader';

/** How a dump is to be read: which of its wires is each pin, and whether that wire is low for ON. */
export interface Reading {
  readonly mode: Mode;
  readonly pins: Readonly<Partial<Record<Pin, { readonly wire: number; readonly inverted: boolean }>>>;
}

const MODES = ['standard', 'in-line'] as const;
const plain = (name: string): string => name.toUpperCase().replace(/[^A-Z\d]/g, '');

/** Takes wires named as pins, as signals of either mode, or as both. `mode` holds where the names do not tell. */
export function guessReading({ wires }: Dump, mode: Mode): Reading {
  const names = wires.map(({ name }) => plain(name.slice(name.lastIndexOf('.') + 1)));
  const find = (pin: Pin, named: Mode): number => {
    const name = plain(nameOf(pin, named));
    return names.findIndex((each) => [name, pin + name, name + pin].includes(each));
  };
  const told = MODES.filter((each) => find('IN2', each) >= 0 || find('OUT2', each) >= 0);
  const chosen = (told.length === 1 ? told[0] : undefined) ?? mode;
  const pins = PINS.flatMap((pin) => {
    const wire = [names.indexOf(pin), ...[chosen, ...MODES].map((each) => find(pin, each))].find((at) => at >= 0);
    return wire === undefined ? [] : [[pin, { wire, inverted: false }] as const];
  });
  return { mode: chosen, pins: Object.fromEntries(pins) };
}

/** Inkwire states the interval in a comment, and sigrok the rate. */
function samplingOf(comments: string): number | undefined {
  const stated = /sampled every (\d+(?:\.\d+)?) ms/.exec(comments)?.[1];
  if (stated) return Number(stated);
  const [, rate, prefix = ''] = /channels at (\d+(?:\.\d+)?) ([kMG]?)Hz/.exec(comments) ?? [];
  return Number(rate) > 0 ? 1000 / Number(rate) / 1000 ** ['', 'k', 'M', 'G'].indexOf(prefix) : undefined;
}

export function traceOfDump({ wires, changes, comments, endT }: Dump, { mode, pins }: Reading): Trace {
  const trace = new Trace(2 * MAX_CHANGES);
  trace.emulated = comments.includes('; emulated');
  const damagesT = Array.from(comments.matchAll(/damaged report at (\d+(?:\.\d+)?) ms/g), ([, ms]) =>
    Number(ms),
  ).reverse();
  let pending: Partial<Record<Pin, boolean>> = {};
  const flush = (t: number): void => {
    const levels: Levels = pending;
    pending = {};
    while (trace.running && (damagesT.at(-1) ?? Infinity) <= t)
      trace.note(damagesT.pop() ?? t, { cause: DAMAGED_REPORT });
    if (trace.running) trace.change(t, levels);
    else trace.start(t, levels, mode, samplingOf(comments), comments.includes('; listen only'));
  };
  changes.forEach(({ t, code, high }, index) => {
    for (const pin of PINS) {
      const use = pins[pin];
      if (!use || wires[use.wire]?.code !== code) continue;
      // A pulse too short for the timescale is still a pulse.
      if (pin in pending) flush(t);
      pending[pin] = high === undefined ? undefined : high !== use.inverted;
    }
    if (changes[index + 1]?.t !== t) flush(t);
  });
  trace.advance(endT);
  return trace;
}
