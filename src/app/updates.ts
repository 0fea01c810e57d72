import { leaveGuard } from '../ui/services/leave-guard';
import type { Notices } from '../ui/services/notices';

/** Installs the offline copy, and offers a new version when there is one. Only the user's click reloads this tab. */
export async function watchForUpdates(notices: Notices): Promise<void> {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  const { Workbox } = await import('workbox-window');
  const workbox = new Workbox('./sw.js');
  const switchVersion = async (): Promise<void> => {
    // Another tab may have switched versions already, also while the user was being asked.
    if ((await navigator.serviceWorker.getRegistration())?.waiting) {
      workbox.addEventListener('controlling', () => location.reload());
      workbox.messageSkipWaiting();
    } else location.reload();
  };
  const update = (): Promise<void> => leaveGuard.reload(() => void switchVersion());
  workbox.addEventListener('waiting', () =>
    notices.show('update', {
      tone: 'plain',
      text: 'A new version of Inkwire is ready. Updating will reload the page and end any connection.',
      actions: [{ label: 'Update now', run: update }],
    }),
  );
  // Where a service worker is refused, the page still works; it only needs its server.
  await workbox.register().catch(() => undefined);
  // The service worker is not told when the last tab of an older version closes.
  const tidy = (): void => navigator.serviceWorker.controller?.postMessage({ type: 'REMOVE_OLDER_FILES' });
  addEventListener('focus', tidy);
  tidy();
}
