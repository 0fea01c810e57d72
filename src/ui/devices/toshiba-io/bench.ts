import type { ToshibaEmulator } from '../../../devices/toshiba-io/emulator/emulator';
import type { SignalState } from '../../../devices/toshiba-io/state';
import type { Workbench } from '../../workbench';

export type ToshibaBench = Workbench<SignalState, ToshibaEmulator>;
