import type { Cause, Troubleshooter } from '../../../../features/troubleshoot/contract';
import { LOOPED, NOISY } from '../../../../features/troubleshoot/enquiry';
import { FEATURE } from '../../protocol/features';
import { entangled, MAX_RESTART_MS, type PrinterState } from '../../protocol/printer-state';
import { explainMechanism, explainStatus, has, HEAD, isIdle, SENSORS, STATUS } from '../../protocol/status';
import { signature } from '../identify';
import { Requests } from '../requests';
import { cause, type CauseId } from './causes';
import { checkForm, checkRoll, MAX_PRINT_MS, removeForm, statusWords, type Printer } from './printing';
import { reset, resetAtEnd, unlessSilent } from './reset';
import { checkOnLineLed, enquiry, explainSilence, selfTest, switchOffAndOn } from './silence';

const INPUTS_MS = 200;
/** For the reply of a printer that has nothing to print. */
const IDLE_REPLY_MS = 2000;
const DOOR_NOTE =
  'Door 1’s contact is open. That is normal with no cash drawer. If one is fitted, it may be open, and a host program may wait for it.';

/** For a printer that is drained. */
async function readMechanism(probe: Printer): Promise<CauseId | undefined> {
  probe.doing('Reading the mechanism');
  const [head, sensors] = (await new Requests(probe).read(FEATURE.mechanism)) ?? [];
  if (head === undefined || sensors === undefined) {
    probe.found('warning', 'Mechanism', 'No valid reply came, so it was not checked.');
    return undefined;
  }
  const faults: [CauseId, boolean][] = [
    ['head-jam', has(head, HEAD.jam)],
    ['no-cartridge', has(head, HEAD.noCartridge)],
    ['paper-out', !has(sensors, SENSORS.paper)],
    ['feed-fault', has(sensors, SENSORS.feedFault)],
    ['loading', has(head, HEAD.loading)],
    ['ink-empty', has(head, HEAD.inkEmpty)],
  ];
  const { tone, title } = explainMechanism(head, sensors);
  probe.found(tone, 'Mechanism', `${title}.`);
  if (has(sensors, SENSORS.drawerOpen)) probe.found('plain', 'Cash drawer', DOOR_NOTE);
  return faults.find(([, present]) => present)?.[0];
}

/** The mechanism's reply would wait behind whatever holds the printer, so that must go first. */
async function explainStall(probe: Printer, otherwise: CauseId): Promise<CauseId> {
  const printer = new Requests(probe);
  const isReady = has(await reset(probe), STATUS.ready);
  if (await printer.drain(IDLE_REPLY_MS)) return (await readMechanism(probe)) ?? (isReady ? otherwise : 'not-ready');
  probe.found('error', 'Commands', 'It gives its status, but takes no commands, even after a reset.');
  const isCured =
    isReady && (await switchOffAndOn(probe)) && (await printer.awaitRestart()) && (await printer.drain(IDLE_REPLY_MS));
  return isCured ? 'stuck' : 'not-ready';
}

async function checkWaitingJob(probe: Printer): Promise<CauseId> {
  const answer = await probe.ask({
    id: 'discard',
    text: 'A job may be stuck in the printer. Discard it to find out why?',
    help: 'The printer cannot give the reason until the job is gone. You would have to send the job again.',
    options: { keep: 'Keep the job', discard: 'Discard the job' },
  });
  if (answer === 'keep') return 'waiting';
  resetAtEnd(probe);
  return explainStall(probe, 'stalled');
}

async function checkPrinter(probe: Printer): Promise<CauseId> {
  // A request waits without end behind an ETB, although the buffer looked empty.
  if (!(await new Requests(probe).drain(IDLE_REPLY_MS))) return checkWaitingJob(probe);
  const fault = await readMechanism(probe);
  if (fault) return fault;
  resetAtEnd(probe);
  if (!has(await reset(probe), STATUS.ready)) return 'not-ready';
  const rollFault = await checkRoll(probe, () => explainStall(probe, 'unfinished'));
  if (rollFault && rollFault !== 'double-spacing' && rollFault !== 'code-page') return rollFault;
  return (await checkForm(probe)) ?? rollFault ?? 'healthy';
}

async function checkStatus(probe: Printer, held: boolean): Promise<CauseId> {
  const printer = new Requests(probe);
  probe.doing('Waiting for the printer to finish');
  const settle = (): Promise<number> =>
    printer.watch((status) => isIdle(status) && has(status, STATUS.ready | STATUS.form | STATUS.asleep), MAX_PRINT_MS);
  let status = await settle();
  probe.found(explainStatus(status).tone, 'Status', statusWords(status));
  if (has(status, STATUS.asleep)) {
    resetAtEnd(probe);
    return 'asleep';
  }
  // An off-line printer holds CTS low, and may answer all the same (sections 4.1 and 7.1).
  const isCtsLow = held && !probe.lines.cts;
  const offLine = isCtsLow ? await checkOnLineLed(probe) : undefined;
  if (offLine) return offLine;
  // Some printers look busy for as long as a finished form is in.
  if (has(status, STATUS.form)) {
    const formFault = await removeForm(probe);
    if (formFault) return formFault;
    status = await settle();
  }
  if (!isIdle(status)) return checkWaitingJob(probe);
  return isCtsLow ? 'no-cts' : checkPrinter(probe);
}

async function diagnose(probe: Printer, held: boolean): Promise<Cause> {
  const { baudRate, flow } = probe.line;
  const printer = enquiry(probe);
  const lines = signature.lines.map((line) => ({ ...line, flow }));
  const contact = await printer.search(lines, MAX_RESTART_MS);
  if (contact === 'echo') return LOOPED;
  if (contact === 'none') return cause(await explainSilence(probe));
  if (contact === 'other') return cause(probe.line.baudRate === baudRate ? 'wrong-parity' : 'wrong-baud');
  if (await printer.isNoisy()) return NOISY;
  return cause(await unlessSilent(checkStatus(probe, held), 'lost'));
}

async function examine(probe: Printer): Promise<Cause> {
  if (entangled(probe.state)) return cause('mid-command');
  await probe.wait(INPUTS_MS);
  const { flow } = probe.line;
  const { cts } = probe.lines;
  const held = flow === 'rts-cts' && cts === false;
  if (cts === undefined) probe.found('plain', 'CTS', 'Not known: a Bluetooth port has no modem lines.');
  else probe.found(cts ? 'good' : 'warning', 'CTS', cts ? 'High.' : 'Low.');
  if (held) await probe.reopen({ flow: 'none' });
  const verdict = await diagnose(probe, held);
  // With a broken wire, only the line with no flow control works.
  if (held && verdict.id !== 'no-cts') await probe.reopen({ flow });
  const hasOpenDoor = has(probe.state.readings[FEATURE.mechanism]?.data[1] ?? 0, SENSORS.drawerOpen);
  return verdict.id === 'healthy' && hasOpenDoor ? { ...verdict, remedy: [...verdict.remedy, DOOR_NOTE] } : verdict;
}

export const troubleshooter: Troubleshooter<PrinterState> = [
  {
    id: 'examine',
    name: 'Find the fault',
    notice: [
      'It will ask for the status, at both baud rates and with no flow control if necessary.',
      'It may reset the printer. If the printer replies, it will ask you before a job is lost. Stored values will not change.',
      'It will print five lines on the roll, and two on a blank form if you have one.',
    ],
    run: examine,
    leave: () =>
      Promise.resolve(
        'Not reset. If the connection was noisy or had the wrong settings, reset it to clear any stray characters.',
      ),
  },
  {
    id: 'self-test',
    name: 'Run the self-test',
    notice: ['It sends nothing. You start the printer’s own test with its buttons, and a job in its buffer is lost.'],
    run: async (probe) => cause((await selfTest(probe)) ?? 'untested'),
  },
];
