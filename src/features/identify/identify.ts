import { formatHex } from '../../core/bytes/hex';
import { describeLine, type LineSettings } from '../../core/link/line-settings';
import { resample } from '../../core/link/uart';
import { gate } from '../../core/session/gate';
import type { Session } from '../../core/session/session';
import { runTask, type Task } from '../../core/task/task';

/** One sound reply could be chance. */
export const ASKS = 2;
/** A slow unit takes 300 ms, and an adapter adds to that. */
const LISTEN_MS = 350;
const MAX_REPLY_BYTES = 16;

export interface Fit {
  /** What the reply would mean, from this device. */
  readonly reading: string;
  /** Such a device often says this. Otherwise it only could. */
  readonly usual: boolean;
}

/** How to recognise a device. Each device's folder exports one from `identify.ts`. */
export interface Signature {
  /** The likeliest first. */
  readonly lines: readonly LineSettings[];
  readonly request: Uint8Array;
  readonly requestName: string;
  /** How long it is deaf after a port opens. */
  readonly startUpMs: number;
  fit(reply: readonly number[]): Fit | undefined;
}

export interface Candidate extends Signature {
  readonly id: string;
  readonly name: string;
}

/** One request at one setting, for all the devices that would answer it. */
export interface Try {
  /** With no flow control, so that a low CTS or a stray XOFF holds nothing back. */
  readonly line: LineSettings;
  readonly request: Uint8Array;
  readonly requestName: string;
  /** Another device may take some of the request for text. */
  readonly printable: boolean;
  readonly askers: { readonly candidate: Candidate; readonly line: LineSettings }[];
}

export interface TryResult {
  readonly attempt: Try;
  readonly replies: readonly (readonly number[])[];
  readonly lineErrors: number;
}

export interface Match extends Fit {
  readonly id: string;
  readonly name: string;
  readonly line: LineSettings;
  readonly reply: readonly number[];
  /** It uses RTS/CTS, but CTS was low, so `line` has no flow control. */
  readonly ctsLow: boolean;
}

export interface Identity {
  /** `unclear` means that bytes or line errors came, and fit no device. */
  readonly end: 'found' | 'looped' | 'unclear' | 'silent' | 'stopped' | 'closed' | 'refused';
  /** The likeliest first. One device may fit at two settings. */
  readonly matches: readonly Match[];
}

/**
 * Requests with a printable character go last. Then the fastest rate goes first: a slower receiver makes one stray
 * byte at most of a fast character, but a faster one makes several of a slow one.
 */
export function planTries(candidates: readonly Candidate[]): Try[] {
  const tries = new Map<string, Try>();
  for (const candidate of candidates) {
    const { request, requestName } = candidate;
    const printable = request.some((byte) => byte >= 0x20);
    for (const own of candidate.lines) {
      const line: LineSettings = { ...own, flow: 'none' };
      const key = `${describeLine(line)} ${formatHex(request)}`;
      const attempt = tries.get(key) ?? { line, request, requestName, printable, askers: [] };
      attempt.askers.push({ candidate, line: own });
      tries.set(key, attempt);
    }
  }
  // By the printable ones no other device is left to spare, and a unit that learns its rate should get its usual one.
  return [...tries.values()].sort(
    (a, b) => Number(a.printable) - Number(b.printable) || (a.printable ? 0 : b.line.baudRate - a.line.baudRate),
  );
}

async function listen(task: Task, attempt: Try): Promise<TryResult> {
  await task.wait(Math.max(...attempt.askers.map(({ candidate }) => candidate.startUpMs)));
  const replies: number[][] = [];
  let lineErrors = 0;
  // A first reply may show a state, such as the IJL/3's Monitor mode, in which the gate lets no second request go.
  while (replies.length < ASKS && !gate(task.session.conversation, attempt.request, { accepted: 'all' })) {
    const heard = await task.hear(() => Promise.all([task.send(attempt.request), task.wait(LISTEN_MS)]));
    replies.push([...heard.bytes.subarray(0, MAX_REPLY_BYTES)]);
    lineErrors += heard.lineErrors;
  }
  return { attempt, replies, lineErrors };
}

function matchesOf({ attempt, replies }: TryResult, cts: boolean): Match[] {
  const reply = replies.at(-1) ?? [];
  return attempt.askers.flatMap(({ candidate, line }) => {
    const fit = replies.every((each) => candidate.fit(each)) && candidate.fit(reply);
    const ctsLow = line.flow === 'rts-cts' && !cts;
    return fit
      ? [{ ...fit, id: candidate.id, name: candidate.name, line: ctsLow ? attempt.line : line, reply, ctsLow }]
      : [];
  });
}

/** Whether a device that understood `answered` would get the very same bytes from `attempt`. */
function soundsTheSame(attempt: Try, answered: Try): boolean {
  const arriving = [...attempt.request].flatMap((byte) => resample(byte, attempt.line, answered.line));
  return (
    arriving.every(({ error }) => !error) && formatHex(arriving.map(({ byte }) => byte)) === formatHex(answered.request)
  );
}

/** What is left of a reply without the first copy of the request in it. Undefined if there is no copy. */
function withoutCopy(reply: readonly number[], request: Uint8Array): number[] | undefined {
  const start = reply.findIndex((_, from) => request.every((byte, at) => reply[from + at] === byte));
  return start < 0 ? undefined : [...reply.slice(0, start), ...reply.slice(start + request.length)];
}

/** Makes the tries in order. Once something fits, it sends nothing that this device could take for anything else. */
async function search(task: Task, tries: readonly Try[], tried: (result: TryResult) => void): Promise<Identity> {
  const matches: Match[] = [];
  let answered: Try | undefined;
  let sound = false;
  let [made, echoed] = [0, 0];
  // A unit echoes at its own baud rate only. A plug or an adapter does at all, and a unit may still answer behind an adapter.
  const wireEchoes = (): boolean => 2 * echoed > made;
  for (const attempt of tries) {
    if (answered && !soundsTheSame(attempt, answered)) continue;
    await task.reopen(attempt.line);
    const heard = await listen(task, attempt);
    tried(heard);
    const rests = heard.replies.map((reply) => withoutCopy(reply, attempt.request));
    made++;
    if (rests.some(Boolean)) echoed++;
    const replies = wireEchoes() ? heard.replies.map((reply, at) => rests[at] ?? reply) : heard.replies;
    sound ||= heard.lineErrors > 0 || replies.some((reply) => reply.length > 0);
    if (heard.lineErrors > 0) continue;
    matches.push(...matchesOf({ ...heard, replies }, task.session.conversation.lines.cts !== false));
    if (matches.length > 0) answered ??= attempt;
  }
  if (!sound && wireEchoes()) return { end: 'looped', matches: [] };
  // A high CTS speaks for a device that drives it.
  const rank = ({ usual, line }: Match): number => 2 * Number(usual) + Number(line.flow === 'rts-cts');
  matches.sort((a, b) => rank(b) - rank(a));
  return { end: answered ? 'found' : sound || echoed > 0 ? 'unclear' : 'silent', matches };
}

/** Looks for a device, and then puts the port back at its settings. */
export async function identify(
  session: Session,
  tries: readonly Try[],
  tried: (result: TryResult) => void,
): Promise<Identity> {
  const { settings } = session;
  const result = await runTask(session, {
    name: 'the device search',
    // The screen lists each request, and what it could do, before the start.
    accepted: 'all',
    run: (task) => search(task, tries, tried),
    leave: async (task) => task.stopReason !== 'disconnect' && task.reopen(settings),
  });
  if (!result.ok && result.end === 'failed') return { end: 'refused', matches: [] };
  return result.ok ? result.value : { end: result.end === 'closed' ? 'closed' : 'stopped', matches: [] };
}
