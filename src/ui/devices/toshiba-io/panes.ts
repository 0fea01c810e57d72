import { html } from 'lit';
import { device } from '../../../devices/toshiba-io/device';
import type { ToshibaEmulator } from '../../../devices/toshiba-io/emulator/emulator';
import type { SignalState } from '../../../devices/toshiba-io/state';
import type { DevicePanes } from '../../device-panes';

export const panes: DevicePanes<SignalState, ToshibaEmulator> = {
  device,
  // The first tab is the one that opens: Signals.
  tabs: [],
  preview: () => html``,
  emulator: () => html``,
};
