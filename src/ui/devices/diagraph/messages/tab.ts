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

/** The open message's dots. Its fonts and bar codes are large, so they load on demand. */
export function messagePreview(bench: object): TemplateResult {
  const preview =
    previews.get(bench) ??
    import('./message-preview').then(
      () => html`<iw-diagraph-preview .bench=${bench}></iw-diagraph-preview>`,
      () => html`<p class="problem padded">The preview could not be loaded. Reload the page with a network.</p>`,
    );
  previews.set(bench, preview);
  return html`${until(preview, html`<p class="empty hint">Loading the preview…</p>`)}`;
}
