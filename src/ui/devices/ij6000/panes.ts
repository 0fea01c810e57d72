import { html } from 'lit';
import { device } from '../../../devices/ij6000/device';
import type { Ij6000Emulator } from '../../../devices/ij6000/emulator/emulator';
import type { PrinterState } from '../../../devices/ij6000/printer-state';
import type { DevicePanes } from '../../device-panes';
import { buildTab } from '../../panes/build-pane';
import { decodeTab } from '../../panes/decode-tab';
import { troubleshootTab } from '../../panes/troubleshoot-tab';
import { emulatorPane } from './emulator-pane';
import './job-preview';
import { jobTab } from './job-tab';
import { sendPacket, SHOW_OLD_VALUE, statusActions } from './sending';

export const panes: DevicePanes<PrinterState, Ij6000Emulator> = {
  device,
  asksItself: SHOW_OLD_VALUE,
  tall: true,
  tabs: [
    buildTab,
    jobTab,
    {
      name: 'Printer',
      wide: true,
      load: () => import('./printer-pane'),
      render: (bench) => html`<iw-ij6000-printer .bench=${bench}></iw-ij6000-printer>`,
    },
    decodeTab,
    troubleshootTab,
  ],
  send: sendPacket,
  statusActions,
  preview: (bench) => html`<iw-ij6000-preview .bench=${bench}></iw-ij6000-preview>`,
  emulator: (_, emulator) => emulatorPane(emulator),
};
