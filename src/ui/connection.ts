import type { Station } from '../bench/station';
import type { Emulator } from '../devices/device';
import { awaitReplug, hasWebSerial, pickPort, portsNamed, watchUnplug } from '../link/browser/ports';
import { SerialLink } from '../link/browser/serial-link';
import type { Cancel } from '../link/clock';
import { EmulatedLink } from '../link/emulated-link';
import { describeLine } from '../link/line-settings';
import type { Link } from '../link/link';
import { Session } from '../session/session';
import type { Notice } from './notices';
import { ask } from './parts/ask';
import type { Workbench } from './workbench';

const TOPIC = 'connection';

/** The Bench tab's use of the ports, in place of a session. */
export interface Guest {
  readonly station: Station;
  reopen(): Promise<void>;
  close(): Promise<void>;
}

/** What to do next about a port that is busy or gone. */
export interface PortSteps {
  readonly open: (port: SerialPort) => unknown;
  readonly choose: () => unknown;
}

/** Opens and closes one device's link, and explains each way in which that can fail. */
export class Connection<State, Emulated extends Emulator> {
  session: Session<State> | undefined;
  emulator: Emulated | undefined;
  guest: Guest | undefined;
  /** Opening or closing. */
  busy = false;

  private port: SerialPort | undefined;
  private stopWaiting: Cancel | undefined;
  /** The opening or closing under way, or the last. */
  private changing: Promise<unknown> = Promise.resolve();
  /** A lost port is closed in the background, and cannot be opened again before that ends. */
  private lastLink: SerialLink | undefined;
  private readonly steps: PortSteps = {
    open: (port) => this.change(() => this.openPort(port)),
    choose: () => this.connect(true),
  };

  constructor(private readonly bench: Workbench<State, Emulated>) {
    // Bytes written as late as `pagehide` can be lost with the port, and `beforeunload` does not always come.
    for (const leaving of ['beforeunload', 'pagehide'])
      addEventListener(leaving, (event) => {
        const driver = this.session?.driver;
        // The browser's question keeps the port open while the release goes out.
        if (driver?.holding || driver?.caution) event.preventDefault();
        void driver?.release(true);
      });
  }

  /** Whether a port or an emulator is open, for a session or for the bench. */
  get isUp(): boolean {
    return this.session !== undefined || this.guest?.station.isUp === true;
  }

  /** Uses the remembered port, unless `choose` is set. */
  async connect(choose = false): Promise<void> {
    const port = await this.pick(choose ? undefined : this.bench.preferences.current.port);
    if (port && (await this.mayLetGo())) await this.steps.open(port);
  }

  /** A port, or else a message that says why there is none. */
  async pick(rememberedName?: string): Promise<SerialPort | undefined> {
    if (!hasWebSerial()) {
      this.tell({
        tone: 'warning',
        text: isSecureContext
          ? 'This browser has no Web Serial, so it cannot open a port. Use Chrome, Edge or a recent Firefox on a computer. The emulator works here.'
          : 'Web Serial needs a secure page. Open Inkwire over HTTPS or on localhost. The emulator works here.',
      });
      return undefined;
    }
    try {
      return await pickPort(rememberedName);
    } catch (error) {
      this.tell({
        tone: 'warning',
        text:
          error instanceof DOMException && error.name === 'SecurityError'
            ? 'The browser does not let this page use serial ports. Allow them in the site’s settings, then connect again. The emulator works without.'
            : 'No port was chosen. If the list was empty, plug in the adapter and check its driver, then connect again. The emulator needs no port.',
      });
      return undefined;
    }
  }

  emulate(): Promise<void> {
    return this.change(async () => {
      const { device, clock } = this.bench;
      const build = await device.loadEmulator();
      await this.close();
      const link = new EmulatedLink(clock, (port) => build(port, () => this.bench.values));
      this.emulator = link.device;
      link.device.changed.listen(() => this.bench.refreshSoon());
      await this.open(link);
    });
  }

  async disconnect(): Promise<void> {
    if (await this.mayLetGo()) await this.change(() => this.close());
  }

  /** A port takes new line settings only as it opens. */
  async reopen(): Promise<void> {
    if (!(await this.mayLetGo())) return;
    await this.change(async () => {
      const { session, port, guest } = this;
      if (guest) await guest.reopen();
      else if (port) await this.openPort(port);
      else if (session) {
        await session.close();
        await this.open(session.link);
      }
    });
  }

  tell(notice: Notice): void {
    this.bench.notices.show(TOPIC, notice);
  }

  /** Runs one opening or closing, unless another is under way. */
  async change(action: () => Promise<void>): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    this.bench.notices.clear(TOPIC);
    this.bench.refresh();
    try {
      const done = action();
      this.changing = done.catch(() => undefined);
      await done;
    } finally {
      this.busy = false;
      this.bench.refresh();
    }
  }

  /** Ends whatever is open. Only for use inside `change`. */
  async close(): Promise<void> {
    const { session, guest, emulator } = this;
    this.stopWaiting?.();
    this.session = this.guest = this.emulator = this.port = this.stopWaiting = undefined;
    await session?.close();
    emulator?.dispose();
    await guest?.close();
  }

  private async mayLetGo(): Promise<boolean> {
    const caution = this.session?.driver?.caution;
    return caution === undefined || ask('End the connection?', caution, 'Yes, end it');
  }

  private async open(link: Link, lost?: (session: Session<State>) => void): Promise<void> {
    const { line, capture, conversation, clock, polls } = this.bench;
    const session = new Session(link, line, capture, conversation, clock);
    session.polling = polls;
    session.changed.listen(() => this.bench.refreshSoon());
    if (lost) session.lost.listen(() => lost(session));
    await session.open();
    this.session = session;
  }

  private async openPort(port: SerialPort, knownTwins?: SerialPort[]): Promise<void> {
    const watch = watchUnplug(port);
    await this.close();
    await this.lastLink?.close();
    const link = (this.lastLink = new SerialLink(port, this.bench.clock, this.bench.device.inputPollMs));
    const present = await portsNamed(link.name);
    // Noted before the loss, since by then the list has changed. If this port has gone again already, the list
    // may hold its own successor.
    const twins = (present.includes(port) ? undefined : knownTwins) ?? present.filter((other) => other !== port);
    const open = (back: SerialPort): unknown => this.change(() => this.openPort(back, twins));
    const lose = (): void => {
      watch.cancel();
      this.session = this.port = undefined;
      this.stopWaiting = this.tellLost(link.name, twins, { ...this.steps, open }, port);
    };
    let lostEarly = false as boolean;
    this.stopWaiting = watch.cancel;
    try {
      await this.open(link, (session) => (this.session === session ? lose() : (lostEarly = true)));
      this.port = port;
      this.bench.preferences.update({ port: link.name });
      if (!lostEarly && !watch.gone) return;
      await this.close();
      lose();
    } catch {
      if (watch.gone || !present.includes(port)) {
        lose();
        return;
      }
      this.tellBusy(link.name, port, this.steps);
      // The failure can come ahead of the news that the adapter has gone.
      watch.onGone = lose;
    }
  }

  /** The browser gives the same error whatever the cause. */
  tellBusy(name: string, port: SerialPort, { open, choose }: PortSteps): void {
    this.tell({
      tone: 'error',
      text: `${name} could not be opened at ${describeLine(this.bench.line)}. It is probably busy: close any other program or tab that uses it. On Linux, also join the dialout group and stop ModemManager.`,
      actions: [
        { label: 'Try again', run: () => open(port) },
        { label: 'Choose a port', run: choose },
      ],
    });
  }

  /** Also waits for the adapter to come back, until that is cancelled. */
  tellLost(name: string, twins: SerialPort[], steps: PortSteps, lost?: SerialPort): Cancel {
    const choose = { label: 'Choose a port', run: steps.choose };
    this.tell({
      tone: 'error',
      text: `Connection lost: ${name} was unplugged or failed. Plug it in again and Inkwire reconnects. If it does not, choose the port again.`,
      actions: [choose, { label: 'Stop waiting', run: () => this.disconnect() }],
    });
    let wanted = true;
    const back = (port: SerialPort | undefined): void => {
      // The opening that the loss cut short may not have ended yet.
      if (port) void this.changing.then(() => wanted && steps.open(port));
      else
        this.tell({
          tone: 'warning',
          text: `An adapter is back, but there is more than one ${name} and they look alike.`,
          actions: [choose],
        });
    };
    const cancel = awaitReplug(name, twins, back, lost);
    return () => {
      wanted = false;
      cancel();
    };
  }
}
