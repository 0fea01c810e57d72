import { isInput, nameOf, PINS, type Pin } from '../../protocol/pins';
import { duration, stretches } from '../../protocol/trace/measure';
import { countUpTo } from '../../protocol/trace/trace';
import type { Viewport } from '../../protocol/trace/viewport';

/** The names stand left of the lanes, and the times above them. */
export const GUTTER_PX = 128;
export const AXIS_PX = 18;
export const MARKS = { ignored: '⊘', possible: '?', violation: '✕' } as const;
const TICK_PX = 70;

interface Scene {
  readonly pen: CanvasRenderingContext2D;
  readonly view: Viewport;
  readonly width: number;
  readonly height: number;
  readonly lanePx: number;
  readonly x: (t: number) => number;
  readonly colour: (token: string) => string;
}

function paintAxis({ pen, view, width, height, x, colour }: Scene): void {
  const leastMs = (view.spanMs * TICK_PX) / (width - GUTTER_PX);
  const power = 10 ** Math.floor(Math.log10(leastMs));
  const stepMs = power * ([1, 2, 5].find((each) => each * power >= leastMs) ?? 10);
  const digits = Math.max(0, 3 - Math.floor(Math.log10(stepMs)));
  const first = Math.ceil(view.fromT / stepMs);
  for (let tick = 0; tick <= width / TICK_PX; tick++) {
    const t = (first + tick) * stepMs;
    pen.fillStyle = colour('line');
    pen.fillRect(x(t), 4, 1, height);
    pen.fillStyle = colour('muted');
    const text = `${(t / 1000).toFixed(digits)} s`;
    if (x(t) + 4 + pen.measureText(text).width <= width) pen.fillText(text, x(t) + 4, AXIS_PX / 2);
  }
}

function paintLane({ pen, view, width, lanePx, x, colour }: Scene, pin: Pin, top: number): void {
  const [high, low] = [Math.round(top + 3), Math.round(top + lanePx - 4)];
  const ink = colour(isInput(pin) ? 'accent' : pin === 'OUT3' ? 'error' : 'good');
  let paintedTo = -Infinity;
  for (const { fromT, toT, on, whole } of stretches(view.trace, pin, view.fromT, view.fromT + view.spanMs)) {
    const [left, right] = [Math.max(GUTTER_PX - 2, x(fromT)), Math.min(width + 2, x(toT))];
    // Thousands of changes may fall on one column of pixels.
    if (left === right && (!on || right === paintedTo)) continue;
    if (on) paintedTo = right;
    pen.fillStyle = ink;
    pen.fillRect(left, on ? high : low, right - left + 1, 1.5);
    if (!on) continue;
    if (fromT > view.trace.startT) pen.fillRect(left, high, 1, low - high);
    if (toT < view.trace.endT || whole) pen.fillRect(right, high, 1, low - high);
    pen.globalAlpha = 0.16;
    pen.fillRect(left, high, right - left, low - high);
    pen.globalAlpha = 1;
    const text = duration(toT - fromT);
    const room = right - left - pen.measureText(text).width;
    pen.fillStyle = colour('text');
    if (whole && room > 6) pen.fillText(text, left + room / 2, (high + low) / 2 + 1.5);
  }
}

function paintMarks({ pen, view, lanePx, x, colour }: Scene): void {
  const { findings } = view.trace;
  const shown = findings.slice(countUpTo(findings, view.fromT - 1e-6), countUpTo(findings, view.fromT + view.spanMs));
  const painted = new Set<string>();
  for (const { t, pin, verdict } of shown) {
    const place = `${pin} ${verdict} ${x(t) >> 3}`;
    if (verdict === 'normal' || painted.has(place)) continue;
    painted.add(place);
    pen.fillStyle = colour({ violation: 'error', ignored: 'warning', possible: 'muted' }[verdict]);
    pen.fillText(MARKS[verdict], Math.max(GUTTER_PX, x(t) - 11), AXIS_PX + (PINS.indexOf(pin) + 0.45) * lanePx);
  }
}

function paintCursors({ pen, view, height, x, colour }: Scene): void {
  for (const name of ['A', 'B'] as const) {
    const t = view.cursors[name];
    if (t === undefined) continue;
    pen.fillStyle = colour('text');
    pen.fillRect(x(t), 0, 1, height);
    pen.fillRect(x(t), 1, 14, AXIS_PX - 3);
    pen.fillStyle = colour('surface');
    pen.fillText(name, x(t) + 3, AXIS_PX / 2);
  }
}

export function paintChart(canvas: HTMLCanvasElement, view: Viewport, chosen: Pin): void {
  const { clientWidth: width, clientHeight: height } = canvas;
  const pen = canvas.getContext('2d');
  if (!pen || width <= GUTTER_PX) return;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  const style = getComputedStyle(canvas);
  const colours = new Map<string, string>();
  const colour = (token: string): string =>
    colours.get(token) ?? colours.set(token, style.getPropertyValue(`--${token}`)).get(token) ?? '';
  const { fromT, spanMs, trace } = view;
  const x = (t: number): number => Math.round(GUTTER_PX + ((t - fromT) / spanMs) * (width - GUTTER_PX));
  const lanePx = (height - AXIS_PX) / PINS.length;
  const scene = { pen, view, width, height, lanePx, x, colour };
  pen.font = `11px ${style.fontFamily}`;
  pen.textBaseline = 'middle';

  PINS.forEach((pin, lane) => {
    const top = AXIS_PX + lane * lanePx;
    pen.fillStyle = colour('sunken');
    if (pin === chosen) pen.fillRect(0, top, width, lanePx);
    pen.fillStyle = colour('accent');
    if (pin === chosen) pen.fillRect(0, top, 3, lanePx);
    pen.fillStyle = colour('line');
    if (pin === 'IN0' || pin === 'OUT0') pen.fillRect(0, Math.round(top) - 1, width, 1);
    pen.fillStyle = colour('muted');
    pen.fillText(pin, 6, top + lanePx / 2);
    pen.fillStyle = colour('text');
    pen.fillText(nameOf(pin, trace.mode), 40, top + lanePx / 2, GUTTER_PX - 44);
  });
  pen.rect(GUTTER_PX, 0, width, height);
  pen.clip();
  paintAxis(scene);
  PINS.forEach((pin, lane) => {
    paintLane(scene, pin, AXIS_PX + lane * lanePx);
    if (trace.samples.length === 0 || trace.samples.some(({ levels }) => levels[pin] !== undefined)) return;
    pen.fillStyle = colour('muted');
    pen.fillText('not wired', GUTTER_PX + 6, AXIS_PX + (lane + 0.5) * lanePx);
  });
  paintMarks(scene);
  paintCursors(scene);
}
