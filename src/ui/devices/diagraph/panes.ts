import { html } from 'lit';
import type { ControllerState } from '../../../devices/diagraph/controller-state';
import { device } from '../../../devices/diagraph/device';
import type { DevicePanes } from '../../device-panes';
import { buildTab } from '../../panes/build-pane';
import { decodeTab } from '../../panes/decode-pane';
import { troubleshootTab } from '../../panes/troubleshoot-tab';
import { configTab } from './config/tab';
import { networkTab } from './network/tab';

export const panes: DevicePanes<ControllerState> = {
  device,
  tabs: [
    buildTab,
    decodeTab,
    configTab,
    // Messages, Config and Network go here.
    networkTab,
    troubleshootTab,
  ],
  preview: () => html``,
  emulator: () => html``,
};
