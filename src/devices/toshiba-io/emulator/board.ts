import { Alarm, type Clock } from '../../../core/link/clock';
import type { Chosen } from '../../../core/protocol/variation';
import * as firmata from '../protocol/firmata/messages';
import type { Readings } from './readings';

const { INPUT, OUTPUT, PULL_UP, SYSEX, END_SYSEX, END_OF_PIN } = firmata;

const NAME = 'Inkwire emulator';
/** As on an Uno, whose first two pins are its serial port, and whose last six start as analogue inputs. */
const PIN_COUNT = 20;
const FIRST_ANALOGUE_PIN = 14;
const ANALOGUE = 0x02;
const START_MS = { ready: 300, uno: 2700, slow: 8000, quiet: 2700, quick: 300 };

/** What a board is connected to. */
interface Surroundings {
  send(bytes: number[]): void;
  /** The level on a pin that is an input. */
  isHigh(at: number): boolean;
  /** A pin's mode or level has been set. */
  changed(): void;
}

/** An Uno with StandardFirmata. */
export class Board {
  /** It keeps its pins as they are, and does not reply. */
  hung = false;
  private starting = false;
  private readonly startUp: Alarm;
  private readonly reader = new firmata.MessageReader('tx', ({ bytes, whole }) => {
    if (whole) this.obey(bytes);
  });
  /** The last levels sent for each port that is reported. */
  private readonly reported = new Map<number, number>();
  private readonly modes = new Map<number, number>();
  private readonly written = new Map<number, boolean>();

  constructor(
    clock: Clock,
    private readonly chosen: Chosen<Readings>,
    private readonly outside: Surroundings,
  ) {
    this.startUp = new Alarm(clock);
  }

  private get runs(): boolean {
    return !this.starting && !this.hung;
  }

  private get isOld(): boolean {
    return this.chosen('firmata') === '2.4';
  }

  /** Undefined for a pin that is not an output. */
  outputLevel(at: number): boolean | undefined {
    return !this.starting && this.modeOf(at) === OUTPUT ? this.written.get(at) === true : undefined;
  }

  hear(byte: number): void {
    // Only its own end finishes a long message, so a command within one is lost.
    const isSwallowed = this.reader.unfinished?.bytes[0] === SYSEX && byte > 0x7f && byte !== END_SYSEX;
    if (this.runs && !isSwallowed) this.reader.push(0, [byte]);
  }

  restart(): void {
    const kind = this.chosen('board');
    this.starting = true;
    this.reader.flush();
    this.resetPins();
    this.startUp.set(START_MS[kind], () => {
      this.starting = false;
      this.outside.changed();
      if (kind === 'quiet' || kind === 'quick') return;
      this.obey([firmata.VERSION]);
      this.answer(firmata.FIRMWARE);
    });
    this.outside.changed();
  }

  /** Sends each reported port that has changed, the lowest first. Pins that are not inputs read low. */
  report(): void {
    for (const [port, last] of this.runs ? [...this.reported].sort(([a], [b]) => a - b) : []) {
      let bits = 0;
      for (let bit = 0, at = 8 * port; bit < 8; bit++, at++)
        if ([INPUT, PULL_UP].includes(this.modeOf(at)) && this.outside.isHigh(at)) bits |= 1 << bit;
      if (bits !== last) this.send(firmata.PORT_LEVELS + port, bits & 0x7f, bits >> 7);
      this.reported.set(port, bits);
    }
  }

  dispose(): void {
    this.startUp.clear();
  }

  private get version(): number[] {
    return this.chosen('firmata').split('.').map(Number);
  }

  private modeOf(at: number): number {
    return this.modes.get(at) ?? (at < FIRST_ANALOGUE_PIN ? OUTPUT : ANALOGUE);
  }

  private send(...bytes: number[]): void {
    if (this.runs) this.outside.send(bytes);
  }

  private obey(bytes: readonly number[]): void {
    const [first = 0, a = 0, b = 0] = bytes;
    if (first === firmata.VERSION) this.send(first, ...this.version);
    else if (first === SYSEX) this.answer(a, b);
    else {
      if (first === firmata.SYSTEM_RESET) this.resetPins();
      else if (first === firmata.PIN_MODE && !(this.isOld && b === PULL_UP)) {
        this.modes.set(a, b);
        this.written.delete(a);
      } else if (firmata.kindOf(first) === firmata.REPORT_PORT) {
        if (a) this.reported.set(first & 0x0f, -1);
        else this.reported.delete(first & 0x0f);
      } else if (!(this.isOld && first === firmata.SET_PIN))
        for (const [at, high] of firmata.pinLevels(bytes)) this.written.set(at, high);
      this.outside.changed();
    }
  }

  private resetPins(): void {
    for (const map of [this.reported, this.modes, this.written]) map.clear();
  }

  private answer(question: number, at = 0): void {
    const name = (): number[] => Array.from(NAME, (letter) => [letter.charCodeAt(0), 0]).flat();
    if (question === firmata.FIRMWARE) this.send(SYSEX, question, ...this.version, ...name(), END_SYSEX);
    if (question === firmata.ASK_PIN_STATE)
      this.send(SYSEX, firmata.PIN_STATE, at, this.modeOf(at), Number(this.written.get(at) ?? 0), END_SYSEX);
    if (question !== firmata.ASK_CAPABILITIES) return;
    const digital = [INPUT, 1, ...(this.isOld ? [] : [PULL_UP, 1]), OUTPUT, 1, END_OF_PIN];
    const pins = Array.from({ length: PIN_COUNT }, (_, pin) => (pin < 2 ? [END_OF_PIN] : digital));
    this.send(SYSEX, firmata.CAPABILITIES, ...pins.flat(), END_SYSEX);
  }
}
