import type { SendOptions } from '../../../core/session/session';
import type { Heard, Task, TaskOutcome } from '../../../core/task/task';
import { packetOf } from '../protocol/build-packet';
import { STATUS_REQUEST } from '../protocol/packet';
import { canBeVersion, ERROR, isAck, isError, isErrorOrAck, isMisprintedAck } from '../protocol/status';
import type { UnitState } from '../protocol/unit-state';
import { isDisarmed } from './disarm';

/** Enough timeouts to outlast a restart. */
export const MAX_TRIES = 6;
/** Twice the slowest reply that a sound unit is expected to give. */
export const ANSWER_MS = 700;
export const VERSION_REQUEST = packetOf('version');
export const CANCEL = packetOf('cancel');
export const DIAGNOSTICS = packetOf('diagnostics');

/** A command gets these if it loses a byte on the way, or if it cuts a print short. */
const PASSING_ERRORS = [ERROR.CMDERR, ERROR.CKSUMERR, ERROR.XMITERR, ERROR.CANCERR];

export type Reply = Heard & TaskOutcome;

/** What the steps that several jobs share need. The troubleshooter's probe is one. */
export interface Port {
  readonly state: UnitState;
  readonly nowMs: number;
  send(bytes: Uint8Array, options?: Pick<SendOptions, 'gaps' | 'automatic' | 'timeoutMs'>): Promise<Reply>;
  wait(ms: number): Promise<Heard>;
  pulseDtr(): Promise<void>;
}

export function portOf(task: Task<UnitState>): Port {
  return {
    get state() {
      return task.state;
    },
    get nowMs() {
      return task.nowMs;
    },
    async send(bytes, options) {
      const { result, ...heard } = await task.hear(() => task.send(bytes, options));
      return { ...result, ...heard };
    },
    wait: (ms) => task.hear(() => task.wait(ms)),
    pulseDtr: () => task.pulseDtr(),
  };
}

export const replyByte = ({ replies }: TaskOutcome): number | undefined => replies[0]?.bytes[0];

/**
 * Sends a command that does no harm if it arrives twice, until its reply can be trusted. An error that damage could
 * cause counts only if it comes again. Undefined if the last try got no reply.
 */
export async function exchange(port: Port, packet: Uint8Array): Promise<number | undefined> {
  const isPoll = packet === STATUS_REQUEST;
  // As the guide prints these two, an accepted one can have the code of CMDERR or XMITERR.
  const mayBeAck = packet === CANCEL || packet === DIAGNOSTICS;
  let byte: number | undefined;
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    const before = byte;
    const reply = await port.send(packet, { automatic: isPoll });
    byte = reply.lineErrors > 0 && !isPoll ? undefined : replyByte(reply);
    if (byte === undefined) continue;
    if (!isPoll && packet[2] !== VERSION_REQUEST[2] && canBeVersion(byte) && !isError(byte) && !isMisprintedAck(byte)) {
      // This answers an earlier command, so the replies are one behind.
      await port.wait(ANSWER_MS);
      continue;
    }
    // Status repeats the last error, so that one is no sign of damage now.
    if (isPoll || !PASSING_ERRORS.includes(byte)) break;
    if (byte === before && (byte === ERROR.CMDERR || (mayBeAck && isErrorOrAck(byte)))) break;
  }
  return byte;
}

/** Whether the unit has shown that it is no longer armed. */
export async function cancelPrint(port: Port): Promise<boolean> {
  const reply = await exchange(port, CANCEL);
  return reply !== undefined && isDisarmed(reply, (packet) => exchange(port, packet));
}

/** Whether a reply to Cancel or Diagnostics has status bits, with ACK set or as the guide prints it. */
export const hasBits = (reply: number): boolean => isAck(reply) || isErrorOrAck(reply);

/** Restarts a unit whose reset line may not be wired. It gives the time of that, and does not wait for the start. */
export async function reboot(port: Port): Promise<number> {
  await exchange(port, CANCEL);
  const { nowMs } = port;
  await port.send(packetOf('reboot'));
  return nowMs;
}
