import { html, nothing, type TemplateResult } from 'lit';
import { plural, seconds } from '../../core/bytes/parsed';
import { WallTime } from '../../core/capture/wall-time';
import { timeOfDay } from '../../core/session/row-time';
import type { CaptureSummary, SummaryFinding } from '../../core/storage/service-report';

export const GROUPS: Record<SummaryFinding['group'], string> = {
  unit: 'Unit',
  computer: 'Computer',
  link: 'Connection',
};

export const countText = (count: number): string => (count === 1 ? 'once' : plural(count, 'time'));

/** The time of day, or else the time since the start. It is empty for a capture with no times. */
export function placeText({ timed, startMs, clockSteps = [] }: CaptureSummary, t: number): string {
  if (!timed) return '';
  const wallMs = new WallTime(startMs, [...clockSteps]).at(t);
  return wallMs === undefined ? `${seconds(t)} s` : timeOfDay(wallMs);
}

/** The likely cause with its first evidence, or that none was seen. `place` draws the way to the evidence's rows. */
export function summaryVerdictView(
  summary: CaptureSummary,
  place = (t: number): unknown => placeText(summary, t),
): TemplateResult {
  const {
    verdict,
    findings: [cause],
  } = summary;
  const first = cause?.examples[0];
  return html`<div class="verdict of-capture tone-${verdict.tone}">
    <h2 tabindex="-1">${cause ? 'Likely cause: ' : ''}${verdict.name}</h2>
    ${first ? html`<p>${place(first.t)} ${first.text}${cause.count > 1 ? ` It happened ${countText(cause.count)}.` : ''}</p>` : nothing}
    ${verdict.advice ? html`<p>${verdict.advice}</p>` : nothing}
  </div>`;
}
