import { html, type TemplateResult } from 'lit';
import { until } from 'lit/directives/until.js';
import type { Tab } from '../../../device-panes';

export const messagesTab: Tab<unknown> = {
  name: 'Messages',
  wide: true,
  load: () => import('./messages-pane'),
  render: (bench) => html`<iw-diagraph-messages .bench=${bench}></iw-diagraph-messages>`,
};

let loading: Promise<unknown> | undefined;

/** The open message's dots. The element stays empty until its fonts and bar codes have loaded. */
export function messagePreview(bench: unknown): TemplateResult {
  loading ??= import('./message-preview').then(
    () => '',
    () => html`<p class="problem padded">The preview could not be loaded. Reload the page with a network.</p>`,
  );
  return html`${until(loading)}<iw-diagraph-preview .bench=${bench}></iw-diagraph-preview>`;
}
