import { hexByte } from '../../../../core/bytes/hex';
import type { Choice, Probe } from '../../../../features/troubleshoot/contract';
import { FAST_BAUD, START_UP_MS, STATUS_REQUEST } from '../../protocol/packet';
import { BIT, ERROR, explainStatus, has, isAck } from '../../protocol/status';
import type { UnitState } from '../../protocol/unit-state';
import { exchange, MAX_TRIES } from '../port';
import { armLabel } from '../print-once';
import { cause, Conclusion, type CauseId } from './causes';

export type Ijl3Probe = Probe<UnitState>;

export const POLL_GAP_MS = 100;

const REFUSALS: Record<number, CauseId> = {
  [ERROR.NOPRINTHEAD]: 'no-cartridge',
  [ERROR.DIAGERR]: 'self-test',
  [ERROR.CKSUMERR]: 'noise',
  [ERROR.XMITERR]: 'noise',
};

export function conclude(probe: Ijl3Probe, check: string, result: string, id: CauseId): never {
  const verdict = cause(id);
  probe.found(verdict.tone ?? 'error', check, result);
  throw new Conclusion(verdict);
}

/** Asks before any ink. The safe answer comes first. */
export async function mayFire(probe: Ijl3Probe, yes: string, question: Omit<Choice, 'options'>): Promise<boolean> {
  return (await probe.ask({ ...question, options: { no: 'No, skip this', yes } })) === 'yes';
}

export const named = (byte: number): string => `${hexByte(byte)}H, ${explainStatus(byte).title}`;

export function noteRestart(probe: Ijl3Probe): void {
  probe.changed('The unit was sent a reset, which erases its setup, its label and its RAM font.');
}

export async function resetByDtr(probe: Ijl3Probe): Promise<void> {
  if (probe.lines.dtr !== undefined) noteRestart(probe);
  await probe.pulseDtr();
  await probe.wait(START_UP_MS);
}

/** The first status after a restart. At 19200 baud, a unit that misses its first byte needs another reset. */
export async function firstStatus(probe: Ijl3Probe): Promise<number | undefined> {
  const status = await exchange(probe, STATUS_REQUEST);
  if (status !== undefined || probe.line.baudRate !== FAST_BAUD) return status;
  await resetByDtr(probe);
  return exchange(probe, STATUS_REQUEST);
}

/** Whether a status shows a unit that has had no setup since its start. */
export const isFresh = (status = 0): boolean => isAck(status) && has(status, BIT.noSetup);

export function fellSilent(probe: Ijl3Probe): never {
  conclude(probe, 'Link', `No valid reply to ${MAX_TRIES} tries in a row.`, 'intermittent');
}

export function restarted(probe: Ijl3Probe): never {
  conclude(probe, 'Power', 'The unit has lost the setup that it accepted, but no reset was sent.', 'power-glitch');
}

export function refused(probe: Ijl3Probe, check: string, byte: number): never {
  if (byte === ERROR.NOCONFIGERR) restarted(probe);
  conclude(probe, check, `Refused with ${named(byte)}.`, REFUSALS[byte] ?? 'refused');
}

export async function request(probe: Ijl3Probe, packet: Uint8Array): Promise<number> {
  return (await exchange(probe, packet)) ?? fellSilent(probe);
}

/** Sends a command that a sound unit accepts with ACK. */
export async function demand(probe: Ijl3Probe, check: string, packet: Uint8Array): Promise<void> {
  const byte = await request(probe, packet);
  if (!isAck(byte)) refused(probe, check, byte);
}

/** Arms the unit, unless paper is sensed all the time (false). */
export async function arm(probe: Ijl3Probe, check: string, text: string, repeat = 'once'): Promise<boolean> {
  const arming = await armLabel(probe, { repeat, text });
  if (typeof arming === 'number') refused(probe, check, arming);
  return arming === 'no reply' ? fellSilent(probe) : arming === 'armed';
}

/** One poll of a unit that has a setup. */
export async function poll(probe: Ijl3Probe): Promise<void> {
  await probe.wait(POLL_GAP_MS);
  if (isFresh(await request(probe, STATUS_REQUEST))) restarted(probe);
}
