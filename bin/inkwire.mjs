#!/usr/bin/env node
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { startNetwork } from './network.mjs';
import { HELP, isPort, readNetworkOptions, readOptions } from './options.mjs';
import { findRunning, secondStart } from './running.mjs';
import { pageServer } from './server.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const HOST = '127.0.0.1';
const { version } = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));

/** @param {string} path */
function built(path) {
  const file = join(ROOT, path);
  if (existsSync(file)) return file;
  throw new Error(`Inkwire is not built: there is no ${file}. Install from a tarball, or run "npm run build".`);
}

/**
 * @param {string} port
 * @param {string[]} flags
 * @param {NodeJS.ErrnoException} error
 */
async function explainPort(port, flags, { code, message }) {
  if (code !== 'EADDRINUSE') throw new Error(`Port ${port} cannot be opened (${message}). Choose another with --port.`);
  const { origin } = new URL(`http://${HOST}:${port}`);
  const running = await findRunning(origin);
  if (!running)
    throw new Error(
      `Port ${port} is in use by a program that does not answer as Inkwire. Close it, or choose another port with --port.\nThe browser keeps your work apart for each port, so on another port you will not see what you stored on this one.`,
    );
  const { text, enough } = secondStart(origin, running, { version, flags });
  if (!enough) throw new Error(text);
  console.log(text);
}

/** @param {ReturnType<typeof readOptions>} options */
async function serve(options) {
  const { port, wantsNetwork } = options;
  if (!isPort(port)) throw new Error(`--port takes a whole number from 0 to 65535, not "${port}".`);
  /** @type {import('./options.mjs').Parts | undefined} */
  const parts = wantsNetwork ? await import(pathToFileURL(built('lib/command-parts.js')).href) : undefined;
  const network = parts && readNetworkOptions(options, parts);
  const flags = network?.flags ?? [];
  /** @type {import('./local-calls.mjs').Local} */
  const local = { about: { name: 'inkwire', version, flags, emulated: false }, listeners: new Set() };
  const server = pageServer(join(built('dist/index.html'), '..'), local);
  // The page's port comes first, so that a second start meets the running command and not its other sockets.
  try {
    await once(server.listen(Number(port), HOST), 'listening');
  } catch (error) {
    return explainPort(port, flags, /** @type {Error} */ (error));
  }
  const bound = /** @type {import('node:net').AddressInfo} */ (server.address());
  const lines = network ? await startNetwork(network, parts, local) : [];
  return console.log(
    [`Inkwire is at http://${HOST}:${bound.port}/`, 'Open it in Chrome or Edge. Ctrl+C stops it.', ...lines].join('\n'),
  );
}

try {
  const options = readOptions(process.argv.slice(2));
  if (options.help) console.log(HELP);
  else if (options.version) console.log(version);
  else await serve(options);
} catch (error) {
  console.error(`inkwire: ${error instanceof Error ? error.message : error}`);
  process.exit(1);
}
