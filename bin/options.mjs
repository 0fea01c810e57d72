import { statSync } from 'node:fs';
import { isIPv4 } from 'node:net';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';

/** @typedef {typeof import('../src/devices/diagraph/command-parts')} Parts */
/** @typedef {{ host: string, port: number }} Address */

// The same as `npm start`, and fixed, because the browser keeps the user's work by address.
const USUAL_PORT = '4173';

export const HELP = `Usage: inkwire [options]

Serves the Inkwire page to this computer only, and prints its address.

  -p, --port <number>    The port, ${USUAL_PORT} unless given; 0 takes any free one.
                         The browser keeps your work apart for each port.
  -v, --version          Print the version.
  -h, --help             Print this help.

For a Diagraph on the network. Each is off unless you give it.

  --controller <address>
      Lets "Connect by network" reach this one controller: an IP address or a
      name, with :port if that is not 80. Type its password in the page.
  --emulator
      Does the same with an emulated controller on this computer.
  --emulator-fault <name>
      Starts the emulator with a fault, such as ink-out. It can be repeated.
  --notifications <address:port>
      Passes the UDP notifications that come to this address of this computer
      into the capture.
  --folder <path> --folder-address <address:port>
      Serves the folder's .prd files at this address of this computer, read-only,
      for Network Message List mode. Anyone on that network can read them.`;

const OPTIONS = /** @type {const} */ ({
  port: { type: 'string', short: 'p', default: USUAL_PORT },
  version: { type: 'boolean', short: 'v' },
  help: { type: 'boolean', short: 'h' },
  controller: { type: 'string' },
  emulator: { type: 'boolean' },
  'emulator-fault': { type: 'string', multiple: true },
  notifications: { type: 'string' },
  folder: { type: 'string' },
  'folder-address': { type: 'string' },
});
const SERIAL_FAULTS = ['wrong-baud', 'wrong-marker', 'wrong-mode', 'noise'];

/**
 * It throws an error that is written for the user, as does `readNetworkOptions`.
 * @param {string[]} args
 */
export function readOptions(args) {
  const { values, tokens } = parse(args);
  const names = tokens.flatMap((token) => (token.kind === 'option' ? token.name : []));
  const wantsNetwork = names.some((name) => !['port', 'help', 'version'].includes(name));
  const twice = names.find((name, at) => !['port', 'emulator-fault'].includes(name) && names.indexOf(name) < at);
  if (twice) throw new Error(`--${twice} is given twice. Give it once.`);
  return { ...values, wantsNetwork };
}

/**
 * What is wrong with the first word that does not fit. Node's own sentences are for programmers.
 * @param {string[]} args
 */
function mistakeIn(args) {
  for (const token of parseArgs({ args, options: OPTIONS, tokens: true, strict: false }).tokens) {
    if (token.kind === 'positional')
      return `Word ${token.index + 1} has no option before it. An address goes after --controller, and a path with spaces needs quotes.`;
    if (token.kind !== 'option') continue;
    const { name, rawName, value, inlineValue, index } = token;
    const type = Object.entries(OPTIONS).find(([each]) => each === name)?.[1].type;
    const word = args[index]?.replace(/=.*/s, '') ?? rawName;
    if (!type)
      return `Unknown option '${word}'.${word.slice(1) in OPTIONS ? ` Type it with two dashes: -${word}` : ''}`;
    if (type === 'boolean' && value !== undefined) return `${rawName} takes no value.`;
    if (type === 'string' && (value === undefined || (!inlineValue && value.startsWith('-'))))
      return `${rawName} needs a value after it.`;
  }
  return 'The options cannot be read.';
}

/** @param {string[]} args */
function parse(args) {
  try {
    return parseArgs({ args, options: OPTIONS, tokens: true });
  } catch (error) {
    throw new Error(`${mistakeIn(args)}\nUsage: inkwire [options]. To list them, run "inkwire --help".`, {
      cause: error,
    });
  }
}

/** @param {string} text */
export const isPort = (text) => /^\d+$/.test(text) && Number(text) <= 65535;

/** @param {Address} address */
export const written = ({ host, port }) => `${host}:${port}`;

/**
 * It may be written as in setup.cfg (section 4), with its scheme.
 * @param {string} flag
 * @param {string} scheme
 * @param {string | undefined} typed
 * @returns {Address | undefined}
 */
function localAddress(flag, scheme, typed) {
  if (typed === undefined) return undefined;
  const bare = typed.trim().replace(new RegExp(`^${scheme}://|/$`, 'gi'), '');
  const [host = '', port = '', ...more] = bare.split(':');
  if (!isIPv4(host) || !isPort(port) || more.length > 0)
    throw new Error(`${flag} takes an IP address of this computer and a port, as in 127.0.0.1:2048, not "${typed}".`);
  if (/^(0|22[4-9]|2[3-5]\d)\./.test(host))
    throw new Error(`${flag} needs the address of one network card of this computer, and ${host} is not one.`);
  return { host, port: Number(port) };
}

/**
 * @param {ReturnType<typeof readOptions>} options
 * @param {Pick<Parts, 'parseAddress' | 'FAULTS'>} parts
 */
export function readNetworkOptions(options, { parseAddress, FAULTS }) {
  const { emulator = false, 'emulator-fault': faults = [] } = options;
  const address = options.controller === undefined ? undefined : parseAddress(options.controller);
  if (address?.ok === false) throw new Error(`--controller: ${address.message}`);
  if (address && emulator) throw new Error('--emulator takes the place of --controller. Give only one of them.');
  if (faults.length > 0 && !emulator) throw new Error('--emulator-fault needs --emulator.');
  const known = FAULTS.map(({ id }) => String(id)).filter((id) => !SERIAL_FAULTS.includes(id));
  const unknown = faults.find((id) => !known.includes(id));
  if (unknown !== undefined) throw new Error(`--emulator-fault has no "${unknown}". It has: ${known.join(', ')}.`);
  if ((options.folder === undefined) !== (options['folder-address'] === undefined))
    throw new Error('--folder <path> and --folder-address <address:port> go together.');
  const folder = options.folder === undefined ? undefined : resolve(options.folder);
  if (folder && !(options.folder && statSync(folder, { throwIfNoEntry: false })?.isDirectory()))
    throw new Error(`--folder: "${options.folder}" is not a folder.`);
  const controller = address?.value.replace('http://', '');
  const notifications = localAddress('--notifications', 'udp', options.notifications);
  const folderAddress = localAddress('--folder-address', 'http', options['folder-address']);
  const flags = [
    controller && `--controller ${controller}`,
    emulator && '--emulator',
    ...faults.map((id) => `--emulator-fault ${id}`),
    notifications && `--notifications ${written(notifications)}`,
    folderAddress && `--folder ${folder} --folder-address ${written(folderAddress)}`,
  ].flatMap((flag) => flag || []);
  return { controller, emulator, faults, notifications, folder, folderAddress, flags };
}
