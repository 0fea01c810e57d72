import type { DevicePort } from '../../../core/link/emulated-link';
import type { Framing } from '../../../core/link/line-settings';
import { resample } from '../../../core/link/uart';
import { BaseEmulator } from '../../../core/protocol/base-emulator';
import type { Values } from '../../../core/protocol/command';
import type { EmulatorOptions, Lamp } from '../../../core/protocol/device';
import type { Chosen } from '../../../core/protocol/variation';
import { CAN, ENQ, otherResetByte, PRINTED_CAN, resetByte } from '../protocol/codes';
import { paperFrom, USUAL_PAPER, type Column, type Paper } from '../protocol/layout';
import { lineOf, storedSwitches } from '../protocol/switches';
import { Controller } from './controller';
import { FAULTS, type FaultId } from './faults';
import { READINGS } from './readings';
import { Transport, type Form } from './transport';

const CLOGGED_NOZZLE = 0x040;
const SLIP = 0.6;
/** How much of a line is printed before the faults that cut it off strike. */
const CUT_AT = { 'brown-out': 0.25, 'leaves-early': 0.5 };

/** An IJ101 with its cable, head and paper path. The faults are all out here; the controller knows of none. */
export class Ij101Emulator extends BaseEmulator<FaultId, typeof READINGS> {
  readonly transport: Transport;
  readonly controller: Controller;

  /** Fixed when its fault is switched on, so that changing the setting is the cure. */
  private otherReset = PRINTED_CAN;
  private inked: Form | undefined;

  constructor(
    port: DevicePort,
    private readonly settings: () => Values,
    options?: EmulatorOptions,
  ) {
    super(port, FAULTS, READINGS, options);
    this.controller = new Controller(port.clock, this.chosen.bind(this) as Chosen<typeof READINGS>, {
      fire: (column, progress) => this.fire(column, progress),
      stopped: (whole) => {
        if (this.inked) this.inked.cutOff = !whole;
        this.inked = undefined;
        this.changed.emit();
      },
    });
    this.transport = new Transport(
      port.clock,
      () => this.paper(),
      () => this.sense(),
    );
  }

  get led(): Controller['led'] {
    return this.has('silence') ? 'off' : this.controller.led;
  }

  get leds(): Lamp[] {
    const { led } = this;
    const { inserted, atHead } = this.controller.sensors;
    return [
      led === 'flashing' ? { label: 'LED flashing', on: true, tone: 'error' } : { label: 'LED', on: led === 'on' },
      { label: 'Inserted', on: inserted },
      { label: 'At head', on: atHead },
    ];
  }

  override setFault(id: string, on: boolean): void {
    super.setFault(id, on);
    if (id === 'other-reset') this.otherReset = otherResetByte(resetByte(this.settings()));
    if (id === 'silence') this.controller.reset('power');
    if (id === 'power-dip' && on) this.controller.restartWithClearFlags();
    this.sense();
  }

  protected hear(sent: number, framing: Framing): void {
    if (this.has('silence') || this.controller.isDeaf) return;
    for (const { byte, error } of resample(...this.withNoise(sent, framing), this.framing)) {
      if (error) continue;
      if (byte === ENQ) this.reply();
      else if (this.resetBytes.includes(byte)) this.controller.reset('command');
      else this.controller.take(byte);
      // Nothing shows the loss of power any more.
      if (byte !== ENQ) this.faults.delete('power-dip');
    }
    this.changed.emit();
  }

  override dispose(): void {
    super.dispose();
    this.transport.dispose();
    this.controller.dispose();
  }

  private get framing(): Framing {
    const [one = true, two = true, three = true, four = true] = storedSwitches(this.settings());
    const parity = this.has('wrong-parity') ? [!three, false] : [three, four];
    return lineOf([one !== this.has('wrong-baud'), two, ...parity]);
  }

  private get resetBytes(): number[] {
    if (this.has('other-reset')) return [this.otherReset];
    const set = resetByte(this.settings());
    return { 'as-set': [set], other: [otherResetByte(set)], both: [CAN, PRINTED_CAN] }[this.chosen('can')];
  }

  private reply(): void {
    if (!this.has('reply-wire')) this.transmit([this.controller.status], this.framing);
  }

  private paper(): Paper {
    const typed = paperFrom(this.settings());
    const paper = typed.ok ? typed.value : USUAL_PAPER;
    return this.has('slipping') ? { ...paper, speedIps: paper.speedIps * SLIP } : paper;
  }

  private sense(): void {
    const form = this.transport.current;
    const inserted = this.has('form-sensor-stuck') || (form !== undefined && !this.has('form-sensor-dead'));
    const atHead = this.has('head-sensor-stuck') || (form?.atHeadMs !== undefined && !this.has('head-sensor-dead'));
    this.controller.sense(this.has('sensors-swapped') ? { inserted: atHead, atHead: inserted } : { inserted, atHead });
    this.changed.emit();
  }

  private fire(column: Column, progress: number): void {
    const working = this.has('no-ink') ? 0 : ~(this.has('clogged') ? CLOGGED_NOZZLE : 0);
    this.inked = this.transport.current;
    this.inked?.ink(this.port.clock.now(), { ...column, dots: column.dots & working });
    if (this.has('brown-out') && progress >= CUT_AT['brown-out']) this.controller.reset('power');
    if (this.has('leaves-early') && progress >= CUT_AT['leaves-early']) this.transport.release();
    this.changed.emit();
  }
}
