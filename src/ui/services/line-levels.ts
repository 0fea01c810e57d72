import type { Levels } from '../../core/link/link';
import type { Setting, Values } from '../../core/protocol/command';
import { choice } from '../../core/protocol/settings';

const level = (id: string, name: string): Setting =>
  choice(
    { id, label: `${name} after opening`, help: `Opening a port raises ${name}. Low lowers it again at once.` },
    { high: 'High', low: 'Low' },
  );

export const LEVEL_SETTINGS = { dtr: level('dtrLevel', 'DTR'), rts: level('rtsLevel', 'RTS') };

export function storedLevels(values: Values): Required<Levels> {
  return { dtr: values[LEVEL_SETTINGS.dtr.id] !== 'low', rts: values[LEVEL_SETTINGS.rts.id] !== 'low' };
}
