import { byteName } from '../../../core/bytes/ascii';
import { decodeCommand, isField, type Chunk, type Command, type Values } from '../../../core/protocol/command';
import type { Frame } from '../../../core/protocol/frame';
import { carriesLabel, COMMANDS, downloadFont } from './commands';
import { widthDigits } from './font-download';
import { ETX_CHUNK, LONG, LONG_CHUNK, STATUS, STX_CHUNK, verifyChecksum } from './packet';
import { readPlainLabel } from './plain-label';

/** A whole packet from the computer, understood as far as it can be. */
export interface Request {
  /** Absent when the letter is unknown. */
  readonly command?: Command;
  /** Absent when the content does not fit the command. */
  readonly values?: Values;
  /** Why the unit should answer CMDERR. */
  readonly problem?: string;
  readonly chunks: readonly Chunk[];
  readonly checksum?: Frame['checksum'];
}

const BY_LETTER = new Map(
  COMMANDS.flatMap((command) => {
    const [first] = command.parts;
    return first && !isField(first) ? [[first.bytes[0], command]] : [];
  }),
);

const stray = (bytes: readonly number[]): Chunk[] =>
  bytes.length > 0 ? [{ bytes, label: 'does not fit', role: 'fault' }] : [];

function readBody(command: Command, body: readonly number[], settings: Values): Request {
  const decoded = decodeCommand(command, body, settings);
  const chunks = [...decoded.chunks, ...stray(body.slice(decoded.length))];
  if (!decoded.ok) return { command, chunks, problem: decoded.message };
  if (decoded.length < body.length) return { command, chunks, problem: 'there are extra bytes before ETX' };
  return { command, chunks, values: decoded.values };
}

function readLong(body: readonly number[], settings: Values): Request {
  const [letter] = body;
  const command = letter === STATUS ? undefined : BY_LETTER.get(letter);
  if (!command) {
    return {
      chunks: stray(body),
      problem: letter === undefined ? 'it is empty' : `${byteName(letter)} is not a long command`,
    };
  }
  const request = readBody(command, body, settings);
  if (request.values || command !== downloadFont) return request;

  const other = settings[widthDigits.id] === 'hex' ? 'decimal' : 'hex';
  const { values, chunks } = readBody(command, body, { [widthDigits.id]: other });
  return values
    ? { command, chunks, problem: `it fits only if the width is read as ${other}, ${values.width ?? ''} columns` }
    : request;
}

/** Every poll is read as this one object. */
let statusRequest: Request | undefined;

export function readRequest(packet: Uint8Array, settings: Values = {}): Request {
  const second = packet[1] ?? 0;
  const status = second === STATUS ? BY_LETTER.get(STATUS) : undefined;
  if (status)
    return (statusRequest ??= {
      command: status,
      values: {},
      chunks: [STX_CHUNK, ...readBody(status, [STATUS], {}).chunks],
    });
  if (second !== LONG) {
    return { chunks: [STX_CHUNK, ...stray([second])], problem: `STX is followed by ${byteName(second)}, not S or L` };
  }
  const { checksum, chunk } = verifyChecksum(packet);
  const command = BY_LETTER.get(packet[2]);
  const plain = command && carriesLabel(command) && readPlainLabel(command, packet);
  if (plain) {
    plain.chunks.push(chunk);
    return { command, values: plain.values, chunks: plain.chunks, checksum };
  }
  const request = readLong([...packet].slice(2, -3), settings);
  return { ...request, checksum, chunks: [STX_CHUNK, LONG_CHUNK, ...request.chunks, ETX_CHUNK, chunk] };
}

/** The request in a few words. */
export function summarize({ command, values, problem }: Request): string {
  if (!command || !values) return `${command?.name ?? 'Unknown command'}: ${problem ?? ''}`;
  const { text, repeat, indent, speed = '', font = '', reporting = '', width, glyphs = '' } = values;
  if (text !== undefined) return `${command.name} “${text}”${repeat === 'once' ? '' : `, ${repeat ?? ''}`}`;
  if (indent !== undefined) return `${command.name}: ${font}, indent ${indent} in, ${speed} in/s, ${reporting}`;
  if (width !== undefined)
    return `${command.name}: ${glyphs === '' ? 0 : glyphs.split('\n').length} × ${width} columns`;
  return command.name;
}
