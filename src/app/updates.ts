import type { Notices } from '../ui/services/notices';

/** Installs the offline copy, and offers a new version when there is one. Only the user's click reloads this tab. */
export async function watchForUpdates(notices: Notices): Promise<void> {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const { Workbox } = await import('workbox-window');
  const workbox = new Workbox('./sw.js');
  const load = (): Promise<typeof import('./offline-copy')> => import('./offline-copy');
  workbox.addEventListener('waiting', () => void load().then(({ offerUpdate }) => offerUpdate(workbox, notices)));
  // Where a service worker is refused, the page still works; it only needs its server.
  await workbox.register().catch(() => undefined);
  await navigator.serviceWorker.ready;
  (await load()).maintainOfflineCopy();
}
