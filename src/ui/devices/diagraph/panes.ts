import { html } from 'lit';
import { COMMANDS } from '../../../devices/diagraph/commands';
import type { ControllerState } from '../../../devices/diagraph/controller-state';
import { device } from '../../../devices/diagraph/device';
import type { DiagraphEmulator } from '../../../devices/diagraph/emulator/emulator';
import type { DevicePanes } from '../../device-panes';
import { troubleshootTab } from '../../panes/troubleshoot-tab';
import { buildOptions, diagraphBuildTab, send } from './build-options';
import { configTab } from './config/tab';
import { messagePreview, messagesTab } from './messages/tab';
import { diagraphDecodeTab, openStatusPage } from './decode-tab';
import { emulatorPane } from './emulator-pane';
import { networkTab } from './network/tab';

export const panes: DevicePanes<ControllerState, DiagraphEmulator> = {
  device,
  tabs: [diagraphBuildTab, diagraphDecodeTab, messagesTab, configTab, networkTab, troubleshootTab],
  preview: messagePreview,
  emulator: emulatorPane,
  asksItself: COMMANDS.map(({ id }) => id),
  buildOptions,
  send,
  statusActions: (bench) => html`<button class="small" @click=${() => openStatusPage(bench)}>All lamps</button>`,
};
