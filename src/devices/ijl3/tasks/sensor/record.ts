import type { Session } from '../../../../core/session/session';
import { runTask, type TaskResult } from '../../../../core/task/task';
import { BIT, ERROR, has, isAck } from '../../protocol/status';
import type { UnitState } from '../../protocol/unit-state';
import { CANCEL, cancelPrint, hasBits, MAX_TRIES, portOf } from '../port';
import type { Sample } from './edge-times';

export const MAX_TRACE_MS = 60_000;
/** Nothing is seen while a lost reply is waited for, so that wait is short once enough replies have been timed. */
const TIMEOUT = { afterSamples: 8, inARow: 2, replies: 1.5, plusMs: 15 };

/**
 * Adds to `samples` as fast as the unit answers, until it is stopped. It asks with Cancel, whose reply always has a
 * fresh paper bit (guide, “C”), while Status may repeat an old one (guide, “S”).
 */
export function recordSensor(session: Session<UnitState>, samples: Sample[]): Promise<TaskResult<void>> {
  return runTask(session, {
    name: 'the sensor trace',
    async run(task) {
      const port = portOf(task);
      if (!(await cancelPrint(port))) throw new Error('The unit did not confirm Cancel. Try the troubleshooter.');
      const startT = session.capture.now;
      let [setsAck, previous, misses] = [false, 0, 0];
      while (session.capture.now - startT < MAX_TRACE_MS) {
        const { replyMs = Infinity } = task.state;
        const isBrief = samples.length >= TIMEOUT.afterSamples && misses < TIMEOUT.inARow;
        const timeoutMs = isBrief ? TIMEOUT.replies * replyMs + TIMEOUT.plusMs : Infinity;
        const { replies, lineErrors } = await port.send(CANCEL, { timeoutMs });
        // Of two replies, the first is a late one.
        const { t = 0, answers, bytes } = replies.at(-1) ?? {};
        const byte = lineErrors > 0 ? 0 : (bytes?.[0] ?? 0);
        setsAck ||= isAck(byte);
        // With ACK clear, “no paper” has the code of CMDERR, which a lost byte causes too. So it must come twice.
        const isSound = setsAck ? isAck(byte) : hasBits(byte) && (byte !== ERROR.CMDERR || previous === byte);
        previous = byte;
        misses = isSound ? 0 : misses + 1;
        const answeredMs = t - startT;
        const askedMs = answeredMs - (answers?.delayMs ?? 0);
        if (isSound) samples.push({ askedMs, answeredMs, paper: has(byte, BIT.paper) });
        else if (misses > MAX_TRIES + TIMEOUT.inARow)
          throw new Error('The unit has stopped replying. Try the troubleshooter.');
      }
    },
  });
}
