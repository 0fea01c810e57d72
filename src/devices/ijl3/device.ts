import type { Device } from '../device';
import { COMMANDS } from './commands';
import { describeUnit } from './describe';
import { Ijl3Dissector } from './dissector';
import { backspaceKey, enterKey, pollRequest } from './driver';
import type { Ijl3Emulator } from './emulator/emulator';
import { widthDigits } from './font-download';
import { framePacket, LINE, spoilChecksum } from './packet';
import { statusDecoder } from './status';
import type { UnitState } from './unit-state';

export const device: Device<UnitState, Ijl3Emulator> = {
  id: 'ijl3',
  line: LINE,
  commands: COMMANDS,
  settings: [widthDigits, enterKey, backspaceKey],
  statusDecoders: [statusDecoder],
  resetsOnDtr: true,
  silenceAdvice:
    'Check the Power and Ready LEDs and the cable, and that the line is 8O1 at 9600 or 19200 baud. The unit learns its baud rate only after a reset. If a Monitor job is running, press ESC in the terminal.',
  frame: framePacket,
  spoilChecksum,
  createDissector: (output, settings) => new Ijl3Dissector(output, settings),
  async loadEmulator() {
    const { Ijl3Emulator } = await import('./emulator/emulator');
    return (port, settings) => new Ijl3Emulator(port, settings);
  },
  loadPreview: async () => (await import('./preview-sent')).previewSent,
  loadTroubleshooter: async () => (await import('./troubleshooter/procedures')).PROCEDURES,
  describe: describeUnit,
  poll: pollRequest,
};
