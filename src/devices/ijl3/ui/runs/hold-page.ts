/** Runs `task` unless another tab is using the same journal. The browser frees the lock if a tab dies. */
export function exclusively(id: string, task: () => Promise<void>): Promise<void> {
  // A page served over plain HTTP has no locks. It has no serial ports either.
  if (!isSecureContext) return task();
  return navigator.locks.request(`inkwire-journal-${id}`, { ifAvailable: true }, (lock) => {
    if (!lock) throw new Error('Another tab is running this journal. Pause it there, or close that tab.');
    return task();
  });
}
