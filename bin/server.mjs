import { readdirSync, readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { extname, join, sep } from 'node:path';
import { answerLocalCall, isForeign, refuse } from './local-calls.mjs';

/** @type {Record<string, string>} */
const TYPES = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.webmanifest': 'application/manifest+json',
};

const HEADERS = {
  'cache-control': 'no-cache',
  'x-content-type-options': 'nosniff',
  // The page's own policy is a meta tag, which cannot say this.
  'content-security-policy': "frame-ancestors 'none'",
};

/**
 * Serves the files that `folder` holds now. They are read once, so no request ever names a path on the disk.
 * @param {string} folder
 * @param {import('./local-calls.mjs').Local} local
 * @returns {import('node:http').Server}
 */
export function pageServer(folder, local) {
  const files = new Map(
    readdirSync(folder, { recursive: true, encoding: 'utf8' })
      .filter((name) => statSync(join(folder, name)).isFile())
      .map((name) => [`/${name.replaceAll(sep, '/')}`, readFileSync(join(folder, name))]),
  );
  return createServer((request, response) => {
    const { method, url = '/' } = request;
    const onNetwork = local.about.flags.length > 0;
    // A browser sends a request again when a connection that it had kept open breaks, so it gets none to keep.
    if (onNetwork) response.setHeader('connection', 'close');
    const path = url.replace(/\?.*/, '').replace(/^\/$/, '/index.html');
    const body = files.get(path);
    if (path.startsWith('/local/')) answerLocalCall(request, response, local);
    else if (onNetwork && isForeign(request)) refuse(response, 403, 'Use the address that the command printed.');
    else if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { allow: 'GET, HEAD' }).end();
    else if (!body) response.writeHead(404, { ...HEADERS, 'content-type': 'text/plain' }).end('Not found.');
    else {
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      response.writeHead(200, { ...HEADERS, 'content-type': type }).end(body);
    }
  });
}
