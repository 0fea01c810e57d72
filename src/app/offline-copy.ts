// What a page needs once its offline copy is stored.
import type { Workbox } from 'workbox-window';
import { leaveGuard } from '../ui/services/leave-guard';
import type { Notices } from '../ui/services/notices';
import { preloadSaving } from './preload-saving';

const QUIET_MS = 500;

/**
 * Resolves once the page has loaded none of its files for a moment. The click on Update now may itself load some,
 * and Chrome puts off the change of version, for up to minutes, if a request reaches the old one as it is stopping.
 */
function whenLoadsEnd(): Promise<void> {
  return new Promise((resolve) => {
    const end = (): void => {
      observer.disconnect();
      resolve();
    };
    let timer = setTimeout(end, QUIET_MS);
    const observer = new PerformanceObserver((list) => {
      if (!list.getEntries().some(({ name }) => name.includes('/assets/'))) return;
      clearTimeout(timer);
      timer = setTimeout(end, QUIET_MS);
    });
    observer.observe({ type: 'resource' });
  });
}

export function offerUpdate(workbox: Workbox, notices: Notices): void {
  const switchVersion = async (): Promise<void> => {
    await whenLoadsEnd();
    // Another tab may have switched versions already, also while the user was being asked.
    if ((await navigator.serviceWorker.getRegistration())?.waiting) {
      workbox.addEventListener('controlling', () => location.reload());
      workbox.messageSkipWaiting();
    } else location.reload();
  };
  notices.show('update', {
    tone: 'plain',
    text: 'A new version of Inkwire is ready. Updating will reload the page and end any connection.',
    actions: [{ label: 'Update now', run: () => leaveGuard.reload(() => void switchVersion()) }],
  });
}

export function maintainOfflineCopy(): void {
  // The service worker is not told when the last tab of an older version closes.
  const tidy = (): void => navigator.serviceWorker.controller?.postMessage({ type: 'REMOVE_OLDER_FILES' });
  addEventListener('focus', tidy);
  tidy();
  preloadSaving();
}
