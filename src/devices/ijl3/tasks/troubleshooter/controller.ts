import { visibleText } from '../../../../core/bytes/ascii';
import { hexByte } from '../../../../core/bytes/hex';
import { encodeCommand, type Values } from '../../../../core/protocol/command';
import { packetOf } from '../../protocol/build-packet';
import { setupCommand } from '../../protocol/commands';
import { START_UP_MS, STATUS_REQUEST } from '../../protocol/packet';
import { ERROR, isAck, VERSION } from '../../protocol/status';
import { inMonitor } from '../../protocol/unit-state';
import { quitMonitor } from '../monitor';
import { CANCEL, DIAGNOSTICS, hasBits, reboot, replyByte, VERSION_REQUEST } from '../port';
import {
  conclude,
  demand,
  fellSilent,
  firstStatus,
  isFresh,
  named,
  poll,
  refused,
  request,
  resetByDtr,
  type Ijl3Probe,
} from './talk';

const LINE_TRIALS = 60;
/** One bad exchange may be chance, and a restart costs up to two. */
const MAX_DAMAGED = 1;
const MAX_LOST = 3;
const WATCH_S = 12;

/** Disarms the unit, and notes where a numbered run stood before a reset erases that. */
export async function disarm(probe: Ijl3Probe): Promise<void> {
  const { armed } = probe.state;
  await request(probe, CANCEL);
  if (armed) probe.changed('The label that was armed was cancelled.');
  // A run that has stopped on an error is not armed, and its count matters as much.
  const [reply] = (await probe.send(packetOf('next'))).replies;
  const label = reply?.checksum?.ok ? visibleText(reply.bytes.subarray(1, -3)) : '';
  const notes = [armed && 'The unit was armed, and has been cancelled.', label && `Its next label was “${label}”.`];
  if (armed || label) probe.found('plain', 'Job', notes.filter(Boolean).join(' '));
}

export async function checkLine(probe: Ijl3Probe): Promise<void> {
  probe.doing('Checking the connection for damaged bytes');
  const version = await request(probe, VERSION_REQUEST);
  let [tried, damaged, lost, stray] = [0, 0, 0, 0];
  while (tried < LINE_TRIALS && damaged <= MAX_DAMAGED && lost <= MAX_LOST) {
    const reply = await probe.send(VERSION_REQUEST);
    const byte = replyByte(reply);
    tried++;
    if (reply.lineErrors > 0 || (byte ?? version) !== version) damaged++;
    else if (byte === undefined) lost++;
    else if (reply.bytes.length > 1) stray++;
  }
  const result = `Of ${tried} exchanges, ${damaged} damaged and ${lost} unanswered.${stray > 0 ? ` ${stray} had a stray byte.` : ''}`;
  if (damaged > MAX_DAMAGED) conclude(probe, 'Line', result, 'noise');
  if (lost > MAX_LOST) {
    await request(probe, STATUS_REQUEST);
    conclude(probe, 'Line', result, 'noise');
  }
  probe.found(damaged + lost + stray > 0 ? 'warning' : 'good', 'Line', result);
}

export async function checkController(probe: Ijl3Probe): Promise<void> {
  probe.doing('Checking the version and running the diagnostics');
  const version = await request(probe, VERSION_REQUEST);
  if (version === VERSION) probe.found('good', 'Version', '47H: an IJL/3.');
  else probe.found('plain', 'Version', `${hexByte(version)}H, and the guide has 47H: another ROM or model.`);
  const result = await request(probe, DIAGNOSTICS);
  if (!hasBits(result)) refused(probe, 'Diagnostics', result);
  const asPrinted = isAck(result)
    ? ''
    : ` The reply, ${hexByte(result)}H, has no ACK bit. The guide shows a pass this way.`;
  probe.found('good', 'Diagnostics', `ROM, RAM and firing circuit pass.${asPrinted}`);
}

/** The setup form that the user opened last, in a ROM font and polled, so that only polls are answered. */
export function setupPacket(probe: Ijl3Probe, change: Values = {}): Uint8Array {
  const command = setupCommand(probe.values);
  const values = { ...probe.values, font: 'font 0', reporting: 'polled', ...change };
  const encoded = encodeCommand(command, values);
  // A field that the user has left invalid takes its initial value.
  const valid = Object.entries(values).filter(([id]) => encoded.ok || !(id in encoded.problems));
  return packetOf(command.id, Object.fromEntries(valid));
}

export function sendSetup(probe: Ijl3Probe, change?: Values): Promise<void> {
  return demand(probe, 'Cartridge and setup', setupPacket(probe, change));
}

export async function checkSetup(probe: Ijl3Probe): Promise<void> {
  probe.doing('Checking the cartridge and the setup');
  await sendSetup(probe);
  const { setup } = probe.state;
  const which = setup
    ? ` for a ${setup.sense.kind === 'wheel' ? 'sense wheel' : 'photocell'} at ${setup.speedIps} in/s`
    : '';
  probe.found('good', 'Cartridge and setup', `A cartridge is sensed, and the Build tab’s setup${which} is accepted.`);
}

export async function checkPower(probe: Ijl3Probe): Promise<void> {
  probe.doing(`Watching for ${WATCH_S} s whether the unit restarts by itself`);
  for (const endMs = probe.nowMs + 1000 * WATCH_S; probe.nowMs < endMs;) await poll(probe);
  probe.found('good', 'Power', `It kept its setup for ${WATCH_S} s.`);
}

/** Needs a unit with a setup, whose loss shows the reset. Returns whether the line works. */
export async function checkResetLine(probe: Ijl3Probe): Promise<boolean> {
  probe.doing('Checking the reset line');
  await resetByDtr(probe);
  const status = (await firstStatus(probe)) ?? fellSilent(probe);
  if (status === ERROR.DIAGERR) conclude(probe, 'Reset line', `After a reset: ${named(status)}.`, 'self-test');
  const works = isFresh(status);
  const result = works ? 'A pulse on DTR restarts the unit.' : 'The unit kept its setup through a pulse on DTR.';
  probe.found(works ? 'good' : 'warning', 'Reset line', result);
  await sendSetup(probe);
  return works;
}

/** A fresh start is the one state from which any host software can go on: the R bit tells it to send its setup. */
export async function leaveReset(probe: Ijl3Probe): Promise<string> {
  if (inMonitor(probe.state)) await quitMonitor(probe, probe.values);
  await resetByDtr(probe);
  let status = await firstStatus(probe);
  if (status === undefined || inMonitor(probe.state)) return 'Not known: the unit does not reply.';
  if (!isFresh(status) && status !== ERROR.DIAGERR) {
    await reboot(probe);
    await probe.wait(START_UP_MS);
    status = await firstStatus(probe);
  }
  if (status === undefined) return 'Not known: the unit did not reply after Reboot.';
  return isFresh(status)
    ? `Restarted, in Normal mode, not armed, with no setup. It will use ${probe.line.baudRate} baud until its next reset.`
    : `Sent a reset. Its status is ${named(status)}.`;
}
