import { duration } from '../core/bytes/duration';
import type { Cancel } from '../core/link/clock';
import { describeEvent } from '../core/protocol/event-text';
import { keepAwake } from '../ui/browser/wake-lock';
import type { Services } from '../ui/services/services';
import { RECORDING_KEY } from './loss-notices';
import { preloadSaving } from './preload-saving';

const TITLE_EVERY_MS = 30_000;
const TITLE_MARK = /^● Recording.*? · /;

function markSession(recording: boolean): void {
  try {
    if (recording) sessionStorage.setItem(RECORDING_KEY, '');
    else sessionStorage.removeItem(RECORDING_KEY);
  } catch {
    // Storage is blocked, and the recording has said so.
  }
}

/** Chrome does not discard a tab whose title changes while it is hidden. If it does, the next load finds the mark. */
function resistDiscard(): Cancel {
  const sinceMs = Date.now();
  const show = (marked: boolean): void => {
    const mark = marked ? `● Recording for ${duration(Math.max(1000, Date.now() - sinceMs))} · ` : '';
    const title = mark + document.title.replace(TITLE_MARK, '');
    if (title !== document.title) document.title = title;
  };
  const update = (): void => {
    show(document.hidden);
    markSession(true);
  };
  const timer = setInterval(update, TITLE_EVERY_MS);
  document.addEventListener('visibilitychange', update);
  update();
  return () => {
    clearInterval(timer);
    document.removeEventListener('visibilitychange', update);
    show(false);
    markSession(false);
  };
}

export function tellOfDiscard(notices: Services['notices'], wasRecording: boolean): void {
  notices.show('discarded', {
    tone: wasRecording ? 'warning' : 'plain',
    text: wasRecording
      ? 'The browser closed this tab to save memory, and the connection ended. The Captures tab has the recording up to then. To prevent this, pin the tab or install Inkwire as an app.'
      : 'The browser closed this tab to save memory, and has loaded it again.',
  });
}

/** Holds a guard for as long as it is wanted. */
function holding(guard: () => Cancel): (wanted: boolean) => void {
  let release: Cancel | undefined;
  return (wanted) => {
    if (wanted) release ??= guard();
    else {
      release?.();
      release = undefined;
    }
  };
}

/** From the first connection there is a recording to lose. This guards it as far as a page can. */
export function guardRecording({
  connection,
  traffic,
  notices,
}: Pick<Services, 'connection' | 'traffic' | 'notices'>): void {
  if ('storage' in navigator) navigator.storage.persist().catch(() => undefined);
  preloadSaving();

  const [loaded, awake] = [holding(resistDiscard), holding(keepAwake)];
  const follow = (): void => {
    loaded(connection.isUp);
    awake(connection.isUp && !connection.emulator);
  };
  connection.changed.listen(follow);
  follow();

  traffic.conversation.records.listen((record) => {
    if (!('event' in record) || record.event !== 'clock') return;
    const { summary, tone } = describeEvent(record);
    if (tone === 'plain') return;
    notices.show('slept', {
      tone,
      text: `${summary}. Bytes from that time may be missing. For a long recording, keep this tab in view and the laptop open.`,
    });
  });
}
