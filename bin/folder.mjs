import { Buffer } from 'node:buffer';
import { constants } from 'node:fs';
import { lstat, open, readdir } from 'node:fs/promises';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { refuse } from './local-calls.mjs';

/** @typedef {Pick<typeof import('../src/devices/diagraph/command-parts'), 'listPage' | 'servedNameProblem'>} Parts */

const MAX_FILE_BYTES = 8_000_000;
/** The last is the name in the manual's example of a setup. */
const LIST_PATHS = ['/', '/index.html', '/prds.cgi'];
/** Windows has neither flag. There, the open file is held against what `lstat` saw. */
const READ_ONLY = constants.O_RDONLY | (constants.O_NOFOLLOW ?? 0) | (constants.O_NONBLOCK ?? 0);

/**
 * A plain message file directly in the folder, with no second name. So no link of either kind leads out.
 * @param {string} folder
 * @param {string} name
 * @param {Parts} parts
 */
async function servable(folder, name, { servedNameProblem }) {
  if (!/\.prd$/i.test(name) || servedNameProblem(name)) return undefined;
  const stats = await lstat(join(folder, name)).catch(() => undefined);
  return stats?.isFile() && stats.nlink === 1 && stats.size <= MAX_FILE_BYTES ? stats : undefined;
}

/**
 * The names of the folder's .prd files that are served, and of those that are not.
 * @param {string} folder
 * @param {Parts} parts
 */
export async function messagesIn(folder, parts) {
  const names = (await readdir(folder)).filter((name) => /\.prd$/i.test(name)).sort();
  const found = await Promise.all(names.map((name) => servable(folder, name, parts)));
  return { served: names.filter((_, at) => found[at]), leftOut: names.filter((_, at) => !found[at]) };
}

/**
 * @param {string} folder
 * @param {string} path
 * @param {Parts} parts
 */
async function read(folder, path, parts) {
  if (LIST_PATHS.includes(path)) return Buffer.from(parts.listPage((await messagesIn(folder, parts)).served));
  const name = decodeURIComponent(path.slice(1));
  const seen = await servable(folder, name, parts);
  if (!seen) return undefined;
  const file = await open(join(folder, name), READ_ONLY);
  try {
    const { ino, dev } = await file.stat();
    return ino === seen.ino && dev === seen.dev ? await file.readFile() : undefined;
  } finally {
    await file.close();
  }
}

/**
 * Serves a folder's messages and their list, as they are now, for Network Message List mode (section 2).
 * @param {string} folder
 * @param {Parts} parts
 */
export function folderServer(folder, parts) {
  return createServer({ requireHostHeader: false }, async ({ method, url = '/', headers, socket }, response) => {
    // A controller has no DNS, so a request by name is from some site's page.
    if (headers.origin || (headers.host && headers.host.replace(/:\d+$/, '') !== socket.localAddress))
      return refuse(response, 403, 'Use the IP address.');
    if (method !== 'GET' && method !== 'HEAD') return void response.writeHead(405, { allow: 'GET, HEAD' }).end();
    const path = url.replace(/\?.*/, '');
    const body = await read(folder, path, parts).catch(() => undefined);
    if (!body) return refuse(response, 404, 'Not found.');
    const type = LIST_PATHS.includes(path) ? 'text/html' : 'application/octet-stream';
    return void response
      .writeHead(200, { 'content-type': type, 'content-length': body.length, 'x-content-type-options': 'nosniff' })
      .end(body);
  });
}
