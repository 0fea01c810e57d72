import { createSocket } from 'node:dgram';

/** A notification has about 70. */
const MAX_DATAGRAM_BYTES = 1024;
const MAX_A_SECOND = 200;
const MAX_UNREAD_BYTES = 1_000_000;

/**
 * A UDP socket that passes each datagram on to the pages that listen, as a line of JSON. It never sends.
 * @param {Set<Pick<import('node:http').ServerResponse, 'write' | 'destroy' | 'writableLength'>>} listeners
 */
export function notificationSocket(listeners, now = Date.now) {
  let [second, count] = [0, 0];
  return createSocket('udp4').on('message', (bytes, { address }) => {
    const thisSecond = Math.floor(now() / 1000);
    [second, count] = [thisSecond, thisSecond === second ? count + 1 : 1];
    if (count > MAX_A_SECOND + 1) return;
    const text =
      count > MAX_A_SECOND
        ? `Over ${MAX_A_SECOND} in a second: the rest are left out`
        : bytes.toString('latin1', 0, MAX_DATAGRAM_BYTES);
    for (const listener of listeners) {
      if (listener.writableLength > MAX_UNREAD_BYTES) listener.destroy();
      else listener.write(`${JSON.stringify({ peer: address, text })}\n`);
    }
  });
}
