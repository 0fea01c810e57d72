import { after, Alarm, type Clock } from '../../../core/link/clock';
import type { Chosen } from '../../../core/protocol/variation';
import { OUTPUTS, PINS, type InputPin, type OutputPin, type Pin } from '../protocol/pins';
import type { Printer } from './printer';
import type { Readings } from './readings';

const FILTER_MS = 80;
const LATE_MS = 150;
const ERROR_LAG_MS = 100;

/** The printer's pins as they are seen from outside, with the delays that the specification leaves open. */
export class Connector {
  readonly outputs: Record<OutputPin, boolean>;
  readonly inputs: Partial<Record<InputPin, boolean>> = {};
  private readonly alarms: ReadonlyMap<Pin, Alarm>;
  private wanted: Record<OutputPin, boolean>;
  private disposed = false;

  constructor(
    private readonly clock: Clock,
    private readonly printer: Printer,
    private readonly chosen: Chosen<Readings>,
    private readonly changed: () => void,
  ) {
    this.alarms = new Map(PINS.map((pin) => [pin, new Alarm(clock)]));
    this.wanted = printer.outputs;
    this.outputs = { ...this.wanted };
    printer.changed.listen(() => this.follow());
  }

  setInput(pin: InputPin, on: boolean): void {
    if ((this.inputs[pin] ?? false) === on) return;
    this.inputs[pin] = on;
    // A listener sees the input before the printer can answer it.
    this.changed();
    const pass = (): void => {
      if (!this.disposed) this.printer.setInput(pin, on);
    };
    const reaction = this.chosen('reaction');
    if (reaction === 'late') after(this.clock, LATE_MS, pass);
    else
      this.delay(pin, reaction === 'filtered' && on && !(pin === 'IN2' && this.printer.inLine) ? FILTER_MS : 0, pass);
  }

  dispose(): void {
    this.disposed = true;
    for (const alarm of this.alarms.values()) alarm.clear();
  }

  private delay(pin: Pin, delayMs: number, step: () => void): void {
    const alarm = this.alarms.get(pin);
    alarm?.clear();
    if (delayMs > 0) alarm?.set(delayMs, step);
    else step();
  }

  private follow(): void {
    const [before, now] = [this.wanted, this.printer.outputs];
    const order = now.OUT3 && !before.OUT3 ? this.chosen('error-order') : 'together';
    const motionMs = order === 'before' ? ERROR_LAG_MS : 0;
    const errorMs = order === 'after' ? ERROR_LAG_MS : 0;
    const powerMs = now.OUT5 ? 0 : Number(this.chosen('power-off'));
    const lagsMs = { OUT0: motionMs, OUT1: motionMs, OUT2: motionMs, OUT3: errorMs, OUT5: powerMs };
    this.wanted = now;
    for (const pin of OUTPUTS.filter((each) => now[each] !== before[each]))
      this.delay(pin, lagsMs[pin], () => {
        this.outputs[pin] = now[pin];
        if (lagsMs[pin] > 0) this.changed();
      });
    this.changed();
  }
}
