import { COMMANDS } from '../../protocol/commands';
import type { VariableData } from '../../protocol/message/context';
import { requestPath } from '../../protocol/request';
import { readCall } from '../../protocol/script-call';
import { portOf } from '../../protocol/settings';
import { taskNumber } from '../../protocol/status-page';
import type { NetworkForm } from '../network/network-form';
import type { DiagraphServices } from '../services';
import { messageToUpload } from './store';

/** The message that the user is about to send, or to send data to. */
export interface Requested {
  /** Undefined if nothing tells which it is. */
  readonly name: string | undefined;
  /** From 0. */
  readonly task: number;
  readonly variables: VariableData;
}

function fromBuild({ form, traffic }: Pick<DiagraphServices, 'form' | 'traffic'>): Requested {
  const { command, values } = form;
  const { conversation } = traffic;
  const mode = COMMANDS.find((each) => each === command)?.mode;
  const path = requestPath(command.id, values);
  const call = path.ok ? readCall(path.value) : undefined;
  const task = call?.task ?? (mode === 'control' ? 0 : portOf(values));
  const { page } = conversation.state;
  const printing = page?.tasks.find(({ index, message }) => message && taskNumber(page, index) === task + 1)?.message;
  const input = mode === 'external' && { [task === 0 ? 'com1' : 'com2']: values.input };
  return {
    name: mode === 'look-up' || command.id === 'print' ? values.name : printing,
    task,
    variables: { data: Object.fromEntries(call?.data ?? []), ...input },
  };
}

/** Undefined on the tabs whose subject is the open message. */
export function requested(
  services: Pick<DiagraphServices, 'tabs' | 'form' | 'traffic'>,
  { action, chosenName }: NetworkForm,
): Requested | undefined {
  const { tabs } = services;
  if (tabs.current === 'Messages' || tabs.current === 'Config') return undefined;

  if (tabs.current !== 'Network' || action === 'request' || action === 'file') return fromBuild(services);
  return { name: messageToUpload(chosenName), task: action === 'upprnt2.cgi' ? 1 : 0, variables: {} };
}
