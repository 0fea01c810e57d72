import { longByteString } from '../../../../core/bytes/ascii';
import { grouped, plural } from '../../../../core/bytes/parsed';
import type { EventRecord } from '../../../../core/capture/record';
import { quoted } from '../../../../core/protocol/byte-run';
import type { Frame } from '../../../../core/protocol/frame';
import { wordsOf } from '../received-frame';
import { readCall } from '../script-call';
import { callWords, shown, type Words } from '../sent-frame';
import { headersOf, LEFT_OUT, leftOutBytes, readRequest, textBytes, uploadedFile } from './http-message';
import type { ReadReply, ReadRequest } from './http-message';
import { scanNotifications } from './notification';

/** A longer page may have these words in a menu or a table. */
const MAX_VERDICT_CHARACTERS = 200;

const FETCHES = new Map([
  ['status.html', 'Status request'],
  ['backup.cgi', 'Get the backup (not from the manual)'],
  ['printbuf1', 'Get print buffer 1'],
  ['printbuf2', 'Get print buffer 2'],
]);

export const asksStatus = ({ path }: ReadRequest): boolean => /^status\.(html|cgi)$/.test(path);

/** From 1, for an upload that is also printed. */
export const printingTask = ({ path }: ReadRequest): number | undefined =>
  Number(/^upprnt([12])\.cgi$/.exec(path)?.[1]) || undefined;

export function requestWords(request: ReadRequest): Words {
  const { method, path } = request;
  const [file, task, call] = [uploadedFile(request), printingTask(request), readCall(path)];
  if (file) {
    const summary = task ? `Upload ${shown(file.name)} and print it on task ${task}` : `Upload ${shown(file.name)}`;
    const detail = 'The capture leaves out a file that is large, is not text, or may hold a password.';
    return { summary, tone: 'plain', ...(leftOutBytes(request) > 0 && { detail }) };
  }
  const known = FETCHES.get(path);
  if (!known && call && /^(serial|status|print|sys)\./.test(path)) return callWords(call, path);
  return { summary: known ?? `${method} ${shown(`/${path}`)}`, tone: 'plain' };
}

/** The words of a short reply, less the names and data that it may repeat from the request. */
function verdictIn(request: ReadRequest, reply: ReadReply): string {
  const [words, call] = [wordsOf(longByteString(reply.body)), readCall(request.path)];
  if (words.length > MAX_VERDICT_CHARACTERS) return '';
  const given = [uploadedFile(request)?.name, call?.name, ...(call?.data.values() ?? [])];
  return given.reduce<string>((rest, text = '') => (text.length > 2 ? rest.replace(text, '') : rest), words);
}

/** Whether a reply asks for a password. Some web servers do that with an ordinary page. */
export function wantsPassword(request: ReadRequest, reply: ReadReply): boolean {
  if (reply.status === 401) return true;
  const text = longByteString(reply.body);
  if (/<!--\s*ifc/i.test(text)) return false;
  const asks = /password|unauthori[sz]ed|\blog ?in\b/i.test(verdictIn(request, reply));
  return asks || /<input[^<>]*type=["']?password/i.test(text);
}

/** Why a reply does not show that the request was carried out. Undefined if nothing speaks against it. */
export function failureWords(request: ReadRequest, reply: ReadReply | undefined, bytes: Uint8Array): Words | undefined {
  const failure = (summary: string, detail: string): Words => ({ summary, tone: 'error', detail });
  // A fetch changes nothing, and a poll is sent again.
  const unsure = FETCHES.has(request.path)
    ? ''
    : ' The controller may still have acted on the request, so it was not sent again.';
  if (!reply) return failure(`The reply is not HTTP: ${quoted(bytes)}`, `Check the address and the port.${unsure}`);
  const { status, cut } = reply;
  if (wantsPassword(request, reply))
    return headersOf(request, LEFT_OUT).includes('login')
      ? failure('The password was not accepted', 'Type it again. It is passwd in the controller’s setup.cfg.')
      : failure('The controller asks for a password', 'Type the password, and send the request again.');
  if (status >= 300 && status < 400) {
    const to = shown(headersOf(reply, 'Location')[0] ?? '');
    return failure(`HTTP ${status}: a redirect to ${to}, which was not followed`, `Check the address.${unsure}`);
  }
  const words = wordsOf(longByteString(reply.body));
  if (status < 200 || status >= 300) {
    const said = words ? `: ${shown(words)}` : '';
    if (status === 404)
      return failure(`HTTP 404, not found${said}`, 'It has no such page or script. Check the address.');
    return failure(`HTTP ${status}, an error${said}`, 'The request was refused, or it failed. Check the status.');
  }
  if (cut) return failure(`The reply was cut short. ${cut}`, `Check the network.${unsure}`);
  // Section 2: “A page will be returned that indicates success or failure.” It shows only success.
  const fails = /\b(fail\w*|(?<!\bno )errors?|invalid|denied|unable|cannot|not|full)\b/i.test(
    verdictIn(request, reply),
  );
  return fails && !asksStatus(request)
    ? failure(`The controller replies ${shown(words)}`, 'This reads like a failure. Check the status.')
    : undefined;
}

/** A whole reply that is no failure, and no status page. */
export function replyWords(request: ReadRequest, reply: ReadReply): Words {
  const words = wordsOf(longByteString(reply.body));
  const leftOut = leftOutBytes(reply);
  if (leftOut > 0) {
    const detail = 'The capture leaves out a reply that is large, is not text, or may hold a password.';
    return { summary: `A reply of ${plural(leftOut, 'byte')}`, tone: 'plain', detail };
  }
  if (printingTask(request) && /^file print ?ed\.?$/i.test(words)) {
    const detail = 'The task changes to it after the product that is printing now. Check the next box.';
    return { summary: `The controller replies ${shown(words)}`, tone: 'good', detail };
  }
  const summary = words ? `The controller replies ${shown(words)}` : `An empty reply (HTTP ${reply.status})`;
  if (FETCHES.has(request.path)) return { summary, tone: 'plain' };
  const detail = 'The manual does not say what this reply looks like after a success.';
  return { summary: `${summary}, which confirms nothing`, tone: 'plain', detail };
}

function datagramWords(peer: string, text: string): Pick<Frame, 'summary' | 'tone'> {
  const [first] = scanNotifications(text).list;
  if (!first) return { summary: `UDP from ${peer}, not a notification: ${shown(text)}`, tone: 'warning' };
  const { event, task, count, message, feetPerMinute, problems } = first;
  const facts = [
    event,
    task !== undefined && `task ${task}`,
    message && shown(message),
    count !== undefined && `count ${grouped(count)}`,
    feetPerMinute !== undefined && `${feetPerMinute} ft/min`,
  ].filter(Boolean);
  const summary = [`Notification from ${peer}: ${facts.join(', ')}`, ...problems].join('. ');
  return { summary, tone: problems.length > 0 ? 'warning' : 'plain' };
}

/** The row for network traffic beside the link. */
export function eventWords(record: EventRecord): Pick<Frame, 'summary' | 'tone'> | undefined {
  if (record.event !== 'network') return undefined;
  const { kind, peer, text } = record;
  if (kind === 'datagram') return datagramWords(peer, text);
  const request = kind === 'request' ? readRequest(textBytes(text)) : undefined;
  if (!request) return undefined;
  const { summary, tone } = requestWords(request);
  return { summary: `To ${peer}: ${summary} (${request.method} /${request.path.slice(0, 200)})`, tone };
}
