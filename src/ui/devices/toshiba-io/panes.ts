import { device } from '../../../devices/toshiba-io/device';
import type { ToshibaEmulator } from '../../../devices/toshiba-io/emulator/emulator';
import type { SignalState } from '../../../devices/toshiba-io/state';
import type { DevicePanes } from '../../device-panes';
import { buildTab } from '../../panes/build-pane';
import { decodeTab } from '../../panes/decode-tab';
import { troubleshootTab } from '../../panes/troubleshoot-tab';
import { emulatorPane } from './emulator-pane';
import { interfacePane, wiringAlert } from './interface-pane';
import { wiringTab } from './wiring/tab';
import './side.css';
import { explanationsPane, signalsTab } from './signals/tab';

export const panes: DevicePanes<SignalState, ToshibaEmulator> = {
  device,
  // The first tab is the one that opens: Signals.
  tabs: [signalsTab, buildTab, decodeTab, wiringTab, troubleshootTab],
  statusActions: wiringAlert,
  preview: (bench) => explanationsPane(bench) ?? interfacePane(bench),
  emulator: emulatorPane,
};
