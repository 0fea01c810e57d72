import type { Ij6000Emulator } from '../../../devices/ij6000/emulator/emulator';
import type { PrinterState } from '../../../devices/ij6000/printer-state';
import type { Workbench } from '../../workbench';

export type Ij6000Bench = Workbench<PrinterState, Ij6000Emulator>;
