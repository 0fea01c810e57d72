import type { Cancel } from '../../../core/link/clock';
import type { SignalLine } from '../../../core/protocol/signal-control';
import { INPUTS, PINS, type InputPin, type Levels, type Pin } from '../protocol/pins';
import { isOn, type Wiring } from '../protocol/wiring';
import { wiringConflict } from '../protocol/wiring-warnings';
import { RECONNECT, type Backend } from './backend';

export const LINE_SAMPLING_MS = 10;

/** The connector through a serial adapter's modem lines. Levels come from the capture, so a line set by hand counts. */
export class AdapterLines implements Backend {
  readonly samplingMs = LINE_SAMPLING_MS;
  private readonly obstacle: string | undefined;
  private readonly unlisten: Cancel;
  private sampled: boolean;

  /** Unless the port has `justOpened`, the lines stay as they are, since the old wiring may still be on them. */
  constructor(
    private readonly session: SignalLine,
    private readonly wiring: Wiring,
    justOpened: boolean,
    changed: () => void,
  ) {
    const { conversation, settings } = session;
    this.sampled = !justOpened;
    const on = INPUTS.filter((pin) => this.isDriven(pin));
    this.obstacle =
      settings.flow === 'rts-cts'
        ? 'RTS/CTS flow control takes over RTS. Choose no flow control in the line settings.'
        : (wiringConflict(wiring) ?? (on.length > 0 && !justOpened ? RECONNECT : undefined));
    this.unlisten = conversation.records.listen((record) => {
      if (!('event' in record) || (record.event !== 'inputs' && record.event !== 'outputs')) return;
      this.sampled ||= record.event === 'inputs';
      changed();
    });
    // A refusal leaves the input shown as ON, which is the truth.
    if (!this.obstacle) for (const pin of on) this.write(pin, false).catch(() => undefined);
  }

  get starting(): boolean {
    return !this.sampled && !this.obstacle;
  }

  get problem(): string | undefined {
    return (
      this.obstacle ?? (this.sampled ? undefined : 'The port has not reported its modem lines. Some ports have none.')
    );
  }

  get levels(): Levels | undefined {
    if (!this.sampled) return undefined;
    const levels: Partial<Record<Pin, boolean>> = {};
    for (const pin of INPUTS) if (this.wiring.lines.drives[pin]) levels[pin] = this.isDriven(pin);
    for (const pin of PINS) {
      const lead = this.wiring.lines.reads[pin];
      if (lead) levels[pin] = this.session.conversation.lines[lead.at] === lead.onHigh;
    }
    return levels;
  }

  /** One line at a time, since the system would change two in an order of its own. */
  async write(pin: InputPin, on: boolean): Promise<void> {
    const lead = this.wiring.lines.drives[pin];
    if (!lead || this.obstacle || this.isDriven(pin) === on) return;
    if (lead.at === 'dtr' || lead.at === 'rts') return this.move(lead.at, on === lead.onHigh);
    const [own, other] = lead.at === 'dtr-only' ? (['dtr', 'rts'] as const) : (['rts', 'dtr'] as const);
    // Raising first leads through rest, never through the other input's state.
    await this.move(on ? own : other, true);
    if (on) await this.move(other, false);
  }

  flush(): Promise<void> {
    return Promise.resolve();
  }

  dispose(): void {
    this.unlisten();
  }

  isDriven(pin: InputPin): boolean {
    const lead = this.wiring.lines.drives[pin];
    return lead !== undefined && isOn(lead, this.session.conversation.lines);
  }

  private async move(line: 'dtr' | 'rts', high: boolean): Promise<void> {
    if (this.session.conversation.lines[line] === high) return;
    await this.session.setOutputs({ [line]: high }, { own: true }).catch((cause: unknown) => {
      throw new Error(`The port refused to change ${line.toUpperCase()}. Some adapters do not have that line.`, {
        cause,
      });
    });
  }
}
