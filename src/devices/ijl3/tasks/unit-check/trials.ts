import { isStatusShaped } from '../../protocol/status';
import { ANSWER_MS, replyByte, VERSION_REQUEST } from '../port';
import type { Ijl3Probe } from '../troubleshooter/talk';

/** A label with no dots, so that no trial can fire ink. */
export const BLANK = '{col 000}';
/** Version, with a wrong checksum. */
export const SPOILED = Uint8Array.of(...VERSION_REQUEST.subarray(0, -2), 0x30, 0x30);

/** For a command that must not be repeated. */
export async function sendOnce(probe: Ijl3Probe, packet: Uint8Array): Promise<number | undefined> {
  return replyByte(await probe.send(packet));
}

/** Every response to a command, also one that follows its reply. */
export async function responsesTo(probe: Ijl3Probe, packet: Uint8Array): Promise<number[]> {
  return [...(await probe.send(packet, { listenMs: ANSWER_MS })).bytes].filter(isStatusShaped);
}
