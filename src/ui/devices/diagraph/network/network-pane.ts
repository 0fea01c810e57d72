import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { BenchElement } from '../../../element';
import { messageFiles, openMessageFile } from '../messages/store';
import { deskOf, type Desk } from './desk';
import { folderView } from './folder-view';
import './network.css';
import { notificationsView } from './notifications-view';
import { requestView } from './request-view';

const VIEWS: Record<Desk['view'], (desk: Desk) => TemplateResult> = {
  Request: requestView,
  Notifications: notificationsView,
  'Message folder': folderView,
};

@customElement('iw-diagraph-network')
export class NetworkPane extends BenchElement {
  override connectedCallback(): void {
    super.connectedCallback();
    void this.readMessages();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    deskOf(this.bench).password = undefined;
  }

  protected override render(): TemplateResult {
    const desk = deskOf(this.bench);
    return html`
      <div class="row" role="group" aria-label="Network tools">
        ${(Object.keys(VIEWS) as Desk['view'][]).map(
          (view) =>
            html`<button class="small" aria-pressed=${view === desk.view} @click=${() => desk.set({ view })}>
              ${view}
            </button>`,
        )}
      </div>
      ${VIEWS[desk.view](desk)}
    `;
  }

  private async readMessages(): Promise<void> {
    const desk = deskOf(this.bench);
    const messages = await messageFiles();
    const kept = messages.find(({ name }) => name === desk.messageName);
    desk.set({ messages, messageName: (kept ?? (await openMessageFile()) ?? messages[0])?.name ?? '' });
  }
}
