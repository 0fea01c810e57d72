import { Buffer } from 'node:buffer';
import { exchange, LIMITS, refusalOf } from './relay.mjs';

/**
 * @typedef {import('node:http').IncomingMessage} Request
 * @typedef {import('node:http').ServerResponse} Response
 * @typedef {object} About What the command tells its page, and a second start of itself.
 * @property {'inkwire'} name
 * @property {string} version
 * @property {string[]} flags Its network flags, each with its value.
 * @property {string} [controller]
 * @property {boolean} emulated
 * @property {string} [notifications]
 * @typedef {{ about: About, listeners: Set<Response>, limits?: typeof LIMITS }} Local
 */

/** What comes from a controller is never shown or run as a page of this origin. */
const AS_BYTES = {
  'content-type': 'application/octet-stream',
  'content-disposition': 'attachment',
  'content-security-policy': "sandbox; default-src 'none'",
  'cross-origin-resource-policy': 'same-origin',
  'x-content-type-options': 'nosniff',
  'cache-control': 'no-store',
};

/**
 * @param {Response} response
 * @param {number} status
 * @param {string} text
 */
export function refuse(response, status, text) {
  response.writeHead(status, { 'content-type': 'text/plain', 'x-content-type-options': 'nosniff' }).end(text);
}

/**
 * Whether it names another site, or another host, as it does when a site's name is made to point at this computer.
 * @param {Request} request
 */
export function isForeign({ headers: { host = '', origin }, socket: { localPort } }) {
  const own = ['127.0.0.1', 'localhost'].map((name) => new URL(`http://${name}:${localPort}`).host);
  return !own.includes(host) || (origin !== undefined && origin !== `http://${host}`);
}

/**
 * @param {Request} request
 * @param {Response} response
 * @param {string} controller
 * @param {typeof LIMITS} limits
 */
async function relay(request, response, controller, limits) {
  if (!(Number(request.headers['content-length']) <= limits.requestBytes))
    return refuse(response, 413, `A request must give its length, which is at most ${limits.requestBytes / 1e6} MB.`);
  const body = Buffer.concat(await request.toArray());
  const refusal = refusalOf(body, controller);
  if (refusal) return refuse(response, ...refusal);
  const { bytes, problem } = await exchange(controller, body, limits);
  return void response.writeHead(200, { ...AS_BYTES, ...(problem && { 'inkwire-problem': problem }) }).end(bytes);
}

/**
 * Answers what is under /local/. Each call is a POST, since a browser names the origin of every POST.
 * @param {Request} request
 * @param {Response} response
 * @param {Local} local
 */
export function answerLocalCall(request, response, { about, listeners, limits = LIMITS }) {
  const { method, url, headers } = request;
  if (isForeign(request) || method !== 'POST' || !headers.origin)
    refuse(response, 403, 'This is only for the page that this command serves.');
  else if (url === '/local/about') response.writeHead(200, AS_BYTES).end(JSON.stringify(about));
  else if (url === '/local/relay' && about.controller)
    relay(request, response, about.controller, limits).catch(() => response.destroy());
  else if (url === '/local/notifications' && about.notifications) {
    response.writeHead(200, AS_BYTES).flushHeaders();
    listeners.add(response.on('close', () => listeners.delete(response)));
  } else refuse(response, 404, 'This command was started without that flag.');
}
