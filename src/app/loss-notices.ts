import { storageCleared } from '../ui/browser/database';
import type { Notices } from '../ui/services/notices';

/** In session storage, which outlasts a discard, for as long as the tab is connected. */
export const RECORDING_KEY = 'inkwire.recording';

function wasRecording(): boolean {
  try {
    const marked = sessionStorage.getItem(RECORDING_KEY) !== null;
    sessionStorage.removeItem(RECORDING_KEY);
    return marked;
  } catch {
    return false;
  }
}

/** Tells of what the browser has taken from the page: the tab itself, or the site's data. */
export function watchForLosses(notices: Notices): void {
  const recording = wasRecording();
  if ('wasDiscarded' in document && document.wasDiscarded === true)
    void import('./recording-guard').then(({ tellOfDiscard }) => tellOfDiscard(notices, recording));
  storageCleared.listen(() =>
    notices.show('cleared', {
      tone: 'warning',
      text: 'The browser has cleared Inkwire’s data. Earlier captures and the offline copy may be gone. What is open in this tab is stored again, and so is all that follows.',
    }),
  );
}
