import type { Session } from '../../core/session/session';
import { ask } from '../parts/ask';

/** A way out that asks in its own words. */
export interface LeaveQuestion {
  readonly title: string;
  /** With one, it is asked whenever there is a session. */
  readonly reason?: string;
  readonly yes: string;
}

interface Guarded {
  readonly session: Pick<Session, 'task' | 'signals' | 'cautions'> | undefined;
  readonly isUp: boolean;
  /** Closes the link with no question, and says whether the unit was left safe. */
  end(): Promise<boolean>;
}

/** Says what would be lost, if anything. */
type Risk = () => string | false | undefined;

const END_CONNECTION: LeaveQuestion = { title: 'End the connection?', yes: 'Yes, end it' };

function cautionsOf({ session }: Pick<Guarded, 'session'>): string[] {
  return session?.cautions ?? [];
}

/** Every way out of a connection or of the page goes through this. It knows of tasks, held signals and unsaved work. */
export class LeaveGuard {
  private readonly connections = new Set<Guarded>();
  private readonly unsaved = new Set<Risk>();
  /** The user has agreed to a reload, so the browser need not ask again. */
  private agreed = false;

  watchConnection(connection: Guarded): void {
    this.connections.add(connection);
  }

  watchUnsaved(risk: Risk): void {
    this.unsaved.add(risk);
  }

  /** A sentence for each thing that only this tab has. */
  get unsavedWork(): string[] {
    return [...new Set(Array.from(this.unsaved, (risk) => risk()).filter((text) => typeof text === 'string'))];
  }

  /** Asks if ending it would cut something short or let a signal go. Unsaved work stays in the page, so it is not at risk. */
  async mayEnd(connection: Pick<Guarded, 'session'>, { title, reason, yes } = END_CONNECTION): Promise<boolean> {
    const reasons = [...(reason && connection.session ? [reason] : []), ...cautionsOf(connection)];
    return reasons.length === 0 || ask(title, reasons.join(' '), yes);
  }

  /** Asks if anything is at risk, ends every connection safely, and then runs `reload`. */
  async reload(reload: () => void = () => location.reload()): Promise<void> {
    const { risks } = this;
    if (risks.length > 0 && !(await ask('Reload the page?', risks.join(' '), 'Yes, reload'))) return;
    // The message about a unit that may still be armed must not be lost with the page.
    if ((await Promise.all(Array.from(this.connections, (connection) => connection.end()))).includes(false)) return;
    this.agreed = true;
    reload();
  }

  /** For `beforeunload`: the browser asks its own question, which also keeps the port open while a release goes out. */
  beforeUnload(event: Pick<Event, 'preventDefault'>): void {
    const sessions = Array.from(this.connections, ({ session }) => session);
    const holding = sessions.some((session) => session?.signals?.holding);
    // Ctrl+W rubs out a word in many terminals, and a page cannot have that key.
    const connected = [...this.connections].some(({ isUp }) => isUp);
    if (holding || (!this.agreed && (connected || this.risks.length > 0))) event.preventDefault();
    this.agreed = false;
    for (const session of sessions) void session?.signals?.release(true);
  }

  /** For `pagehide`, since `beforeunload` does not always come. Bytes written this late can be lost with the port. */
  pageHide(): void {
    for (const { session } of this.connections) {
      session?.task?.abandon();
      void session?.signals?.release(true);
    }
  }

  private get risks(): string[] {
    return [...new Set([...[...this.connections].flatMap(cautionsOf), ...this.unsavedWork])];
  }
}

export const leaveGuard = new LeaveGuard();
