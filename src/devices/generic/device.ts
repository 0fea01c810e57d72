import { byteName, DEL, isPrintable } from '../../core/bytes/ascii';
import { hexByte } from '../../core/bytes/hex';
import type { Device, StatusDecoder } from '../../core/protocol/device';
import { RECEIVED, ruleOf } from './protocol/checksum-rule';
import { COMMANDS, spoilChecksum } from './protocol/commands';
import { GenericDissector } from './protocol/dissector';
import { OWN_END } from './protocol/line-ends';
import { describeLineState, type LineState } from './protocol/line-state';
import { ENCODING, encodingOf } from './protocol/settings';
import type { LoopBack } from './emulator/loop-back';

function asAscii(byte: number): string {
  if (byte > DEL) return `not ASCII; without its top bit it is “${byteName(byte & DEL)}”`;
  return isPrintable(byte) ? `ASCII “${byteName(byte)}”` : `ASCII ${byteName(byte)}, Ctrl+${byteName(byte ^ 0x40)}`;
}

const anyByte: StatusDecoder = {
  name: 'Any byte',
  examples: [0x02, 0x03, 0x06, 0x15, 0x11, 0x13, 0x1b, 0x41].map((byte) => ({ byte, label: byteName(byte) })),
  decode: (byte) => ({
    title: `${hexByte(byte)}H: ${asAscii(byte)}`,
    tone: 'plain',
    cause: byte > DEL ? 'Text with top bits set often means 7 data bits with parity, read as 8 with none.' : undefined,
    bits: [128, 64, 32, 16, 8, 4, 2, 1].map((mask) => ({
      name: `${hexByte(mask)}H`,
      meaning: byte & mask ? 'Set' : 'Clear',
    })),
  }),
};

export const device: Device<LineState, LoopBack> = {
  id: 'generic',
  line: { baudRate: 9600, dataBits: 8, parity: 'none', stopBits: 1, flow: 'none' },
  commands: COMMANDS,
  settings: [ENCODING, OWN_END],
  statusDecoders: [anyByte],
  resetsOnDtr: false,
  skippable: true,
  silenceAdvice: 'Check the line settings, and whether the cable should be straight or crossed.',
  encoding: encodingOf,
  // Only a checksum can show that a reply follows the echo.
  mayEcho: (_, values) => !ruleOf(RECEIVED, values),
  spoilChecksum,
  frame: (chunks) => chunks,
  createDissector: (output, settings) => new GenericDissector(output, settings),
  async loadEmulator() {
    const { LoopBack } = await import('./emulator/loop-back');
    return (port, _, options) => new LoopBack(port, options);
  },
  describe: describeLineState,
};
