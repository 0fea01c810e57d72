// Starts Chromium with virtual serial adapters whose far ends the caller plays. See README.md.
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer, type Server, type Socket } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { chromium, type BrowserContext, type LaunchOptions } from '@playwright/test';
import { Cable } from './cable';

/** MAX_ADAPTERS in adapter.c. */
const MAX_ADAPTERS = 8;

export interface RigOptions {
  /** The compiled adapter.c. */
  library: string;
  /** The origin that is granted the adapters, such as `http://127.0.0.1:4173`. */
  origin: string;
  adapters: number;
  launchOptions: LaunchOptions;
}

export interface Rig {
  context: BrowserContext;
  cables: Cable[];
  /** Closes the pages, clears what they stored and puts in new cables, so that another test can use this browser. */
  reset: () => Promise<void>;
  stop: () => Promise<void>;
}

export async function startRig({ library, origin, adapters, launchOptions }: RigOptions): Promise<Rig> {
  if (adapters > MAX_ADAPTERS) throw new RangeError(`The rig has at most ${MAX_ADAPTERS} adapters.`);
  const folder = mkdtempSync(join(tmpdir(), 'rig-'));
  const servers: Server[] = [];
  let context: BrowserContext | undefined;
  const stop = async (): Promise<void> => {
    await context?.close();
    for (const server of servers) server.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  };

  try {
    const { cables, renewCables } = await serveAdapters(adapters, async (name, onConnection) => {
      const server = createServer((socket) => onConnection(socket.on('error', () => socket.destroy())));
      servers.push(server);
      await once(server.listen(join(folder, name)), 'listening');
    });
    // Grants live in a profile and do not pass to incognito contexts, so each rig is a browser of its own.
    const profile = join(folder, 'profile');
    grantPorts(profile, origin, adapters);
    const started = (context = await chromium.launchPersistentContext(profile, {
      ...launchOptions,
      env: { ...process.env, LD_PRELOAD: library, SERIAL_RIG_DIR: folder },
    }));
    await started.addInitScript(replaceChooser);
    const reset = async (): Promise<void> => {
      const used = started.pages();
      // The browser ends with its last page.
      const devtools = await started.newCDPSession(await started.newPage());
      await Promise.all(used.map((page) => page.close()));
      await renewCables();
      await devtools.send('Storage.clearDataForOrigin', { origin, storageTypes: 'all' });
      await devtools.detach();
    };
    return { context: started, cables, reset, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

type Listen = (name: string, onConnection: (socket: Socket) => void) => Promise<void>;

/** Opens the sockets that adapter.c dials. */
async function serveAdapters(count: number, listen: Listen) {
  const monitors: Socket[] = [];
  const newCable = (index: number): Cable =>
    new Cable((plugged) => {
      for (const monitor of monitors) monitor.write(`${plugged ? '+' : '-'}${index}`);
    });
  const cables = Array.from({ length: count }, (_, index) => newCable(index));
  const renewCables = async (): Promise<void> => {
    for (const [index, old] of cables.entries()) {
      old.removeAllListeners();
      if (old.settings) await once(old, 'close');
      cables[index] = newCable(index);
      if (!(await old.control('plugged', []))) cables[index].plug();
    }
  };
  const answer = async (socket: Socket, request: Buffer): Promise<void> => {
    const [index, verb = '', ...args] = request.toString().trim().split(' ');
    socket.end(String((await cables[Number(index)]?.control(verb, args)) ?? -1));
  };
  await Promise.all([
    listen('hotplug', (socket) => monitors.push(socket)),
    // Monitors of other subsystems need a descriptor on which nothing ever happens.
    listen('silent', () => undefined),
    listen('control', (socket) => socket.once('data', (request) => void answer(socket, request))),
    ...cables.map((_, index) => listen(`rig-data-${index}`, (socket) => cables[index]?.attach(socket))),
  ]);
  return { cables, renewCables };
}

/** Writes a profile in which `origin` has already been given every adapter, and no other port. */
function grantPorts(profile: string, origin: string, count: number): void {
  const ports = Array.from({ length: count }, (_, index) => ({
    name: 'Rig',
    vendor_id: 0x0403,
    product_id: 0x6001,
    serial_number: `RIG${index}`,
  }));
  const exceptions = { serial_chooser_data: { [`${origin},*`]: { setting: { 'chosen-objects': ports } } } };
  mkdirSync(join(profile, 'Default'), { recursive: true });
  writeFileSync(
    join(profile, 'Default', 'Preferences'),
    JSON.stringify({ profile: { content_settings: { exceptions } } }),
  );
}

/** Runs in the page. The port chooser cannot be clicked headless, so this picks the first closed port. */
function replaceChooser(): void {
  if (!('serial' in navigator)) return;
  navigator.serial.requestPort = async () => {
    const ports = await navigator.serial.getPorts();
    const port = ports.find((candidate) => !candidate.writable) ?? ports[0];
    if (!port) throw new DOMException('No port selected by the user.', 'NotFoundError');
    return port;
  };
}
