import type { Device } from '../../core/protocol/device';
import type { Ijl3Emulator } from './emulator/emulator';
import { check, disarm, pollRequest } from './protocol/check';
import { COMMANDS } from './protocol/commands';
import { describeUnit } from './protocol/describe';
import { Ijl3Dissector } from './protocol/dissector';
import { widthDigits } from './protocol/font-download';
import { backspaceKey, enterKey } from './protocol/monitor-keys';
import { framePacket, LINE, spoilChecksum } from './protocol/packet';
import { statusDecoder } from './protocol/status';
import { inMonitor, type UnitState } from './protocol/unit-state';

export const device: Device<UnitState, Ijl3Emulator> = {
  id: 'ijl3',
  line: LINE,
  commands: COMMANDS,
  settings: [widthDigits, enterKey, backspaceKey],
  statusDecoders: [statusDecoder],
  resetsOnDtr: true,
  silenceAdvice:
    'Check the Power and Ready LEDs and the cable, and that the port is set to 8O1 at 9600 or 19200 baud. The unit learns its baud rate only after a reset. If a Monitor job is running, press ESC in the terminal.',
  mayEcho: inMonitor,
  check,
  disarm,
  frame: framePacket,
  spoilChecksum,
  createDissector: (output, settings) => new Ijl3Dissector(output, settings),
  async loadEmulator() {
    const { Ijl3Emulator } = await import('./emulator/emulator');
    return (port, settings, options) => new Ijl3Emulator(port, settings, options);
  },
  loadPreview: async () => (await import('./protocol/preview-sent')).previewSent,
  describe: describeUnit,
  poll: pollRequest,
};
