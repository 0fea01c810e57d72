import { accept, plural, refuse, type Parsed } from '../../../core/bytes/parsed';
import type { Task } from '../../../core/task/task';
import { isSame } from '../protocol/backup/compare-files';
import { isSetup, readControllerBackup, type Backup } from '../protocol/backup/read-backup';
import type { ControllerState } from '../protocol/controller-state';
import { getRequest, requestBytes, uploadRequest } from '../protocol/network/http-request';
import type { HttpRequest, NamedFile, UploadForm } from '../protocol/network/http-request';
import type { NetworkLink } from '../protocol/network/network-link';
import { outcomeSaid, type Said } from './said';

const MAX_NAMES = 8;

export function someNames(files: readonly Pick<NamedFile, 'name'>[]): string {
  const names = files.slice(0, MAX_NAMES).map(({ name }) => name);
  return names.join(', ') + (files.length > MAX_NAMES ? ` and ${files.length - MAX_NAMES} more` : '');
}

/** Why the request failed, if it did. */
async function failureOf(task: Task<ControllerState>, request: HttpRequest): Promise<string | undefined> {
  const outcome = await task.send(requestBytes(request));
  const { tone, text } = outcomeSaid(outcome, task.state);
  return outcome.end === 'done' && tone !== 'error' ? undefined : text;
}

/** The controller's `.tgz`, byte for byte. It is read apart, so that one in a form that is not known can still be saved. */
export async function fetchBackup(task: Task<ControllerState>, link: NetworkLink): Promise<Parsed<Uint8Array>> {
  const failure = await failureOf(task, getRequest('backup.cgi'));
  return failure === undefined && link.lastReply ? accept(link.lastReply.body) : refuse(failure ?? 'No reply came.');
}

/** Why these files cannot be uploaded together. */
export function restoreProblem(files: readonly NamedFile[]): string | undefined {
  const names = new Set<string>();
  for (const file of files) {
    const request = uploadRequest('upload.cgi', 'manual', file);
    if (!request.ok) return `“${file.name}”: ${request.message}`;
    if (names.has(file.name)) return `Two files are called “${file.name}”, and an upload names no folder. Choose one.`;
    names.add(file.name);
  }
  return undefined;
}

/** Uploads each file once, and stops at the first failure. Only a new backup can confirm what was stored. */
export async function restoreFiles(
  task: Task<ControllerState>,
  link: NetworkLink,
  files: readonly NamedFile[],
  form: UploadForm,
): Promise<Said & { readonly after?: { readonly bytes: Uint8Array; readonly backup: Backup } }> {
  for (const [sent, file] of files.entries()) {
    const request = uploadRequest('upload.cgi', form, file);
    const failure = request.ok ? await failureOf(task, request.value) : request.message;
    if (failure === undefined) continue;
    const others = `${plural(sent, 'file')} sent before it, and ${files.length - sent - 1} not sent.`;
    return { tone: 'error', text: `Stopped at “${file.name}”. ${failure} ${others} Nothing is confirmed.` };
  }
  const unread = (why: string): Said => ({
    tone: 'warning',
    text: `${plural(files.length, 'file')} sent, but not confirmed: the backup could not be read. ${why}`,
  });
  const bytes = await fetchBackup(task, link);
  if (!bytes.ok) return unread(bytes.message);
  const backup = readControllerBackup(bytes.value);
  if (!backup.ok) return unread(backup.message);
  const after = { bytes: bytes.value, backup: backup.value };
  const wrong = files.filter(
    (own) => !backup.value.files.some(({ name, bytes }) => name === own.name && isSame(bytes, own.bytes)),
  );
  if (wrong.length > 0) {
    const text = `Not confirmed: the controller’s new backup does not have your ${someNames(wrong)}. Try another upload form.`;
    return { tone: 'warning', text, after };
  }
  const setup = files.some(isSetup) ? ' To use the setup, send “Read setup.cfg again”.' : '';
  return {
    tone: 'good',
    text: `Restored ${plural(files.length, 'file')}. The controller’s new backup has the same bytes.${setup}`,
    after,
  };
}
