import type { Command } from '../../../core/protocol/command';
import type { Objections, Origin } from '../../../core/protocol/device';
import { COMMANDS } from './commands';
import type { ControllerState } from './controller-state';
import { readRequest } from './network/http-message';
import { linesIn, readCall } from './script-call';
import type { Mode } from './settings';

/** What a port in each mode makes of a line that was not meant for that mode. */
const TAKEN_AS: Record<Mode, string> = {
  unknown:
    'The port’s mode is not known. In look-up mode a line that is not a message’s name cancels printing, and in external input mode it is printed.',
  'look-up': 'The port is in look-up mode: any line that is not a message’s name cancels printing.',
  external: 'The port is in external input mode, so what is sent would be printed on the next box.',
  control: 'The port is in Command & Control, which takes only scripts.',
};

/** Bytes that come from no command are taken to be meant for Command & Control, where a wrong line does no harm. */
export function modeWarning(mode: Mode, command: Command | undefined): string | undefined {
  const meantFor = COMMANDS.find((each) => each === command)?.mode ?? 'control';
  return meantFor === mode ? undefined : TAKEN_AS[mode];
}

function checkForNetwork(bytes: Uint8Array, { marker }: ControllerState, command: Command | undefined): Objections {
  if (readRequest(bytes)) return { warnings: ['This HTTP request can change what the controller stores or prints.'] };
  const fits = !modeWarning('control', command) && linesIn(bytes, marker).every((line) => readCall(line));
  return fits ? {} : { refusal: 'only Command & Control requests can go over a network' };
}

export function check(bytes: Uint8Array, state: ControllerState, { command }: Origin): Objections {
  if (state.network) return checkForNetwork(bytes, state, command);
  const warning = modeWarning(state.mode, command);
  return { warnings: warning ? [warning] : [] };
}
