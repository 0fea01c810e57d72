import { html } from 'lit';
import { decodeTab } from '../../../features/decode/ui/decode-tab';
import { lazyTab, type DevicePanes } from '../../../ui/device-panes';
import type { DiagraphEmulator } from '../emulator/emulator';
import { diagraphBuildTab } from './build-options';
import { openStatusPage } from './decode-tab';
import { emulatorPane } from './emulator-pane';
import { messagePreview } from './messages/preview-offer';
import { NetworkForm } from './network/network-form';
import type { DiagraphServices } from './services';
import { warmButton } from './warm-button';

export function createPanes(services: DiagraphServices): DevicePanes<DiagraphEmulator> {
  const network = new NetworkForm();
  const connectByNetwork = async (): Promise<void> =>
    (await import('./network/connect')).connectByNetwork(services, network);
  return {
    tabs: [
      diagraphBuildTab(services),
      { ...decodeTab, render: () => html`<iw-diagraph-decode></iw-diagraph-decode>` },
      lazyTab(
        'Messages',
        () => import('./messages/messages-pane'),
        () => html`<iw-diagraph-messages .network=${network}></iw-diagraph-messages>`,
        'canvas',
      ),
      lazyTab(
        'Config',
        () => import('./config/config-pane'),
        () => html`<iw-diagraph-config></iw-diagraph-config>`,
      ),
      lazyTab(
        'Network',
        () => import('./network/network-pane'),
        () => html`<iw-diagraph-network .network=${network}></iw-diagraph-network>`,
      ),
    ],
    preview: messagePreview(services, network),
    emulator: (emulator) => emulatorPane(services, emulator),
    connectActions: () => html`<button @click=${connectByNetwork}>Connect by network</button>`,
    statusActions: () =>
      html`${warmButton(services)}<button class="small" @click=${() => openStatusPage(services)}>All lamps</button>`,
  };
}
