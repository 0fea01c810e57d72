import type { DrawingContext, RenderOptions } from 'bwip-js/generic';
import { accept, refuse, type Parsed } from '../bytes/parsed';

/** A named linear encoder of `bwip-js/generic`. The caller imports it, so that a bundle holds only those in use. */
export type Encoder = (options: RenderOptions, drawing: DrawingContext<number[]>) => number[];

/** A bar comes as a centre line on a whole pixel, which is exact only if a module is an even number of pixels. */
const SCALE = 2;

/** A drawing that keeps only where the bars are. */
function barRecorder(): DrawingContext<number[]> {
  const edges: number[] = [];
  const ignore = (): void => undefined;
  return {
    scale: () => null,
    measure: () => ({ width: 0, ascent: 0, descent: 0 }),
    init: ignore,
    line: (x, _top, _x, _bottom, width) => edges.push(x - width / 2, x + width / 2),
    polygon: ignore,
    hexagon: ignore,
    ellipse: ignore,
    fill: ignore,
    text: ignore,
    end: () => edges.slice(1).map((edge, index) => Math.round((edge - (edges[index] ?? 0)) / SCALE)),
  };
}

/**
 * The widths in modules of a bar, a space, a bar and so on, with no quiet zone. In a code of two widths, narrow is 1
 * and wide is more. `options` are BWIPP's, such as `raw`.
 */
export function barWidths(
  encoder: Encoder,
  text: string,
  options: Readonly<Record<string, boolean | number | string>> = {},
): Parsed<number[]> {
  try {
    // The encoder takes no notice of `bcid`, which the type requires.
    return accept(encoder({ ...options, bcid: '', text, scale: SCALE, inkspread: 0 }, barRecorder()));
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    return refuse(`${message.replace(/^bwip\S*: /, '').replace(/\.$/, '')}.`);
  }
}

/** Widths in dots, starting with a bar, as a row with 1 for ink. */
export function barRow(widths: readonly number[]): Uint8Array {
  return Uint8Array.from(widths.flatMap((width, index) => new Array<number>(width).fill(1 - (index % 2))));
}
