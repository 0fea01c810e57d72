import { html, nothing, type TemplateResult } from 'lit';
import type { Span } from '../../../../devices/diagraph/markup/parse';
import { attributeOf, eachElement, parseMarkup } from '../../../../devices/diagraph/markup/parse';
import type { VariableData } from '../../../../devices/diagraph/message/context';
import type { PrintedField } from '../../../../devices/diagraph/message/render';
import { valueOf } from '../../../element';
import { configDocuments } from '../config/store';
import { proof } from './proof';

const MOST_SHOWN_CHARACTERS = 200;
const NAMES = {
  prompt: 'Typed at the prompt',
  com1: 'Data from COM1',
  com2: 'Data from COM2',
  database: 'Data from the database',
};
/** By the low four bits of `src`. 5 is one of serial.cgi's data fields. */
const SOURCES = ['prompt', 'prompt', 'com1', 'com2', 'database', undefined, 'prompt', 'database'] as const;

/** A box for each source of variable data that the message uses. */
function variableInputs(text: string): TemplateResult[] {
  const { variables } = proof.box;
  const inputs = new Map<string, readonly [string | undefined, (value: string) => VariableData]>();
  for (const element of eachElement(parseMarkup(text).roots)) {
    const src = Number(attributeOf(element, 'src')?.value ?? 0);
    if (element.name !== 'var' && (element.name !== 'barcode' || src === 0)) continue;
    const [source, index] = [SOURCES[src & 15], Math.max(1, (src & 255) >> 4)];
    if (source) inputs.set(NAMES[source], [variables[source], (value) => ({ [source]: value })]);
    if ((src & 15) === 5)
      inputs.set(`Data d${index}`, [
        variables.data?.[index],
        (value) => ({ data: { ...variables.data, [index]: value } }),
      ]);
  }
  return Array.from(
    inputs,
    ([label, [value, change]]) =>
      html`<label class="variable"
        >${label}
        <input
          class="small mono"
          .value=${value ?? ''}
          @input=${(event: Event) => proof.set({ variables: { ...variables, ...change(valueOf(event)) } })}
        />
      </label>`,
  );
}

/** What each field prints on the chosen box. */
export function fieldList(text: string, fields: readonly PrintedField[], goTo: (span: Span) => void): TemplateResult {
  const [setup, alphacodes] = [configDocuments('setup.cfg'), configDocuments('alphacodes.cfg')].map(
    ({ current }) => current?.name,
  );
  return html`<section class="diagraph-sheet field-list" aria-label="What each field prints" tabindex="0">
    ${variableInputs(text)}
    <h2>What each field prints</h2>
    ${fields.length === 0 ? html`<p class="hint">There are no fields. Insert one.</p>` : nothing}
    ${fields.map(
      (field) =>
        html`<button type="button" class="place" title="Go to it in the text" @click=${() => goTo(field)}>
          <span class="hint">${field.what}</span>
          <span class="mono"
            >${field.text.slice(0, MOST_SHOWN_CHARACTERS)}${field.text.length > MOST_SHOWN_CHARACTERS ? '…' : ''}</span
          >
        </button>`,
    )}
    <p class="hint">Shifts and rollover are from “${setup}”, and alphacodes from “${alphacodes}”, on the Config tab.</p>
  </section>`;
}
