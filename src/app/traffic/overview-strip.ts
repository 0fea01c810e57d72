import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import { plural } from '../../core/bytes/parsed';
import { overviewOf, type Mark } from '../../core/session/row-overview';
import { indexAtTime } from '../../core/session/row-search';
import { timeKindOf, timeText } from '../../core/session/row-time';
import type { RowView } from '../../core/session/row-view';
import { PlainElement, service } from '../../ui/element';
import type { Form } from '../../ui/services/form';
import type { Traffic } from '../../ui/services/traffic';
import './overview-strip.css';
import { meaning } from './traffic-row';

/** Each kind has its own shape, so that colour is not needed. */
const SIGNS: Record<Mark['kind'], string> = { problem: '▲', reset: '↻', note: '✎' };

/** The whole capture from left to right, with its problems, resets and notes. A click sends `jump` with an index. */
@customElement('iw-overview')
export class OverviewStrip extends PlainElement {
  @service form!: Form;
  @service traffic!: Traffic;
  @property({ attribute: false }) view!: RowView;
  /** The index of the first row in view, and the one after the last. */
  @property({ attribute: false }) shown: readonly number[] = [];
  private last: { inputs: unknown[]; overview: ReturnType<typeof overviewOf> } | undefined;

  protected override render(): TemplateResult {
    const { view, traffic } = this;
    const { dropped } = traffic;
    const { marks, share } = this.overview;
    const [from = 0, to = 0] = this.shown.map(share);
    const percent = (part: number): string => `${(100 * part).toFixed(2)}%`;
    const { problems, resets } = view.landmarks.found;
    const counts = [
      plural(problems.length + (dropped?.problems ?? 0), 'problem'),
      plural(resets.length + (dropped?.resetTimes.length ?? 0), 'reset'),
      plural(view.notes.all.length, 'note'),
    ];
    return html`<div
      role="img"
      aria-label="Overview of the capture: ${counts.join(', ')}"
      title="The whole capture: ▲ problem, ↻ reset or possible reset, ✎ note. Click to go there."
      @click=${this.point}
    >
      ${dropped?.rows ? html`<span class="dropped" style=${styleMap({ width: percent(share(0)) })}></span>` : nothing}
      <span class="shown" style=${styleMap({ left: percent(from), width: percent(Math.max(0, to - from)) })}></span>
      ${marks.map(
        (mark) =>
          html`<b
            class="mark-${mark.kind}"
            style=${styleMap({ left: percent(mark.share) })}
            @pointerenter=${({ target }: Event) => ((target as HTMLElement).title = this.describe(mark))}
            @click=${(event: Event) => this.jump(mark.index, event)}
            >${SIGNS[mark.kind]}</b
          >`,
      )}
    </div>`;
  }

  /** Scrolling redraws the strip, and need not find its marks again. */
  private get overview(): ReturnType<typeof overviewOf> {
    const { view } = this;
    const inputs = [view.rows, view.rows.length, view.landmarks.scanned, view.notes.all.length];
    if (!this.last?.inputs.every((input, at) => input === inputs[at]))
      this.last = { inputs, overview: overviewOf(view, this.traffic.dropped) };
    return this.last.overview;
  }

  private describe({ index }: Mark): string {
    const row = index < 0 ? undefined : this.view.rows.at(index);
    if (!row) return 'This row is no longer in the list. Open the capture on the Captures tab to see it.';
    const kind = timeKindOf(this.form.values) === 'day' ? 'day' : 'start';
    return `${timeText(kind, this.traffic.wallTime, row.t)} ${meaning(row)}`;
  }

  private point(event: MouseEvent): void {
    const { rows } = this.view;
    const { left, width } = (event.currentTarget as HTMLElement).getBoundingClientRect();
    const [share, endT] = [(event.clientX - left) / width, rows.at(rows.length - 1)?.lastT];
    this.jump(endT ? indexAtTime(rows, share * endT) : Math.round(share * (rows.length - 1)), event);
  }

  private jump(index: number, event: Event): void {
    event.stopPropagation();
    this.dispatchEvent(new CustomEvent('jump', { detail: Math.max(0, index) }));
  }
}
