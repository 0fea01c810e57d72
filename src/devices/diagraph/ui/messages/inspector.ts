import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Values } from '../../../../core/protocol/command';
import { valueOf } from '../../../../ui/element';
import type { Element } from '../../protocol/markup/parse';
import type { Design } from '../../protocol/message/design';
import { selectables } from '../../protocol/message/selection';
import type { Outcome } from './form/control';
import './form/form-view';
import { formOf } from './form/forms';

const MAX_PROBLEMS = 6;

export interface InspectorActions {
  select(element: Element): void;
  readonly apply: (outcome: Outcome) => void;
}

/** The selected thing: which it is, its form, and what is wrong with it. */
export function inspector(design: Design, element: Element, values: Values, actions: InspectorActions): TemplateResult {
  const all = selectables(design.rendered);
  const end = element.children[0]?.from ?? element.to;
  const problems = design.rendered.problems
    .filter(({ from }) => from >= element.from && from < end)
    .slice(0, MAX_PROBLEMS);
  const lines = (notes: boolean): TemplateResult[] =>
    problems
      .filter(({ severity }) => (severity === 'info') === notes)
      .map(({ severity, message }) => html`<p class=${notes ? 'hint' : `toned tone-${severity}`}>${message}</p>`);
  const choose = (event: Event): void => actions.select(all[Number(valueOf(event))]?.element ?? element);
  return html`<section class="inspector" aria-label="Settings of the selection">
    <select class="small" aria-label="Selected field" @change=${choose}>
      ${all.map((each, at) => html`<option value=${at} .selected=${live(each.element === element)}>${each.name}</option>`)}
    </select>
    <iw-diagraph-field-form
      subject="${element.name}${element.from}"
      .fieldForm=${formOf(design, element, values)}
      .apply=${actions.apply}
    ></iw-diagraph-field-form>
    ${problems.length > 0 ? [lines(false), lines(true)] : nothing}
  </section>`;
}
