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
import { pulseShortcuts } from './signals/controls';
import { explanationsPane, signalsTab } from './signals/tab';

export const panes: DevicePanes<SignalState, ToshibaEmulator> = {
  device,
  tabs: [buildTab, signalsTab, wiringTab, decodeTab, troubleshootTab],
  buildOptions: pulseShortcuts,
  statusActions: wiringAlert,
  preview: (bench) => explanationsPane(bench) ?? interfacePane(bench),
  emulator: emulatorPane,
};
