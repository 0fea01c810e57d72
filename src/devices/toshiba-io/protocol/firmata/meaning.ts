import { hexByte } from '../../../../core/bytes/hex';
import type { Direction } from '../../../../core/capture/record';
import type { Chunk } from '../../../../core/protocol/command';
import {
  ASK_CAPABILITIES,
  ASK_PIN_STATE,
  CAPABILITIES,
  END_SYSEX,
  FIRMWARE,
  INPUT,
  kindOf,
  OUTPUT,
  PIN_MODE,
  PIN_STATE,
  pinLevels,
  PORT_LEVELS,
  PULL_UP,
  readCapabilities,
  REPORT_PORT,
  SET_PIN,
  SYSEX,
  SYSTEM_RESET,
  VERSION,
} from './messages';

const TEXT = 0x71;
/** A message's name, then the labels of its bytes. */
const KINDS: Readonly<Record<number, readonly string[]>> = {
  [PORT_LEVELS]: ['Levels of a port', 'port', 'bits 0-6', 'bit 7'],
  0xc0: ['Report an analogue pin', 'report', 'on'],
  [REPORT_PORT]: ['Report a port', 'report', 'on'],
  0xe0: ['Analogue value', 'analogue', 'low', 'high'],
  [SYSEX]: ['Start of a long message'],
  [PIN_MODE]: ['Pin mode', 'pin mode', 'pin', 'mode'],
  [SET_PIN]: ['Set a pin', 'set', 'pin', 'level'],
  [END_SYSEX]: ['End of a long message'],
  [VERSION]: ['Version', 'version', 'major', 'minor'],
  [SYSTEM_RESET]: ['Reset the board’s pins', 'reset'],
};
const MODES: Readonly<Record<number, string>> = {
  [INPUT]: 'an input',
  [OUTPUT]: 'an output',
  [PULL_UP]: 'an input with pull-up',
};

const modeName = (mode: number): string => MODES[mode] ?? `mode ${hexByte(mode)}H`;

export function nameOfByte(byte: number): string {
  return KINDS[kindOf(byte)]?.[0] ?? (byte < 0x80 ? 'Data, which starts no message' : 'Not a Firmata message');
}

/** Each character comes as two bytes of seven bits. */
function textOf(bytes: readonly number[]): string {
  return String.fromCharCode(...bytes.filter((byte, at) => at % 2 === 0 && byte >= 0x20).slice(0, 80));
}

function sysexSummary(bytes: readonly number[], dir: Direction): string {
  const [, id = 0, a = 0, b = 0] = bytes;
  if (id === ASK_CAPABILITIES) return 'Ask for the capabilities';
  if (id === CAPABILITIES) return `Capabilities: ${readCapabilities(bytes).length} pins`;
  if (id === ASK_PIN_STATE) return `Ask for the mode of board pin ${a}`;
  if (id === PIN_STATE) return `Board pin ${a} is ${modeName(b)}`;
  if (id === TEXT) return `The board says “${textOf(bytes.slice(2, -1))}”`;
  if (id !== FIRMWARE) return `Firmata long message ${hexByte(id)}H`;
  return dir === 'tx' ? 'Ask for the firmware' : `Firmware: ${textOf(bytes.slice(4, -1))} ${a}.${b}`;
}

export function summaryOf(bytes: readonly number[], dir: Direction): string {
  const [first = 0, a = 0, b = 0] = bytes;
  const pins = `pins ${8 * (first & 0x0f)} to ${8 * (first & 0x0f) + 7}`;
  switch (kindOf(first)) {
    case VERSION:
      return dir === 'tx' ? 'Ask for the version' : `Firmata version ${a}.${b}`;
    case SYSEX:
      return sysexSummary(bytes, dir);
    case PIN_MODE:
      return `Make board pin ${a} ${modeName(b)}`;
    case SET_PIN:
      return `Set board pin ${a} ${b ? 'high' : 'low'}`;
    case REPORT_PORT:
      return `${a ? 'Report' : 'Stop reporting'} board ${pins}`;
    case PORT_LEVELS: {
      const high = pinLevels(bytes).flatMap(([pin, level]) => (level ? [pin] : []));
      return `Board ${pins}: ${high.join(', ') || 'none'} high`;
    }
    default:
      return nameOfByte(first);
  }
}

export function chunksOf(bytes: readonly number[]): Chunk[] {
  const kind = kindOf(bytes[0] ?? 0);
  if (kind !== SYSEX) return bytes.map((byte, at) => ({ bytes: [byte], label: KINDS[kind]?.[at + 1] ?? '' }));
  const body = bytes.slice(1, -1);
  return [
    { bytes: [SYSEX], label: 'start' },
    { bytes: body.slice(0, 1), label: 'kind' },
    { bytes: body.slice(1), label: 'data' },
    { bytes: [END_SYSEX], label: 'end' },
  ].filter((chunk) => chunk.bytes.length > 0);
}
