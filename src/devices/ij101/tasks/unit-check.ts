import type { Cause } from '../../../features/troubleshoot/contract';
import { agreed, NO_REPLY, timeStatus, watchRestart } from '../../../features/troubleshoot/trials';
import type { UnitCheck, UnitNotes } from '../../../features/troubleshoot/unit-check';
import { READINGS } from '../emulator/readings';
import type { BoardState } from '../protocol/board-state';
import { CAN, ENQ, MAX_RESTART_MS, PRINTED_CAN, resetByte, resetCode } from '../protocol/codes';
import { BIT, has, isStatus } from '../protocol/status';
import { askToClear, enquiry, leaveReset, reset, sendLine, watchForm, type Board } from './troubleshooter/board';
import { cause } from './troubleshooter/causes';

const FLAGS = BIT.lmp | BIT.lmps;
const AT_START: Record<number, string> = { [FLAGS]: 'set', 0: 'clear', [BIT.lmps]: 'lmps' };
const ON_LINE: Record<number, string> = { [FLAGS]: 'kept', 0: 'both', [BIT.lmps]: 'lmp' };
const RESTARTS: Record<string, string> = {
  'ready, ready': '0',
  'deaf, ready': '500-deaf',
  'deaf, deaf': '2000-deaf',
  'not ready, not ready': '2000-not-ready',
};

async function checkStart(probe: Board, notes: UnitNotes): Promise<void> {
  const answer = await probe.ask({
    id: 'restart',
    text: 'Switch the board off and on.',
    options: { done: 'It is on again', skip: 'Skip this' },
  });
  if (answer === 'skip') return;
  probe.changed('The board was switched off and on.');
  await enquiry(probe).awaitAnswer(MAX_RESTART_MS);
  const status = await enquiry(probe).status();
  if (status !== undefined) notes.found('flags-at-start', AT_START[status & FLAGS]);
}

/** Whether VMP shows a line that is sent to a board with none. */
function showsWaiting(probe: Board, text: string): Promise<boolean | undefined> {
  return agreed(async () => {
    await reset(probe);
    // Twice, since a lost CR would look like a board that does not show the line.
    await sendLine(probe, text);
    await sendLine(probe, text);
    const status = await enquiry(probe).status();
    return status === undefined ? undefined : has(status, BIT.vmp);
  });
}

/** For a board whose VMP shows a waiting line. */
async function checkCodes(probe: Board, notes: UnitNotes): Promise<void> {
  probe.doing('Trying both codes for CAN');
  const drops = (code: number): Promise<boolean | undefined> =>
    agreed(async () => {
      await sendLine(probe, 'TEST');
      if (!has((await enquiry(probe).status()) ?? 0, BIT.vmp)) return undefined;
      const status = await reset(probe, [code]);
      return status === undefined ? undefined : !has(status, BIT.vmp);
    });
  const [ascii, printed] = [await drops(CAN), await drops(PRINTED_CAN)];
  if (ascii && printed) notes.found('can', 'both');
  else if (ascii !== undefined && printed === !ascii) {
    // The profile gets the code that works, and the emulator then follows that setting.
    notes.settings = { [resetCode.id]: ascii ? '18H' : '17H' };
    const isAsSet = resetByte(probe.values) === (ascii ? CAN : PRINTED_CAN);
    const advice = isAsSet ? 'as it is set' : 'but the other code is set. Apply the profile to change that';
    probe.found(isAsSet ? 'good' : 'warning', 'Reset', `Only ${ascii ? '18H' : '17H'} resets the board, ${advice}.`);
    notes.readings.can = 'as-set';
  }
  const isLine = await showsWaiting(probe, '');
  if (isLine !== undefined) notes.found('bare-cr', isLine ? 'empty-line' : 'ignored');
}

/** Sends two lines for one form. Says whether the form was printed. */
async function checkForm(probe: Board, notes: UnitNotes, waitingShows: boolean | undefined): Promise<boolean> {
  probe.doing('Printing on one form');
  await reset(probe);
  await sendLine(probe, 'ONE');
  await sendLine(probe, 'TWO');
  const trail = await watchForm(probe, (await enquiry(probe).status()) ?? 0);
  const last = await enquiry(probe).status();
  const ink = await probe.ask({
    id: 'word',
    text: 'Which word is on the form?',
    options: { one: 'ONE', two: 'TWO', other: 'Something else', none: 'Nothing' },
  });
  if (ink === 'none') probe.found('warning', 'Form', 'It stayed blank. Use Find the fault.');
  if (last === undefined || (ink !== 'one' && ink !== 'two')) return false;

  if (waitingShows === false) notes.found('vmp', 'while-printing');
  if (ink === 'one') {
    // Otherwise the second line may just have lost its CR.
    if (has(last, BIT.vmp)) notes.found('second-line', 'queues');
    return true;
  }
  notes.found('second-line', 'replaces');
  if (waitingShows) notes.found('vmp', vmpAfterPrint(trail));
  if ((last & FLAGS) !== FLAGS) return true;
  await sendLine(probe, 'TEST');
  const waiting = await enquiry(probe).status();
  // Flags that stay prove nothing unless the line is seen to have arrived.
  if (waiting !== undefined && (has(waiting, BIT.vmp) || (waiting & FLAGS) !== FLAGS))
    notes.found('flags-on-line', ON_LINE[waiting & FLAGS]);
  return true;
}

/** The overwritten line has cleared LMP, so LMP marks the end of the print. */
function vmpAfterPrint([waiting = 0, ...later]: readonly number[]): string | undefined {
  const printed = later.find((status) => has(status, BIT.lmp) && has(status, BIT.form));
  if (printed === undefined || has(waiting, BIT.lmp)) return undefined;
  return has(printed, BIT.vmp) ? 'until-form-leaves' : 'from-cr';
}

async function run(probe: Board, notes: UnitNotes): Promise<Cause | undefined> {
  await askToClear(probe);
  if (!(await enquiry(probe).awaitAnswer(MAX_RESTART_MS))) return NO_REPLY;
  await timeStatus(probe, notes, Uint8Array.of(ENQ));
  await checkStart(probe, notes);
  const atRest = await reset(probe);
  if (atRest === undefined) return NO_REPLY;
  if (has(atRest, BIT.form)) return cause('form-sensor-stuck');

  const isReady = has(atRest, BIT.prdy);
  const status = { request: ENQ, isStatus, readyBit: BIT.prdy };
  const restart = await watchRestart(probe, [CAN, PRINTED_CAN, CAN, PRINTED_CAN], status);
  // A board that is never ready with no form shows only whether it is deaf.
  const seen = isReady ? restart : restart?.replace('deaf, not ready', 'deaf, ready').replace(/^not ready.*/, '');
  notes.found('restart-time', RESTARTS[seen ?? '']);

  probe.doing('Trying a line with no form');
  const waitingShows = await showsWaiting(probe, 'TEST');
  if (waitingShows) await checkCodes(probe, notes);
  // A dirty head sensor makes the board not ready too, but then it does not print.
  if ((await checkForm(probe, notes, waitingShows)) || isReady) notes.found('no-form', isReady ? 'ready' : 'not-ready');
  return undefined;
}

export const unitCheck: UnitCheck<BoardState> = {
  notice: [
    'Finds out how this board reads the manual, and how fast it replies. It takes about a minute and one blank form.',
    'It will reset the board many times, which drops a waiting line. It will ask you to switch the board off and on.',
    'It sends both codes for CAN on purpose, and Traffic marks one of them as a problem.',
    'It will print one word on the form. Feed nothing until it asks. No job needs this check.',
  ],
  readings: READINGS,
  valueIds: [resetCode.id, 'switches', 'paperSpeed', 'formLength'],
  run,
  leave: leaveReset,
};
