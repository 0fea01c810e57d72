#!/usr/bin/env node
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { pageServer } from './server.mjs';

const ROOT = fileURLToPath(new URL('..', import.meta.url));
const HOST = '127.0.0.1';
// The same as `npm start`, and fixed, because the browser keeps the user's work by address.
const USUAL_PORT = '4173';

const HELP = `Usage: inkwire [--port <number>]

Serves the Inkwire page to this computer only, and prints its address.

  -p, --port <number>  The port, ${USUAL_PORT} unless given; 0 takes any free one.
                       The browser keeps your work apart for each port.
  -v, --version        Print the version.
  -h, --help           Print this help.`;

/**
 * @param {string} message
 * @returns {never}
 */
function fail(message) {
  console.error(`inkwire: ${message}`);
  process.exit(1);
}

/** @returns {{ port: string, help?: boolean, version?: boolean }} */
function readOptions() {
  try {
    return parseArgs({
      options: {
        port: { type: 'string', short: 'p', default: USUAL_PORT },
        version: { type: 'boolean', short: 'v' },
        help: { type: 'boolean', short: 'h' },
      },
    }).values;
  } catch (error) {
    return fail(`${error instanceof Error ? error.message : error}\n\n${HELP}`);
  }
}

/** @param {string} port */
function serve(port) {
  if (!/^\d+$/.test(port) || Number(port) > 65535) fail(`--port takes a whole number from 0 to 65535, not "${port}".`);
  const folder = join(ROOT, 'dist');
  if (!existsSync(join(folder, 'index.html')))
    fail(`The page is not built: ${folder} has no index.html. Install from a tarball, or run "npm run build".`);
  const server = pageServer(folder);
  server.on('error', (/** @type {NodeJS.ErrnoException} */ { code, message }) => {
    const cause = code === 'EADDRINUSE' ? 'is in use, perhaps by Inkwire itself' : `cannot be opened (${message})`;
    fail(`Port ${port} ${cause}. Choose another with --port.`);
  });
  server.listen(Number(port), HOST, () => {
    const bound = /** @type {import('node:net').AddressInfo} */ (server.address());
    console.log(`Inkwire is at http://${bound.address}:${bound.port}/\nOpen it in Chrome or Edge. Ctrl+C stops it.`);
  });
}

const { port, help, version } = readOptions();
if (help) console.log(HELP);
else if (version) console.log(JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8')).version);
else serve(port);
