import { byteString } from '../../../../core/bytes/ascii';
import { hexByte } from '../../../../core/bytes/hex';
import { endsConnection, type EventRecord } from '../../../../core/capture/record';
import { describeLine } from '../../../../core/link/line-settings';
import type { Values } from '../../../../core/protocol/command';
import type { Frame } from '../../../../core/protocol/frame';
import type { Analyst, Summariser } from '../../../../features/summary/contract';
import type { Ledger } from '../../../../features/summary/ledger';
import { BAD_CHECKSUM, checksumEvidence } from '../../../../features/summary/line-troubles';
import { isSetup } from '../../protocol/commands';
import { labelBytes } from '../../protocol/label';
import { LINE } from '../../protocol/packet';
import { readRequest } from '../../protocol/request';
import { BIT, ERROR, explainStatus, has, isError, isPrintError } from '../../protocol/status';
import { UNKNOWN, type UnitState } from '../../protocol/unit-state';
import { Labels, type Sent } from './labels';
import { SensorWatch } from './sensor-watch';
import { CUT_COMMAND, IN_MONITOR, NO_SETUP_AFTER_RESET, RESTARTED, troubleOf } from './troubles';

const ARMING = ['print', 'arm', 'now'];
/** What Status can report of the unit itself, with no command before it. */
const UNIT_ERRORS = [ERROR.DIAGERR, ERROR.NOPRINTHEAD];

interface Asked {
  readonly id: string;
  readonly sent?: Sent | undefined;
}

const errorName = (error: number): string => `${hexByte(error)}H (${explainStatus(error).title})`;

class Ijl3Analyst implements Analyst<UnitState> {
  private readonly labels: Labels;
  private readonly sensor: SensorWatch;
  private readonly asked = new WeakMap<Frame, Asked>();
  private before = UNKNOWN;
  /** The last long command, until its reply. Status repeats that reply, so a poll can stand in for a lost one. */
  private unanswered: Frame | undefined;
  private lastError: number | undefined;
  private isPrinting = false;
  private wasGood = false;
  private interrupts = false;
  /** What showed the last reset, until a setup is sent. */
  private reset: string | undefined;
  private wrongLine = '';

  constructor(
    private readonly ledger: Ledger<UnitState>,
    private readonly settings: () => Values,
  ) {
    this.labels = new Labels(ledger);
    this.sensor = new SensorWatch(ledger);
  }

  event(record: EventRecord, state: UnitState): void {
    const wasReset = state !== this.before && state === UNKNOWN;
    if (wasReset) this.labels.disarm('The port was closed, or the unit was reset');
    if (wasReset && !endsConnection(record)) this.reset = 'a pulse on DTR';
    if (record.event === 'open') {
      const { dataBits, parity } = record.settings;
      const isRight = dataBits === LINE.dataBits && parity === LINE.parity;
      this.wrongLine = isRight ? '' : ` The port was set to ${describeLine(record.settings)}.`;
    }
    this.before = state;
  }

  frame(frame: Frame, state: UnitState): void {
    this.labels.follow(state);
    if (frame.dir === 'tx' && frame.kind === 'command') this.command(frame);
    else if (frame.kind === 'reply') this.reply(frame, state);
    this.before = state;
  }

  private command(frame: Frame): void {
    const { labels, ledger } = this;
    const { t, bytes, summary } = frame;
    if (frame.poll) return;
    if (!frame.expects) {
      ledger.note(CUT_COMMAND, t, summary);
      return;
    }
    const { command, values } = readRequest(bytes, this.settings());
    const id = command?.id ?? '';
    const label =
      values?.text === undefined ? undefined : { bytes: labelBytes(values.text), repeat: values.repeat ?? 'once' };
    // What got no reply may not have arrived, so sending it again repeats no number.
    const again = this.unanswered?.summary === summary && ledger.heard;
    if (again || (id === 'cancel' && !ledger.heard))
      this.giveUp(again ? 'It got no reply' : 'The computer cancelled it');
    const arms = id === 'arm' || id === 'now';
    const sent = label ? labels.sendText(t, label, id === 'print') : arms ? labels.sendArm(t, id === 'now') : undefined;
    this.asked.set(frame, { id, sent });
    this.unanswered = frame;
    if (command && isSetup(command)) this.reset = undefined;
    if (frame.restarts) {
      labels.reset();
      this.reset = 'Reboot';
    }
    // With no replies to go by, only what the manual leaves in no doubt is a mistake.
    if (!ledger.heard && label && this.reset === 'Reboot')
      ledger.note(NO_SETUP_AFTER_RESET, t, this.noSetupEvidence(frame), 1);
  }

  private giveUp(reason: string, command = this.unanswered): void {
    const job = command && this.asked.get(command)?.sent?.job;
    if (job?.outcome === 'open') this.ledger.settle(job, 'dropped', reason);
  }

  private noSetupEvidence({ summary }: Frame): string {
    return `${summary} came after ${this.reset ?? 'a reset'}, with no setup between.`;
  }

  private reply(frame: Frame, state: UnitState): void {
    const { before, labels, ledger } = this;
    const { t, bytes } = frame;
    const [byte = 0] = bytes;
    const request = frame.answers?.request;
    if (state.strayPacket) {
      ledger.note(IN_MONITOR, t, frame.summary, request?.poll ? 0 : 1);
      return;
    }
    if (bytes.length > 1) {
      if (frame.checksum?.ok) labels.countedTo(t, byteString(bytes.subarray(1, -3)));
      return;
    }
    if ((state.completions ?? 0) > (before.completions ?? 0)) {
      this.interrupts = true;
      labels.printed(t, 'confirmed');
    }
    if (byte !== state.status || byte === state.version || (state.completed && (!request || request.poll))) return;
    if (frame.showsRestart) this.restarted(t, byte);
    const command = request?.poll ? this.unanswered : request;
    if (request) this.unanswered = undefined;
    if (isError(byte) && !state.mayBeAck) this.error(t, byte, command, request?.poll === true);
    else if (request?.poll) this.polled(t, byte, command);
    else if (request) this.accepted(request, byte);
    this.lastError = isError(byte) ? byte : undefined;
  }

  private restarted(t: number, byte: number): void {
    const lost = this.labels.isArmed ? ` It was armed with ${this.labels.armedName}.` : '';
    this.ledger.restarted(t, 'unasked');
    this.ledger.note(RESTARTED, t, `It had a setup, and then replied ${hexByte(byte)}H: no setup since reset.${lost}`);
    this.labels.reset();
    this.reset = 'a restart of the unit';
  }

  private accepted(request: Frame, byte: number): void {
    const { id = '', sent } = this.asked.get(request) ?? {};
    if (id === 'cancel') this.labels.disarm('The computer cancelled it');
    else if (sent && ARMING.includes(id)) this.labels.arm(sent);
    else if (!has(byte, BIT.armed)) this.labels.disarm();
    this.isPrinting = this.wasGood = false;
    this.sensor.start();
  }

  /** `lost` is a command whose own reply did not come. */
  private polled(t: number, byte: number, lost: Frame | undefined): void {
    const { labels } = this;
    if (isError(byte)) return;
    const [armed, printing, good] = [has(byte, BIT.armed), has(byte, BIT.printing), has(byte, BIT.good)];
    if (lost && armed && !labels.isArmed) this.accepted(lost, byte);
    // A lost Cancel clears G, and a lost label may have replaced the one that was armed.
    else if (lost && !armed) {
      labels.disarm();
      if (this.asked.get(lost)?.id !== 'text') this.giveUp('It got no reply', lost);
    }
    if (!labels.repeats) {
      if (good && !armed && !printing) labels.printed(t, 'confirmed');
      else if (labels.isArmed) this.sensor.status(t, byte, labels.armedName);
    } else if (!this.interrupts && !this.before.setup?.interrupt && !printing) {
      if (this.isPrinting || (good && !this.wasGood)) labels.printed(t, good ? 'confirmed' : 'open');
    }
    this.isPrinting = printing;
    if (!printing) this.wasGood = good;
  }

  private error(t: number, error: number, command: Frame | undefined, polled: boolean): void {
    const { labels, ledger } = this;
    const isRepeat = polled && error === this.lastError;
    if (isPrintError(error) && !(isRepeat && !command)) {
      const by = command && error === ERROR.CANCERR ? ` ${command.summary} came while it printed.` : '';
      // An error that the first poll repeats is older than the capture.
      if (labels.isArmed || !polled || this.before.status !== undefined)
        labels.failed(troubleOf(error), t, `The unit reported ${errorName(error)} for ${labels.armedName}.${by}`);
      const refused = command && error === ERROR.CANCERR && this.asked.get(command)?.sent;
      if (refused) ledger.settle(refused.job, 'failed', troubleOf(error).name);
      this.isPrinting = false;
    } else if (command && !isRepeat) this.refused(command, error);
    else if (!isRepeat && UNIT_ERRORS.includes(error))
      ledger.note(troubleOf(error), t, `The unit replied to a poll with ${errorName(error)}.`);
  }

  private refused(command: Frame, error: number): void {
    const { ledger, labels } = this;
    const { t, summary } = command;
    const sent = this.asked.get(command)?.sent;
    const job = sent?.job;
    if (command.checksum?.ok === false) {
      ledger.fail(job, BAD_CHECKSUM, t, checksumEvidence(command));
      return;
    }
    const answer = `The unit replied ${errorName(error)}.`;
    if (error === ERROR.NOCONFIGERR && this.reset) {
      ledger.fail(job, NO_SETUP_AFTER_RESET, t, `${this.noSetupEvidence(command)} ${answer}`);
      return;
    }
    const more = {
      [ERROR.NEEDCANCERR]: labels.isArmed ? ` It was still armed with ${labels.armedName}.` : '',
      [ERROR.CKSUMERR]: ` The checksum was right when it left the computer.${this.wrongLine}`,
      [ERROR.XMITERR]: this.wrongLine,
    }[error];
    ledger.fail(job, troubleOf(error), t, `${summary} was refused. ${answer}${more ?? ''}`);
  }
}

export const summariser: Summariser<UnitState> = {
  noun: 'label',
  confirmedBy:
    'A label is confirmed by “last print good” in a status, by the unit’s completion byte, or by its count. Software that does not ask gets none of these.',
  follow: (ledger, settings) => new Ijl3Analyst(ledger, settings),
};
