import type { Cancel } from '../../core/link/clock';
import { describeLine } from '../../core/link/line-settings';
import { portLabel } from '../../core/link/port-label';
import { awaitReplug, watchPort } from '../browser/ports';
import type { SerialLink } from '../browser/serial-link';
import { loadLinkCode } from './link-code';
import type { Services } from './services';

/** Whoever wants a port open: a session, or one side of the bench. */
interface PortUser {
  /** Rejects if the link will not open. */
  open(link: SerialLink, lost: () => void): Promise<void>;
  /** Lets go of what it has open, and calls the keeper's `release`. */
  close(): Promise<void>;
  /** The user will not wait for a lost adapter. */
  giveUp(): Promise<void>;
  choose(): unknown;
}

/** Keeps one adapter open. It explains a busy or unplugged one, and opens that again when it is back. */
export class PortKeeper {
  /** Present while it is open. */
  port: SerialPort | undefined;
  /** The adapter was unplugged, and has not come back. */
  waiting = false;

  private stop: Cancel | undefined;
  /** A lost port is closed in the background, and cannot be opened again before that ends. */
  private link: SerialLink | undefined;

  constructor(
    private readonly services: Pick<Services, 'connection' | 'clock' | 'device' | 'preferences' | 'traffic'>,
    private readonly user: PortUser,
  ) {}

  release(): void {
    this.stop?.();
    this.port = this.stop = undefined;
    this.waiting = false;
  }

  /** Only for use inside the connection's `change`. The adapter may be unplugged at any point of it. */
  async open(port: SerialPort, twins: SerialPort[] = []): Promise<void> {
    const { services, user } = this;
    const { SerialLink } = await loadLinkCode();
    const watch = watchPort(port, twins);
    await user.close();
    await this.link?.close();
    const link = (this.link = new SerialLink(
      port,
      services.clock,
      services.device.inputPollMs,
      () => services.traffic.isIdle,
    ));
    this.stop = watch.cancel;
    const present = await watch.look();
    const lose = (): void => this.awaitReturn(portLabel(link.name), port, watch.twins);
    try {
      await user.open(link, () => (this.port === port ? lose() : (watch.gone = true)));
      this.port = port;
      if (!watch.gone) return;
      await user.close();
    } catch {
      if (present && !watch.gone) {
        // The browser gives the same error whatever the cause.
        services.connection.tell({
          tone: 'error',
          text: `${portLabel(link.name)} could not be opened at ${describeLine(services.preferences.line)}. It is probably busy: close any other program or tab that uses it. On Linux, also join the dialout group and stop ModemManager.`,
          actions: [
            { label: 'Try again', run: () => services.connection.change(() => this.open(port)) },
            { label: 'Choose a port', run: () => user.choose() },
          ],
        });
        // The failure can come ahead of the news that the adapter has gone.
        watch.onGone = lose;
        return;
      }
    }
    lose();
  }

  private awaitReturn(name: string, lost: SerialPort, twins: SerialPort[]): void {
    const { connection } = this.services;
    const choose = { label: 'Choose a port', run: () => this.user.choose() };
    this.release();
    this.waiting = true;
    const stop = (this.stop = awaitReplug(lost, twins, async (port) => {
      // The opening that the loss cut short may not have ended, and two adapters on one hub come back together.
      while (connection.busy) await connection.changing;
      if (this.stop !== stop) return;
      if (port) await connection.change(() => this.open(port, twins));
      else
        connection.tell({
          tone: 'warning',
          text: `An adapter was plugged in again, but there is more than one ${name} and they look the same.`,
          actions: [choose],
        });
    }));
    connection.tell({
      tone: 'error',
      text: `Connection lost: ${name} was unplugged or failed. Plug it in again, and Inkwire will reconnect. If it does not, choose the port again.`,
      actions: [choose, { label: 'Stop waiting', run: () => connection.change(() => this.user.giveUp()) }],
    });
  }
}
