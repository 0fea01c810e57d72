import type { Font } from '../../../core/dots/font';
import { carriesLabel, downloadFont, isSetup } from './commands';
import { mergeFont } from './font-download';
import { labelBytes } from './label';
import type { Request } from './request';
import { setupFrom, type Setup } from './setup';
import { BIT, ERROR, has, isError, isErrorOrAck, isPrintError } from './status';

/** `entering` is after three spaces and before a prompt; `leaving` is after X and before the next packet. */
export type Mode = 'normal' | 'entering' | 'monitor' | 'leaving';

export interface Label {
  readonly bytes: readonly number[];
  readonly repeat: string;
}

/** What the wire has told of the unit. What is absent is not known. */
export interface UnitState {
  readonly mode: Mode;
  /** The latest status or error byte, and whether it is a completion or a repeat of one. */
  readonly status?: number;
  readonly completed?: boolean;
  /** The error is the answer to a poll, so it may be an old one. */
  readonly polled?: boolean;
  /** The error answers Cancel or Diagnostics, and may mean that it was accepted. */
  readonly mayBeAck?: boolean;
  /** These outlast an error code, which hides the bits. */
  readonly needsSetup?: boolean;
  readonly armed?: boolean;
  /** A print is waiting or under way, so a completion may come. */
  readonly busy?: boolean;
  /** A print was asked for, and neither its end nor an accepted Cancel has been seen. The bits may not show it. */
  readonly awaited?: boolean;
  /** How many prints the unit has reported as complete, by an unasked byte, since the port was opened or DTR rose. */
  readonly completions?: number;
  /** The reply to Version. While `status` is the same byte, it is no error code. */
  readonly version?: number;
  /** Status has given back a byte that is no live status, so its paper bit may be old too. */
  readonly statusRepeats?: boolean;
  /** The slowest of the latest replies to short commands. */
  readonly replyMs?: number;
  readonly setup?: Setup;
  readonly ramFont?: Font;
  /** The part of `ramFont` that is sure to be there. A font command may replace the font, and Diagnostics erase it. */
  readonly sureGlyphs?: Font;
  readonly label?: Label;
  /** What has been typed at the Monitor's prompt. */
  readonly monitorLine: string;
  /** The Monitor is running a command that may take long, and takes only ESC. */
  readonly monitorBusy?: boolean;
  /** The Monitor took a packet for typing, and it is still on the command line. */
  readonly strayPacket?: boolean;
  /** Since when the Monitor has owed an answer, and said nothing. */
  readonly unheardSinceT?: number;
  /** A packet was stopped halfway, so the unit takes all but STX for more of it. */
  readonly openPacket?: boolean;
  /** A poll before this time would break into something. */
  readonly quiet?: { readonly untilT: number; readonly reason: string };
}

/** It has every field, since objects of one shape are several times quicker to copy. */
export const UNKNOWN: UnitState = {
  mode: 'normal',
  monitorLine: '',
  status: undefined,
  completed: undefined,
  polled: undefined,
  mayBeAck: undefined,
  needsSetup: undefined,
  armed: undefined,
  busy: undefined,
  awaited: undefined,
  completions: undefined,
  version: undefined,
  statusRepeats: undefined,
  replyMs: undefined,
  setup: undefined,
  ramFont: undefined,
  sureGlyphs: undefined,
  label: undefined,
  monitorBusy: undefined,
  strayPacket: undefined,
  unheardSinceT: undefined,
  openPacket: undefined,
  quiet: undefined,
};

export function inMonitor({ mode }: UnitState): boolean {
  return mode === 'monitor' || mode === 'entering';
}

function forgetAfterReset(state: UnitState): UnitState {
  // A font can be loaded before any setup, so only the change to "no setup" shows that it has gone.
  const ramFont = state.needsSetup === false ? undefined : state.ramFont;
  return {
    ...state,
    needsSetup: true,
    armed: false,
    busy: false,
    awaited: false,
    setup: undefined,
    label: undefined,
    ramFont,
  };
}

export const repeatsItself = ({ label }: UnitState): boolean => (label?.repeat ?? 'once') !== 'once';

function afterError(state: UnitState, status: number, id: string | undefined): UnitState {
  if (status === ERROR.NOCONFIGERR) return forgetAfterReset(state);
  if (status === ERROR.NORAMFONT) return { ...state, ramFont: undefined };
  // An error that Status repeats may be older than the end of the print.
  if (status === ERROR.NEEDCANCERR && (id !== 'status' || state.armed === undefined))
    return { ...state, armed: true, busy: true, awaited: true };
  if (state.mayBeAck && id === 'cancel') return { ...state, armed: undefined, busy: false };
  if (!isPrintError(status)) return state;
  // The manual does not say whether a repeating label is armed again after PAPERR.
  const mayGoOn = status === ERROR.PAPERR && state.awaited === true && repeatsItself(state);
  return { ...state, armed: mayGoOn ? undefined : false, busy: mayGoOn, awaited: mayGoOn };
}

/** After a status, an error code, or a byte that is probably a status. */
export function afterStatus(before: UnitState, status: number, request?: Request): UnitState {
  const id = request?.command?.id;
  const polled = id === 'status';
  const repeat = polled && before.status === status;
  if (repeat && before.completed) return { ...before, polled };
  const mayBeAck = polled
    ? before.mayBeAck && repeat
    : isErrorOrAck(status) && (id === 'cancel' || id === 'diagnostics') && request?.checksum?.ok && !request.problem;
  const version = status === before.version ? undefined : before.version;
  const state = { ...before, status, completed: false, polled, mayBeAck, version };
  if (isError(status)) return afterError(state, status, id);

  const armed = has(status, BIT.armed);
  const busy = armed || has(status, BIT.printing) || id === 'now';
  // G does not end a label that repeats: the byte may be a completion that came in place of a lost reply.
  const hasEnded = has(status, repeatsItself(before) ? BIT.noSetup : BIT.good | BIT.noSetup);
  const needsSetup = has(status, BIT.noSetup);
  const awaited = busy || (polled && before.awaited === true && !hasEnded);
  const statusRepeats = (polled && !has(status, BIT.ack)) || before.statusRepeats;
  const known = needsSetup ? forgetAfterReset(state) : state;
  const { command, values } = request ?? {};
  const label =
    command && values && carriesLabel(command)
      ? { bytes: labelBytes(values.text), repeat: values.repeat ?? 'once' }
      : known.label;
  const next = { ...known, needsSetup, armed, busy, awaited, statusRepeats, label };
  if (!command || !values) return next;
  if (isSetup(command)) return { ...next, setup: setupFrom(values) };
  return command === downloadFont
    ? { ...next, ramFont: mergeFont(next.ramFont, values), sureGlyphs: mergeFont(undefined, values) }
    : next;
}

/** Most units refuse Version and Request next label while they are armed, but the manual does not promise it. */
function afterQuestion(state: UnitState): UnitState {
  const cleared = { ...state, completed: false, polled: false, mayBeAck: false };
  return state.armed ? cleared : { ...cleared, armed: false, busy: false, awaited: false };
}

/** `polled` if it is Status that has repeated the version. */
export function afterVersion(state: UnitState, version: number, polled: boolean): UnitState {
  return { ...afterQuestion(state), status: version, version, polled, ...(polled && { statusRepeats: true }) };
}

/** The success also ends the repeating of an error. */
export function afterNextLabel(state: UnitState, bytes: readonly number[]): UnitState {
  const { status = 0, mayBeAck, label } = state;
  const kept = mayBeAck ? { mayBeAck } : isError(status) ? { status: undefined } : {};
  return { ...afterQuestion(state), ...kept, label: label && { ...label, bytes } };
}

export function afterCompletion(state: UnitState, status: number): UnitState {
  const again = state.awaited === true && repeatsItself(state);
  const completions = (state.completions ?? 0) + 1;
  // With no label seen, it may be one that repeats.
  const awaited = again || (state.label ? false : undefined);
  return { ...afterStatus(state, status), completed: true, completions, armed: again, busy: again, awaited };
}

/** The command may have been carried out, and only its reply lost. */
export function afterNoReply(state: UnitState, { command }: Request): UnitState {
  if (command && isSetup(command)) return { ...state, setup: undefined };
  const label = command && carriesLabel(command) ? undefined : state.label;
  const arms = ['print', 'arm', 'now'].includes(command?.id ?? '');
  return arms ? { ...state, label, armed: state.armed === true || undefined, awaited: true } : { ...state, label };
}
