import type { Device } from '../device';
import { describeBoard, pollRequest, type BoardState } from './board-state';
import { COMMANDS } from './commands';
import { Ij101Dissector } from './dissector';
import type { Ij101Emulator } from './emulator/emulator';
import { statusDecoder } from './status';
import { FACTORY_SWITCHES, lineOf } from './switches';

export const device: Device<BoardState, Ij101Emulator> = {
  id: 'ij101',
  line: lineOf(FACTORY_SWITCHES),
  commands: COMMANDS,
  settings: [],
  statusDecoders: [statusDecoder],
  resetsOnDtr: false,
  silenceAdvice:
    'Check the power at J3 and the cable at J1, and compare the board’s DIP switches with the Switches tab. If the LED lights when you send a line, the board hears you and only its replies are lost.',
  frame: (chunks) => chunks,
  createDissector: (output, settings) => new Ij101Dissector(output, settings),
  async loadEmulator() {
    const { Ij101Emulator } = await import('./emulator/emulator');
    return (port, settings) => new Ij101Emulator(port, settings);
  },
  loadPreview: async () => (await import('./preview-sent')).previewSent,
  loadTroubleshooter: async () => (await import('./troubleshooter')).troubleshooter,
  describe: describeBoard,
  poll: pollRequest,
};
