import type { BoardState } from '../../../devices/ij101/board-state';
import type { Ij101Emulator } from '../../../devices/ij101/emulator/emulator';
import type { Workbench } from '../../workbench';

export type Ij101Bench = Workbench<BoardState, Ij101Emulator>;
