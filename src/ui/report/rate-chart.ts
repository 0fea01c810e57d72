import { html, nothing, svg, type TemplateResult } from 'lit';
import { duration } from '../../core/bytes/duration';
import { grouped, capitalised } from '../../core/bytes/parsed';
import type { Rate } from '../../core/storage/service-report';

const BARS_HEIGHT = 40;
const MARK_HEIGHT = 5;
/** Of the chart's width, so that a short capture has no giant bars. */
const MAX_BAR_SHARE = 0.04;

/** A bar for each step of time, and a mark under those with trouble. A click on a step gives its time to `reveal`. */
export function rateChart(
  { noun, startT, stepMs, counts, troubled }: Rate,
  reveal?: (t: number) => void,
): TemplateResult {
  const most = Math.max(1, ...counts);
  const steps = counts.length;
  const width = Math.min(0.8, MAX_BAR_SHARE * steps);
  const isPerMinute = stepMs >= 60_000;
  const rate = (count: number): string =>
    grouped(Math.round(isPerMinute ? (10 * count * 60_000) / stepMs : 10 * count) / 10);
  const title = `${capitalised(noun)}s ${isPerMinute ? 'per minute' : stepMs === 1000 ? 'per second' : `per ${duration(stepMs)}`}`;
  const bars = counts.map((count, step) => {
    const height = (BARS_HEIGHT * count) / most;
    const x = step + (1 - width) / 2;
    return svg`<g @click=${() => reveal?.(startT + step * stepMs)}>
      <title>${duration(step * stepMs)}: ${rate(count)}${troubled[step] ? ', with a finding' : ''}</title>
      <rect x=${step} width="1" height=${BARS_HEIGHT + 2 + MARK_HEIGHT} fill="transparent"></rect>
      <rect x=${x} y=${BARS_HEIGHT - height} width=${width} height=${height}></rect>
      ${troubled[step] ? svg`<rect class="trouble" x=${x} y=${BARS_HEIGHT + 2} width=${width} height=${MARK_HEIGHT}></rect>` : nothing}
    </g>`;
  });
  return html`<figure class="rate-chart">
    <figcaption>
      ${title}, at most ${rate(most)}.${troubled.includes(true) ? ' Marks below show findings.' : ''}
    </figcaption>
    <svg
      role="img"
      aria-label="Chart: ${title}"
      viewBox="0 0 ${steps} ${BARS_HEIGHT + 2 + MARK_HEIGHT}"
      preserveAspectRatio="none"
    >
      ${bars}
    </svg>
    <div class="axis"><span>Start</span><span>End</span></div>
  </figure>`;
}
