import { accept, refuse, type Parsed } from '../../../../core/bytes/parsed';
import type { Services } from '../../../../ui/services/services';
import { isSetup } from '../../protocol/backup/read-backup';
import { PRINT_RISKS } from '../../protocol/commands';
import { getRequest, uploadRequest } from '../../protocol/network/http-request';
import type { HttpRequest, NamedFile, UploadForm, UploadScript } from '../../protocol/network/http-request';
import { networkPath, requestPath } from '../../protocol/request';
import { PRINT_ACTIONS, printLine, readCall, type PrintAction } from '../../protocol/script-call';
import { callWords } from '../../protocol/sent-frame';
import { ownOtherFiles } from '../backup/own-files';
import { keptMessages, messageToUpload } from '../messages/store';
import { messageFile } from './message-file';
import type { NetworkForm } from './network-form';

export interface Plan {
  readonly name: string;
  readonly request: HttpRequest;
  /** What to ask about first. Undefined for what changes nothing. */
  readonly consequence: string | undefined;
}

export const STATUS_COMMAND = 'status';
export const SETUP_RISK = 'A setup can change the controller’s address, its password and its heads.';

function builderPlan({ form }: Pick<Services, 'form'>): Parsed<Plan> {
  const { id, name, confirm } = form.command;
  const path = requestPath(id, form.values);
  if (!path.ok) return refuse(`“${name}” cannot be sent. ${path.message}`);
  const call = readCall(path.value);
  const consequence = confirm ?? 'This can change or cancel what the controller prints.';
  return accept({
    name: call?.action === undefined ? name : callWords(call, path.value).summary,
    request: getRequest(networkPath(path.value)),
    consequence: id === STATUS_COMMAND ? undefined : consequence,
  });
}

function uploadPlan(script: UploadScript, form: UploadForm, file: NamedFile): Parsed<Plan> {
  const request = uploadRequest(script, form, file);
  if (!request.ok) return request;
  const task = /\d/.exec(script)?.[0];
  const consequences = [
    'It may replace a stored file of that name.',
    task && 'The task will change to it after the product that is printing now.',
    isSetup(file) && SETUP_RISK,
  ];
  return accept({
    name: task ? `Upload and print ${file.name} on task ${task}` : `Upload ${file.name}`,
    request: request.value,
    consequence: consequences.filter(Boolean).join(' '),
  });
}

/** What “Upload a file” offers, by its words in the list. */
export function filesToUpload({ pickedFile }: NetworkForm): Map<string, NamedFile> {
  const picked = pickedFile ? [[`${pickedFile.name} (from the disk)`, pickedFile] as const] : [];
  return new Map<string, NamedFile>([...picked, ...ownOtherFiles().map((file) => [file.name, file] as const)]);
}

/** What the form would send. */
export function planOf(services: Pick<Services, 'form'>, network: NetworkForm): Parsed<Plan> {
  const { action, form } = network;
  if (action === 'request') return builderPlan(services);
  if (action === 'file') {
    const files = filesToUpload(network);
    const file = files.get(network.chosenFile) ?? [...files.values()][0];
    return file ? uploadPlan('upload.cgi', form, file) : refuse('Choose a file, or open one on Config or Messages.');
  }
  const message = keptMessages().find(({ name }) => name === messageToUpload(network.chosenName));
  if (!message) return refuse('There is no message to upload. Write or open one on the Messages tab.');
  const file = messageFile(message);
  return file.ok ? uploadPlan(action, form, file.value) : file;
}

export function controlPlan(task: number, action: PrintAction): Plan {
  const request = getRequest(printLine(task, action));
  return { name: `${PRINT_ACTIONS[action]} on task ${task}`, request, consequence: PRINT_RISKS[action] };
}
