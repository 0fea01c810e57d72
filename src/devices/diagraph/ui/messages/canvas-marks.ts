import { html, nothing, type TemplateResult } from 'lit';
import type { Box } from '../../../../core/dots/sheet';
import { brief } from '../../protocol/message/reader';
import type { LaidField, Part } from '../../protocol/message/render';
import type { Stage } from '../../protocol/message/stage';
import { boxStyle, shownBox, type Fit, type Move } from './canvas-fit';

const FAULTS = { overlaps: 'Overlaps', outside: 'Outside', empty: 'Not drawn' };
/** The corner that a head's name takes. The name is left out where it would hide dots. */
const NAME_PX = { width: 90, height: 14 };
const TOP_LAYER = 9999;

/** The margin, the heads' bands, and the lines that a drag has snapped to. */
export function stageMarks(part: Part, stage: Stage, fit: Fit, move: Move | undefined): unknown {
  const { headTops, columns, dots, guessed } = stage;
  const left = -fit.marginPx / fit.pxPerColumn;
  const mark = (name: string, box: Partial<Box>, words = ''): TemplateResult => {
    const style = boxStyle({ left, top: 0, right: columns, bottom: dots, ...box }, fit);
    return html`<div class=${name} style=${style} data-words=${words}></div>`;
  };
  const boxes = part.fields.map((field) => shownBox(field, part, move));
  const head = (top: number, at: number): TemplateResult => {
    const bottom = headTops[at + 1] ?? dots;
    const [nameLeft, nameTop] = [columns - NAME_PX.width / fit.pxPerColumn, bottom - NAME_PX.height / fit.pxPerDot];
    const covers = (box: Box): boolean =>
      box.right > nameLeft && box.left < columns && box.bottom > nameTop && box.top < bottom;
    const named = nameTop >= top && nameLeft >= left && !boxes.some(covers);
    return mark('stage-head', { top, bottom }, named ? `Head ${at + 1}${guessed ? ' (a guess)' : ''}` : '');
  };
  const { column, dot } = move ?? {};
  return [
    left < 0 ? mark('stage-margin', { right: 0 }) : nothing,
    headTops.map(head),
    column === undefined ? nothing : mark('stage-guide', { left: column, right: column }),
    dot === undefined ? nothing : mark('stage-guide', { top: dot, bottom: dot }),
  ];
}

/** What is pointed at and read out. The field's dots are painted under it. */
export function fieldMark(
  part: Part,
  field: LaidField,
  selected: boolean,
  fit: Fit,
  move: Move | undefined,
): TemplateResult {
  const index = part.fields.indexOf(field);
  const box = shownBox(field, part, move);
  const fault = move?.field === field ? undefined : field.patch ? field.misfit : 'empty';
  const words = fault && FAULTS[fault];
  // A small field lies over a large one, so that each can be picked.
  const layer = Math.max(1, TOP_LAYER - Math.round(Math.sqrt((box.right - box.left) * (box.bottom - box.top))));
  return html`<div
    id="stage-field-${index}"
    class="stage-field"
    role="option"
    aria-selected=${selected}
    aria-label="${field.what} ${brief(field.text)}${words ? `. ${words}` : ''}"
    data-index=${index}
    data-fault=${words ?? nothing}
    style="${boxStyle(box, fit)};z-index:${layer + Number(selected)}"
  ></div>`;
}
