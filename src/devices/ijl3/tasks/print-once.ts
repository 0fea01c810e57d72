import type { Command, Values } from '../../../core/protocol/command';
import type { Session } from '../../../core/session/session';
import { runTask, type TaskResult } from '../../../core/task/task';
import { buildPacket, packetOf } from '../protocol/build-packet';
import { STATUS_REQUEST } from '../protocol/packet';
import { LETTER_PAGE_IN } from '../protocol/preview';
import type { Setup } from '../protocol/setup';
import { BIT, COMPLETED, ERROR, explainStatus, has, isAck, isMisprintedAck } from '../protocol/status';
import type { UnitState } from '../protocol/unit-state';
import { CANCEL, cancelPrint, exchange, MAX_TRIES, portOf, replyByte, type Port } from './port';

const LOOK_MS = 200;
/** For a page that is still on its way. */
export const PASSING_MS = 3000;

/** The setup form that is in use. */
export interface SetupForm {
  readonly command: Command;
  readonly values: Values;
}

/** A number is the error code that refused the label. */
export type Arming = 'armed' | 'paper' | 'no reply' | number;
export type PrintEnd = 'printed' | 'paper lost' | 'reset' | 'disarmed' | 'no reply';

/**
 * Stores a label, and arms the unit while no paper is sensed: some units would print at once on a page that is already
 * passing (guide, “T”: “as soon as paper is seen”).
 */
export async function armLabel(port: Port, label: Values): Promise<Arming> {
  const endMs = port.nowMs + PASSING_MS;
  for (let tries = 0; tries < MAX_TRIES;) {
    const stored = await exchange(port, packetOf('text', label));
    if (stored === undefined || !isAck(stored)) return stored ?? 'no reply';
    if (has(stored, BIT.paper)) {
      if (port.nowMs > endMs) return 'paper';
      await port.wait(LOOK_MS / 4);
      continue;
    }
    const armed = replyByte(await port.send(packetOf('arm'))) ?? 0;
    if ((isAck(armed) || isMisprintedAck(armed)) && !has(armed, BIT.paper)) return 'armed';
    if (armed === ERROR.NOPRINTHEAD) return armed;
    await exchange(port, CANCEL);
    tries++;
  }
  return 'no reply';
}

/** Follows one print from the moment of arming. It needs interrupt mode, since Status may only repeat an old byte. */
export class PrintWatch {
  end: PrintEnd | undefined;
  private readonly completions: number | undefined;
  private idleSinceMs: number | undefined;

  constructor(private readonly port: Port) {
    this.completions = port.state.completions;
  }

  /** Waits a moment, polls, and gives the end if there is one. */
  async look(): Promise<PrintEnd | undefined> {
    const { port } = this;
    await port.wait(LOOK_MS);
    this.end ??= this.reported();
    if (this.end) return this.end;
    const status = await exchange(port, STATUS_REQUEST);
    return (this.end = this.reported() ?? (status === undefined ? 'no reply' : this.shownBy(status)));
  }

  /** Gives a page that the user has fed its time. It goes on while the bits show that something has happened. */
  async finish(): Promise<PrintEnd | undefined> {
    const endMs = this.port.nowMs + PASSING_MS;
    while (!this.end && (this.port.nowMs < endMs || this.idleSinceMs !== undefined)) await this.look();
    return this.end;
  }

  private reported(): PrintEnd | undefined {
    const { completions, status } = this.port.state;
    if (status === ERROR.PAPERR) return 'paper lost';
    // With no bit set but ACK, an unasked byte may as well be the reply to another program's Cancel.
    return completions === this.completions || status === (BIT.always | BIT.ack) ? undefined : 'printed';
  }

  private shownBy(status: number): PrintEnd | undefined {
    const { nowMs, state } = this.port;
    if (isAck(status) && has(status, BIT.noSetup)) return 'reset';
    const idle = isAck(status) && !has(status, BIT.armed | BIT.printing);
    if (idle && has(status, BIT.good)) return 'printed';
    this.idleSinceMs = idle ? (this.idleSinceMs ?? nowMs) : undefined;
    // A and P may both be clear during the indent. After that, 64H can only repeat a completion that was lost.
    if (nowMs - (this.idleSinceMs ?? nowMs) <= (1000 * LETTER_PAGE_IN) / (state.setup?.speedIps ?? 1)) return undefined;
    return status === COMPLETED ? 'printed' : 'disarmed';
  }
}

function refusal(name: string, reply: number | undefined): Error {
  if (reply === undefined) return new Error(`${name} got no reply.`);
  const { title, remedy = '' } = explainStatus(reply);
  return new Error(`${name} got ${title}. ${remedy}`.trim());
}

const FAILURES: Record<Exclude<PrintEnd | Arming, 'printed' | 'armed' | number>, string> = {
  paper: 'Paper is sensed. Stop the feeder, take all paper out of the scanner, and try again.',
  'paper lost': 'The unit lost the paper during the print (PAPERR). Use a flat page with no holes.',
  reset: 'The unit was reset before it printed.',
  disarmed: 'The unit is no longer armed, and reports no good print. Look at the page.',
  'no reply': 'The unit has stopped replying, so the print is not confirmed. Look at the page.',
};

async function sendSetup(port: Port, name: string, packet: Uint8Array): Promise<void> {
  const reply = await exchange(port, packet);
  if (reply === undefined || !isAck(reply)) throw refusal(name, reply);
}

export interface TestPrint {
  /** As in “the ruler”. */
  readonly name: string;
  readonly text: string;
  /** What it needs in place of the form's values. */
  readonly setup: Values;
  readonly onArmed: () => void;
}

/** The form's values, with what every test print needs, and what this one does. */
export function testSetupValues(form: Values, own: Values): Values {
  return { ...form, font: 'font 0', justification: 'left', reporting: 'interrupt', ...own };
}

/**
 * Prints on the next page, and gives the setup that was used. Whatever happens, it then disarms the unit and sends it
 * the form's own setup.
 */
export async function printOnce(
  session: Session<UnitState>,
  { command, values }: SetupForm,
  { name, text, setup, onArmed }: TestPrint,
): Promise<{ printed: TaskResult<Setup | undefined>; warning?: string | undefined }> {
  const own = buildPacket(command, values);
  let setupChanged = false;
  let warning: string | undefined;
  const printed = await runTask(session, {
    name,
    caution: 'The unit will be disarmed, and will get your own setup back.',
    async run(task) {
      if (!own.ok) throw new Error('Nothing was sent: the setup form has a value that cannot be sent.');
      const port = portOf(task);
      if (!(await cancelPrint(port))) throw new Error('The unit did not confirm Cancel, so nothing was printed.');
      setupChanged = true;
      await sendSetup(port, `The setup for ${name}`, packetOf(command.id, testSetupValues(values, setup)));
      const used = task.state.setup;
      const arming = await armLabel(port, { repeat: 'once', text });
      if (typeof arming === 'number') throw refusal(`The label for ${name}`, arming);
      if (arming !== 'armed') throw new Error(FAILURES[arming]);
      const watch = new PrintWatch(port);
      onArmed();
      while (!watch.end) await watch.look();
      if (watch.end !== 'printed') throw new Error(FAILURES[watch.end]);
      return used;
    },
    async leave(task, { ok }) {
      if (!setupChanged || !own.ok) return;
      warning = `The unit may still have the setup for ${name}; send yours before any label.`;
      const port = portOf(task);
      // If Cancel failed, the reply to the setup tells.
      if (!ok) await exchange(port, CANCEL);
      warning = await sendSetup(port, 'Your own setup', own.value).then(
        () => undefined,
        (error: unknown) => `${warning ?? ''} ${(error as Error).message}`,
      );
    },
  });
  return { printed, warning };
}
