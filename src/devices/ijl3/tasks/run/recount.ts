import { byteString, STX } from '../../../../core/bytes/ascii';
import { packetOf } from '../../protocol/build-packet';
import { labelBytes } from '../../protocol/label';
import { ERROR } from '../../protocol/status';
import type { Journal } from './journal';
import { labelAt } from './plan';
import { DAMAGE, refusal, type RunLine } from './run-line';

/** Further past the end than any feeder could have taken it. */
const MAX_PAST_END = 1000;
const MAX_TRIES = 3;

/**
 * Asks a disarmed unit how many labels it has counted from the journal's next one on. It is negative if some of the
 * `reported` completions were none. Undefined if the unit no longer holds the run's counter.
 */
export async function countedSince(line: RunLine, journal: Journal, reported: number): Promise<number | undefined> {
  const { plan } = journal.header;
  if (plan.kind !== 'counter') return undefined;
  let refused = 0;
  // A unit with no label may answer CMDERR every time.
  const isAnswer = (byte: number): boolean => !DAMAGE.includes(byte) || (byte === ERROR.CMDERR && ++refused > 1);
  for (let tries = 1; ; tries++) {
    const { bytes } = await line.insist(packetOf('next'), isAnswer);
    const [byte = 0] = bytes;
    if (byte === STX) {
      const text = byteString(bytes.subarray(1, -3));
      const digits = text.slice(-plan.first.length);
      const index = /^\d+$/.test(digits) ? Number(BigInt(digits) - BigInt(plan.first)) : -1;
      const inRange = index >= journal.next - reported && index <= 2 * journal.size + MAX_PAST_END;
      return inRange && text === byteString(labelBytes(labelAt(plan, index))) ? index - journal.next : undefined;
    }
    if (tries === MAX_TRIES) {
      if (byte === ERROR.NEEDCANCERR || byte === ERROR.DIAGERR) throw refusal(byte);
      return undefined;
    }
    // A completion looks just like the answer to Cancel, so a lost Cancel can leave the unit counting.
    await line.cancel();
  }
}
