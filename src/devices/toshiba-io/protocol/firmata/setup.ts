import { nameOf, PINS, type InputPin, type Mode, type Pin } from '../pins';
import type { Lead, Wiring } from '../wiring';
import * as firmata from './messages';

const { INPUT, OUTPUT, PIN_MODE, PULL_UP } = firmata;

/** Before 2.4 a board does not report a port when asked, so a steady signal would never be known. */
export const OLDEST_VERSION = 2.4;
/** The first with F5, which sets one pin, and with a mode for pull-ups. */
const SET_PIN_VERSION = 2.5;
export const UPDATE = 'Update it: load StandardFirmata 2.5 or newer from the Arduino IDE, then connect again.';

export interface BoardLead extends Lead<number> {
  readonly pin: Pin;
  readonly driven: boolean;
}

export function boardLeads({ firmata: { drives, reads } }: Wiring): BoardLead[] {
  const leads: Partial<Record<Pin, Lead<number>>> = { ...drives, ...reads };
  return PINS.flatMap((pin) => (leads[pin] ? [{ ...leads[pin], pin, driven: pin in drives }] : []));
}

const portsOf = (leads: readonly BoardLead[]): number[] => [...new Set(leads.map(({ at }) => at >> 3))];

/** The bytes that work one board's pins, in the way that its firmware understands. */
export class BoardSetup {
  private readonly reads: BoardLead[];
  private readonly setsSinglePins: boolean;

  /** `modes` are its capabilities. A pull-up on one of `couplerPins` would feed a driving circuit that may be fitted. */
  constructor(
    private readonly leads: readonly BoardLead[],
    version: number,
    private readonly modes: readonly number[][],
    private readonly couplerPins: readonly number[],
  ) {
    this.reads = leads.filter(({ driven }) => !driven);
    this.setsSinglePins = version >= SET_PIN_VERSION && modes.some((each) => each.includes(PULL_UP));
  }

  /** Asks for the mode of a pin that is read, which is no longer an input after a restart. Empty if none is read. */
  get probeBytes(): number[] {
    const [probe] = this.reads;
    return probe ? [firmata.SYSEX, firmata.ASK_PIN_STATE, probe.at, firmata.END_SYSEX] : [];
  }

  /** Has the board report the pins that are read, now and at each change. */
  get reportBytes(): number[] {
    return portsOf(this.reads).flatMap((port) => [firmata.REPORT_PORT + port, 1]);
  }

  /** Whether an answer to `probeBytes` shows that the setup is lost. A damaged one shows nothing. */
  isForgotten(answer: readonly number[]): boolean {
    const [, , at, mode] = answer;
    return answer.length === 6 && at === this.reads[0]?.at && mode !== INPUT && mode !== PULL_UP;
  }

  /** Why this board cannot work the wiring, if it cannot. */
  misfit(mode: Mode): string | undefined {
    const unfit = this.leads.find((lead) => !this.modes[lead.at]?.includes(this.modeFor(lead)));
    if (!unfit) return undefined;
    const use = unfit.driven ? 'an output' : 'an input';
    return this.modes.some((each) => each.includes(this.modeFor(unfit)))
      ? `This board’s pin ${unfit.at} cannot be ${use}. Choose another pin for ${nameOf(unfit.pin, mode)}.`
      : `This board’s firmware has no pin that can be ${use}. ${UPDATE}`;
  }

  /** Gives each pin its mode, and turns off each input but `held`: a board that did not restart may still hold one. */
  startBytes(held: InputPin | undefined, restarted: boolean): number[] {
    const kept = this.leads.filter(({ pin }) => pin === held);
    const others = this.leads.filter(({ pin }) => pin !== held);
    const on = held ? [held] : [];
    // Setting a mode can drop the pin for a moment, so that is left out for a pin that the board may still hold.
    const mode = (lead: BoardLead): number[] =>
      lead.pin === held && !restarted ? [] : [PIN_MODE, lead.at, this.modeFor(lead)];
    const level = (lead: BoardLead): number[] => (lead.driven ? this.levelBytes(lead, on, true) : []);
    if (this.setsSinglePins) return [...kept, ...others].flatMap((lead) => [...mode(lead), ...level(lead)]);
    // A board that only listens is never sent a level, so there the circuit's own pull-ups must do.
    const ports = this.leads.some(({ driven }) => driven) ? portsOf(this.leads) : [];
    return [...this.leads.flatMap(mode), ...ports.flatMap((port) => this.portBytes(port, on, true))];
  }

  /** Sets `lead` so that the inputs in `on` are on. `hasModes` is false if the board may have restarted. */
  levelBytes({ pin, at, onHigh }: BoardLead, on: readonly Pin[], hasModes: boolean): number[] {
    return this.setsSinglePins
      ? [firmata.SET_PIN, at, Number(on.includes(pin) === onHigh)]
      : this.portBytes(at >> 3, on, hasModes);
  }

  /** Writing 1 to a pin that is an input turns its pull-up on. On an output it would work against a coupler. */
  private portBytes(port: number, on: readonly Pin[], pullUps: boolean): number[] {
    const bits = this.leads
      .filter(({ pin, at, onHigh, driven }) => at >> 3 === port && (driven ? on.includes(pin) === onHigh : pullUps))
      .reduce((sum, { at }) => sum | (1 << (at & 7)), 0);
    return [firmata.PORT_LEVELS + port, bits & 0x7f, bits >> 7];
  }

  private modeFor({ at, driven }: BoardLead): number {
    if (driven) return OUTPUT;
    return this.setsSinglePins && !this.couplerPins.includes(at) ? PULL_UP : INPUT;
  }
}
