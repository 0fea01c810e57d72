// The service worker: the offline copy. A tab that runs an older version keeps that version's files until it closes.
import { PrecacheController, type PrecacheEntry } from 'workbox-precaching';

interface WorkerEvent extends Event {
  waitUntil(work: Promise<unknown>): void;
}

interface WorkerEvents {
  install: WorkerEvent;
  activate: WorkerEvent;
  message: WorkerEvent & { readonly data: { readonly type?: string } | null };
  fetch: WorkerEvent & { readonly request: Request; respondWith(response: Promise<Response>): void };
}

/** What this uses of a worker's scope. TypeScript's own types for it cannot share a program with the DOM's. */
declare const self: {
  readonly __WB_MANIFEST: PrecacheEntry[];
  readonly registration: ServiceWorkerRegistration;
  readonly clients: {
    claim(): Promise<void>;
    matchAll(options: { includeUncontrolled: boolean }): Promise<{ id: string; url: string }[]>;
  };
  skipWaiting(): Promise<void>;
  addEventListener<Name extends keyof WorkerEvents>(name: Name, listener: (event: WorkerEvents[Name]) => void): void;
};

const { scope } = self.registration;
/** A cache whose one entry lists the tabs that were open when this version took over. It goes with the older files. */
const OLDER_TABS = `inkwire-older-tabs-${scope}`;

// Every version stores its files in the same cache. Those in assets/ have their content's hash in their names.
const files = new PrecacheController();
files.addToCacheList(self.__WB_MANIFEST);

async function openTabs(): Promise<string[]> {
  const tabs = await self.clients.matchAll({ includeUncontrolled: true });
  return tabs.filter(({ url }) => url.startsWith(scope)).map(({ id }) => id);
}

async function takeOver(): Promise<void> {
  await self.clients.claim();
  await (await caches.open(OLDER_TABS)).put(scope, Response.json(await openTabs()));
}

async function removeOlderFiles(event: WorkerEvent): Promise<void> {
  // Until then, the list is that of the update before.
  if (self.registration.active?.state !== 'activated') return;
  const older = (await (await caches.match(scope, { cacheName: OLDER_TABS }))?.json()) as string[] | undefined;
  if (!older || (await openTabs()).some((id) => older.includes(id))) return;
  // The files of a newer version would go too.
  if (self.registration.installing ?? self.registration.waiting) return;
  await files.activate(event);
  await caches.delete(OLDER_TABS);
}

async function respond(request: Request, url: string): Promise<Response> {
  const key = files.getCacheKeyForURL(url) ?? url;
  const stored = await caches.match(key, { cacheName: files.strategy.cacheName }).catch(() => undefined);
  return stored ?? fetch(request);
}

self.addEventListener('install', (event) => void files.install(event));
self.addEventListener('activate', (event) => event.waitUntil(takeOver()));

self.addEventListener('message', (event) => {
  const type = event.data?.type;
  if (type === 'SKIP_WAITING') void self.skipWaiting();
  else if (type === 'REMOVE_OLDER_FILES') event.waitUntil(removeOlderFiles(event));
});

// Any other request is left alone: one to a device on the local network fails if a service worker makes it.
self.addEventListener('fetch', (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, '');
  const url = address === scope ? `${scope}index.html` : address;
  if (request.method === 'GET' && (files.getCacheKeyForURL(url) ?? url.startsWith(`${scope}assets/`)))
    event.respondWith(respond(request, url));
});
