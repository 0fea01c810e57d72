import { html, noChange, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Values } from '../../../../core/protocol/command';
import { typing } from '../../../../ui/browser/typing';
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

function chooser({ rendered }: Design, element: Element, actions: InspectorActions): TemplateResult {
  const all = selectables(rendered);
  const choose = (event: Event): void => actions.select(all[Number(valueOf(event))]?.element ?? element);
  return html`<select class="small" aria-label="Selected field" @change=${choose}>
    ${all.map((each, at) => html`<option value=${at} .selected=${live(each.element === element)}>${each.name}</option>`)}
  </select>`;
}

/** Notes come last. */
function problemLines({ rendered }: Design, element: Element): TemplateResult[] {
  const end = element.children[0]?.from ?? element.to;
  return rendered.problems
    .filter(({ from }) => from >= element.from && from < end)
    .sort((a, b) => Number(a.severity === 'info') - Number(b.severity === 'info'))
    .slice(0, MAX_PROBLEMS)
    .map(
      ({ severity, message }) =>
        html`<p class=${severity === 'info' ? 'hint' : `toned tone-${severity}`}>${message}</p>`,
    );
}

/** The selected thing: which it is, its form, and what is wrong with it. */
export function inspector(design: Design, element: Element, values: Values, actions: InspectorActions): TemplateResult {
  return html`<section class="inspector" aria-label="Settings of the selection">
    ${typing.now ? noChange : chooser(design, element, actions)}
    <iw-diagraph-field-form
      subject="${element.name}${element.from}"
      .fieldForm=${formOf(design, element, values)}
      .apply=${actions.apply}
    ></iw-diagraph-field-form>
    ${typing.now ? noChange : problemLines(design, element)}
  </section>`;
}
