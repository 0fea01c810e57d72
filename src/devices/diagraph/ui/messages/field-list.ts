import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { eachElement, type Element, type Span } from '../../protocol/markup/parse';
import { CODE_MEANINGS } from '../../protocol/message/choices';
import type { RenderedMessage } from '../../protocol/message/render';
import { variableInputs } from '../../protocol/message/sources';
import { valueOf } from '../../../../ui/element';
import { configDocuments } from '../config/store';
import { proof } from './proof';

const MAX_SHOWN_CHARACTERS = 200;

const FORMULA_HELP = html`<details>
  <summary>Formula codes</summary>
  <p class="hint">For a field whose data comes from a formula. Digits after % are days to add.</p>
  ${CODE_MEANINGS.map(([code, { meaning }]) => html`<p><b class="mono">%${code}</b> ${meaning}</p>`)}
</details>`;

function inputViews(roots: readonly Element[]): TemplateResult[] {
  const { variables } = proof.box;
  return variableInputs(eachElement(roots), variables).map(
    (input) =>
      html`<label class="variable"
        >${input.label}
        <input
          class="small mono"
          .value=${input.get(variables) ?? ''}
          @input=${(event: Event) => proof.set({ variables: input.set(variables, valueOf(event)) })}
        />
      </label>`,
  );
}

/** What each field prints on the chosen box. */
export function fieldList({ roots, fields }: RenderedMessage, goTo: (span: Span) => void): TemplateResult {
  const [setup, alphacodes] = [configDocuments('setup.cfg'), configDocuments('alphacodes.cfg')].map(
    ({ current }) => current?.name,
  );
  return html`<section class="field-list" aria-label="What each field prints">
    ${inputViews(roots)}
    <h2>What each field prints</h2>
    ${fields.length === 0 ? html`<p class="hint">There are no fields. Insert one.</p>` : nothing}
    ${fields.map(
      (field) =>
        html`<button type="button" class="place" title="Select it" @click=${() => goTo(field)}>
          <span class="hint">${field.what}</span>
          <span class="mono"
            >${field.text.slice(0, MAX_SHOWN_CHARACTERS)}${field.text.length > MAX_SHOWN_CHARACTERS ? '…' : ''}</span
          >
        </button>`,
    )}
    <p class="hint">Shifts and rollover are from “${setup}”, and alphacodes from “${alphacodes}”, on the Config tab.</p>
    ${guard([], () => FORMULA_HELP)}
  </section>`;
}
