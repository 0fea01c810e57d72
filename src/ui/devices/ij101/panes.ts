import { html, nothing } from 'lit';
import { CR } from '../../../bytes/ascii';
import type { BoardState } from '../../../devices/ij101/board-state';
import { printLine } from '../../../devices/ij101/commands';
import { device } from '../../../devices/ij101/device';
import type { Ij101Emulator } from '../../../devices/ij101/emulator/emulator';
import type { DevicePanes } from '../../device-panes';
import { buildTab } from '../../panes/build-pane';
import { decodeTab } from '../../panes/decode-tab';
import { troubleshootTab } from '../../panes/troubleshoot-tab';
import type { Ij101Bench } from './bench';
import { emulatorPane } from './emulator-pane';
import { linePreview, paperControls } from './line-preview';
import { switchesPane } from './switches-pane';

function statusActions({ conversation, session }: Ij101Bench): unknown {
  if (!conversation.state.lineOpen) return nothing;
  return html`<button class="small" @click=${() => session?.send(Uint8Array.of(CR))}>Send CR</button>`;
}

export const panes: DevicePanes<BoardState, Ij101Emulator> = {
  device,
  tabs: [buildTab, decodeTab, { name: 'Switches', render: switchesPane }, troubleshootTab],
  buildOptions: (bench) => (bench.command === printLine ? paperControls(bench) : nothing),
  statusActions,
  preview: linePreview,
  emulator: (_, emulator) => emulatorPane(emulator),
};
