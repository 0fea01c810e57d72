import { Buffer } from 'node:buffer';
import { connect } from 'node:net';
import { clearTimeout, setTimeout } from 'node:timers';

export const LIMITS = {
  /** An upload of 8 MB, with its headers. */
  requestBytes: 8_100_000,
  replyBytes: 20_000_000,
  connectMs: 3000,
  silenceMs: 10_000,
  totalMs: 120_000,
};
const MAX_HEAD_BYTES = 16_384;
const NOT_SENT = 'so nothing was sent.';

/** @type {Record<string, string>} */
const CONNECT_PROBLEMS = {
  ECONNREFUSED: `The connection was refused, ${NOT_SENT}`,
  ENOTFOUND: `The host name is not known, ${NOT_SENT}`,
  EAI_AGAIN: `The host name could not be looked up, ${NOT_SENT}`,
  EHOSTUNREACH: `Nothing answers at this address, ${NOT_SENT}`,
  ENETUNREACH: `This computer has no route to the address, ${NOT_SENT}`,
};

/**
 * The head of an HTTP message with its empty line, if all of it is there.
 * @param {Buffer} bytes
 */
export function headOf(bytes) {
  return /^[^]*?\r?\n\r?\n/.exec(bytes.toString('latin1', 0, MAX_HEAD_BYTES))?.[0];
}

/** @param {string} head */
export function lengthIn(head) {
  return Number(/^content-length: *(\d+) *\r?$/im.exec(head)?.[1]);
}

/**
 * Why `request` may not go to `host`, with an HTTP status for that. It must be exactly one request, for a path there.
 * @param {Buffer} request
 * @param {string} host
 * @returns {[number, string] | undefined}
 */
export function refusalOf(request, host) {
  const head = headOf(request) ?? '';
  const named = /^(?:GET|POST) \/[!-~]* HTTP\/1\.[01]\r\nHost: (.+)\r\n(?:[\w-]+:[ -~]*\r\n)*\r\n$/.exec(head)?.[1];
  const framing = head.match(/^(?:host|content-length|transfer-encoding):/gim) ?? [];
  const length = lengthIn(head);
  if (!named || framing.length > (Number.isNaN(length) ? 1 : 2)) return [400, 'It is not a plain GET or POST request.'];
  if (request.length - head.length !== (length || 0)) return [400, 'Its Content-Length is not the length of its body.'];
  return named === host ? undefined : [409, `This command relays only to ${host}.`];
}

/** Gathers a reply, and tells when all of it has come from a server that keeps the connection open. */
class Reply {
  /** @type {Buffer[]} */
  pieces = [];
  size = 0;
  /** @type {string | undefined} */
  head;
  tail = '';

  /** @param {Buffer} piece */
  add(piece) {
    this.pieces.push(piece);
    if (this.size < MAX_HEAD_BYTES) this.head ??= headOf(Buffer.concat(this.pieces));
    this.size += piece.length;
    this.tail = (this.tail + piece.subarray(-6).toString('latin1')).slice(-6);
  }

  get isWhole() {
    const { head, size, tail } = this;
    if (!head?.startsWith('HTTP/')) return false;
    if (/^transfer-encoding:.*chunked/im.test(head)) return tail === '\n0\r\n\r\n';
    return /^\S+ +[23]04/.test(head) || size - head.length >= lengthIn(head);
  }
}

/**
 * Sends `request` once, byte for byte, on a connection of its own. It gives what came back, whatever that is, so there
 * is nothing here that could follow a redirect or try again. `problem` says why the reply is missing or not whole.
 * @param {string} host With its port, if that is not 80.
 * @param {Buffer} request
 * @returns {Promise<{ bytes: Buffer, problem?: string }>}
 */
export function exchange(host, request, limits = LIMITS) {
  const [name, port = '80'] = host.split(':');
  return new Promise((resolve) => {
    const reply = new Reply();
    const socket = connect({ host: name, port: Number(port), family: 4, timeout: limits.connectMs });
    const deadline = setTimeout(() => end(`The reply took more than ${limits.totalMs / 1000} s.`), limits.totalMs);
    let connected = false;
    /** @param {string} [problem] */
    function end(problem) {
      clearTimeout(deadline);
      socket.destroy();
      resolve({ bytes: Buffer.concat(reply.pieces, Math.min(reply.size, limits.replyBytes)), problem });
    }
    socket.on('connect', () => {
      connected = true;
      socket.setTimeout(limits.silenceMs).write(request);
    });
    socket.on('data', (piece) => {
      reply.add(piece);
      if (reply.size > limits.replyBytes) end(`The reply is over the limit of ${limits.replyBytes / 1e6} MB.`);
      else if (reply.isWhole) end();
    });
    socket.on('end', () => end());
    socket.on('timeout', () =>
      end(
        connected
          ? `The controller was silent for ${limits.silenceMs / 1000} s.`
          : `No connection was made in ${limits.connectMs / 1000} s, ${NOT_SENT}`,
      ),
    );
    socket.on('error', (/** @type {NodeJS.ErrnoException} */ { code = 'unknown' }) =>
      end(
        connected
          ? `The connection broke (${code}).`
          : (CONNECT_PROBLEMS[code] ?? `No connection was made (${code}), ${NOT_SENT}`),
      ),
    );
  });
}
