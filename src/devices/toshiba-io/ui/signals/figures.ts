import { html, nothing, type TemplateResult } from 'lit';
import { grouped } from '../../../../core/bytes/parsed';
import type { Interval } from '../../protocol/trace/cycle-times';
import { duration } from '../../protocol/trace/measure';
import type { Trace } from '../../protocol/trace/trace';

const INTERVALS: readonly (readonly [Interval, name: string, meaning: string])[] = [
  ['cycle', 'Cycle', 'ISSUING on, to the next'],
  ['issue', 'Issue', 'ISSUING on, to off'],
  ['wait', 'Wait', 'ISSUING off, to the next request'],
  ['reaction', 'Reaction', 'The request, to ISSUING on'],
];

/** With no more digits than the timing can bear. */
function figure(ms: number | undefined, { times }: Trace): string {
  if (ms === undefined) return '–';
  return duration((times.errorMs ?? 0) >= 1 ? Math.round(ms) : ms);
}

export function counts(trace: Trace): string {
  const { tally, times, samples } = trace;
  if (samples.length > 0 && samples.every(({ levels }) => levels.OUT1 === undefined))
    return 'Labels are not counted: ISSUING is not wired.';
  const { issues, feeds, errors } = tally;
  const { spreads, cycleErrorMs, perMinute } = times;
  return [
    `Labels ${issues > 0 ? 'at least ' : ''}${grouped(issues)}`,
    `Feeds ${grouped(feeds)}`,
    `Errors ${grouped(errors)}`,
    `Cycle ${figure(spreads.cycle?.lastMs, trace)}${spreads.cycle && cycleErrorMs ? ` ±${duration(cycleErrorMs)}` : ''}`,
    `Rate ${perMinute === undefined ? '–' : `${perMinute.toFixed(1)}/min`}`,
  ].join(' · ');
}

function exactness({ times: { errorMs }, samples }: Trace): string {
  if (samples.length === 0) return '';
  if (errorMs === undefined) return 'The file does not say how exact its times are.';
  return `Each figure may be wrong by ±${duration(errorMs)}, or by more on a busy computer. A Firmata board or an adapter sends no times, so each edge is timed when it reaches the computer.`;
}

export function cycleTimesMenu(trace: Trace): TemplateResult {
  const row = ([interval, name, meaning]: (typeof INTERVALS)[number]): TemplateResult => {
    const { count = 0, lastMs, minMs, meanMs, maxMs } = trace.times.spreads[interval] ?? {};
    return html`<tr>
      <th scope="row">${name}<span class="hint">${meaning}</span></th>
      ${[lastMs, minMs, meanMs, maxMs].map((ms) => html`<td>${figure(ms, trace)}</td>`)}
      <td>${grouped(count)}</td>
    </tr>`;
  };
  return html`<button class="small menu-button" popovertarget="cycle-times">Cycle times</button>
    <div id="cycle-times" class="menu cycle-times" popover role="group" aria-label="Times of the cycles">
      <table>
        <thead>
          <tr>
            ${['Time', 'Last', 'Shortest', 'Mean', 'Longest', 'Count'].map((name) => html`<th scope="col">${name}</th>`)}
          </tr>
        </thead>
        <tbody>
          ${INTERVALS.map(row)}
        </tbody>
      </table>
      <p>${exactness(trace)}</p>
      <p class="hint">
        A request is ISSUE on, ACTIVATE on or PAUSE off. A cycle includes any stop within it.
        ${trace.damagesT.length > 0 ? 'Cycles near a damaged report are left out.' : nothing}
      </p>
    </div>`;
}
