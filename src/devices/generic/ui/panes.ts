import { html, nothing, type TemplateResult } from 'lit';
import { describeLine } from '../../../core/link/line-settings';
import { decodeTab } from '../../../features/decode/ui/decode-tab';
import { lazyTab, type DevicePanes } from '../../../ui/device-panes';
import { buildTab } from '../../../ui/panes/build-pane';
import { encodingButton } from '../../../ui/parts/encoding-button';
import { checkbox } from '../../../ui/parts/field';
import type { LoopBack } from '../emulator/loop-back';
import { hiddenParity } from '../protocol/hidden-parity';
import { gapsOf } from '../protocol/settings';
import './generic.css';
import { sendPaced } from './send-paced';
import type { GenericServices } from './services';
import { wirePane } from './wire-pane';

function plugPane(plug: LoopBack): TemplateResult {
  return html`<div class="loop-back">
    <div class="row">
      <h2>Emulator: a loop-back plug</h2>
      ${plug.possibleFaults.map(({ id, label, help }) => checkbox(label, plug.faults.has(id), (on) => plug.setFault(id, on), help))}
    </div>
    <p class="hint">What is sent comes back. RTS is joined to CTS, and DTR to DSR and DCD.</p>
  </div>`;
}

function parityButton({ traffic, preferences, connection }: GenericServices): unknown {
  const { state } = traffic.conversation;
  const line = state.rightChecksums === 0 && hiddenParity(state.line, state.rx.tail);
  if (!line) return nothing;
  const use = (): Promise<void> => {
    preferences.update({ line });
    return connection.reopen();
  };
  return html`<button class="small" @click=${use}>Reopen at ${describeLine(line)}</button>`;
}

export function createPanes(services: GenericServices): DevicePanes<LoopBack> {
  return {
    tabs: [
      buildTab({
        options: () => encodingButton(services, services.form.build().problems?.text),
        send: (packet) => sendPaced(services, packet),
        gaps() {
          const gaps = gapsOf(services.form.values);
          return gaps.ok ? gaps.value : undefined;
        },
      }),
      lazyTab(
        'Terminal',
        () => import('./terminal-pane'),
        () => html`<iw-generic-terminal></iw-generic-terminal>`,
        'large',
      ),
      decodeTab,
      lazyTab(
        'File',
        () => import('./file-pane'),
        () => html`<iw-send-file></iw-send-file>`,
        'form',
      ),
    ],
    openAt: 'Terminal',
    statusActions: () => parityButton(services),
    preview: () => wirePane(services),
    emulator: plugPane,
  };
}
