import { once } from 'node:events';
import { readFileSync, statSync } from 'node:fs';
import { createServer, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve, sep } from 'node:path';

/** Not the root, so that a build which assumes the root fails the tests. */
const BASE_PATH = '/inkwire/';

const CONTENT_TYPES: Record<string, string> = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.json': 'application/json',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.webmanifest': 'application/manifest+json',
  '.woff2': 'font/woff2',
};

type Transform = (text: string) => string;

export interface Site {
  /** The address of the page, ending in a slash. */
  url: string;
  origin: string;
  /** From now on serves `path` (such as `sw.js`) as `transform` of its text on disk, which is '' if there is no file. */
  override: (path: string, transform: Transform) => void;
  /** Stops serving, as when the network goes. Safe to call twice. */
  close: () => Promise<void>;
}

export async function serveFolder(folder = process.env.INKWIRE_DIST || 'dist'): Promise<Site> {
  const root = resolve(folder);
  const overrides = new Map<string, Transform>();

  function respond(target: string, response: ServerResponse): void {
    const path = decodeURIComponent(new URL(target, 'http://127.0.0.1').pathname);
    const file = join(root, path.slice(BASE_PATH.length) || 'index.html');
    const inside = path.startsWith(BASE_PATH) && file.startsWith(root + sep);
    const stored = inside && statSync(file, { throwIfNoEntry: false })?.isFile() ? readFileSync(file) : undefined;
    const transform = inside ? overrides.get(file) : undefined;
    const body = transform ? transform(stored?.toString() ?? '') : stored;
    if (body === undefined) {
      response.writeHead(404, { 'content-type': 'text/plain' }).end(`${path} is not in ${root}. Has it been built?`);
      return;
    }
    const type = CONTENT_TYPES[extname(file)] ?? 'application/octet-stream';
    // With no HTTP cache, whatever loads offline came from the service worker.
    response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).end(body);
  }

  const server = createServer((request, response) => {
    try {
      respond(request.url ?? '/', response);
    } catch (error) {
      response.writeHead(500).end(String(error));
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;

  return {
    url: origin + BASE_PATH,
    origin,
    override: (path, transform) => void overrides.set(join(root, path), transform),
    close: () =>
      new Promise((done) => {
        server.close(() => done());
        server.closeAllConnections();
      }),
  };
}
