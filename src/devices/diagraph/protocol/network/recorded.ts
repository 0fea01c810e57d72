import { strToU8 } from 'fflate';
import { byteString, longByteString } from '../../../../core/bytes/ascii';
import { secretSpans } from '../config/secrets';
import { basicCredentials } from './curl';
import { CUT, isHeader, LEFT_OUT, readReply, textBytes, uploadedFile } from './http-message';
import type { HttpMessage, ReadRequest } from './http-message';
import { writeMessage } from './http-request';

export const MAX_BODY_BYTES = 200_000;
const NONSENSE_BYTES = { text: 4096, other: 8 };
/** A shorter password is in most texts by chance, and hiding it there would only tell what it is. */
const MIN_HIDDEN_CHARACTERS = 5;
const STATUS_COMMENT = /<!--\s*i(?:fc|ds)\d[^<>]*-->/i;
/** The status repeats a message's name. Stars in its place would tell the password, and would not match the status. */
const NEVER_HIDDEN = new RegExp(`(${STATUS_COMMENT.source}|[?&]nme=[^&\\s]*|filename="[^"]*")`, 'i');

/** With a star for each character of a password, so that the lengths in the headers stay true. */
function hidden(text: string, password: string | undefined): string {
  const stars = (secret: string): string => '*'.repeat(secret.length);
  let shown = text;
  for (const { from, to } of secretSpans(text)) shown = shown.slice(0, from) + '*'.repeat(to - from) + shown.slice(to);
  if (password === undefined) return shown;
  const plain = byteString(strToU8(password));
  const secrets = [
    basicCredentials(password),
    `user:${plain}`,
    ...(plain.length < MIN_HIDDEN_CHARACTERS ? [] : [plain]),
  ];
  const hide = (piece: string): string => secrets.reduce((rest, secret) => rest.replaceAll(secret, stars), piece);
  return shown
    .split(NEVER_HIDDEN)
    .map((piece, at) => (at % 2 === 0 ? hide(piece) : piece))
    .join('');
}

/** A backup, and a setup in any encoding, may hold the password where no search finds it. */
function isRecordable(bytes: Uint8Array): boolean {
  if (bytes.length > MAX_BODY_BYTES) return false;
  const text = longByteString(bytes);
  return !text.includes('\0') && (STATUS_COMMENT.test(text) || !/passwd/i.test(text));
}

function recorded({ lines, rest }: HttpMessage, keptBytes: number, password: string | undefined): Uint8Array {
  const notes = keptBytes < rest.length ? [`${LEFT_OUT}: ${rest.length - keptBytes} bytes`] : [];
  return writeMessage({
    lines: [...lines.map((line) => hidden(line, password)), ...notes],
    rest: textBytes(hidden(longByteString(rest.subarray(0, keptBytes)), password)),
  });
}

/** What a capture may hold of a request: no password, and no file that is large, binary or has one. */
export function recordedRequest(request: ReadRequest, password?: string): Uint8Array {
  const { rest } = request;
  const [first = '', ...headers] = request.lines;
  const lines = [first, ...headers.map((line) => (isHeader(line, 'Authorization') ? `${LEFT_OUT}: login` : line))];
  return recorded({ lines, rest }, isRecordable(rest) ? rest.length : (uploadedFile(request)?.start ?? 0), password);
}

/** The same for a reply. `cutBy` says why its reading was stopped. */
export function recordedReply(bytes: Uint8Array, cutBy: string | undefined, password?: string): Uint8Array {
  const reply = readReply(bytes);
  if (!reply) {
    const start = bytes.subarray(0, NONSENSE_BYTES.text);
    return textBytes(
      hidden(byteString(isRecordable(start) ? start : start.subarray(0, NONSENSE_BYTES.other)), password),
    );
  }
  const cut = cutBy ?? reply.cut;
  const lines = [...reply.lines, ...(cut ? [`${CUT}: ${cut}`] : [])];
  const kept = reply.rest.length <= MAX_BODY_BYTES && isRecordable(reply.body);
  return recorded({ lines, rest: reply.rest }, kept ? reply.rest.length : 0, password);
}
