import { byteString } from '../../../../core/bytes/ascii';
import { hexByte } from '../../../../core/bytes/hex';
import { agreed } from '../../../../features/troubleshoot/trials';
import type { UnitNotes } from '../../../../features/troubleshoot/unit-check';
import { packetOf } from '../../protocol/build-packet';
import { STATUS_REQUEST } from '../../protocol/packet';
import { BIT, ERROR, has, isAck } from '../../protocol/status';
import { CANCEL, cancelPrint, hasBits } from '../port';
import { PASSING_MS } from '../print-once';
import { sendSetup } from '../troubleshooter/controller';
import { clearPath } from '../troubleshooter/paper-sensor';
import { arm, demand, mayFire, type Ijl3Probe } from '../troubleshooter/talk';
import type { Repeats } from './answers';
import { StatusLog } from './status-log';
import { sendOnce } from './trials';

/** A long indent sets the bits of the indent apart from those of the print. The trailing edge time hides holes. */
const SETUP = {
  reporting: 'interrupt',
  justification: 'left',
  indent: '3.00',
  columnWidth: '0.010',
  pause: '99',
  abort: '99',
  leading: '0',
  trailing: '99',
  slots: '4',
};
/** Each in a font command of its own. Below 10 columns, the width is the same in decimal and hex. */
const GLYPHS = [`A: ${'FFF '.repeat(7)}000 000`, `B: FFF ${'801 '.repeat(7)}FFF`];
/** A block, a frame, three glyphs that were never sent, a frame, and a count that must carry. */
const LABEL = `${Array.from('ABCCCB', (each) => `{font2}${each}`).join('')} Inkwire unit check A9`;
/** With the narrowest ROM font that the guide allows. */
const MIN_LABEL_IN = 2.5;
const LONGEST_SHEET_IN = 14;
/** A letter or A4 sheet has left by then. */
const PASSED_IN = 12;
const CARRIES: Record<string, string> = { A: 'wrap', B: 'neighbour', A1: 'grow' };

const msFor = (probe: Ijl3Probe, inches: number): number => (1000 * inches) / (probe.state.setup?.speedIps ?? 1);

/** Whether the user has fed it. `look` goes on until it gives true, or the sheet has had its time. */
async function feed(probe: Ijl3Probe, which: string, help: string, look: () => Promise<boolean>): Promise<boolean> {
  const options = { fed: 'The sheet has gone through', skip: 'I cannot feed a sheet' };
  if (
    (await probe.ask({ id: `feed-${which}`, text: `Feed the ${which} blank sheet.`, help, options }, look)) === 'skip'
  )
    return false;
  const endMs = probe.nowMs + Math.max(PASSING_MS, msFor(probe, LONGEST_SHEET_IN));
  while (!(await look()) && probe.nowMs < endMs);
  return true;
}

/** A and P between the sheet's edge and the end of its print. */
function readBits(probe: Ijl3Probe, notes: UnitNotes, { runs, printingAt }: StatusLog): void {
  const [lastBefore, printing] = [runs[printingAt - 1], runs[printingAt]];
  if (!lastBefore || !printing) return;
  const edgeAt = runs.slice(0, printingAt + 1).findIndex(({ status }) => has(status, BIT.paper));
  const [beforeEdge, edge] = [runs[edgeAt - 1], runs[edgeAt]];
  const halfIndentMs = msFor(probe, Number(SETUP.indent)) / 2;
  const waitsForDots = edge !== undefined && lastBefore.lastAskedMs - edge.firstAnsweredMs > halfIndentMs;
  if (waitsForDots) notes.found('printing-bit', 'firing');
  else if (beforeEdge && printing.firstAnsweredMs - beforeEdge.lastAskedMs < halfIndentMs)
    notes.found('printing-bit', 'from-edge');

  if (has(printing.status, BIT.armed)) notes.found('armed-bit', 'to-end');
  else if (!has(lastBefore.status, BIT.armed)) notes.found('armed-bit', 'to-edge');
  else if (waitsForDots) notes.found('armed-bit', 'to-printing');
  if (probe.state.setup?.sense.kind === 'wheel')
    notes.found('wheel-paper-bit', has(printing.status, BIT.paper) ? 'set' : 'never');
}

/** `after` is the status once the sheet has gone. A live one has lost its paper bit. */
function readRepeats(log: StatusLog, after: number, repeats: 'errors' | 'version'): string | undefined {
  if (!has(after, BIT.paper)) {
    // With A and P clear, it may be the completion byte, which has S set in any case.
    const sawPaper = log.runs.some(({ status }) => has(status, BIT.paper) && has(status, BIT.armed | BIT.printing));
    return sawPaper ? (repeats === 'version' ? 'codes' : 'errors') : undefined;
  }
  // The unit has armed itself again, so only a repeat of the completion byte can have A clear.
  if (!has(after, BIT.armed)) return 'literal';
  return log.printingAt >= 0 || !has(log.completionByte ?? after, BIT.armed) ? 'events' : undefined;
}

/** Cuts the second label short. Whether the count has gone on then shows when the unit counts. */
async function secondSheet(probe: Ijl3Probe, notes: UnitNotes, keepsGood: boolean): Promise<boolean> {
  const log = new StatusLog(probe);
  const print = { cancelled: false, cut: false };
  await feed(probe, 'second', 'Its label is cut short on purpose, or may not appear at all.', async () => {
    if (print.cancelled) await probe.wait(100);
    else await log.poll();
    if (print.cancelled || (log.printingAt < 0 && !log.completed)) return print.cancelled;
    const sinceMs = probe.nowMs - (log.runs[log.printingAt - 1]?.lastAskedMs ?? -Infinity);
    const reply = (await sendOnce(probe, CANCEL)) ?? 0;
    const taken = reply === ERROR.CANCERR || (hasBits(reply) && reply !== ERROR.CMDERR);
    print.cut = taken && !log.completed && sinceMs < 0.8 * msFor(probe, MIN_LABEL_IN);
    await cancelPrint(probe);
    return (print.cancelled = true);
  });
  const printing = log.runs[log.printingAt];
  if (keepsGood && printing) notes.found('good-after-rearm', has(printing.status, BIT.good) ? 'kept' : 'until-page');
  return print.cut;
}

async function readCount(probe: Ijl3Probe, notes: UnitNotes, secondWasCut: boolean): Promise<void> {
  const label = await agreed(async () => {
    const [reply] = (await probe.send(packetOf('next'))).replies;
    return reply?.checksum?.ok ? byteString(reply.bytes.subarray(1, -3)) : undefined;
  });
  const [, front = '', last] = / (\w+)([01])$/.exec(label ?? '') ?? [];
  notes.found('carry', CARRIES[front]);
  if (secondWasCut && last) notes.found('count-at', last === '0' ? 'end' : 'start');
}

async function readSheet(probe: Ijl3Probe, notes: UnitNotes): Promise<void> {
  const start = await probe.ask({
    id: 'block',
    text: 'On the first sheet, what comes before the word “Inkwire”?',
    options: {
      adds: 'A solid block, then two frames',
      replaces: 'Two frames, and no solid block',
      unknown: 'I cannot tell',
    },
  });
  if (start === 'unknown') return;
  notes.found('font-download', start);
  const between = await probe.ask({
    id: 'between',
    text: 'What is between the two frames?',
    options: { blank: 'An empty gap', skipped: 'Nothing: they touch', garbage: 'Stray dots', unknown: 'I cannot tell' },
  });
  if (between !== 'unknown') notes.found('missing-glyph', between);
}

/** Prints a counting label on two sheets, and watches the status meanwhile. */
export async function checkWithSheets(probe: Ijl3Probe, notes: UnitNotes, repeats: Repeats | undefined): Promise<void> {
  probe.doing('Printing on two sheets');
  const consent = await mayFire(probe, 'Print on two sheets', {
    id: 'may-print',
    text: 'May Inkwire print a short label on each of the next two sheets?',
    help: 'Take real documents out of the feeder first. Use blank letter or A4 sheets, and feed each when you are asked.',
  });
  if (!consent) return;
  for (const glyphs of GLYPHS) await demand(probe, 'Font', packetOf('font', { width: '9', glyphs }));
  await sendSetup(probe, SETUP);
  while (!(await arm(probe, 'Label', LABEL, 'increment'))) await clearPath(probe);

  const log = new StatusLog(probe);
  await log.poll();
  // The unit arms itself again after each print, and a feeder does not wait to be asked for the second sheet.
  const sheets: { usedUp?: boolean; statusAfter?: number | undefined } = {};
  const stopsAfterTwo = async (): Promise<boolean> => {
    if (sheets.usedUp) return true;
    // If Status did not show the first print, one lost byte could hide the next.
    const isBlind = log.printingAt < 0 && probe.nowMs > log.firstSignMs + msFor(probe, PASSED_IN);
    if (!isBlind && log.mostPrints < 2) return false;
    if (log.mostPrints < 2) sheets.statusAfter = await agreed(() => sendOnce(probe, STATUS_REQUEST));
    await cancelPrint(probe);
    const why = isBlind ? 'the status did not show the first print' : 'it came too early, or a reply was lost';
    probe.found('plain', 'Second sheet', `Not tested: ${why}. The unit was disarmed.`);
    return (sheets.usedUp = true);
  };
  const fed = await feed(probe, 'first', 'The label prints 3 inches from its leading edge.', async () => {
    await log.poll();
    if (await stopsAfterTwo()) return true;
    return log.completed && !has(log.runs.at(-1)?.status ?? 0, BIT.paper);
  });
  const { completed } = log;
  if (!fed && !completed) {
    await cancelPrint(probe);
    return;
  }
  if (!completed) probe.found('warning', 'First sheet', 'No print was reported. If it is blank, use Find the fault.');
  probe.changed('A test label was fired at each sheet that was fed.');
  const { completionByte: byte } = log;
  notes.found('completion-byte', byte === undefined ? byte : has(byte, BIT.armed) ? 'live' : hexByte(byte));
  readBits(probe, notes, log);
  const lastStatus = await agreed(() => sendOnce(probe, STATUS_REQUEST));
  const isUsedUp = await stopsAfterTwo();
  const after = (isUsedUp ? sheets.statusAfter : lastStatus) ?? 0;
  if (isAck(after) && (repeats === 'errors' || repeats === 'version'))
    notes.found('status-repeats', readRepeats(log, after, repeats));
  const showsRearming = isAck(after) && has(after, BIT.armed) && log.printingAt >= 0;
  if (showsRearming && !has(after, BIT.good)) notes.found('good-after-rearm', 'cleared');

  const cut = !isUsedUp && (await secondSheet(probe, notes, showsRearming && has(after, BIT.good)));
  await cancelPrint(probe);
  await readCount(probe, notes, completed && cut);
  await readSheet(probe, notes);
}
