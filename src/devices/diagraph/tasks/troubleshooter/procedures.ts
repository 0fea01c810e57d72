import type { Cause, Troubleshooter } from '../../../../features/troubleshoot/contract';
import { readTasks, type ControllerState } from '../../protocol/controller-state';
import { MASK } from '../../protocol/impulse';
import { meaningsOf, MODE_NAMES } from '../../protocol/settings';
import { warmth, type StatusPage } from '../../protocol/status-page';
import { watchBox } from './box';
import * as causes from './causes';
import { findController, findOnNetwork, testLine, type DiagraphProbe } from './contact';

/** Always asked, since a wrong belief about the mode is the one fault that a request would make worse. */
async function checkMode(probe: DiagraphProbe): Promise<Cause | undefined> {
  probe.doing('Checking the port’s mode');
  const answer = await probe.ask({
    id: 'mode',
    text: 'What is this COM port set to at the controller?',
    help: 'Look at its serial port setup. In look-up mode any request cancels printing, so nothing has been sent yet.',
    options: {
      control: MODE_NAMES.control,
      'look-up': MODE_NAMES['look-up'],
      external: MODE_NAMES.external,
      unknown: 'I cannot tell',
    },
  });
  probe.found(answer === 'control' ? 'good' : 'warning', 'Port mode', `${MODE_NAMES[answer]}.`);
  if (answer !== 'control') return answer === 'unknown' ? causes.MODE_UNSURE : causes.WRONG_MODE;
  return ['look-up', 'external'].includes(probe.state.mode) ? causes.MODE_UNSET : undefined;
}

/** A task with no message may not be in use, so it is no fault that it is paused or cold. */
function stopper({ tasks, inks }: StatusPage, isCold: boolean): Cause | undefined {
  const inUse = tasks.filter(({ message }) => message);
  const any = (mask: number): boolean => tasks.some(({ impulse }) => impulse & mask);
  if (any(MASK.inkOut)) return causes.INK_OUT;
  if (inks.some(({ brokenLine }) => brokenLine)) return causes.BROKEN_LINE;
  if (any(MASK.wasteFull)) return causes.WASTE_FULL;
  if (inUse.some(({ impulse }) => impulse & MASK.sleep)) return causes.ASLEEP;
  if (isCold) return causes.COLD;
  if (inUse.some(({ paused }) => paused)) return causes.PAUSED;
  return inUse.length > 0 ? undefined : causes.NO_MESSAGE;
}

async function run(probe: DiagraphProbe): Promise<Cause> {
  const early = probe.state.network
    ? await findOnNetwork(probe)
    : ((await checkMode(probe)) ?? (await findController(probe)));
  if (early) return early;
  const page = await testLine(probe);
  if ('remedy' in page) return page;
  const { warmBit, normalInk } = meaningsOf(probe.values);
  for (const { text, tone } of readTasks(page, { warmBit, normalInk })) probe.found(tone, 'Status', `${text}.`);
  const inUse = page.tasks.filter(({ message }) => message);
  const heat = inUse.map((task) => warmth(page, task, warmBit));
  const [checked, seemsCold] = [warmBit !== 'unchecked', heat.includes('cold')];
  const stopped = stopper(page, checked && seemsCold);
  if (stopped) return stopped;

  const box = await watchBox(probe, page);
  const inkStatus = page.inks.find(({ ink }) => ink !== normalInk)?.ink;
  if (typeof box !== 'string') return box;
  if (box === 'blank' || box === 'unseen') {
    // The ink may have run out, or the task been paused, since the first look.
    const { page: latest = page, unconfirmed } = probe.state;
    const since = unconfirmed ? undefined : stopper(latest, false);
    const doubts = [
      box === 'unseen' && causes.DOUBTS.photocell,
      (heat.includes('unknown') || (!checked && inUse.some(({ impulse }) => impulse))) && causes.DOUBTS.cold,
      inUse.length < page.tasks.length && causes.DOUBTS.idle,
    ].filter((doubt) => typeof doubt === 'string');
    const blank = seemsCold && box === 'blank' ? causes.PROBABLY_COLD : causes.blank(doubts);
    return since ?? (inkStatus === undefined ? blank : causes.blankWithInkStatus(inkStatus, blank));
  }
  if (seemsCold && box === 'skip') return causes.MAYBE_COLD;
  if (seemsCold) {
    const advice = 'If the heads are warm, choose “Set when cold” for “At temp bit” in the line settings.';
    probe.found('plain', 'At temp', `The box printed well while this bit was off. ${advice}`);
  }
  if (page.tasks.some(({ impulse }) => impulse & MASK.inkLow)) return causes.INK_LOW;
  if (inkStatus !== undefined) return causes.inkStatus(inkStatus);
  return box === 'skip' ? causes.NO_BOX : causes.HEALTHY;
}

export const troubleshooter: Troubleshooter<ControllerState> = [
  {
    id: 'all',
    name: 'Find the fault',
    notice: [
      'On a serial port, it will first ask which mode the port is in. It will send nothing unless the mode is Command & Control.',
      'It will send only status requests and end markers. If a serial port gets no reply, it will try other end markers and baud rates.',
      'It will ask you to run one box, which will get the message that is printing.',
    ],
    run,
  },
];
