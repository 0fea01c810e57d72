import { html, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import { textOf } from '../../../../core/protocol/settings';
import { valueOf } from '../../../../ui/element';
import type { Services } from '../../../../ui/services/services';
import { TRIGGER } from '../../protocol/trace/trigger';
import type { Scope } from './scope';

export function triggerChoice({ form }: Pick<Services, 'form'>): TemplateResult {
  const { id, label, help, input } = TRIGGER;
  const chosen = textOf(TRIGGER, form.values);
  return html`<div class="row nowrap trigger">
    <label for="signal-trigger">${label}</label>
    <select
      id="signal-trigger"
      class="small"
      title=${help}
      @change=${(event: Event) => form.setValues({ [id]: valueOf(event) })}
    >
      ${(input.kind === 'choice' ? input.options : []).map(
        (option) =>
          html`<option value=${option.value} .selected=${live(option.value === chosen)}>${option.label}</option>`,
      )}
    </select>
  </div>`;
}

/** Says why the chart has stopped, while it is the one that is shown. */
export function stoppedNote({ view, stopped }: Scope): TemplateResult | undefined {
  if (view !== stopped?.view) return undefined;
  const { t, isError } = stopped.finding;
  return html`<p class="toned tone-warning" role="alert">
    Stopped by ${isError ? 'an error' : 'a broken rule'} at ${(t / 1000).toFixed(3)} s. The capture has not stopped.
  </p>`;
}
