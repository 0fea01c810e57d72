import type { DevicePort } from '../../../core/link/emulated-link';
import type { Framing } from '../../../core/link/line-settings';
import { INPUTS_LOW, OUTPUTS_ON_OPEN, type Outputs } from '../../../core/link/link';
import { BaseEmulator } from '../../../core/protocol/base-emulator';
import type { Values } from '../../../core/protocol/command';
import type { EmulatorOptions, Fault } from '../../../core/protocol/device';
import type { Chosen } from '../../../core/protocol/variation';
import { INPUTS, isInput, PINS, type InputPin } from '../protocol/pins';
import { isOn, wiringOf, type Wiring } from '../protocol/wiring';
import { Board } from './board';
import { Connector } from './connector';
import { ERRORS, HEAD_OPEN } from './errors';
import { Plc, PLC_FAULTS } from './plc';
import { Printer } from './printer';
import { READINGS, type Readings } from './readings';
import { printerSettings } from './settings';

const BOARD_HUNG = 'board-hung';

const FAULTS: readonly Fault[] = [
  ...ERRORS.filter((error) => error !== HEAD_OPEN).map(({ id, label, restartClears }) => ({
    id,
    label,
    help: restartClears ? 'Untick it, then press RESTART.' : 'Untick it, then switch off and on.',
  })),
  { id: BOARD_HUNG, label: 'Board hung', help: 'The Firmata board keeps its pins as they are, and does not reply.' },
  ...PLC_FAULTS,
];

/** The printer, with the interface and wiring of the Wiring tab, and a PLC for Listen only. Any line settings will do. */
export class ToshibaEmulator extends BaseEmulator<string, Readings> {
  readonly printer: Printer;
  readonly plc: Plc;
  readonly board: Board;

  private readonly connector: Connector;
  private wiring: Wiring;
  private lines = OUTPUTS_ON_OPEN;
  private hasOpened = false;
  private sentLines = INPUTS_LOW;
  private framing: Framing | undefined;

  constructor(
    port: DevicePort,
    private readonly settings: () => Values,
    options?: EmulatorOptions,
  ) {
    super(port, FAULTS, READINGS, options);
    const { clock } = port;
    const chosen: Chosen<Readings> = (id) => this.chosen(id) as never;
    const changed = (): void => this.drive();
    this.wiring = wiringOf(settings(), true);
    this.printer = new Printer(clock, () => printerSettings(settings()), chosen);
    // As on a line where the host has printed before, so that ISSUE works at once.
    this.printer.hasImage = true;
    this.connector = new Connector(clock, this.printer, chosen, () => this.report());
    this.board = new Board(clock, chosen, {
      send: (bytes) => this.framing && this.wiring.way === 'firmata' && this.transmit(bytes, this.framing),
      isHigh: (at) => this.isHigh(at, true),
      changed,
    });
    this.plc = new Plc(clock, {
      printer: this.printer,
      outputs: this.connector.outputs,
      settings: () => printerSettings(settings()),
      has: (fault) => this.has(fault),
      changed,
    });
    this.plc.run(this.wiring.listening);
  }

  /** To be called when the wiring or the mode may have changed. */
  followSettings(): void {
    const before = this.wiring;
    this.wiring = wiringOf(this.settings(), true);
    const { listening, mode } = this.wiring;
    if (listening !== before.listening || mode !== before.mode) {
      const running = listening && (this.plc.running || !before.listening);
      this.plc.unplug();
      this.plc.run(running);
    }
    if (mode !== before.mode) this.printer.followMode();
    this.drive();
  }

  outputsChanged(lines: Outputs): void {
    const rose = lines.dtr && !(this.hasOpened && this.lines.dtr);
    this.hasOpened = true;
    this.lines = lines;
    if (rose && !['ready', 'quick'].includes(this.chosen('board'))) this.restartBoard();
    this.drive();
  }

  /** As after a dip in its supply: every input is released, and the pins' modes are forgotten. */
  restartBoard(): void {
    this.world.dropWaitingReplies();
    this.board.restart();
    this.setFault(BOARD_HUNG, false);
  }

  override choose(id: string, value: string): void {
    super.choose(id, value);
    // Loading other firmware restarts a board.
    if (id === 'firmata') this.restartBoard();
  }

  override setFault(id: string, on: boolean): void {
    super.setFault(id, on);
    this.board.hung = this.has(BOARD_HUNG);
    const error = ERRORS.find((each) => each.id === id);
    if (error) this.printer.setCause(error, on);
    else this.report();
  }

  override dispose(): void {
    this.connector.dispose();
    this.plc.unplug();
    this.board.dispose();
    this.printer.dispose();
    super.dispose();
  }

  protected hear(byte: number, framing: Framing): void {
    this.framing = framing;
    if (this.wiring.way === 'firmata') this.board.hear(byte);
  }

  private isDriven(pin: InputPin): boolean {
    const { way, lines, firmata } = this.wiring;
    const [line, lead] = [lines.drives[pin], firmata.drives[pin]];
    if (way === 'lines') return line !== undefined && isOn(line, this.lines);
    return lead !== undefined && this.board.outputLevel(lead.at) === lead.onHigh;
  }

  /** The level at a board's pin or an adapter's line. With nothing wired there it is `idle`. */
  private isHigh(at: number | string, idle: boolean): boolean {
    const { reads } = this.wiring[this.wiring.way];
    const pin = PINS.find((each) => reads[each]?.at === at);
    if (!pin) return idle;
    const on = isInput(pin) ? this.connector.inputs[pin] === true : this.connector.outputs[pin];
    return on === reads[pin]?.onHigh;
  }

  private drive(): void {
    for (const pin of INPUTS) this.connector.setInput(pin, this.plc.inputs[pin] || this.isDriven(pin));
    this.report();
  }

  private report(): void {
    this.board.report();
    const level = (at: string): boolean => this.wiring.way === 'lines' && this.isHigh(at, false);
    const lines = { cts: level('cts'), dsr: level('dsr'), dcd: level('dcd'), ri: level('ri') };
    if (JSON.stringify(lines) !== JSON.stringify(this.sentLines)) this.port.setInputs((this.sentLines = lines));
    this.plc.watch();
    this.changed.emit();
  }
}
