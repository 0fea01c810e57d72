import type { Device } from '../../core/protocol/device';
import type { DiagraphEmulator } from './emulator/emulator';
import { check } from './protocol/check';
import { COMMANDS } from './protocol/commands';
import { describeController, pollRequest, type ControllerState } from './protocol/controller-state';
import { DiagraphDissector } from './protocol/dissector';
import { STATUS_DECODERS } from './protocol/impulse';
import { AT_TEMP, COM_PORT, ECHO, MODE, NORMAL_INK } from './protocol/settings';

export const device: Device<ControllerState, DiagraphEmulator> = {
  id: 'diagraph',
  // The rate of the manual's example. It does not give the framing.
  line: { baudRate: 57600, dataBits: 8, parity: 'none', stopBits: 1, flow: 'none' },
  commands: COMMANDS,
  settings: [MODE, ECHO, COM_PORT, AT_TEMP, NORMAL_INK],
  statusDecoders: STATUS_DECODERS,
  resetsOnDtr: false,
  silenceAdvice:
    'Check at the controller that this port is in Command & Control: in look-up mode each poll cancels printing. Then check its baud rate, its end marker and the cable. After power-on it may need a minute.',
  // A controller's own echo looks the same, and the dissector sets either apart.
  mayEcho: () => true,
  check,
  frame: (chunks) => chunks,
  createDissector: (output, settings) => new DiagraphDissector(output, settings),
  async loadEmulator() {
    const { DiagraphEmulator } = await import('./emulator/emulator');
    return (port, settings, options) => new DiagraphEmulator(port, settings, options);
  },

  describe: describeController,
  poll: pollRequest,
};
