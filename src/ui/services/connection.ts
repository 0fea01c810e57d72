import { Emitter } from '../../core/emitter';
import type { LineSettings } from '../../core/link/line-settings';
import type { Levels, Link } from '../../core/link/link';
import type { Emulator } from '../../core/protocol/device';
import { LEFT_MID_COMMAND } from '../../core/session/gate';
import type { PortOwner, Session } from '../../core/session/session';
import { hasWebSerial, pickPort } from '../browser/ports';
import { leaveGuard, type LeaveQuestion } from './leave-guard';
import { storedLevels } from './line-levels';
import { loadLinkCode } from './link-code';
import type { Notice } from './notices';
import { PortKeeper } from './port-keeper';
import { restartAction } from './sender';
import type { Services } from './services';

const TOPIC = 'connection';

/** The Bench tab's use of the ports, in place of a session. */
export interface TapConnection {
  readonly station: {
    readonly role: 'listen' | 'relay' | 'serve';
    readonly isUp: boolean;
    readonly settings: LineSettings;
  };
  reopen(): Promise<void>;
  close(): Promise<void>;
}

/** Opens and closes one device's link, and explains each way in which that can fail. */
export class Connection<State = unknown, Emulated extends Emulator = Emulator> {
  /** Also with the traffic, which sets the pace for what changes in the session and the emulator. */
  readonly changed = new Emitter();
  session: Session<State> | undefined;
  emulator: Emulated | undefined;
  tap: TapConnection | undefined;
  /** Opening or closing. */
  busy = false;
  /** The opening or closing under way, or the last. */
  changing: Promise<unknown> = Promise.resolve();

  private readonly keeper: PortKeeper;
  /** The latest session, for the levels that were switched by hand, and the stored ones that they began from. */
  private last: { session: Session<State>; stored: Levels } | undefined;

  constructor(
    private readonly services: Pick<
      Services<State, Emulated>,
      'device' | 'clock' | 'notices' | 'preferences' | 'form' | 'traffic'
    >,
  ) {
    const { preferences, form, traffic } = services;
    this.keeper = new PortKeeper(
      { ...services, connection: this },
      {
        open: async (link, lost) => {
          await this.open(link, lost);
          preferences.update({ port: link.name });
        },
        close: () => this.close(),
        giveUp: () => this.close(),
        choose: () => this.connect(true),
      },
    );
    form.changed.listen(() => this.session?.signals?.settingsChanged());
    traffic.changed.listen(() => this.changed.emit());
    leaveGuard.watchConnection(this);
  }

  get task(): PortOwner | undefined {
    return this.session?.task;
  }

  /** Whether a port or an emulator is open, for a session or for the bench. */
  get isUp(): boolean {
    return this.session !== undefined || this.tap?.station.isUp === true;
  }

  /** The adapter that the session has open. */
  get port(): SerialPort | undefined {
    return this.keeper.port;
  }

  /** For this session and those after it. */
  setPolling(polling: boolean): void {
    if (this.session) this.session.polling = polling;
    this.services.preferences.update({ polling });
    this.services.traffic.redrawSoon();
  }

  /** Uses the remembered port, unless `choose` is set. */
  async connect(choose = false): Promise<void> {
    const port = await this.pick(choose ? undefined : this.services.preferences.current.port);
    if (port) await this.connectTo(port);
  }

  async connectTo(port: SerialPort): Promise<void> {
    if (await leaveGuard.mayEnd(this)) await this.change(() => this.keeper.open(port));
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
            ? 'The browser does not let this page use serial ports. Allow them in the site’s settings, then connect again. The emulator needs no port.'
            : 'No port was chosen. If the list was empty, plug in the adapter and check its driver, then connect again. The emulator needs no port.',
      });
      return undefined;
    }
  }

  emulate(): Promise<void> {
    return this.change(async () => {
      const { device, clock, form, traffic } = this.services;
      const [build, { EmulatedLink }] = await Promise.all([
        device.loadEmulator(),
        import('../../core/link/emulated-link'),
        loadLinkCode(),
      ]);
      await this.close();
      const link = new EmulatedLink(clock, (port) => build(port, () => form.values));
      this.emulator = link.device;
      traffic.conversation.leftMidCommand.emulator = false;
      link.device.changed.listen(() => {
        // An emulator also reports a change when it only answers a poll.
        const { awaitsReply, contact } = traffic.conversation;
        if (awaitsReply && contact === 'answering') traffic.redrawUnlessIdle();
        else traffic.redrawSoon();
      });
      await this.open(link);
    });
  }

  /** For a link that a device makes itself. `find` gives none once it has said why. */
  connectBy(find: () => Promise<Link | undefined>): Promise<void> {
    return this.change(async () => {
      const link = await find();
      if (!link) return;
      await this.close();
      await this.open(link);
    });
  }

  /** Asks first if that would stop a task or let a signal go. False if the user stays, or has a message to read here first. */
  async disconnect(question?: LeaveQuestion): Promise<boolean> {
    return (await leaveGuard.mayEnd(this, question)) && this.end();
  }

  /** Ends the link with no question, also one that is still opening. False if the unit may have been left armed. */
  async end(): Promise<boolean> {
    while (this.busy) await this.changing;
    let safe = true;
    const unlisten = this.session?.leftArmed.listen(() => (safe = false));
    await this.change(() => this.close());
    unlisten?.();
    return safe;
  }

  /** A port takes new line settings only as it opens. */
  async reopen(): Promise<void> {
    if (!(await leaveGuard.mayEnd(this))) return;
    await this.change(async () => {
      const { session, keeper, tap } = this;
      if (tap) await tap.reopen();
      else if (keeper.port) await keeper.open(keeper.port);
      else if (session && !session.onNetwork) {
        await session.close();
        await this.open(session.link);
      }
    });
  }

  tell(notice: Notice): void {
    this.services.notices.show(TOPIC, notice);
  }

  /** Runs one opening or closing, unless another is under way. */
  async change(action: () => Promise<void>): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    this.services.notices.clear(TOPIC);
    this.changed.emit();
    try {
      const done = action();
      this.changing = done.catch(() => undefined);
      await done;
    } finally {
      this.busy = false;
      this.changed.emit();
    }
  }

  /** Ends whatever is open. Only for use inside `change`. */
  async close(): Promise<void> {
    const { session, tap, emulator } = this;
    this.keeper.release();
    // A task has the port until it has left the unit safe, and the screen shows that meanwhile.
    if (session?.task) await session.close();
    this.session = this.tap = this.emulator = undefined;
    await session?.close();
    emulator?.dispose();
    await tap?.close();
  }

  private async open(link: Link, lost?: () => void): Promise<void> {
    const { device, preferences, traffic, clock } = this.services;
    const { Session } = await loadLinkCode();
    const session = new Session(link, preferences.line, traffic.capture, traffic.conversation, clock);
    session.polling = preferences.current.polling;
    if (!device.attach) this.handOnLevels(session);
    session.changed.listen(() => traffic.redrawUnlessIdle());
    session.lost.listen(() => {
      if (this.session === session) this.session = undefined;
      lost?.();
    });
    session.leftArmed.listen(() =>
      this.services.notices.show('armed', {
        tone: 'error',
        text: 'The unit did not confirm Cancel, and may still be armed. Stop the feeder, then switch the unit off and on.',
        applies: () =>
          traffic.conversation.contact !== 'answering' || device.disarm?.(traffic.conversation.state) !== undefined,
      }),
    );
    await session.open();
    this.session = session;
    if (traffic.conversation.wasLeftMidCommand) this.askForRestart();
  }

  /** A line stays as it was switched by hand, unless its setting has changed since, or that was on the emulator. */
  private handOnLevels(session: Session<State>): void {
    const stored = storedLevels(this.services.form.values);
    const last = this.last?.session.link.emulated === session.link.emulated ? this.last : undefined;
    const level = (line: keyof Levels): boolean | undefined =>
      last?.stored[line] === stored[line] ? last.session.levels[line] : stored[line];
    session.levels = { dtr: level('dtr'), rts: level('rts') };
    this.last = { session, stored };
  }

  private askForRestart(): void {
    const { conversation } = this.services.traffic;
    this.tell({
      tone: 'warning',
      text: `Inkwire sends nothing, because ${LEFT_MID_COMMAND}. Switch the unit off and on.`,
      actions: [restartAction(conversation)],
      applies: () => conversation.wasLeftMidCommand,
    });
  }
}
