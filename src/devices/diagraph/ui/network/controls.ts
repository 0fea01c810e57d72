import { html, type TemplateResult } from 'lit';
import { fieldView, options } from '../../../../ui/parts/field';
import type { Said } from '../../tasks/said';

export function choice<Value extends string>(
  label: string,
  labels: Record<Value, string>,
  value: Value,
  set: (value: Value) => void,
): TemplateResult {
  const setting = { id: label.replaceAll(' ', '-'), label, help: '', initial: '', input: options(labels) };
  return fieldView(setting, value, (text) => set(text as Value), { scope: 'network' });
}

export function saidLine(said: Said | undefined): TemplateResult {
  return html`<p class="toned tone-${said?.tone ?? 'plain'}" role="status">${said?.text}</p>`;
}
