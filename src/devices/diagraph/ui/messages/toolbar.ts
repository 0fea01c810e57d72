import { html, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { valueOf } from '../../../../ui/element';
import { INSERTABLE } from '../../protocol/message/design';
import { smallButton } from '../small-button';

const ZOOMS = [1, 2, 4, 8];

/** Undefined while it cannot be used. */
type Action = (() => void) | undefined;

interface Tools extends Readonly<Record<'duplicate' | 'remove' | 'undo' | 'redo', Action>> {
  readonly zoom: number;
  setZoom(zoom: number): void;
  insert(kind: string): void;
}

/** Not `disabled`, which would drop the focus from a button that has just been used. */
function tool(text: string, label: string, keys: string, run: Action): TemplateResult {
  return html`<button type="button" class="small" aria-label=${label} title=${keys} aria-disabled=${!run} @click=${run}>
    ${text}
  </button>`;
}

export function toolbar(tools: Tools): TemplateResult {
  const insert = (): void => tools.insert(document.querySelector<HTMLSelectElement>('#field-kind')?.value ?? '');
  const size = (zoom: number): TemplateResult =>
    html`<option value=${zoom} ?selected=${zoom === tools.zoom}>${zoom === 1 ? 'Fit' : `${zoom} ×`}</option>`;
  return html`<span class="row">
      <select id="field-kind" class="small" aria-label="Field to insert">
        ${guard([], () => INSERTABLE.map((name) => html`<option>${name}</option>`))}
      </select>
      ${smallButton('Insert', 'Insert field', insert)}
      ${tool('Duplicate', 'Duplicate field', 'Ctrl+D', tools.duplicate)}
      ${tool('Remove', 'Remove field', 'Delete', tools.remove)}
    </span>
    <span class="row">
      ${tool('Undo', 'Undo', 'Ctrl+Z', tools.undo)} ${tool('Redo', 'Redo', 'Ctrl+Y', tools.redo)}
      <select
        class="small"
        aria-label="Size of the layout"
        @change=${(event: Event) => tools.setZoom(Number(valueOf(event)))}
      >
        ${guard([], () => ZOOMS.map(size))}
      </select>
    </span>`;
}
