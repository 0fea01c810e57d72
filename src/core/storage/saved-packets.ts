import * as v from 'valibot';
import { accept, type Parsed } from '../bytes/parsed';
import { readLocal, writeLocal, type LocalFormat } from './local-format';

export const MAX_PACKETS = 40;
export const MAX_PACKET_BYTES = 20_000;
export const MAX_NAME_CHARACTERS = 40;

const packetSchema = v.object({
  name: v.string(),
  hex: v.pipe(v.string(), v.maxLength(2 * MAX_PACKET_BYTES), v.regex(/^(?:[0-9A-F]{2})+$/)),
});

export type SavedPacket = v.InferOutput<typeof packetSchema>;

export const PACKETS: LocalFormat<{ readonly packets: readonly SavedPacket[] }> = {
  noun: 'packets',
  header: { format: 'inkwire-packets', version: 1 },
  schema: v.object({ packets: v.pipe(v.array(packetSchema), v.maxLength(MAX_PACKETS)) }),
  empty: { packets: [] },
};

export function writePackets(packets: readonly SavedPacket[]): string {
  return writeLocal(PACKETS, { packets });
}

export function readPackets(text: string): Parsed<readonly SavedPacket[]> {
  const read = readLocal(PACKETS, text);
  return read.ok ? accept(read.value.packets) : read;
}
