import { html, nothing } from 'lit';
import { CR } from '../../../core/bytes/ascii';
import { decodeTab } from '../../../features/decode/ui/decode-tab';
import { unitCheckTool } from '../../../features/troubleshoot/ui/unit-check-tool';
import type { DevicePanes } from '../../../ui/device-panes';
import { buildTab } from '../../../ui/panes/build-pane';
import type { Ij101Emulator } from '../emulator/emulator';
import { printLine } from '../protocol/commands';
import { emulatorPane } from './emulator-pane';
import { linePreview, paperControls } from './line-preview';
import type { Ij101Services } from './services';
import { switchesPane } from './switches-pane';

function statusActions({ traffic, sender }: Pick<Ij101Services, 'traffic' | 'sender'>): unknown {
  const { conversation } = traffic;
  if (!conversation.state.lineOpen) return nothing;
  return html`<button class="small" @click=${() => sender.send(Uint8Array.of(CR))}>Send CR</button>`;
}

export function createPanes(services: Ij101Services): DevicePanes<Ij101Emulator> {
  return {
    tabs: [
      buildTab({
        options: () => (services.form.command === printLine ? paperControls(services) : nothing),
        send: (packet) =>
          services.sender.send(packet, {
            command: services.form.command,
            via: (session, options) => session.sendWhenStarted(packet, options),
          }),
      }),
      decodeTab,
      { name: 'Switches', layout: 'editor', render: () => switchesPane(services) },
    ],
    troubleshootTools: [unitCheckTool(services, () => import('../tasks/unit-check'))],
    statusActions: () => statusActions(services),
    preview: () => linePreview(services),
    emulator: emulatorPane,
  };
}
