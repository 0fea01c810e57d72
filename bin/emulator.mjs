import { Buffer } from 'node:buffer';
import { createServer } from 'node:net';
import { performance } from 'node:perf_hooks';
import { clearTimeout, setTimeout } from 'node:timers';
import { headOf, lengthIn, LIMITS } from './relay.mjs';

/** @type {import('../src/core/link/clock').Clock} */
export const clock = {
  now: () => performance.now(),
  at(timeMs, callback) {
    const timer = setTimeout(callback, Math.max(0, timeMs - performance.now()));
    return () => clearTimeout(timer);
  },
};

/**
 * The emulator's web server on a socket. It answers one request on each connection, as the manual's controller does.
 * @param {{ answer(request: Uint8Array): Uint8Array | undefined }} webServer
 */
export function emulatorServer(webServer) {
  return createServer((socket) => {
    /** @type {Buffer[]} */
    const pieces = [];
    /** @type {string | undefined} */
    let head;
    let size = 0;
    socket.setTimeout(2 * LIMITS.silenceMs, () => socket.destroy());
    socket.on('error', () => socket.destroy());
    socket.on('data', function take(piece) {
      pieces.push(piece);
      size += piece.length;
      head ??= headOf(Buffer.concat(pieces));
      // A site whose name is made to point at this computer must not read what was uploaded.
      const isForeign = head !== undefined && /^host:(?! *(127\.0\.0\.1|localhost)(:\d+)?\r?$)/im.test(head);
      if (size > LIMITS.requestBytes || isForeign) socket.destroy();
      if (socket.destroyed || !head || size - head.length < (lengthIn(head) || 0)) return;
      socket.off('data', take);
      const reply = webServer.answer(Buffer.concat(pieces));
      if (reply) socket.end(reply);
    });
  });
}
