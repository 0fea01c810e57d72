import { asciiBytes, byteString, longByteString } from '../../../../core/bytes/ascii';
import { joinBytes } from '../../../../core/bytes/join';
import { grouped } from '../../../../core/bytes/parsed';

const MAX_HEAD_BYTES = 16_384;

/** Headers that Inkwire adds to what it records. They are never sent. */
export const LEFT_OUT = 'Inkwire-Left-Out';
export const CUT = 'Inkwire-Cut';

export interface HttpMessage {
  /** The first line, and then each header. */
  readonly lines: readonly string[];
  /** All that follows the empty line, as it came. */
  readonly rest: Uint8Array;
}

export interface ReadRequest extends HttpMessage {
  readonly method: string;
  /** With no leading slash, as on the serial port. */
  readonly path: string;
}

export interface ReadReply extends HttpMessage {
  readonly status: number;
  readonly body: Uint8Array;
  /** Why it is not whole. */
  readonly cut: string | undefined;
  /** It said how long it would be, so a cut would show. */
  readonly measured: boolean;
}

export const textBytes = (text: string): Uint8Array => Uint8Array.from(asciiBytes(text));

export const isHeader = (line: string, name: string): boolean =>
  line.toLowerCase().startsWith(`${name.toLowerCase()}:`);

export function headersOf({ lines }: HttpMessage, name: string): string[] {
  return lines.flatMap((line) => (isHeader(line, name) ? [line.slice(name.length + 1).trim()] : []));
}

function readMessage(bytes: Uint8Array): HttpMessage & { readonly ended: boolean } {
  const start = longByteString(bytes.subarray(0, MAX_HEAD_BYTES));
  const end = /\r?\n\r?\n/.exec(start);
  const lines = start.slice(0, end?.index).trimEnd().split(/\r?\n/);
  return { lines, rest: bytes.subarray(end ? end.index + end[0].length : start.length), ended: end !== null };
}

export function readRequest(bytes: Uint8Array): ReadRequest | undefined {
  const message = readMessage(bytes);
  const [, method, path = ''] = /^(GET|POST) \/([!-~]*) HTTP\/1\.[01]$/.exec(message.lines[0] ?? '') ?? [];
  return method ? { ...message, method, path } : undefined;
}

function joinChunks(rest: Uint8Array): Pick<ReadReply, 'body' | 'cut'> {
  const chunks: Uint8Array[] = [];
  for (let at = 0; ;) {
    const [line, size] =
      /^(?:\r?\n)?([\da-f]{1,8})(?:[; ][^\n]*)?\r?\n/i.exec(byteString(rest.subarray(at, at + 80))) ?? [];
    if (!line || !size) return { body: joinBytes(chunks), cut: 'Its last part did not come.' };
    const length = parseInt(size, 16);
    if (length === 0) return { body: joinBytes(chunks), cut: undefined };
    at += line.length + length;
    chunks.push(rest.subarray(at - length, at));
  }
}

/** Undefined for what is not HTTP. */
export function readReply(bytes: Uint8Array): ReadReply | undefined {
  const message = readMessage(bytes);
  const status = Number(/^HTTP\/\d\.\d +([1-5]\d\d)(?: |$)/.exec(message.lines[0] ?? '')?.[1]);
  if (!status) return undefined;
  const { rest, ended } = message;
  const chunked = headersOf(message, 'Transfer-Encoding').some((value) => /chunked/i.test(value));
  const length = Number(/^\d+$/.exec(headersOf(message, 'Content-Length')[0] ?? '')?.[0]);
  const short = rest.length < length ? `Only ${grouped(rest.length)} of ${grouped(length)} bytes came.` : undefined;
  const { body, cut } = chunked ? joinChunks(rest) : { body: rest, cut: short };
  const seen = ended ? cut : 'It ends inside its headers.';
  const noted = headersOf(message, CUT)[0] ?? (leftOutBytes(message) > 0 ? undefined : seen);
  return { ...message, status, body, cut: noted, measured: chunked || length >= 0 };
}

/** How many bytes at its end the capture does not have. */
export function leftOutBytes(message: HttpMessage): number {
  return Number(/(\d+) bytes/.exec(headersOf(message, LEFT_OUT).join())?.[1] ?? 0);
}

/** Section 2's upload, with or without the standard's dashes. `start` is where the file begins in the body. */
export function uploadedFile(request: ReadRequest): { name: string; start: number; bytes?: Uint8Array } | undefined {
  const { rest } = request;
  const part = /^(?:\r\n)?([^\r\n]+)\r\n(?:[^\r\n]+\r\n)+?\r\n/.exec(byteString(rest.subarray(0, 2000)));
  const name = part && /filename="([^"]*)"/.exec(part[0])?.[1];
  if (!part || !name) return undefined;
  const ending = `\r\n${part[1] ?? ''}--\r\n`;
  const whole = byteString(rest.subarray(-ending.length)) === ending;
  const start = part[0].length;
  return { name, start, ...(whole && { bytes: rest.subarray(start, -ending.length) }) };
}
