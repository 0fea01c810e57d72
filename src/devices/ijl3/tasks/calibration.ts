import { accept, refuse, type Parsed } from '../../../core/bytes/parsed';
import type { Session } from '../../../core/session/session';
import type { TaskResult } from '../../../core/task/task';
import { columnsText, FULL_COLUMN } from '../protocol/column';
import type { UnitState } from '../protocol/unit-state';
import { printOnce, type SetupForm } from './print-once';

/** A label holds only 64 graphic columns, so the ruler spreads them a tenth of an inch apart. */
const TICKS_PER_INCH = 10;
const TICK = { inch: 0x0ff, half: 0x01f, tenth: 0x007 };
const RULER_INDENT_IN = 1;
export const RULER_SETUP = {
  direction: 'forward',
  indent: RULER_INDENT_IN.toFixed(2),
  columnWidth: (1 / TICKS_PER_INCH).toFixed(3),
};
const MM_PER_INCH = 25.4;
/** The most that the setup's four digits hold, for speed and indent alike. */
const MAX_SETUP_VALUE = 99.99;
/** Beyond this, a wrong unit is likelier than a wrong speed. */
const MAX_RATIO = 5;

export type LengthUnit = 'in' | 'mm';

/** What the unit was told when it printed the ruler. */
export interface Ruler {
  readonly lengthIn: number;
  readonly speedIps: number;
}

export interface Measured {
  /** From the leading edge to the first tall bar. */
  readonly startIn: number;
  /** From the first tall bar to the last. */
  readonly spanIn: number;
  /** From the leading edge to where labels should be. */
  readonly wantedIn: number;
}

export interface Correction {
  /** As the setup form takes them. */
  readonly speed: string;
  readonly indent: string;
  /** The true speed over the speed that the unit was told. */
  readonly ratio: number;
  /** Where a label with no indent would start: the sensor's distance from the head, and its delay. */
  readonly offsetIn: number;
}

export function rulerText(lengthIn: number): string {
  const last = lengthIn * TICKS_PER_INCH;
  const tick = (index: number): number => {
    if (index === 0 || index === last) return FULL_COLUMN;
    if (index % TICKS_PER_INCH === 0) return TICK.inch;
    return index % (TICKS_PER_INCH / 2) === 0 ? TICK.half : TICK.tenth;
  };
  return columnsText(Array.from({ length: last + 1 }, (_, index) => tick(index)));
}

/** Reads `4.1`, `4,1`, `4 1/8`, `104 mm` or `10.4 cm`, and gives inches. A typed unit wins over `unit`. */
export function parseLength(typed: string, unit: LengthUnit): Parsed<number> {
  const text = typed.trim().toLowerCase();
  const match =
    text.length > 24 ? null : /^(?:(\d*[.,]?\d+)|(?:(\d+)[ -]+)?(\d+)\/([1-9]\d*))\s*(mm|cm|in|"|″)?$/.exec(text);
  if (!match) return refuse('Type a length, such as 4.1, 4 1/8 or 104 mm.');
  const [, decimal, whole = 0, over, under, named = unit] = match;
  const value = decimal ? Number(decimal.replace(',', '.')) : Number(whole) + Number(over) / Number(under);
  return accept(named.endsWith('m') ? (value * (named === 'cm' ? 10 : 1)) / MM_PER_INCH : value);
}

export function lengthText(inches: number, unit: LengthUnit): string {
  return unit === 'mm' ? `${(inches * MM_PER_INCH).toFixed(1)} mm` : `${inches.toFixed(2)} in`;
}

/** The unit only keeps time, so a wrong speed stretches indent and ruler alike; what is left over is a fixed offset. */
export function correct(ruler: Ruler, { startIn, spanIn, wantedIn }: Measured, unit: LengthUnit): Parsed<Correction> {
  const ratio = spanIn / ruler.lengthIn;
  if (ratio > MAX_RATIO || ratio < 1 / MAX_RATIO) {
    return refuse(
      `The bars were sent ${lengthText(ruler.lengthIn, unit)} apart, and ${lengthText(spanIn, unit)} differs by a factor of more than ${MAX_RATIO}. Check the unit of length. If it is right, put a closer speed in the setup and print again.`,
    );
  }
  const trueIps = ruler.speedIps * ratio;
  const speed = trueIps.toFixed(2);
  if (Number(speed) > MAX_SETUP_VALUE || Number(speed) === 0)
    return refuse(`That makes ${speed} in/s, and the setup takes 0.01 to ${MAX_SETUP_VALUE}. Measure the bars again.`);
  const offsetIn = startIn - RULER_INDENT_IN * ratio;
  const hundredths = Math.round((100 * (wantedIn - offsetIn) * Number(speed)) / trueIps);
  if (hundredths < 0)
    return refuse(
      `Even with no indent, a label starts ${lengthText(offsetIn, unit)} from the edge. Ask for at least that.`,
    );
  if (hundredths / 100 > MAX_SETUP_VALUE)
    return refuse(`The wanted distance needs an indent over ${MAX_SETUP_VALUE} in, which is the setup’s maximum.`);
  return accept({ speed, indent: (hundredths / 100).toFixed(2), ratio, offsetIn });
}

/** Prints the ruler on the next page, and leaves the unit with the form's own setup. */
export async function printRuler(
  session: Session<UnitState>,
  form: SetupForm,
  lengthIn: number,
  onArmed: () => void,
): Promise<{ printed: TaskResult<Ruler>; warning?: string | undefined }> {
  const test = { name: 'the ruler', text: rulerText(lengthIn), setup: RULER_SETUP, onArmed };
  const { printed, warning } = await printOnce(session, form, test);
  return {
    printed: printed.ok ? { ok: true, value: { lengthIn, speedIps: printed.value?.speedIps ?? 0 } } : printed,
    warning,
  };
}
