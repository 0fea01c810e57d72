import { html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { followed, PlainElement } from '../../../../ui/element';
import { onResize } from '../../../../ui/parts/on-resize';
import { nameOf, PINS } from '../../protocol/pins';
import { duration, nextEdge, stretches } from '../../protocol/trace/measure';
import { AXIS_PX, GUTTER_PX, paintChart } from './paint-chart';
import type { Scope } from './scope';

const SNAP_PX = 6;
const HELP =
  'Click or ← → for cursor A, with Shift for B; Ctrl for small steps. ↑ ↓ choose a signal. Wheel or + − zoom. Drag or Page Up and Down move. End follows. Esc clears.';
const SHORT_HELP = 'Click for cursor A, and Shift-click for B. The wheel zooms. Drag to move. The arrow keys work too.';

/** The timing chart, with what its cursors measure. */
@customElement('iw-signal-chart')
export class SignalChart extends PlainElement {
  @followed @property({ attribute: false }) scope!: Scope;

  private frame = 0;
  private drag: { x: number; fromT: number; cursor: 'A' | 'B' | undefined; moved: boolean } | undefined;

  constructor() {
    super();
    const paint = (): void => this.paint();
    const scheme = matchMedia('(prefers-color-scheme: dark)');
    onResize(this, paint);
    this.addController({
      hostConnected: () => scheme.addEventListener('change', paint),
      hostDisconnected: () => scheme.removeEventListener('change', paint),
    });
  }

  private get msPerPx(): number {
    return this.scope.view.spanMs / Math.max(1, this.clientWidth - GUTTER_PX);
  }

  protected override render(): TemplateResult {
    return html`
      <div
        class="plot"
        role="application"
        aria-label="Timing chart"
        aria-description=${HELP}
        tabindex="0"
        @keydown=${(event: KeyboardEvent) => this.onKey(event)}
        @wheel=${(event: WheelEvent) => this.onWheel(event)}
        @pointerdown=${(event: PointerEvent) => this.onDown(event)}
        @pointermove=${(event: PointerEvent) => this.onMove(event)}
        @pointerup=${(event: PointerEvent) => this.onUp(event)}
        @pointercancel=${() => (this.drag = undefined)}
      >
        <canvas></canvas>
      </div>
      <output class="bar" aria-label="Measurement"
        >${this.measurement() ?? html`<span class="hint" title=${HELP}>${SHORT_HELP}</span>`}</output
      >
    `;
  }

  protected override updated(): void {
    this.paint();
  }

  private measurement(): string | undefined {
    const { view, pin } = this.scope;
    const { A, B } = view.cursors;
    const t = A ?? B;
    if (t === undefined) return undefined;
    const stretch = stretches(view.trace, pin, t, t).at(-1);
    const width = stretch && `${stretch.whole ? '' : 'at least '}${duration(stretch.toT - stretch.fromT)}`;
    return [
      A !== undefined && `A ${(A / 1000).toFixed(4)} s`,
      B !== undefined && `B ${(B / 1000).toFixed(4)} s`,
      A !== undefined && B !== undefined && `A to B ${duration(Math.abs(B - A))}`,
      `At ${A === undefined ? 'B' : 'A'}, ${nameOf(pin, view.trace.mode)} is ${stretch ? `${stretch.on ? 'on' : 'off'} for ${width}` : 'not known'}`,
    ]
      .filter(Boolean)
      .join(' · ');
  }

  private paint(): void {
    const canvas = this.querySelector('canvas');
    clearTimeout(this.frame);
    if (!canvas || !this.isConnected) return;
    const { view, pin, moving } = this.scope;
    this.scope.catchUp();
    paintChart(canvas, view, pin);
    // Redrawn about as often as it moves by a pixel, and at most 20 times a second.
    if (moving && view.following) this.frame = window.setTimeout(() => this.paint(), Math.max(50, this.msPerPx));
  }

  private timeAt({ offsetX }: MouseEvent): number {
    return this.scope.view.fromT + Math.max(0, offsetX - GUTTER_PX) * this.msPerPx;
  }

  private onWheel(event: WheelEvent): void {
    const { view } = this.scope;
    event.preventDefault();
    if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) view.moveTo(view.fromT + event.deltaX * this.msPerPx);
    else view.zoom(1.25 ** Math.sign(event.deltaY), this.timeAt(event));
    this.scope.changed.emit();
  }

  private onDown(event: PointerEvent): void {
    if (event.button !== 0) return;
    const { cursors, fromT } = this.scope.view;
    const cursor = (['B', 'A'] as const).find(
      (name) => Math.abs((cursors[name] ?? Infinity) - this.timeAt(event)) < SNAP_PX * this.msPerPx,
    );
    (event.currentTarget as Element).setPointerCapture(event.pointerId);
    this.drag = { x: event.offsetX, fromT, cursor, moved: false };
  }

  private onMove(event: PointerEvent): void {
    const { drag, msPerPx } = this;
    if (!drag || !(drag.moved ||= Math.abs(event.offsetX - drag.x) > 3)) return;
    if (drag.cursor) this.scope.view.place(drag.cursor, this.timeAt(event), SNAP_PX * msPerPx);
    else this.scope.view.moveTo(drag.fromT - (event.offsetX - drag.x) * msPerPx);
    this.scope.changed.emit();
  }

  private onUp(event: PointerEvent): void {
    const { scope, drag } = this;
    this.drag = undefined;
    if (!drag || drag.moved) return;
    const lanePx = ((event.currentTarget as Element).clientHeight - AXIS_PX) / PINS.length;
    scope.pin = PINS[Math.floor((event.offsetY - AXIS_PX) / lanePx)] ?? scope.pin;
    if (event.offsetX >= GUTTER_PX) scope.place(event.shiftKey ? 'B' : 'A', this.timeAt(event), SNAP_PX * this.msPerPx);
    this.scope.changed.emit();
  }

  private step(direction: 1 | -1, { shiftKey, ctrlKey }: KeyboardEvent): void {
    const { view, pin } = this.scope;
    const cursor = shiftKey ? 'B' : 'A';
    const t = view.cursors[cursor] ?? view.cursors.A ?? view.fromT + (direction > 0 ? 0 : view.spanMs);
    const to = ctrlKey ? t + (direction * view.spanMs) / 200 : nextEdge(view.trace, pin, t, direction);
    this.scope.place(cursor, to ?? t);
  }

  private onKey(event: KeyboardEvent): void {
    const { scope } = this;
    const { view, pin } = scope;
    const actions: Record<string, () => unknown> = {
      ArrowLeft: () => this.step(-1, event),
      ArrowRight: () => this.step(1, event),
      ArrowUp: () => (scope.pin = PINS[PINS.indexOf(pin) - 1] ?? pin),
      ArrowDown: () => (scope.pin = PINS[PINS.indexOf(pin) + 1] ?? pin),
      '+': () => view.zoom(0.5),
      '=': () => view.zoom(0.5),
      '-': () => view.zoom(2),
      PageUp: () => view.moveTo(view.fromT - view.spanMs / 2),
      PageDown: () => view.moveTo(view.fromT + view.spanMs / 2),
      Home: () => view.moveTo(-Infinity),
      End: () => view.follow(true),
      Escape: () => view.clearCursors(),
    };
    const action = actions[event.key];
    // The browser's own zoom and history keys stay its own.
    if (!action || event.altKey || event.metaKey || (event.ctrlKey && !event.key.startsWith('Arrow'))) return;
    event.preventDefault();
    action();
    this.scope.changed.emit();
  }
}
