import { Alarm, type Clock } from '../../../core/link/clock';
import type { Fault } from '../../../core/protocol/device';
import { INPUTS, type InputPin, type OutputPin } from '../protocol/pins';
import type { Printer, PrinterSettings } from './printer';

const PULSE_MS = 120;
const SHORT_PULSE_MS = 30;
/** The impatient PLC's second signal comes this long after ISSUING. */
const EARLY_MS = 200;
/** It looks again this often while the printer is not ready. */
const RETRY_MS = 100;
/** The host's Issue Command, where the PLC lets its labels go one at a time. */
const HOST_LABELS = 100;

export const PLC_FAULTS = [
  { id: 'plc-early', label: 'PLC does not wait', help: 'With Listen only. It pulses again during each label.' },
  {
    id: 'plc-short',
    label: 'PLC pulses too short',
    help: 'With Listen only. Its pulses last 30 ms; ACTIVATE needs 80.',
  },
] as const satisfies readonly Fault[];

interface Surroundings {
  readonly printer: Printer;
  /** As they are on the wires. */
  readonly outputs: Readonly<Record<OutputPin, boolean>>;
  settings(): PrinterSettings & { readonly cycleMs: number };
  has(fault: (typeof PLC_FAULTS)[number]['id']): boolean;
  changed(): void;
}

/** The rest of a line: a PLC that asks for one label in each cycle, the host, and an applicator that takes the label. */
export class Plc {
  readonly inputs: Record<InputPin, boolean> = { IN0: false, IN1: false, IN2: false, IN3: false };
  running = false;
  private wasIssuing = false;
  private wasBusy = false;
  private readonly cycle: Alarm;
  private readonly early: Alarm;
  private readonly pulses: ReadonlyMap<InputPin, Alarm>;

  constructor(
    clock: Clock,
    private readonly line: Surroundings,
  ) {
    this.cycle = new Alarm(clock);
    this.early = new Alarm(clock);
    this.pulses = new Map(INPUTS.map((pin) => [pin, new Alarm(clock)]));
  }

  /** In issue mode E a label starts as PAUSE goes off, and PAUSE goes on again as ISSUING rises (4.1.3). */
  private get pacesByPause(): boolean {
    const { mode, issueMode } = this.line.settings();
    return mode === 'standard' && issueMode === 'applicator';
  }

  private get askingPin(): InputPin {
    return this.line.settings().mode === 'in-line' ? 'IN2' : 'IN1';
  }

  /** Stopped, it leaves its signals as they are. */
  run(running: boolean): void {
    this.running = running;
    this.early.clear();
    if (running) this.cycle.set(this.line.settings().cycleMs / 2, () => this.askForLabel());
    else this.cycle.clear();
    this.line.changed();
  }

  set(pin: InputPin, on: boolean): void {
    this.pulses.get(pin)?.clear();
    this.inputs[pin] = on;
    this.line.changed();
  }

  pulse(pin: InputPin, ms = this.line.has('plc-short') ? SHORT_PULSE_MS : PULSE_MS): void {
    this.set(pin, true);
    this.pulses.get(pin)?.set(ms, () => this.set(pin, false));
  }

  /** To be called when an output may have changed. */
  watch(): void {
    const began = this.line.outputs.OUT1 && !this.wasIssuing;
    this.wasIssuing = this.line.outputs.OUT1;
    if (!began || !this.running) return;
    if (this.pacesByPause) this.pulses.get('IN2')?.set(0, () => this.set('IN2', true));
    if (this.line.has('plc-early')) this.early.set(EARLY_MS, () => this.pulse(this.askingPin));
  }

  /** Stops, and lets go of every input. */
  unplug(): void {
    this.run(false);
    for (const pin of INPUTS) this.set(pin, false);
  }

  /** Asks for a label once the printer is ready. */
  private askForLabel(): void {
    const isReady = this.prepare();
    if (isReady && this.pacesByPause) this.set('IN2', false);
    else if (isReady) this.pulse(this.askingPin);
    this.cycle.set(isReady ? this.line.settings().cycleMs : RETRY_MS, () => this.askForLabel());
  }

  /** Takes the next step towards a label, and says whether none was needed. */
  private prepare(): boolean {
    const { printer, outputs } = this.line;
    const inLine = this.line.settings().mode === 'in-line';
    const { wasBusy } = this;
    this.wasBusy = outputs.OUT0 || outputs.OUT1 || outputs.OUT3 || !outputs.OUT5;
    // Like a real one, it needs a scan to see that the printer is free.
    if (wasBusy || this.wasBusy) return false;
    printer.takeLabel();
    if (this.pacesByPause && !this.inputs.IN2) this.set('IN2', true);
    else if (!inLine && outputs.OUT2 !== this.pacesByPause) return false;
    else if (inLine || this.pacesByPause ? printer.hasCommand : printer.hasImage) return true;
    else printer.hostIssue(inLine || this.pacesByPause ? HOST_LABELS : 1);
    return false;
  }
}
