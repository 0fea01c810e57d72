import { XOFF, XON } from '../bytes/ascii';
import { roundTime, type Capture } from '../capture/capture';
import { Alarm, type Clock } from '../link/clock';
import type { LineSettings } from '../link/line-settings';
import type { Inputs, Levels, Link, Outputs } from '../link/link';
import { Pacer, type Gaps } from '../link/pacer';
import type { Conversation } from './conversation';

/** A link from opening to closing, with its line levels and flow control. All that passes goes into the capture. */
export class PacedLink {
  isOpen = false;
  pacer: Pacer;
  /** As the user wants them. Each opening raises DTR and RTS, so they are set again straight after it. */
  levels: Levels = {};

  private manual = false;
  private readonly silence: Alarm;

  constructor(
    private readonly link: Link,
    public settings: LineSettings,
    private readonly capture: Capture,
    private readonly conversation: Pick<Conversation, 'device' | 'echoes' | 'lines' | 'settlesT' | 'settle'>,
    private readonly clock: Clock,
  ) {
    this.silence = new Alarm(clock);
    this.pacer = this.newPacer();
  }

  async open(lost: () => void): Promise<void> {
    const { link, settings, capture } = this;
    this.pacer = this.newPacer();
    // The driver watches CTS itself, but nothing watches DSR until its first reading.
    this.pacer.hold('DSR', settings.flow === 'dtr-dsr' && this.hasLines);
    await link.open(settings, {
      data: (bytes) => this.receive(bytes),
      lineError: (error) => capture.append({ event: 'line-error', error }),
      inputs: (lines) => this.obeyInputs(lines),
      lost,
    });
    this.isOpen = true;
    capture.append({
      event: 'open',
      link: link.name,
      emulated: link.emulated,
      settings,
      ...(link.requestsFor && { network: true }),
      ...(link.noLines && { noLines: true }),
    });
  }

  /** Lowers the lines that are wanted low. One that the port refuses stays high, as its lamp then shows. */
  async restoreLevels(): Promise<void> {
    const { dtr, rts } = this.levels;
    const low = { ...(dtr === false && { dtr }), ...(rts === false && this.settings.flow !== 'rts-cts' && { rts }) };
    if (Object.keys(low).length > 0 && this.hasLines) await this.setOutputs(low).catch(() => undefined);
  }

  /** The link has closed or gone. */
  end(event: 'close' | 'lost'): void {
    this.isOpen = false;
    this.silence.clear();
    this.capture.append({ event });
  }

  /** Resolves when the driver has the last byte (true), or when the pacer is stopped (false). */
  send(bytes: Uint8Array, gaps: Gaps | undefined, manual: boolean): Promise<boolean> {
    this.manual = manual;
    return this.pacer.send(bytes, gaps);
  }

  writeNow(bytes: Uint8Array): void {
    this.link.write(bytes);
    this.capture.append({ dir: 'tx', bytes });
  }

  async setOutputs(lines: Partial<Outputs>): Promise<void> {
    if (!this.isOpen) return;
    if (this.link.noLines) throw new Error('A Bluetooth port has no DTR, RTS or Break. This step needs a cable.');
    const resets = this.conversation.device.resetsOnDtr && lines.dtr && !this.conversation.lines.dtr;
    await this.link.setOutputs(lines);
    this.capture.append({ event: 'outputs', lines });
    // A unit that has restarted will never send the XON that it owed.
    if (resets) this.pacer.hold('XOFF', false);
  }

  private get hasLines(): boolean {
    return !this.link.noLines && !this.link.requestsFor;
  }

  private newPacer(): Pacer {
    return new Pacer(this.clock, this.settings, (bytes, leavesInMs) => {
      this.link.write(bytes);
      this.capture.append({ dir: 'tx', bytes, wireMs: roundTime(leavesInMs), ...(this.manual && { manual: true }) });
    });
  }

  private obeyInputs(lines: Inputs): void {
    const { flow } = this.settings;
    this.pacer.hold('CTS', flow === 'rts-cts' && !lines.cts);
    this.pacer.hold('DSR', flow === 'dtr-dsr' && !lines.dsr);
    this.capture.append({ event: 'inputs', lines });
  }

  private receive(bytes: Uint8Array): void {
    this.capture.append({ dir: 'rx', bytes });
    // An adapter's echo of our own 11H or 13H is not the unit's flow control.
    const own = this.conversation.echoes.ownBytes ?? bytes;
    const latest = this.settings.flow === 'xon-xoff' ? own.lastIndexOf(XOFF) - own.lastIndexOf(XON) : 0;
    if (latest !== 0) this.pacer.hold('XOFF', latest > 0);
    this.awaitSilence();
  }

  /** The conversation has no clock, so it is told when the bytes that it waits for have not come. */
  private awaitSilence(): void {
    const { settlesT } = this.conversation;
    if (settlesT === undefined) this.silence.clear();
    else this.silence.set(settlesT - this.capture.now, () => this.conversation.settle());
  }
}
