import { XOFF, XON } from '../../../../core/bytes/ascii';
import { hexByte } from '../../../../core/bytes/hex';
import { describeLine } from '../../../../core/link/line-settings';
import { SILENCE_MS } from '../../../../core/session/conversation';
import { FAST_BAUD, LINE, START_UP_MS, STATUS_REQUEST } from '../../protocol/packet';
import { inMonitor } from '../../protocol/unit-state';
import { quitMonitor, type } from '../monitor';
import { replyByte } from '../port';
import type { CauseId } from './causes';
import { conclude, noteRestart, resetByDtr, type Ijl3Probe } from './talk';

const CHECK = 'Finding the unit';
const BETWEEN_RESETS_MS = 2500;

/** Asks for as long as a unit that is starting up may need. Status may repeat any response, also the version. */
async function askStatus(probe: Ijl3Probe): Promise<number | undefined> {
  for (const endMs = probe.nowMs + SILENCE_MS; probe.nowMs < endMs && !inMonitor(probe.state);) {
    const reply = await probe.send(STATUS_REQUEST, { listenMs: 50 });
    const byte = replyByte(reply);
    // Most letters look like a status, so a byte among others may be the Monitor talking.
    const alone = reply.bytes.filter((each) => each !== XON && each !== XOFF).length === 1;
    if (byte !== undefined && alone && !inMonitor(probe.state)) return byte;
  }
  return undefined;
}

/** Looks for the unit at the present settings, in either mode, and brings it to Normal mode. */
async function hail(probe: Ijl3Probe, onEcho: () => void): Promise<'normal' | 'monitor' | undefined> {
  const line = describeLine(probe.line);
  probe.doing(`Looking for the unit at ${line}`);
  let status = await askStatus(probe);
  let mode: 'normal' | 'monitor' = 'normal';
  if (status === undefined) {
    // A Monitor answers this with a prompt, even in the middle of a job. A loop gives back just these bytes.
    const heard = await type(probe, '\x1b\r\n');
    if (heard.includes('>')) mode = 'monitor';
    else if (heard.includes('\x1b')) onEcho();
    if (mode === 'monitor' || inMonitor(probe.state)) {
      await quitMonitor(probe, probe.values);
      status = await askStatus(probe);
    }
  }
  if (status === undefined) {
    probe.found('warning', CHECK, `No reply at ${line}, in either mode.`);
    return undefined;
  }
  if (mode === 'monitor') probe.changed('The unit was taken out of Monitor mode, which ended any job there.');
  const where = mode === 'monitor' ? 'was in Monitor mode, and now replies' : 'replies';
  probe.found(mode === 'monitor' ? 'warning' : 'good', CHECK, `It ${where} at ${line}, with ${hexByte(status)}H.`);
  return mode;
}

async function reopenAt(probe: Ijl3Probe, baudRate: number): Promise<void> {
  probe.doing(`Reopening the port at ${baudRate} baud, and resetting the unit`);
  if (probe.lines.dtr !== undefined) noteRestart(probe);
  await probe.reopen({ ...LINE, baudRate });
  // Not every adapter drops DTR while its port is closed.
  await resetByDtr(probe);
}

/** The first part of the guide's Appendix 1, for a unit that says nothing. */
async function readLeds(probe: Ijl3Probe): Promise<never> {
  probe.doing('No reply. Check the LEDs');
  await probe.wait(START_UP_MS);
  const leds = await probe.ask({
    id: 'leds',
    text: 'Which LEDs on the front panel are lit?',
    options: { none: 'Power is off', reset: 'Power and Reset', power: 'Only Power', ready: 'Power and Ready' },
  });
  if (leds === 'none') conclude(probe, 'LEDs', 'The Power LED is off.', 'no-power');
  if (leds === 'reset') conclude(probe, 'LEDs', 'The Reset LED stays lit.', 'stuck-reset');
  if (leds === 'power') conclude(probe, 'LEDs', 'The Ready LED is off after a reset.', 'self-test');
  const blinks = await probe.ask(
    {
      id: 'reset-led',
      text: 'Does the red Reset LED light every few seconds?',
      help: 'Inkwire is pulsing DTR again and again. Watch for five seconds.',
      options: { yes: 'Yes, it lights', no: 'No, Ready stays lit' },
    },
    () => probe.pulseDtr().then(() => probe.wait(BETWEEN_RESETS_MS)),
  );
  if (blinks === 'yes') conclude(probe, 'LEDs', 'The unit is ready, and DTR resets it.', 'silence');
  conclude(probe, 'LEDs', 'The unit is ready, and DTR does not reset it.', 'not-connected');
}

/** Ends with a unit that answers in Normal mode, and returns what had to be put right for that. */
export async function findUnit(probe: Ijl3Probe): Promise<CauseId | undefined> {
  const { baudRate, parity, dataBits, flow } = probe.line;
  const first = baudRate === FAST_BAUD ? FAST_BAUD : LINE.baudRate;
  let wrong: CauseId | undefined;
  if (parity !== LINE.parity || dataBits !== LINE.dataBits) wrong = 'wrong-parity';
  else if (baudRate !== first || flow === 'rts-cts') wrong = 'wrong-line';

  // An adapter that echoes looks like a looped cable, until the unit replies at another setting.
  const heard = { echo: false };
  const look = (): ReturnType<typeof hail> => hail(probe, () => (heard.echo = true));
  const mode = await look();
  if (mode && wrong !== 'wrong-parity') return mode === 'monitor' ? 'monitor-mode' : undefined;

  probe.doing('Resetting the unit');
  await (wrong ? reopenAt(probe, first) : resetByDtr(probe));
  if (await look()) return wrong ?? 'wrong-baud';

  await reopenAt(probe, first === FAST_BAUD ? LINE.baudRate : FAST_BAUD);
  if (await look()) return wrong ?? 'wrong-baud';

  await reopenAt(probe, first);
  if (heard.echo) conclude(probe, CHECK, 'What was sent came back, and no reply at either baud rate.', 'loopback');
  return readLeds(probe);
}
