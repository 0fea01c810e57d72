import type { Values } from '../../../../core/protocol/command';
import { agreed } from '../../../../features/troubleshoot/trials';
import type { UnitNotes } from '../../../../features/troubleshoot/unit-check';
import { packetOf } from '../../protocol/build-packet';
import { STATUS_REQUEST } from '../../protocol/packet';
import { ERROR, isAck, isMisprintedAck } from '../../protocol/status';
import { ANSWER_MS, CANCEL, cancelPrint, hasBits, VERSION_REQUEST } from '../port';
import { sendSetup } from '../troubleshooter/controller';
import { demand, request, type Ijl3Probe } from '../troubleshooter/talk';
import { BLANK, responsesTo, sendOnce, SPOILED } from './trials';

/** No paper moves, so these only set times: a column takes 1 ms. */
const SHORT = {
  reporting: 'interrupt',
  justification: 'left',
  indent: '0',
  speed: '10',
  columnWidth: '0.010',
  pause: '99',
  abort: '99',
};
const LONG = { columnWidth: '0.250' };
const LONG_INDENT = { indent: '15' };
/** Of a print with either. */
const LONG_MS = 1500;
const LABEL = packetOf('text', { repeat: 'once', text: BLANK.repeat(60) });

/** Print now, of a label with no dots. Whether it has started. */
async function start(probe: Ijl3Probe, setup: Values): Promise<boolean> {
  await cancelPrint(probe);
  await sendSetup(probe, { ...SHORT, ...setup });
  await demand(probe, 'Label', LABEL);
  const reply = (await sendOnce(probe, packetOf('now'))) ?? 0;
  return isAck(reply) || isMisprintedAck(reply) || reply === ERROR.CMDERR;
}

/** How such a print ends, if it is over at once. */
function endOf(probe: Ijl3Probe, setup: Values): Promise<'printed' | 'lost' | 'none' | undefined> {
  return agreed(async () => {
    if (!(await start(probe, setup))) return undefined;
    const { completed } = probe.state;
    const { bytes } = await probe.wait(ANSWER_MS);
    if (completed || bytes.some(isAck)) return 'printed';
    const lost = probe.state.status === ERROR.PAPERR || (await request(probe, STATUS_REQUEST)) === ERROR.PAPERR;
    return lost ? 'lost' : 'none';
  });
}

async function findIndent(probe: Ijl3Probe): Promise<string | undefined> {
  if (!(await start(probe, LONG_INDENT))) return undefined;
  if (probe.state.completed || (await probe.wait(ANSWER_MS)).bytes.some(isAck)) return 'none';
  return (await probe.wait(LONG_MS)).bytes.some(isAck) ? 'waits' : undefined;
}

async function findCancel(probe: Ijl3Probe): Promise<string | undefined> {
  if (!(await start(probe, LONG))) return undefined;
  const kinds = (await responsesTo(probe, CANCEL)).map((byte) =>
    byte === ERROR.CANCERR ? 'E' : hasBits(byte) ? 'A' : '?',
  );
  return { A: 'ack', E: 'cancerr', EA: 'cancerr-first', AE: 'cancerr-after' }[kinds.join('')];
}

async function findLabelEnd(probe: Ijl3Probe): Promise<string | undefined> {
  const ends = async (step: () => Promise<unknown>): Promise<boolean> => {
    await cancelPrint(probe);
    await demand(probe, 'Label', LABEL);
    await step();
    return (await request(probe, packetOf('arm'))) === ERROR.NOPRINTDATA;
  };
  if (await ends(() => request(probe, CANCEL))) return 'to-cancel';
  if (await ends(() => sendSetup(probe, SHORT))) return 'to-setup';
  if ((await endOf(probe, {})) !== 'printed') return undefined;
  return (await request(probe, packetOf('arm'))) === ERROR.NOPRINTDATA ? 'to-print' : 'always';
}

async function checkLostPaper(probe: Ijl3Probe, notes: UnitNotes): Promise<void> {
  const end = await endOf(probe, { pause: '20', abort: '10' });
  notes.found('now-paper', end && { lost: 'watched', printed: 'ignored', none: undefined }[end]);
  if (end !== 'lost') return;
  const unpaused = await endOf(probe, { abort: '10' });
  notes.found('abort-with-pause-99', unpaused && { lost: 'counts', printed: 'never', none: undefined }[unpaused]);
  const paused = await endOf(probe, { pause: '10' });
  notes.found('abort-99', paused && { lost: 'counts', printed: undefined, none: 'never' }[paused]);
}

/** What the unit does during and after a print. It needs no paper, and fires no ink. Gives whether an error outlasts a print. */
export async function checkBlankPrints(probe: Ijl3Probe, notes: UnitNotes): Promise<boolean | undefined> {
  probe.doing('Trying prints that have no dots');
  const cancel = await agreed(() => findCancel(probe));
  // A print that never started gives a plain ACK too, so that must be seen more often.
  if (cancel !== 'ack' || (await agreed(() => findCancel(probe))) === cancel)
    notes.found('cancel-while-printing', cancel);
  const reply = await agreed(async () => ((await start(probe, LONG)) ? sendOnce(probe, VERSION_REQUEST) : undefined));
  notes.found('command-while-printing', { [ERROR.CANCERR]: 'cancerr', [ERROR.NEEDCANCERR]: 'needcancerr' }[reply ?? 0]);
  notes.found('label-kept', await findLabelEnd(probe));

  notes.found('now-indent', await agreed(() => findIndent(probe)));
  if (probe.state.setup?.sense.kind === 'photocell') await checkLostPaper(probe, notes);

  const outlasts = await agreed(async () => {
    if (!(await start(probe, LONG)) || (await sendOnce(probe, SPOILED)) !== ERROR.CKSUMERR) return undefined;
    await probe.wait(LONG_MS + ANSWER_MS);
    return (await request(probe, STATUS_REQUEST)) === ERROR.CKSUMERR;
  });
  await cancelPrint(probe);
  return outlasts;
}
