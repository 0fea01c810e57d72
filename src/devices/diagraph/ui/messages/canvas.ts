import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { changedInk } from '../../../../core/dots/changed-ink';
import type { Sheet } from '../../../../core/dots/sheet';
import { PlainElement } from '../../../../ui/element';
import { onResize } from '../../../../ui/parts/on-resize';
import { paintSheet, RULER_PX } from '../../../../ui/parts/paint-sheet';
import type { Element } from '../../protocol/markup/parse';
import type { LaidField, Part } from '../../protocol/message/render';
import { placeOf, stageOf, type Place, type Stage } from '../../protocol/message/stage';
import './canvas.css';
import { dragged, fitOf, sheetOf, type Fit, type Move } from './canvas-fit';
import { fieldMark, stageMarks } from './canvas-marks';
import { shortcutLetter } from './keys';

const LEAST_DRAG_PX = 3;
const LONG_STEP = 10;
const ARROWS: Readonly<Record<string, readonly [number, number]>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};
const KEYS =
  'Drag a field, or move it with the arrow keys. Page Down selects the next field, Enter goes to its form, and Delete removes it.';

/** What the canvas asks for. It changes nothing itself. */
export interface CanvasActions {
  select(element: Element): void;
  /** Nudges that follow each other quickly are undone as one. */
  move(element: Element, to: Place, how: 'drag' | 'nudge'): void;
  openForm(): void;
  readonly remove: () => void;
  readonly duplicate: () => void;
}

/** A product or label with its heads' bands, on which fields are selected and moved. */
@customElement('iw-diagraph-canvas')
export class MessageCanvas extends PlainElement {
  @property({ attribute: false }) shown!: Part;
  @property({ attribute: false }) selected: Element | undefined;
  @property({ attribute: false }) headCount = 1;
  @property({ attribute: false }) zoom = 1;
  @property({ attribute: false }) actions!: CanvasActions;
  @state() private room = { width: 0, height: 0 };
  @state() private move: Move | undefined;
  @query('canvas') private canvas!: HTMLCanvasElement;
  @query('.stage') private scroller!: HTMLElement;

  private stage!: Stage;
  private fit!: Fit;
  private grab: { readonly field: LaidField; readonly x: number; readonly y: number } | undefined;
  private painted: { readonly sheet: Sheet; readonly look: string } | undefined;
  private scrolled = { left: 0, top: 0 };
  private frame = 0;
  private readonly scheme = matchMedia('(prefers-color-scheme: dark)');
  private readonly repaint = (): void => {
    this.painted = undefined;
    this.paint();
  };

  constructor() {
    super();
    onResize(this, () => (this.room = { width: this.clientWidth, height: this.clientHeight - RULER_PX }));
    this.addController({
      hostConnected: () => this.scheme.addEventListener('change', this.repaint),
      hostDisconnected: () => this.scheme.removeEventListener('change', this.repaint),
    });
  }

  override focus(): void {
    if (this.hasUpdated) this.scroller.focus();
  }

  /** A hidden canvas costs a keystroke nothing. */
  protected override shouldUpdate(): boolean {
    return this.room.width > 0;
  }

  protected override willUpdate(): void {
    if (this.grab && !this.shown.fields.includes(this.grab.field)) this.endDrag();
    this.stage = stageOf(this.shown, this.headCount);
    this.fit = fitOf(this.shown, this.stage, this.room, this.zoom);
  }

  protected override render(): TemplateResult {
    const { fields } = this.shown;
    const index = fields.findIndex(({ element }) => element === this.selected);
    return html`
      <canvas @contextrestored=${this.repaint}></canvas>
      <div
        class="stage"
        role=${fields.length > 0 ? 'listbox' : 'group'}
        tabindex="0"
        aria-label="Message layout"
        aria-description=${KEYS}
        aria-activedescendant=${index < 0 ? nothing : `stage-field-${index}`}
        @scroll=${this.onScroll}
        @keydown=${this.onKey}
        @pointerdown=${this.onPress}
        @pointermove=${this.onDrag}
        @pointerup=${this.onDrop}
        @pointercancel=${this.endDrag}
        @dblclick=${() => this.actions.openForm()}
      >
        <div class="stage-marks" aria-hidden="true" style="width:${this.fit.widthPx}px;height:${this.fit.heightPx}px">
          ${stageMarks(this.shown, this.stage, this.fit, this.move)}
        </div>
        ${fields.map((field, at) => fieldMark(this.shown, field, at === index, this.fit, this.move))}
      </div>
    `;
  }

  protected override updated(changes: PropertyValues): void {
    const reveal = this.zoom > 1 && !this.grab && (changes.has('zoom') || changes.has('selected'));
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      if (reveal) this.querySelector('[aria-selected=true]')?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
      this.paint();
    });
  }

  private onScroll(): void {
    this.scrolled = { left: this.scroller.scrollLeft, top: this.scroller.scrollTop };
    this.paint();
  }

  /** Paints only the ink that has changed, if nothing else has. */
  private paint(): void {
    if (!this.hasUpdated || this.room.width === 0) return;
    const { canvas, painted, scrolled } = this;
    const { pxPerIn, leftPx, topPx } = this.fit;
    const sheet = sheetOf(this.shown, this.stage, this.move);
    const [widthPx, heightPx] = [this.room.width, this.room.height + RULER_PX];
    const [leftIn, topIn] = [(scrolled.left - leftPx) / pxPerIn, (scrolled.top - topPx - RULER_PX) / pxPerIn];
    const view = { leftIn, topIn, pxPerIn, widthPx, heightPx };
    const look = JSON.stringify([view, devicePixelRatio, sheet.widthIn, sheet.heightIn]);
    const only = look === painted?.look ? changedInk(painted.sheet, sheet) : undefined;
    this.painted = { sheet, look };
    if (look === painted?.look && !only) return;
    if (!only) [canvas.width, canvas.height] = [widthPx * devicePixelRatio, heightPx * devicePixelRatio];
    const context = canvas.getContext('2d');
    if (!context) return;
    const style = getComputedStyle(this);
    const [desk = '', ruler = '', ticks = ''] = ['--desk', '--sunken', '--muted'].map((name) =>
      style.getPropertyValue(name),
    );
    context.save();
    context.scale(devicePixelRatio, devicePixelRatio);
    paintSheet(context, sheet, view, { desk, ruler, ticks, cursor: '' }, { only });
    context.restore();
  }

  private pointOf({ clientX, clientY }: PointerEvent): { x: number; y: number } {
    return { x: clientX + this.scrolled.left, y: clientY + this.scrolled.top };
  }

  private onPress(event: PointerEvent): void {
    const { button, isPrimary, target, offsetX, offsetY, pointerId } = event;
    const { scroller } = this;
    const onScrollBar = target === scroller && (offsetX >= scroller.clientWidth || offsetY >= scroller.clientHeight);
    if (button !== 0 || !isPrimary || onScrollBar) return;
    const field = this.shown.fields[Number((target as HTMLElement).dataset.index)];
    // A finger on the background may only be scrolling, so it deselects when it lifts.
    if (field || event.pointerType !== 'touch') this.actions.select((field ?? this.shown).element);
    if (!field) return;
    this.grab = { field, ...this.pointOf(event) };
    scroller.setPointerCapture(pointerId);
    scroller.focus({ preventScroll: true });
  }

  private onDrag(event: PointerEvent): void {
    const { grab } = this;
    if (!grab || !event.isPrimary) return;
    const { x, y } = this.pointOf(event);
    const [xPx, yPx] = [x - grab.x, y - grab.y];
    if (this.move || Math.hypot(xPx, yPx) >= LEAST_DRAG_PX)
      this.move = dragged(grab.field, this.shown, this.stage, this.fit, { xPx, yPx, magnetic: !event.altKey });
  }

  private onDrop({ isPrimary, pointerType }: PointerEvent): void {
    if (!isPrimary) return;
    const { move, grab } = this;
    this.endDrag();
    if (move) this.actions.move(move.field.element, move.to, 'drag');
    else if (!grab && pointerType === 'touch') this.actions.select(this.shown.element);
  }

  private endDrag(): void {
    this.grab = this.move = undefined;
  }

  private onKey(event: KeyboardEvent): void {
    const { actions, selected } = this;
    const { fields, element: whole } = this.shown;
    const index = fields.findIndex(({ element }) => element === selected);
    const select = (at: number): void => actions.select(fields.at(at % fields.length)?.element ?? whole);
    const arrow = ARROWS[event.key];
    const step = event.shiftKey ? LONG_STEP : 1;
    if (shortcutLetter(event) === 'd') actions.duplicate();
    else if (event.ctrlKey || event.metaKey || event.altKey) return;
    else if (event.key === 'Escape' && this.grab) this.endDrag();
    else if (event.key === 'Escape') actions.select(whole);
    else if (event.key === 'PageDown' || (arrow && index < 0)) select(index + 1);
    else if (event.key === 'PageUp') select(Math.max(0, index) - 1);
    else if (event.key === 'Enter') actions.openForm();
    else if ((event.key === 'Delete' || event.key === 'Backspace') && index >= 0) actions.remove();
    else if (arrow && selected) {
      const { indent, startdot } = placeOf(selected);
      actions.move(selected, { indent: indent + step * arrow[0], startdot: startdot + step * arrow[1] }, 'nudge');
    } else return;
    event.preventDefault();
  }
}
