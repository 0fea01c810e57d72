import type { Origin } from '../../core/protocol/device';
import type { Conversation } from '../../core/session/conversation';
import { gate, objectionsTo, topBitWarning, portInUse } from '../../core/session/gate';
import type { Outcome, SendOptions, Session } from '../../core/session/session';
import { ask } from '../parts/ask';
import type { Connection } from './connection';
import type { Action, Notices } from './notices';

const TOPIC = 'sending';
const MAX_SHOWN_WARNINGS = 4;

export interface UserSendOptions<State> extends SendOptions {
  /** The title of the question, if there are warnings. A command's name stands in for it. */
  readonly question?: string;
  /** The button that agrees to it. */
  readonly yes?: string;
  /** To ask about together with the gate's. */
  readonly warnings?: readonly string[];
  /** Sends the bytes, where that takes more than one exchange. */
  readonly via?: (session: Session<State>, options: SendOptions) => Promise<Outcome>;
}

/** Sends for the user: it asks about the gate's warnings, and tells why something was not sent. */
export class Sender<State = unknown> {
  /** The device's buttons for getting the unit out of a state in which the gate refuses. */
  remedies: () => readonly Action[] = () => [];

  constructor(
    private readonly connection: Pick<Connection<State>, 'session' | 'isUp' | 'busy'>,
    private readonly notices: Notices,
  ) {}

  /** The session, or else a message that there is none or that a task has it. */
  needSession(): Session<State> | undefined {
    const { connection } = this;
    const { session, isUp } = connection;
    this.notices.clear(TOPIC);
    if (session && !session.task) return session;
    if (session?.task) this.warn(portInUse(session.task), () => connection.session?.task !== undefined);
    else if (isUp)
      this.warn(
        'Nothing was sent: the Bench tab is using the ports. It only forwards what others send.',
        () => connection.isUp && !connection.session,
      );
    else if (connection.busy) this.warn('Nothing was sent: the connection was not ready. Try again.', () => true);
    else this.warn('Nothing was sent: not connected. Connect, or try the emulator.', () => !connection.isUp);
    return undefined;
  }

  /** Asks the gate, and then the user. It gives the warnings that were accepted, or nothing if the bytes may not go. */
  async approve(bytes: Uint8Array, options: UserSendOptions<State> = {}): Promise<readonly string[] | undefined> {
    const session = this.needSession();
    if (!session) return undefined;
    const { refusal, warnings } = objectionsTo(session.conversation, bytes, options);
    if (refusal) {
      this.tellRefusal(`Nothing was sent: ${refusal}.`, bytes, options);
      return undefined;
    }
    const all = [...new Set([...warnings, ...(options.warnings ?? [])])];
    if (all.length === 0) return all;
    const name = options.command?.name;
    // The gate's come first, and none of them is left out.
    const shown = all.slice(0, Math.max(warnings.length, MAX_SHOWN_WARNINGS));
    const text = shown.map((each) => (name ? each.replace(`${name}: `, '') : each));
    if (shown.length < all.length) text.push('The preview lists more.');
    const { question = `${name ?? 'Send these bytes'}?`, yes = 'Yes, send it' } = options;
    return (await ask(question, text.join(' '), yes)) ? all : undefined;
  }

  /** Undefined if nothing was sent. The user has then said no, or been told why. */
  async send(bytes: Uint8Array, options: UserSendOptions<State> = {}): Promise<Outcome | undefined> {
    // Keys must not wait for a promise, or a later one could pass them.
    const accepted = options.typed ? [] : await this.approve(bytes, options);
    const session = accepted && this.needSession();
    if (!session) return undefined;
    // Typed bytes go with no question, so the warning comes with them.
    const warning = options.typed && topBitWarning(session.conversation, bytes);
    if (warning) this.warn(warning, () => topBitWarning(session.conversation, bytes) !== undefined);
    const cleared = { ...options, accepted: options.accepted ?? accepted };
    const outcome = await (options.via ? options.via(session, cleared) : session.send(bytes, cleared));
    if (outcome.refusal === undefined) return outcome;
    this.tellRefusal(outcome.refusal, bytes, cleared);
    return undefined;
  }

  /** Says why something was not sent. The message goes with its cause, the next send, or a press of one of its buttons. */
  warn(text: string, applies: () => boolean, actions: readonly Action[] = []): void {
    const clearing = ({ label, run }: Action): Action => ({
      label,
      run: () => {
        this.notices.clear(TOPIC);
        return run();
      },
    });
    this.notices.show(TOPIC, { tone: 'warning', text, actions: actions.map(clearing), applies });
  }

  private tellRefusal(text: string, bytes: Uint8Array, origin: Origin): void {
    const applies = (): boolean => {
      const { session } = this.connection;
      return session !== undefined && gate(session.conversation, bytes, { ...origin, accepted: 'all' }) !== undefined;
    };
    const conversation = this.connection.session?.conversation;
    // The same message and button may be there since connecting.
    if (conversation?.wasLeftMidCommand) this.notices.clear('connection');
    this.warn(text, applies, conversation?.wasLeftMidCommand ? [restartAction(conversation)] : this.remedies());
  }
}

/** The way on, after the port was closed in the middle of a command. */
export function restartAction(conversation: Conversation): Action {
  return { label: 'I have switched it off and on', run: () => conversation.noteRestart() };
}
