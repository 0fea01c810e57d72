import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { grouped } from '../../../../bytes/parsed';
import { valueOf } from '../../../element';
import '../../../panes/preview-pane';
import { DocumentsElement } from './documents-element';
import './messages.css';
import { proof } from './proof';
import { messageDocuments } from './store';

/** The dots of the message that is open on the Messages tab. */
@customElement('iw-diagraph-preview')
export class MessagePreview extends DocumentsElement {
  @state() private chosen = 0;

  protected sources(): (typeof proof)[] {
    return [proof];
  }

  protected override render(): TemplateResult {
    const { current } = messageDocuments();
    const { previews } = proof.render(this.bench.values);
    const part = Math.min(this.chosen, previews.length - 1);
    const parts = html`<select
      class="small"
      aria-label="Part of the message"
      @change=${(event: Event) => (this.chosen = Number(valueOf(event)))}
    >
      ${previews.map((_, index) => html`<option value=${index} .selected=${live(index === part)}>Part ${index + 1} of ${previews.length}</option>`)}
    </select>`;
    return html`<iw-preview
      .preview=${previews[part] ?? (current ? `${current.name}.prd has nothing to draw. The Messages tab says why.` : 'Loading…')}
      .controls=${previews.length > 1 ? parts : nothing}
      basis="Box ${grouped(proof.box.products + 1)} of ${current?.name ?? ''}.prd on the Messages tab, not read from a controller."
    ></iw-preview>`;
  }
}
