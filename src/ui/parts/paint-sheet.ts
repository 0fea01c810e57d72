import { eachDot, extent, type Box, type Patch, type Sheet } from '../../dots/sheet';
import { INKS, sheetToSvg } from '../../dots/svg';
import { pixelOf, SpeckLayer } from './speck-layer';

export const RULER_PX = 17;
const TICKS_IN = [0.01, 0.05, 0.1, 0.5, 1, 5, 10];
/** A smaller patch is quick enough dot by dot. */
const LEAST_PICTURE_DOTS = 1000;
/** Up to this size, a coarse patch is painted dot by dot as soon as its dots show, since its picture would blur. */
const MOST_COARSE_DOTS = 20_000;
const PNG_DPI = 384;
/** Well within what a canvas can hold. */
const MOST_PNG_SIDE_PX = 16_000;

/** Which part of a sheet a canvas shows. */
export interface View {
  readonly leftIn: number;
  readonly topIn: number;
  readonly pxPerIn: number;
  readonly widthPx: number;
  readonly heightPx: number;
}

export interface Colours {
  readonly desk: string;
  readonly ruler: string;
  readonly ticks: string;
  readonly cursor: string;
}

function paintRuler(context: CanvasRenderingContext2D, { leftIn, pxPerIn, widthPx }: View, colours: Colours): void {
  const tickIn = TICKS_IN.find((step) => step * pxPerIn >= 7) ?? 50;
  const labelIn = TICKS_IN.find((step) => step * pxPerIn >= 45) ?? 50;
  context.fillStyle = colours.ruler;
  context.fillRect(0, 0, widthPx, RULER_PX);
  context.fillStyle = colours.ticks;
  context.font = '10px system-ui, sans-serif';
  for (let tick = Math.floor(leftIn / tickIn); (tick * tickIn - leftIn) * pxPerIn < widthPx; tick++) {
    const x = Math.round((tick * tickIn - leftIn) * pxPerIn);
    const labelled = tick % Math.round(labelIn / tickIn) === 0;
    context.fillRect(x, labelled ? 3 : RULER_PX - 4, 1, labelled ? RULER_PX - 3 : 4);
    if (labelled) context.fillText(`${Number((tick * tickIn).toFixed(2))} in`, x + 3, 10);
  }
}

const pictures = new WeakMap<Uint8Array, OffscreenCanvas>();

/** One pixel for each dot. */
function pictureOf({ columns, rows, dots }: Patch): OffscreenCanvas {
  const known = pictures.get(dots);
  if (known) return known;
  const image = new ImageData(columns, rows);
  const pixels = new Uint32Array(image.data.buffer);
  for (const { kind, colour } of INKS) {
    const pixel = pixelOf(colour);
    for (let at = 0; at < dots.length; at++) if (dots[at] === kind) pixels[at] = pixel;
  }
  const picture = new OffscreenCanvas(columns, rows);
  picture.getContext('2d')?.putImageData(image, 0, 0);
  pictures.set(dots, picture);
  return picture;
}

/** Paints a patch in one go if its dots are too small to tell apart, and returns whether it did. */
function paintFromAfar(context: CanvasRenderingContext2D, patch: Patch, { leftIn, topIn, pxPerIn }: View): boolean {
  const { columns, rows, xIn, yIn, pitchXIn, pitchYIn, dotRadiusIn } = patch;
  if (dotRadiusIn === undefined || columns * rows < LEAST_PICTURE_DOTS) return false;
  if (dotRadiusIn * pxPerIn >= (columns * rows < MOST_COARSE_DOTS && pitchYIn > 1 / 50 ? 1 : 3)) return false;
  // Drops are wider than their columns, which matters to the look of a bar code.
  const spreadIn = Math.max(0, dotRadiusIn - pitchXIn / 2);
  for (const shiftIn of spreadIn * pxPerIn < 0.3 ? [0] : [-spreadIn, spreadIn]) {
    context.drawImage(
      pictureOf(patch),
      (xIn + shiftIn - leftIn) * pxPerIn,
      (yIn - topIn) * pxPerIn,
      columns * pitchXIn * pxPerIn,
      rows * pitchYIn * pxPerIn,
    );
  }
  return true;
}

export function paintSheet(
  context: CanvasRenderingContext2D,
  sheet: Sheet,
  view: View,
  colours: Colours,
  cursor?: Box,
): void {
  const { leftIn, topIn, pxPerIn, widthPx, heightPx } = view;
  const x = (inches: number): number => (inches - leftIn) * pxPerIn;
  const y = (inches: number): number => (inches - topIn) * pxPerIn;
  context.fillStyle = colours.desk;
  context.fillRect(0, 0, widthPx, heightPx);
  context.fillStyle = '#fff';
  context.fillRect(x(0), y(0), sheet.widthIn * pxPerIn, sheet.heightIn * pxPerIn);
  if (cursor) {
    context.fillStyle = colours.cursor;
    context.fillRect(
      x(cursor.left) - 0.5,
      y(cursor.top) - 4,
      x(cursor.right) - x(cursor.left) + 1,
      y(cursor.bottom) - y(cursor.top) + 8,
    );
  }
  const visible = { left: leftIn, top: topIn, right: leftIn + widthPx / pxPerIn, bottom: topIn + heightPx / pxPerIn };
  const patches = sheet.patches.filter((patch) => !paintFromAfar(context, patch, view));
  // Close up, dots are drawn a little small so that each can be told from its neighbours.
  const radiusPxPerIn = pxPerIn * (pxPerIn >= 500 ? 0.82 : 1);
  const specks = new SpeckLayer(context);
  for (const { kind, colour } of INKS) {
    const pixel = pixelOf(colour);
    context.fillStyle = colour;
    eachDot({ patches }, kind, visible, (xIn, yIn, radiusIn) => {
      const radius = radiusIn * radiusPxPerIn;
      // A square is much quicker to draw, and looks the same at this size.
      if (radius < 1.5) specks.add(x(xIn), y(yIn), radius * 0.9, pixel);
      else {
        context.beginPath();
        context.arc(x(xIn), y(yIn), radius, 0, 2 * Math.PI);
        context.fill();
      }
    });
  }
  specks.finish();
  paintRuler(context, view, colours);
}

export function svgOf(sheet: Sheet): Blob {
  return new Blob([sheetToSvg(sheet)], { type: 'image/svg+xml' });
}

/** The same picture as the SVG, caption and all. */
export async function pngOf(sheet: Sheet): Promise<Blob> {
  const image = Object.assign(new Image(), { src: URL.createObjectURL(svgOf(sheet)) });
  await image.decode();
  const { left, top, right, bottom } = extent(sheet);
  const scale = Math.min(PNG_DPI, MOST_PNG_SIDE_PX / Math.max(right - left, bottom - top)) / 96;
  const canvas = new OffscreenCanvas(Math.ceil(image.width * scale), Math.ceil(image.height * scale));
  canvas.getContext('2d')?.drawImage(image, 0, 0, canvas.width, canvas.height);
  URL.revokeObjectURL(image.src);
  return canvas.convertToBlob({ type: 'image/png' });
}
