import { asciiBytes, byteString } from '../../../core/bytes/ascii';
import type { Values } from '../../../core/protocol/command';
import type { Session } from '../../../core/session/session';
import { runTask } from '../../../core/task/task';
import { enterKey, TYPING_GAPS } from '../protocol/monitor-keys';
import { START_UP_MS, STATUS_REQUEST } from '../protocol/packet';
import { inMonitor, type UnitState } from '../protocol/unit-state';
import { ANSWER_MS, exchange, portOf, reboot, type Port } from './port';

/** The end of an answer is known by this much silence. */
const QUIET_MS = 40;
const MAX_ANSWER_MS = 10_000;
const TRIES = 3;

/** The Monitor's banner and other words are not published, so only these two count. */
export const DONE = />|OK/;
export const ENTER_KEYS = { CR: '\r', LF: '\n' };
export type EnterKey = keyof typeof ENTER_KEYS;

/** The user's choice first. */
const enterKeys = (values: Values): EnterKey[] => (values[enterKey.id] === 'LF' ? ['LF', 'CR'] : ['CR', 'LF']);

/** Types, and gives what comes back, until that fits `wanted` and has ended, or for `maxMs`. */
export async function type(port: Port, keys: string, wanted = DONE, maxMs = ANSWER_MS): Promise<string> {
  // A spike on the line is read as one of these two.
  const text = (bytes: Uint8Array): string => byteString(bytes.filter((byte) => byte !== 0x00 && byte !== 0xff));
  let heard = text((await port.send(Uint8Array.from(asciiBytes(keys)), { gaps: TYPING_GAPS })).bytes);
  for (const startMs = port.nowMs; port.nowMs - startMs < MAX_ANSWER_MS;) {
    const more = text((await port.wait(QUIET_MS)).bytes);
    heard += more;
    if (more === '' && (wanted.test(heard) || port.nowMs - startMs > maxMs)) break;
  }
  return heard;
}

/** Types a line with no Enter, until its echo is right: with one key lost, it could be another command, and fire ink. */
export async function typeLine(port: Port, line: string): Promise<boolean> {
  for (let tries = 0; tries < TRIES; tries++) {
    if (!DONE.test(await type(port, '\x1b'))) await type(port, '\x1b');
    if ((await type(port, line, RegExp(line))) === line) return true;
  }
  return false;
}

/** Presses Enter, and once more if that brings nothing: a command that is running ignores it. */
export async function pressEnter(port: Port, key: EnterKey): Promise<string> {
  return (await type(port, ENTER_KEYS[key], /[^]/)) || type(port, ENTER_KEYS[key], /[^]/);
}

/** Whether the Monitor takes this key for the end of a line. The guide calls it both CR and newline. */
export async function takesEnter(port: Port, key: EnterKey): Promise<boolean | undefined> {
  if (!(await typeLine(port, 'F 0'))) return undefined;
  for (let tries = 0; tries < TRIES; tries++) if (DONE.test(await type(port, ENTER_KEYS[key]))) return true;
  return false;
}

export async function findEnterKey(port: Port, values: Values): Promise<EnterKey | undefined> {
  for (const key of enterKeys(values)) if (await takesEnter(port, key)) return key;
  return undefined;
}

/** Whether three spaces bring a prompt. They are sent again, since one may be lost, or come while the unit starts. */
export async function startsMonitor(port: Port): Promise<boolean> {
  for (let tries = 0; tries < TRIES; tries++) {
    const heard = await type(port, '   ', />/);
    if (heard.includes('>') || (heard !== '' && (await type(port, '\x1b')).includes('>'))) return true;
  }
  return false;
}

/** As in Appendix 1: a reset, and then the spaces before any command. Some units start their Monitor only so. */
export async function restartsInMonitor(port: Port): Promise<boolean> {
  // A Bluetooth port has no DTR.
  await port.pulseDtr().catch(() => undefined);
  await port.wait(START_UP_MS);
  if (await startsMonitor(port)) return true;
  // The reset line may not be wired. The page's gate wants the X, and a unit in Normal mode ignores it.
  await type(port, 'X\r', /^/);
  await reboot(port);
  await port.wait(START_UP_MS);
  return startsMonitor(port);
}

/** Gives the Enter key that ended the Monitor, or undefined if it may still be running. Normal mode ignores it all. */
export async function quitMonitor(port: Port, values: Values): Promise<EnterKey | undefined> {
  const left = /X[\r\n][^>]*$/;
  for (const [tries, key] of [...enterKeys(values), ...enterKeys(values)].entries()) {
    const { mode, monitorLine, monitorBusy, strayPacket } = port.state;
    // X must be alone on its line.
    const clears = tries > 0 || mode !== 'monitor' || monitorLine !== '' || monitorBusy || strayPacket;
    if (left.test(await type(port, `${clears ? '\x1b' : ''}X${ENTER_KEYS[key]}`, left))) return key;
    // X may have no answer, but a Monitor that is still there echoes this.
    const status = await exchange(port, STATUS_REQUEST);
    if (!inMonitor(port.state)) return status === undefined ? undefined : key;
  }
  return undefined;
}

/** Gives the change that the settings need, if it was the other Enter key that ended the Monitor. */
export async function leaveMonitor(session: Session<UnitState>, values: Values): Promise<Values> {
  const wasThere = session.conversation.state.mode === 'monitor';
  const left = await runTask(session, { name: 'the Monitor', run: (task) => quitMonitor(portOf(task), values) });
  return wasThere && left.ok && left.value && left.value !== values[enterKey.id] ? { [enterKey.id]: left.value } : {};
}

export async function resetIntoMonitor(session: Session<UnitState>): Promise<void> {
  await runTask(session, { name: 'the Monitor', run: (task) => restartsInMonitor(portOf(task)) });
}

/** What the Monitor has left unanswered at capture time `t`. */
export function unanswered({ mode, unheardSinceT }: UnitState, t: number): 'spaces' | 'enter' | undefined {
  if (unheardSinceT === undefined || t - unheardSinceT < ANSWER_MS) return undefined;
  return mode === 'entering' ? 'spaces' : mode === 'monitor' ? 'enter' : undefined;
}
