import { hexByte } from '../../../../core/bytes/hex';
import type { Cause, Troubleshooter } from '../../../../features/troubleshoot/contract';
import { LOOPED, NOISY } from '../../../../features/troubleshoot/enquiry';
import type { BoardState } from '../../protocol/board-state';
import { MAX_RESTART_MS, otherResetByte, resetByte } from '../../protocol/codes';
import { BIT, has } from '../../protocol/status';
import { EVERY_LINE } from '../../protocol/switches';
import { askLed, askToClear, enquiry, leaveReset, reset, sendLine, words, type Board } from './board';
import { cause, type CauseId } from './causes';
import { checkPrint } from './test-print';

/** `untested` is a board whose status does not show a waiting line. */
type ResetResult = 'sound' | 'untested' | 'other-reset' | 'no-reset' | 'lost';

async function explainSilence(probe: Board): Promise<CauseId> {
  await sendLine(probe, 'TEST');
  const led = await askLed(probe, 'A line was just sent. A board that received it lights the LED on J7.');
  probe.found('error', 'LED', led === 'none' ? 'The board has none.' : `It is ${led} after a line was sent.`);
  return ({ off: 'silence', none: 'silence', on: 'reply-wire', flashing: 'cable' } as const)[led];
}

/** The reset comes first, since an earlier failure may keep the board not ready. */
async function checkAtRest(probe: Board): Promise<CauseId | undefined> {
  const status = await reset(probe);
  if (status === undefined) return 'lost';
  // "Not ready" may only mean that no form is in, so the test print must tell.
  const tone = has(status, BIT.form) ? 'error' : has(status, BIT.prdy) ? 'good' : 'plain';
  probe.found(tone, 'Sensors with no form', words(status));
  return has(status, BIT.form) ? 'form-sensor-stuck' : undefined;
}

async function checkReset(probe: Board): Promise<ResetResult> {
  probe.doing('Testing the reset');
  await sendLine(probe, 'TEST');
  const waiting = await enquiry(probe).status();
  if (waiting === undefined) return 'lost';
  if (!has(waiting, BIT.vmp)) {
    probe.found('plain', 'Reset', 'Not tested: the status does not show that a line waits. The manual allows that.');
    return (await reset(probe)) === undefined ? 'lost' : 'untested';
  }
  const chosen = resetByte(probe.values);
  for (const code of [chosen, otherResetByte(chosen)]) {
    const status = await reset(probe, [code]);
    if (status === undefined) return 'lost';
    if (has(status, BIT.vmp)) continue;
    probe.found(code === chosen ? 'good' : 'warning', 'Reset', `${hexByte(code)}H drops a waiting line.`);
    return code === chosen ? 'sound' : 'other-reset';
  }
  probe.found('error', 'Reset', 'The line still waits.');
  return 'no-reset';
}

async function checkBoard(probe: Board): Promise<CauseId> {
  const fault = await checkAtRest(probe);
  if (fault) return fault;
  const result = await checkReset(probe);
  if (result === 'lost' || result === 'no-reset') return result;
  const print = await checkPrint(probe, result !== 'untested');
  return print === 'healthy' && result === 'other-reset' ? result : print;
}

async function examine(probe: Board): Promise<Cause> {
  await askToClear(probe);
  const { baudRate } = probe.line;
  const board = enquiry(probe);
  // The present rate first: its tries send the board no garbage.
  const contact = await board.search(
    EVERY_LINE.toSorted((a, b) => Number(b.baudRate === baudRate) - Number(a.baudRate === baudRate)),
    MAX_RESTART_MS,
  );
  if (contact === 'echo') return LOOPED;
  if (contact === 'none') return cause(await explainSilence(probe));
  if (contact === 'other') return cause(probe.line.baudRate === baudRate ? 'wrong-parity' : 'wrong-baud');
  return (await board.isNoisy()) ? NOISY : cause(await checkBoard(probe));
}

export const troubleshooter: Troubleshooter<BoardState> = [
  {
    id: 'examine',
    name: 'Find the fault',
    notice: [
      'It will ask for the status, at every setting of the switches if necessary.',
      'It will reset the board, which drops a waiting line.',
      'It will print on one blank form, which you feed.',
    ],
    run: examine,
    leave: leaveReset,
  },
];
