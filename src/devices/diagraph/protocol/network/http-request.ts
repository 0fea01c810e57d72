import { longByteString } from '../../../../core/bytes/ascii';
import { hexByte } from '../../../../core/bytes/hex';
import { joinBytes } from '../../../../core/bytes/join';
import { accept, nameCharacter, place, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { textBytes, type HttpMessage } from './http-message';

/** The manual gives no limit. This one is Inkwire's. */
export const MAX_UPLOAD_BYTES = 8_000_000;

export interface HttpRequest {
  /** From the first slash on. It holds only characters that no browser or shell changes. */
  readonly path: string;
  /** Makes it a POST. */
  readonly body?: { readonly type: string; readonly bytes: Uint8Array<ArrayBuffer> };
}

export interface NamedFile {
  readonly name: string;
  readonly bytes: Uint8Array;
}

/** The manual's boundaries have no leading `--`; the standard's (RFC 2046) do. Its examples may begin with CR LF. */
export type UploadForm = 'manual' | 'manual-crlf' | 'standard';
export type UploadScript = 'upload.cgi' | 'upprnt1.cgi' | 'upprnt2.cgi';

/** The name under which the controller knows a message. */
export function productFileName(name: string): string {
  return /\.prd$/i.test(name) ? name : `${name}.prd`;
}

/** A name must fit between the quotes of a header, and must not be a path. */
export function nameProblem(name: string): string | undefined {
  if (name.replace(/\.prd$/i, '').trim() === '') return 'The name is empty.';
  const at = name.search(/[^ -~]|["/\\]/);
  return at < 0 ? undefined : `${nameCharacter(name, at)} at ${place(name, at)} cannot be in a file’s name.`;
}

/** A GET for a script and its arguments, which are already escaped as the manual says. */
export function getRequest(path: string): HttpRequest {
  const plain = path.replace(/[^\w%&=?/.~*()+,:;@$!-]/gu, (character) =>
    character < '\x80' ? `%${hexByte(character.charCodeAt(0))}` : encodeURIComponent(character),
  );
  return { path: `/${plain.replace(/^\/+/, '')}` };
}

export function writeMessage({ lines, rest }: HttpMessage): Uint8Array<ArrayBuffer> {
  return joinBytes([textBytes(`${lines.join('\r\n')}\r\n\r\n`), rest]);
}

/** As section 2 writes it. The link adds Host and Authorization. */
export function requestBytes({ path, body }: HttpRequest): Uint8Array {
  const headers = body ? [`Content-type: ${body.type}`, `Content-Length: ${body.bytes.length}`] : [];
  return writeMessage({
    lines: [`${body ? 'POST' : 'GET'} ${path} HTTP/1.1`, ...headers],
    rest: body?.bytes ?? new Uint8Array(),
  });
}

/** The manual's own word, unless the file holds it. */
function boundaryFor(content: string): string {
  if (!content.includes('bound')) return 'bound';
  const taken = new Set(content.match(/bound\d+x/g));
  let number = 1;
  while (taken.has(`bound${number}x`)) number++;
  return `bound${number}x`;
}

/** Section 2, “Uploading files”. The file goes byte for byte, under its own name. */
export function uploadRequest(
  script: UploadScript,
  form: UploadForm,
  { name, bytes: content }: NamedFile,
): Parsed<HttpRequest> {
  const problem = nameProblem(name);
  if (problem) return refuse(`${problem} Rename the file.`);
  if (content.length > MAX_UPLOAD_BYTES) return refuse(`It is over the limit of ${MAX_UPLOAD_BYTES / 1e6} MB.`);
  const boundary = boundaryFor(name + longByteString(content));
  const mark = form === 'standard' ? `--${boundary}` : boundary;
  const head = textBytes(
    `${form === 'manual-crlf' ? '\r\n' : ''}${mark}\r\nContent-Disposition: form-data; name="fname"; filename="${name}"\r\n` +
      'Content-Type: application/octet-stream\r\n\r\n',
  );
  const bytes = joinBytes([head, content, textBytes(`\r\n${mark}--\r\n`)]);
  // Not quoted: a browser drops the whole header if it is.
  return accept({ path: `/${script}`, body: { type: `multipart/form-data; boundary=${boundary}`, bytes } });
}
