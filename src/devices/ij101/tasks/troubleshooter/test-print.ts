import { MAX_RESTART_MS } from '../../protocol/codes';
import {
  COLUMN_MS,
  COLUMNS_PER_CHARACTER,
  paperFrom,
  START_DELAY_MS,
  travelIn,
  USUAL_PAPER,
} from '../../protocol/layout';
import { BIT, has, reportsGoodPrint } from '../../protocol/status';
import { askLed, enquiry, reset, sendLine, watchForm, words, type Board } from './board';
import type { CauseId } from './causes';

const TEST_TEXT = 'HEH8 TEST 0123456789';
const CHARACTER_MS = COLUMN_MS * COLUMNS_PER_CHARACTER;
const INK = {
  healthy: 'As described',
  'no-ink': 'Nothing',
  'brown-out': 'Only its start',
  clogged: 'A white streak along it',
  slipping: 'All of it, but squeezed',
  fast: 'All of it, but stretched',
  garbled: 'Wrong characters',
};

/** The statuses from the line's arrival until its form has come out. */
type Trail = readonly number[];

/** Why a line still waits, from the statuses that were seen as a form passed. */
function sensorFault(trail: Trail): CauseId {
  const formAt = trail.findIndex((status) => has(status, BIT.form));
  const notReadyAt = trail.findIndex((status) => !has(status, BIT.prdy));
  if (notReadyAt === 0) return 'head-sensor-stuck';
  if (formAt < 0) return notReadyAt < 0 ? 'no-sensors' : 'form-sensor-dead';
  if (notReadyAt === formAt) return 'form-sensor-dead';
  return notReadyAt >= 0 && notReadyAt < formAt ? 'sensors-swapped' : 'head-sensor-dead';
}

/** The line still waits, or was fired with no ink, or never arrived. */
async function explainBlank(probe: Board, trail: Trail, last: number): Promise<CauseId> {
  if (has(last, BIT.vmp)) return sensorFault(trail);
  const wasFired = trail.some(
    (status) => has(status, BIT.vmp) || (reportsGoodPrint(last) && !reportsGoodPrint(status)),
  );
  if (wasFired) return 'no-ink';
  const led = await askLed(probe, 'It is on if the line still waits.');
  return led === 'on' || led === 'flashing' ? sensorFault(trail) : 'line-ignored';
}

/** A form that leaves early is an error, and a restart is none. Both can leave LMP and LMPS clear. */
async function explainCutOff(probe: Board, last: number): Promise<CauseId> {
  if (has(last, BIT.lmps)) return 'brown-out';
  if (has(last, BIT.lmp | BIT.vmp)) return 'leaves-early';
  const led = await askLed(probe, 'It flashes after a failed print, and is off after a restart.');
  return led === 'flashing' ? 'leaves-early' : 'cut-off';
}

/** The form is the judge. The status only tells causes apart. */
export async function checkPrint(probe: Board, showsWaiting: boolean): Promise<CauseId> {
  const typed = paperFrom(probe.values);
  const paper = typed.ok ? typed.value : USUAL_PAPER;
  const roomMs = (1000 * paper.lengthIn) / paper.speedIps - START_DELAY_MS;
  const text = TEST_TEXT.slice(0, Math.max(3, Math.floor((0.8 * roomMs) / CHARACTER_MS))).trimEnd();
  const board = enquiry(probe);
  probe.doing('Watching the sensors');
  await sendLine(probe, text);
  let first = await board.status();
  if (showsWaiting && !has(first ?? 0, BIT.vmp)) {
    // Its CR was lost on the way.
    await reset(probe);
    await sendLine(probe, text);
    first = await board.status();
  }
  if (first === undefined) return 'lost';
  const trail = await watchForm(probe, first);
  await board.awaitAnswer(MAX_RESTART_MS);
  const last = await board.status();
  if (last === undefined) return 'lost';
  probe.found('plain', 'Test form', `It ended with ${words(last)}`);

  const lengthIn = travelIn(text.length * CHARACTER_MS, paper);
  const ink = await probe.ask({
    id: 'ink',
    text: 'What is on the form?',
    help: `It should read “${text}”, about ${lengthIn.toFixed(1)} in (${Math.round(25.4 * lengthIn)} mm) long at the Build tab’s ${paper.speedIps} in/s.`,
    options: INK,
  });
  probe.found(ink === 'healthy' ? 'good' : 'error', 'Ink', `${INK[ink]}.`);
  if (ink === 'no-ink') return explainBlank(probe, trail, last);
  return ink === 'brown-out' ? explainCutOff(probe, last) : ink;
}
