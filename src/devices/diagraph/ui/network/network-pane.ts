import { html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { follow, followed, PlainElement, service } from '../../../../ui/element';
import type { Form } from '../../../../ui/services/form';
import type { Tabs } from '../../../../ui/services/tabs';
import { ownFileSources } from '../backup/own-files';
import type { DiagraphServices } from '../services';
import { partButton } from '../small-button';
import { filesView } from './files-view';
import { folderView } from './folder-view';
import type { NetworkForm } from './network-form';
import './network.css';
import { notificationsView } from './notifications-view';
import { requestView } from './request-view';

const VIEWS = ['Request', 'Files', 'Notifications', 'Message folder'] as const;

@customElement('iw-diagraph-network')
export class NetworkPane extends PlainElement {
  @service device!: DiagraphServices['device'];
  @service tabs!: Tabs;
  @service form!: Form;
  @service connection!: DiagraphServices['connection'];
  @service sender!: DiagraphServices['sender'];
  @service traffic!: DiagraphServices['traffic'];
  @service notices!: DiagraphServices['notices'];
  @followed @property({ attribute: false }) network!: NetworkForm;
  private filesRevision = 0;

  constructor() {
    super();
    for (const { changed } of ownFileSources()) changed.listen(() => this.filesRevision++);
    follow(this, ownFileSources);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.network.password = undefined;
  }

  /** Behind another tab it does no work, and holds no password. */
  protected override shouldUpdate(): boolean {
    if (this.tabs.current === 'Network') return true;
    const { network } = this;
    const shown = network.password !== undefined;
    network.password = undefined;
    return shown;
  }

  protected override render(): TemplateResult {
    const { network } = this;
    const views = {
      Request: () => requestView(this, network),
      Files: () => filesView(this, network, this.filesRevision),
      Notifications: () => notificationsView(this, network),
      'Message folder': () => folderView(network),
    };
    return html`
      <div class="row" role="group" aria-label="Network tools">
        ${VIEWS.map((view) => partButton(view, view === network.view, () => network.set({ view })))}
      </div>
      ${views[network.view]()}
    `;
  }
}
