import { plural } from '../core/bytes/parsed';
import { describeLine } from '../core/link/line-settings';
import { isFtdi } from '../core/link/port-label';
import type { Session } from '../core/session/session';
import type { Services } from '../ui/services/services';

/** A few line errors are marked in the traffic; this many mean that something is set wrong. */
const NOTABLE_LINE_ERRORS = 5;

const LATENCY_ADVICE =
  'An FTDI adapter holds received bytes for up to 16 ms. Set its latency timer to 1 ms. On Windows: Device Manager, the port’s Properties, Port Settings, Advanced. On Linux: write 1 to /sys/bus/usb-serial/devices/ttyUSB0/latency_timer.';

/** The browser reports errors that come close together as one. */
function lineErrorText({ settings }: Session, count: number): string {
  return `At least ${plural(count, 'line error')} at ${describeLine(settings)}. The baud rate or parity probably does not match the unit. If it does match, check the cable and its ground.`;
}

function overrunText({ link }: Session, count: number): string {
  const advice = isFtdi(link.name) ? ` ${LATENCY_ADVICE}` : '';
  return `At least ${plural(count, 'overrun')}: received bytes were lost. Use flow control or a lower baud rate.${advice}`;
}

/** Keeps a message up to date while errors come. Once dismissed, it returns after `notable` more. */
function watch(
  { connection, notices }: Pick<Services, 'connection' | 'notices'>,
  counter: 'lineErrors' | 'overruns',
  notable: number,
  text: (session: Session, count: number) => string,
): void {
  /** The count in the last message. */
  let told = 0;
  connection.changed.listen(() => {
    const { session } = connection;
    const count = session?.conversation[counter] ?? 0;
    if (count < told) {
      told = 0;
      notices.clear(counter);
    }
    if (!session || count - told < (notices.shown.has(counter) ? 1 : notable)) return;
    told = count;
    notices.show(counter, { tone: 'warning', text: text(session, count) });
  });
}

export function watchLineErrors(services: Pick<Services, 'connection' | 'notices'>): void {
  watch(services, 'lineErrors', NOTABLE_LINE_ERRORS, lineErrorText);
  watch(services, 'overruns', 1, overrunText);
}
