import { ESC } from '../../../core/bytes/ascii';
import type { Cause } from '../../../features/troubleshoot/contract';
import { agreed, NO_REPLY, timeStatus, watchRestart } from '../../../features/troubleshoot/trials';
import type { UnitCheck, UnitNotes } from '../../../features/troubleshoot/unit-check';
import { READINGS } from '../emulator/readings';
import { ACK, CAN, ENQ, escapeCommand, ETB, FF } from '../protocol/codes';
import { SETTINGS } from '../protocol/commands';
import { FEATURE } from '../protocol/features';
import { entangled, MAX_RESTART_MS, type PrinterState } from '../protocol/printer-state';
import { has, isSpike, SENSORS, STATUS } from '../protocol/status';
import { CLEAR_LINE, Requests } from './requests';
import { cause } from './troubleshooter/causes';
import { MAX_PRINT_MS, removeForm, type Printer } from './troubleshooter/printing';
import { reset, resetAtEnd, unlessSilent } from './troubleshooter/reset';
import { enquiry } from './troubleshooter/silence';
import { BEGIN_FORM, CLAMP_MS, EJECT_MS } from './validation';

/** An idle printer has answered by then. */
const REPLY_MS = 1000;
const MAX_TRIES = 3;
const { ready: READY, empty: EMPTY, busy: BUSY } = STATUS;
const PROGRESS = READY | EMPTY | BUSY;
const AWAITING_FORM: Record<number, string> = { [READY | EMPTY]: 'idle', [PROGRESS]: 'vmp', [READY]: 'bemp-clear' };
const AWAITING_REMOVAL: Record<number, string> = {
  [EMPTY]: 'not-ready',
  [READY]: 'bemp-clear',
  0: 'both',
  [PROGRESS]: 'vmp',
  [READY | EMPTY]: 'ready',
};
const RESTARTS: Record<string, string> = {
  'ready, ready': '0',
  'CTS low, ready': '300-cts',
  'deaf, deaf': '2000-deaf',
  'not ready, not ready': '2000-not-ready',
};

async function checkFeatures(probe: Printer, notes: UnitNotes): Promise<void> {
  probe.doing('Asking the printer about itself');
  const printer = new Requests(probe);
  if (!(await printer.drain(REPLY_MS))) return;
  const firmware = await agreed(async () => {
    const { features } = probe.state.heard;
    const name = await printer.read(FEATURE.fontFile);
    if (name) return name.length > 0 ? '2003' : '2001-empty';
    return probe.state.heard.features === features ? '2001' : undefined;
  });
  notes.found('firmware', firmware);
  const [, sensors] = (await printer.read(FEATURE.mechanism)) ?? [];
  if (sensors === undefined) return;
  const options = { no: 'No', yes: 'Yes' };
  if ((await probe.ask({ id: 'drawer', text: 'Is a cash drawer connected?', options })) === 'no')
    notes.found('door', has(sensors, SENSORS.drawerOpen) ? 'open' : 'closed');
}

async function findAsleep(probe: Printer): Promise<string | undefined> {
  probe.doing('Putting the printer to sleep, and waking it');
  await probe.send(Uint8Array.from(escapeCommand('V')), { listenMs: REPLY_MS / 2 });
  const status = (await probe.send(Uint8Array.of(ENQ, ENQ, ENQ))).bytes.find((byte) => !isSpike(byte));
  await reset(probe);
  return status === undefined ? 'ignored' : has(status, STATUS.asleep) ? 'answered' : undefined;
}

/** Gives the status bits while it waits for a form, and whether ESC ACK is answered meanwhile. */
async function tryWaiting(probe: Printer): Promise<string | undefined> {
  probe.doing('Asking the printer while it waits for a form');
  const printer = new Requests(probe);
  await probe.send(Uint8Array.of(ETB));
  const status = await enquiry(probe).status();
  const { bytes } = await probe.send(Uint8Array.of(ESC, ACK, 0, ESC, ACK), { listenMs: REPLY_MS });
  // If the buffer goes on, ETB was lost.
  const isWaiting = !(await printer.drain(REPLY_MS));
  await reset(probe);
  if (status === undefined || !isWaiting) return undefined;
  return `${AWAITING_FORM[status & PROGRESS] ?? ''} ${bytes.includes(ACK) ? 'immediate' : 'processed'}`;
}

/** Says whether the Form LED shows that the form is free. */
async function eject(probe: Printer): Promise<boolean> {
  for (let tries = 0; tries < MAX_TRIES; tries++) {
    // One FF, since a second would stay in the buffer and change the status.
    await probe.send(Uint8Array.of(...CLEAR_LINE, FF), { listenMs: EJECT_MS.without });
    const options = { yes: 'It flashes', no: 'It does not flash' };
    if ((await probe.ask({ id: 'form-led', text: 'Leave the form in. Does the Form LED flash?', options })) === 'yes')
      return true;
  }
  return false;
}

/** Clamps a form and lets it go, with no text. */
async function checkForm(probe: Printer, notes: UnitNotes): Promise<void> {
  probe.doing('Trying a form');
  const printer = new Requests(probe);
  await printer.send(BEGIN_FORM);
  const answer = await probe.ask({
    id: 'insert',
    text: 'Insert a blank form, and let go of it.',
    help: 'Nothing is printed on it.',
    options: { done: 'The form is in', skip: 'Skip the form test' },
  });
  if (answer === 'skip') return;
  await probe.wait(CLAMP_MS);
  if ((await printer.drain(MAX_PRINT_MS)) && (await eject(probe))) {
    const status = await enquiry(probe).status();
    if (status !== undefined) notes.found('awaiting-removal', AWAITING_REMOVAL[status & PROGRESS]);
    const { models } = probe.state.heard;
    for (let tries = 0; tries < MAX_TRIES && probe.state.heard.models === models; tries++)
      await printer.process(CLEAR_LINE, REPLY_MS);
    notes.found('ff-ack', probe.state.heard.models > models ? 'ejected' : 'removed');
  } else {
    probe.found('warning', 'Form', 'The printer did not take the form and let it go. Use Find the fault.');
    await reset(probe);
  }
  await removeForm(probe);
}

async function steps(probe: Printer, notes: UnitNotes): Promise<Cause | undefined> {
  if (!(await enquiry(probe).awaitAnswer(MAX_RESTART_MS))) return NO_REPLY;
  resetAtEnd(probe);
  if (has(await reset(probe), STATUS.form) && (await removeForm(probe))) return cause('form-sensor-stuck');
  const status = await enquiry(probe).status();
  if (status === undefined) return NO_REPLY;
  if (!has(status, READY)) return cause('unchecked');
  notes.found('bit-5', has(status, STATUS.fixed) ? 'set' : 'clear');
  await timeStatus(probe, notes, Uint8Array.of(ENQ));
  await checkFeatures(probe, notes);

  const short = { request: ENQ, isStatus: (byte: number): boolean => !isSpike(byte), readyBit: READY };
  notes.found('reset-time', RESTARTS[(await watchRestart(probe, [CAN, CAN], short)) ?? '']);
  await new Requests(probe).awaitRestart();
  notes.found('asleep', await agreed(() => findAsleep(probe)));
  const [awaiting, ack] = (await agreed(() => tryWaiting(probe)))?.split(' ') ?? [];
  if (awaiting) notes.found('awaiting-form', awaiting);
  notes.found('ack', ack);
  await checkForm(probe, notes);
  return undefined;
}

export const unitCheck: UnitCheck<PrinterState> = {
  notice: [
    'Finds out how this printer reads the manual, and how fast it replies. It takes about a minute and one blank form.',
    'It will reset the printer several times, so a job in its buffer is lost. Stored values will not change.',
    'It prints nothing. Some requests get no reply on purpose, which Traffic marks as problems. No job needs this check.',
  ],
  readings: READINGS,
  valueIds: SETTINGS.map(({ id }) => id),
  run: (probe, notes) =>
    entangled(probe.state) ? Promise.resolve(cause('mid-command')) : unlessSilent(steps(probe, notes), NO_REPLY),
};
