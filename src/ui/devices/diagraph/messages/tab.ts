import { html, type TemplateResult } from 'lit';
import { until } from 'lit/directives/until.js';
import type { Tab } from '../../../device-panes';

export const messagesTab: Tab<unknown> = {
  name: 'Messages',
  wide: true,
  load: () => import('./messages-pane'),
  render: (bench) => html`<iw-diagraph-messages .bench=${bench}></iw-diagraph-messages>`,
};

const previews = new WeakMap<object, Promise<TemplateResult>>();

/** The open message's dots. Its fonts and bar codes are large, so they load when the Messages tab is first opened. */
export function messagePreview(bench: { readonly tab: string }): TemplateResult {
  if (bench.tab !== messagesTab.name && !previews.has(bench)) {
    return html`<p class="empty hint">Open the Messages tab to see a message’s dots here.</p>`;
  }
  const preview =
    previews.get(bench) ??
    import('./message-preview').then(
      () => html`<iw-diagraph-preview .bench=${bench}></iw-diagraph-preview>`,
      () => html`<p class="problem padded">The preview could not be loaded. Reload the page with a network.</p>`,
    );
  previews.set(bench, preview);
  return html`${until(preview, html`<p class="empty hint">Loading the preview…</p>`)}`;
}
