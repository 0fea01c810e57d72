import type { Cause, Probe } from './contract';
import type { UnitNotes } from './unit-check';

const MAX_TRIALS = 5;
const TIMED_POLLS = 30;
/** After a reset: two looks, which lie between the declared times, and when a slow unit is back. */
const RESTART_MS = { first: 200, second: 1200, over: 2500 };

export const NO_REPLY: Cause = {
  id: 'no-reply',
  name: 'The unit does not reply, so it cannot be checked',
  remedy: ['Use Find the fault first. Then start the check again.'],
};

/** The result that a trial gives twice in a row. One alone could come from a lost byte. */
export async function agreed<T>(trial: () => Promise<T | undefined>): Promise<T | undefined> {
  let before: T | undefined;
  for (let trials = 0; trials < MAX_TRIALS; trials++) {
    const result = await trial();
    if (result !== undefined && result === before) return result;
    before = result;
  }
  return undefined;
}

/** Times the replies to a status request. One that comes with other bytes is left out. */
export async function timeStatus(probe: Probe, notes: UnitNotes, request: Uint8Array): Promise<void> {
  probe.doing('Timing the replies');
  const timesMs: number[] = [];
  for (let polls = 0; polls < TIMED_POLLS; polls++) {
    const { replies, bytes } = await probe.send(request, { automatic: true });
    const [reply] = replies;
    if (reply?.answers && reply.bytes.length === bytes.length) timesMs.push(reply.answers.delayMs);
  }
  notes.timed('Status', timesMs);
}

type Readiness = 'ready' | 'not ready' | 'deaf' | 'CTS low';

/**
 * Sends `reset`, and tells how the unit is a moment later, and after about a second, as in `deaf, ready`. It is for a
 * unit that answers a one-byte request with a one-byte status.
 */
export function watchRestart(
  probe: Probe,
  reset: readonly number[],
  { request, isStatus, readyBit }: { request: number; isStatus: (byte: number) => boolean; readyBit: number },
): Promise<string | undefined> {
  probe.doing('Timing a restart');
  return agreed(async () => {
    const { cts: ctsBefore } = probe.lines;
    await probe.send(Uint8Array.from(reset));
    const startMs = probe.nowMs;
    const look = async (afterMs: number): Promise<Readiness> => {
      await probe.wait(startMs + afterMs - probe.nowMs);
      const { cts } = probe.lines;
      if (ctsBefore && !cts) return 'CTS low';
      // Two, since one may be lost.
      const status = (await probe.send(Uint8Array.of(request, request))).bytes.find(isStatus);
      return status === undefined ? 'deaf' : status & readyBit ? 'ready' : 'not ready';
    };
    const seen = `${await look(RESTART_MS.first)}, ${await look(RESTART_MS.second)}`;
    if (!seen.endsWith(', ready')) await probe.wait(startMs + RESTART_MS.over - probe.nowMs);
    return seen;
  });
}
