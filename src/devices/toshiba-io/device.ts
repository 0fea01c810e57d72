import type { Device } from '../../core/protocol/device';
import type { ToshibaEmulator } from './emulator/emulator';
import { SignalDissector } from './protocol/dissector';
import { COMMANDS, FIRST_BYTE } from './protocol/firmata/commands';
import { LISTEN_LOCK } from './protocol/listen-only';
import type { SignalState } from './protocol/state';
import { describeSignals } from './protocol/status';
import { isListening, MODE } from './protocol/wiring';
import { LINE_SAMPLING_MS } from './tasks/adapter-lines';
import { SignalDriver } from './tasks/signal-driver';

export const device: Device<SignalState, ToshibaEmulator> = {
  id: 'toshiba-io',
  // Firmata's. An adapter's own lines work at any settings.
  line: { baudRate: 57600, dataBits: 8, parity: 'none', stopBits: 1, flow: 'none' },
  commands: COMMANDS,
  // Scripts need the mode. The rest, of the wiring and the emulator, have panes of their own.
  settings: [{ ...MODE, label: 'Expansion I/O mode' }],
  statusDecoders: [FIRST_BYTE],
  // A pulse on DTR would be an ISSUE signal in the usual wiring.
  resetsOnDtr: false,
  inputPollMs: LINE_SAMPLING_MS,
  silenceAdvice: 'Only a Firmata board replies to bytes. Check that it runs StandardFirmata at 57600 baud.',
  lock: (settings) => (isListening(settings) ? LISTEN_LOCK : undefined),
  frame: (chunks) => chunks,
  createDissector: (output) => new SignalDissector(output),
  attach: (line) => new SignalDriver(line),
  async loadEmulator() {
    const { ToshibaEmulator } = await import('./emulator/emulator');
    return (port, settings, options) => new ToshibaEmulator(port, settings, options);
  },
  describe: describeSignals,
};
