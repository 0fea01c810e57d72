import { DEL } from '../bytes/ascii';
import { commandWarnings } from '../protocol/check';
import type { Objections, Origin } from '../protocol/device';
import type { Conversation } from './conversation';

/** What a sender tells the gate. */
export interface Clearance extends Origin {
  /** Typed raw or in the terminal, so they go as they are. */
  readonly typed?: boolean;
  /** The device's own code, which may have to let go of the unit under its `lock`. */
  readonly own?: boolean;
  /** The warnings that the user has accepted. `all` is for a task that asks its own questions. */
  readonly accepted?: readonly string[] | 'all' | undefined;
}

type Unit = Pick<Conversation, 'device' | 'state' | 'settings' | 'line' | 'wasLeftMidCommand'>;

export const LEFT_MID_COMMAND =
  'the port was closed in the middle of a command, and the unit may read the next byte as a part of it';

/** A port drops the top bit with no error. The sentence is the same for any bytes, so that a script asks only once. */
export function topBitWarning({ line }: Pick<Unit, 'line'>, bytes: Uint8Array): string | undefined {
  return line?.dataBits === 7 && bytes.some((byte) => byte > DEL)
    ? 'The port is set to 7 data bits, which cannot carry bytes above 7FH. They arrive without their top bit: C1H becomes 41H.'
    : undefined;
}

/** What speaks against sending `bytes` now, less the warnings that are accepted already. */
export function objectionsTo(
  { device, state, settings, line, wasLeftMidCommand }: Unit,
  bytes: Uint8Array,
  { typed, own, accepted = [], ...origin }: Clearance = {},
): Objections & { readonly warnings: string[] } {
  const lock = own ? undefined : device.lock?.(settings());
  if (lock && !lock.allows(bytes)) return { refusal: lock.reason, warnings: [] };
  if (typed) return { warnings: [] };
  if (wasLeftMidCommand) return { refusal: LEFT_MID_COMMAND, warnings: [] };
  const { refusal, warnings = [] } = device.check?.(bytes, state, origin) ?? {};
  if (accepted === 'all') return { refusal, warnings: [] };
  // Bytes that go on from earlier ones cannot be read by themselves.
  const declared =
    origin.continues && !origin.command ? [] : commandWarnings(device, bytes, settings(), origin.command);
  const all = [...warnings, ...declared, topBitWarning({ line }, bytes) ?? []].flat();
  return { refusal, warnings: [...new Set(all)].filter((each) => !accepted.includes(each)) };
}

/** Why `bytes` may not go out, as a sentence for the user. Undefined if they may. */
export function gate(unit: Unit, bytes: Uint8Array, clearance: Clearance): string | undefined {
  const { refusal, warnings } = objectionsTo(unit, bytes, clearance);
  if (refusal) return `Nothing was sent: ${refusal}.`;
  return warnings.length > 0
    ? `Nothing was sent, because this must be confirmed first. ${warnings.join(' ')}`
    : undefined;
}

export function portInUse({ name }: { readonly name: string }): string {
  return `Nothing was sent: the port is in use by ${name}. Stop it first.`;
}
