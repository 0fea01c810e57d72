import type { ControllerState } from '../../../devices/diagraph/controller-state';
import type { Workbench } from '../../workbench';

export type DiagraphBench = Workbench<ControllerState>;
