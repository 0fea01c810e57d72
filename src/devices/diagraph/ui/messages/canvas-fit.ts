import { union, type Box, type Patch, type Sheet } from '../../../../core/dots/sheet';
import type { LaidField, Part } from '../../protocol/message/render';
import { fieldBox, placeOf, snap, withinRange, type Place, type Stage } from '../../protocol/message/stage';

const PADDING_PX = 14;
const SNAP_PX = 5;

/** How a part lies on the canvas. Pixels count from the top left of all that can be scrolled. */
export interface Fit {
  readonly pxPerIn: number;
  /** Of the product's top left corner. */
  readonly leftPx: number;
  readonly topPx: number;
  readonly widthPx: number;
  readonly heightPx: number;
  readonly pxPerColumn: number;
  readonly pxPerDot: number;
  readonly marginPx: number;
}

/** A field on its way, and the lines that it has snapped to. */
export interface Move {
  readonly field: LaidField;
  readonly to: Place;
  readonly column?: number | undefined;
  readonly dot?: number | undefined;
}

function paperOf({ surface }: Part, stage: Stage): Pick<Sheet, 'widthIn' | 'heightIn'> {
  const { lengthIn, marginsIn, columnsPerIn, dotsPerIn } = surface;
  return { widthIn: lengthIn ?? (marginsIn[0] ?? 0) + stage.columns / columnsPerIn, heightIn: stage.dots / dotsPerIn };
}

/** At a zoom of 1, the product and all that hangs off it just fit the room. */
export function fitOf(part: Part, stage: Stage, room: { width: number; height: number }, zoom: number): Fit {
  const { surface, fields } = part;
  const { columnsPerIn, dotsPerIn, marginsIn } = surface;
  const marginIn = marginsIn[0] ?? 0;
  const { widthIn, heightIn } = paperOf(part, stage);
  const all = union([{ left: 0, top: 0, right: 0, bottom: 0 }, ...fields.map((field) => fieldBox(field, surface))]);
  const acrossIn = Math.max(widthIn, marginIn + all.right / columnsPerIn);
  const downIn = Math.max(heightIn, all.bottom / dotsPerIn);
  const inner = (px: number): number => Math.max(1, px - 2 * PADDING_PX);
  const pxPerIn = zoom * Math.min(inner(room.width) / acrossIn, inner(room.height) / downIn);
  const centred = (roomPx: number, inches: number): number => Math.max(PADDING_PX, (roomPx - inches * pxPerIn) / 2);
  const [leftPx, topPx] = [centred(room.width, acrossIn), centred(room.height, downIn)];
  return {
    pxPerIn,
    leftPx,
    topPx,
    widthPx: Math.floor(leftPx + acrossIn * pxPerIn + PADDING_PX) - 1,
    heightPx: Math.floor(topPx + downIn * pxPerIn + PADDING_PX) - 1,
    pxPerColumn: pxPerIn / columnsPerIn,
    pxPerDot: pxPerIn / dotsPerIn,
    marginPx: marginIn * pxPerIn,
  };
}

/** The style of a box that is given in columns and dots. */
export function boxStyle({ left, top, right, bottom }: Box, fit: Fit): string {
  const { leftPx, topPx, marginPx, pxPerColumn, pxPerDot } = fit;
  const px = (value: number): string => `${value.toFixed(1)}px`;
  const corner = `left:${px(leftPx + marginPx + left * pxPerColumn)};top:${px(topPx + top * pxPerDot)}`;
  return `${corner};width:${px((right - left) * pxPerColumn)};height:${px((bottom - top) * pxPerDot)}`;
}

/** Where a field is shown, which differs from its text while it is dragged. */
export function shownBox(field: LaidField, { surface }: Part, move: Move | undefined): Box {
  const box = fieldBox(field, surface);
  if (move?.field !== field) return box;
  const from = placeOf(field.element);
  const [across, down] = [move.to.indent - from.indent, move.to.startdot - from.startdot];
  return { left: box.left + across, top: box.top + down, right: box.right + across, bottom: box.bottom + down };
}

/** The front side, upright. */
export function sheetOf(part: Part, stage: Stage, move: Move | undefined): Sheet {
  const { columnsPerIn, dotsPerIn, marginsIn } = part.surface;
  const patches = part.fields.flatMap((field): Patch[] => {
    if (!field.patch) return [];
    const { left, top } = shownBox(field, part, move);
    return [{ ...field.patch, xIn: (marginsIn[0] ?? 0) + left / columnsPerIn, yIn: top / dotsPerIn }];
  });
  return { ...paperOf(part, stage), patches };
}

/** A drag, in whole columns and dots. With `magnetic`, it also snaps to the heads' edges and to other fields. */
export function dragged(
  field: LaidField,
  { surface, fields }: Part,
  stage: Stage,
  { pxPerColumn, pxPerDot }: Fit,
  { xPx, yPx, magnetic }: { xPx: number; yPx: number; magnetic: boolean },
): Move {
  const box = fieldBox(field, surface);
  const others = fields.filter((each) => each !== field).map((each) => fieldBox(each, surface));
  const reachPx = magnetic ? SNAP_PX : 0;
  const columns = [0, stage.columns, ...others.flatMap(({ left, right }) => [left, right])];
  const dots = [0, ...stage.headTops, stage.dots, ...others.flatMap(({ top, bottom }) => [top, bottom])];
  const across = snap(xPx / pxPerColumn, [box.left, box.right], [...columns, box.left], reachPx / pxPerColumn);
  const down = snap(yPx / pxPerDot, [box.top, box.bottom], [...dots, box.top], reachPx / pxPerDot);
  const from = placeOf(field.element);
  const to = withinRange({ indent: from.indent + across.by, startdot: from.startdot + down.by });
  return { field, to, column: across.line, dot: down.line };
}
