import { html } from 'lit';
import { decodeTab } from '../../../features/decode/ui/decode-tab';
import { unitCheckTool } from '../../../features/troubleshoot/ui/unit-check-tool';
import { lazyTab, type DevicePanes } from '../../../ui/device-panes';
import { lazyView } from '../../../ui/lazy';
import { buildTab } from '../../../ui/panes/build-pane';
import { TabDrafts } from '../../../ui/tab-drafts';
import type { Ij6000Emulator } from '../emulator/emulator';
import { recoveryBytes } from '../protocol/check';
import './job-preview';
import type { JobDrafts } from './job-preview';
import { hardReset, sendPacket, statusActions } from './sending';
import type { Ij6000Services } from './services';

export function createPanes(services: Ij6000Services): DevicePanes<Ij6000Emulator> {
  const drafts: JobDrafts = new TabDrafts();
  return {
    tabs: [
      buildTab({ send: (packet) => sendPacket(services, packet) }),
      lazyTab(
        'Job',
        () => import('./job-editor'),
        () => html`<iw-ij6000-job .drafts=${drafts}></iw-ij6000-job>`,
      ),
      lazyTab(
        'Printer',
        () => import('./printer-pane'),
        () => html`<iw-ij6000-printer></iw-ij6000-printer>`,
        'large',
      ),
      decodeTab,
    ],
    troubleshootTools: [unitCheckTool(services, () => import('../tasks/unit-check'))],
    remedies: () =>
      recoveryBytes(services.traffic.conversation.state).ok
        ? [{ label: 'End it and reset', run: () => hardReset(services) }]
        : [],
    statusActions: () => statusActions(services),
    preview: () => html`<iw-ij6000-preview .drafts=${drafts}></iw-ij6000-preview>`,
    emulator: lazyView(
      () => import('./emulator-pane'),
      ({ emulatorPane }, emulator: Ij6000Emulator) => emulatorPane(emulator),
    ),
  };
}
