import type { ControllerState } from '../../../devices/diagraph/controller-state';
import type { DiagraphEmulator } from '../../../devices/diagraph/emulator/emulator';
import type { Workbench } from '../../workbench';

export type DiagraphBench = Workbench<ControllerState, DiagraphEmulator>;
