import type { Cancel } from '../../core/link/clock';

/** Keeps the screen on, and so the computer awake, until it is cancelled. A browser allows that only to a tab in view. */
export function keepAwake(tellAwake?: (awake: boolean) => void): Cancel {
  const ended = new AbortController();
  const { signal } = ended;
  const request = async (): Promise<void> => {
    if (document.hidden) return;
    try {
      const lock = await navigator.wakeLock.request('screen');
      if (signal.aborted) await lock.release();
      else signal.addEventListener('abort', () => void lock.release());
      tellAwake?.(true);
    } catch {
      tellAwake?.(false);
    }
  };
  // The browser drops a wake lock whenever the tab is hidden.
  document.addEventListener('visibilitychange', () => void request(), { signal });
  void request();
  return () => ended.abort();
}
