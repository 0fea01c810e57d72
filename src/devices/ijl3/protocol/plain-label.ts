import { isPrintable } from '../../../core/bytes/ascii';
import { decodeCommand, type Chunk, type Command, type Values } from '../../../core/protocol/command';
import { labelField, MAX_LABEL_BYTES } from './label';
import { ETX_CHUNK, LONG_CHUNK, STX_CHUNK } from './packet';

/** STX, L, the command's letter, and once, repeat or increment. */
const HEAD_BYTES = 4;
/** ETX and the checksum. */
const TAIL_BYTES = 3;
/** It may start what looks like markup. */
const BRACE = 0x7b;

const characterChunks = Array.from({ length: 0x80 }, (_, code): Chunk | undefined => {
  const read = isPrintable(code) && code !== BRACE ? labelField.decode([code], {}) : undefined;
  return read?.ok && read.chunks[0] ? { ...read.chunks[0], field: labelField } : undefined;
});

/** By the command's letter and the byte after it. */
const heads = new Map<number, { readonly repeat: string; readonly chunks: readonly Chunk[] }>();

/**
 * Reads a packet whose label is ordinary text, as `decodeCommand` would, from parts that were decoded once. A capture
 * may have a million. The chunks end with ETX. Undefined for any other packet.
 */
export function readPlainLabel(command: Command, packet: Uint8Array): { values: Values; chunks: Chunk[] } | undefined {
  const end = packet.length - TAIL_BYTES;
  if (end < HEAD_BYTES || end - HEAD_BYTES > MAX_LABEL_BYTES) return undefined;
  const letter = packet[2] ?? 0;
  const repeat = packet[3] ?? 0;
  let head = heads.get(256 * letter + repeat);
  if (!head) {
    const empty = decodeCommand(command, [letter, repeat]);
    if (!empty.ok) return undefined;
    head = { repeat: empty.values.repeat ?? '', chunks: [STX_CHUNK, LONG_CHUNK, ...empty.chunks] };
    heads.set(256 * letter + repeat, head);
  }
  const chunks = head.chunks.slice();
  const codes: number[] = [];
  for (let at = HEAD_BYTES; at < end; at++) {
    const code = packet[at] ?? 0;
    const chunk = characterChunks[code];
    if (!chunk) return undefined;
    chunks.push(chunk);
    codes.push(code);
  }
  chunks.push(ETX_CHUNK);
  return { values: { repeat: head.repeat, text: String.fromCharCode(...codes) }, chunks };
}
