import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { clock, emulatorServer } from './emulator.mjs';
import { folderServer, messagesIn } from './folder.mjs';
import { notificationSocket } from './notifications.mjs';
import { written } from './options.mjs';

/** @typedef {import('./options.mjs').Address} Address */

/** @type {Record<string, string>} */
const PROBLEMS = {
  EADDRINUSE: 'is in use by another program',
  EADDRNOTAVAIL: 'is not an address of this computer. Give the one that the controller can reach',
  EACCES: 'may not be opened by this user. Try a port above 1023',
};

/**
 * Gives the address that was opened.
 * @param {string} flag
 * @param {import('node:net').Server | import('node:dgram').Socket} server
 * @param {Address} address
 * @returns {Promise<Address>}
 */
async function listen(flag, server, { host, port }) {
  try {
    await once('bind' in server ? server.bind(port, host) : server.listen(port, host), 'listening');
  } catch (error) {
    const { code = '', message } = /** @type {NodeJS.ErrnoException} */ (error);
    throw new Error(`${flag}: ${host}:${port} ${PROBLEMS[code] ?? `cannot be opened (${message})`}.`, { cause: error });
  }
  return { host, port: /** @type {import('node:net').AddressInfo} */ (server.address()).port };
}

/**
 * @param {import('./options.mjs').Parts} parts
 * @param {string[]} faults
 * @param {Address | undefined} notify
 */
async function startEmulator({ NetworkEmulator }, faults, notify) {
  const unit = new NetworkEmulator(clock);
  for (const id of faults) unit.emulator.setFault(id, true);
  const address = await listen('--emulator', emulatorServer(unit.webServer), { host: '127.0.0.1', port: 0 });
  if (notify) {
    const socket = createSocket('udp4');
    await listen('--emulator', socket, { host: notify.host, port: 0 });
    unit.notified.listen((text) => socket.send(text, notify.port, notify.host, () => undefined));
  }
  unit.start();
  return written(address);
}

/**
 * Opens what the network flags ask for, and completes `local.about`. Gives a line for the user about each.
 * @param {ReturnType<typeof import('./options.mjs').readNetworkOptions>} options
 * @param {import('./options.mjs').Parts} parts
 * @param {import('./local-calls.mjs').Local} local
 */
export async function startNetwork(options, parts, { about, listeners }) {
  const { emulator, faults, notifications, folder, folderAddress } = options;
  const notify = notifications && (await listen('--notifications', notificationSocket(listeners), notifications));
  const controller = emulator ? await startEmulator(parts, faults, notify) : options.controller;
  Object.assign(about, { controller, emulated: emulator, notifications: notify && written(notify) });
  const lines = [
    emulator && `An emulated controller (no real unit) is at http://${controller}/, with its conveyor running.`,
    controller && `To reach ${controller}, choose the Diagraph in the page, and press "Connect by network".`,
    notify && `Listening for notifications at udp://${written(notify)}`,
  ];
  if (folder && folderAddress) {
    const { served, leftOut } = await messagesIn(folder, parts);
    const address = await listen('--folder-address', folderServer(folder, parts), folderAddress);
    lines.push(
      `The message list is at http://${written(address)}/ (${served.length} in ${folder}, read-only).`,
      leftOut.length > 0 &&
        `Not served, as a link, over 8 MB or with a name that is not plain: ${JSON.stringify(leftOut)}`,
    );
  }
  return lines.flatMap((line) => line || []);
}
