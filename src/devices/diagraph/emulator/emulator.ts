import { byteString } from '../../../core/bytes/ascii';
import { after, type Cancel } from '../../../core/link/clock';
import type { DevicePort } from '../../../core/link/emulated-link';
import type { Framing } from '../../../core/link/line-settings';
import { BaseEmulator } from '../../../core/protocol/base-emulator';
import type { Values } from '../../../core/protocol/command';
import type { EmulatorOptions } from '../../../core/protocol/device';
import type { Chosen } from '../../../core/protocol/variation';
import { MASK } from '../protocol/impulse';
import { readDocumentFile } from '../protocol/markup/file';
import { productFor } from '../protocol/message/product';
import { modeOf, portOf, type Mode } from '../protocol/settings';
import { taskNumber, type StatusPage, type TaskStatus } from '../protocol/status-page';
import { ComPort } from './com-port';
import { Controller } from './controller';
import { Conveyor } from './conveyor';
import { FAULTS, type FaultId } from './faults';
import { writeStatusPage } from './page';
import { READINGS, type Readings } from './readings';
import { STORED_MESSAGES } from './stored-messages';

const MAX_BOXES = 30;
export const SPEED_FPM = 120;
const LATE_PAGE_MS = 2000;
const PAGE_PAUSE_MS = 1000;
const SCRIPT_REPLIES = { none: '', html: '<html><body>OK</body></html>', line: '\r\n' };
/** At temp, HV, and both heads' Temp and HV. */
const READY = 0xc381;
const TEMPERATURES = 0x0301;
const IMPULSE_FAULTS: readonly [FaultId, number][] = [
  ['waste-full', 0x0002],
  ['asleep', 0x0004],
  ['ink-out', 0x0408],
  ['ink-low', 0x1010],
];
/** For each task, what leaves its side of a box blank though the photocell trips. */
const BLANKING_FAULTS: readonly (readonly FaultId[])[] = [
  ['encoder', 'paused', 'ink-out', 'cold', 'asleep'],
  ['encoder', 'broken-line'],
];

/** What one task put on a box. */
export interface Print {
  readonly name: string;
  /** Of a group, only this task's product. */
  readonly text: string;
  /** How many boxes this message had printed before. */
  readonly products: number;
  readonly data: ReadonlyMap<number, string>;
}

export interface Box {
  readonly number: number;
  /** By task; undefined where it printed nothing. */
  readonly prints: readonly (Print | undefined)[];
  readonly inputs: readonly (string | undefined)[];
}

/** A controller with impulse heads on task 1 and valve heads on task 2, and a conveyor. */
export class DiagraphEmulator extends BaseEmulator<FaultId, Readings> {
  /** Each message's bytes as characters, by file name. */
  readonly stored = new Map(STORED_MESSAGES);
  /** The user's own messages as they are now, as if they had been uploaded. A copy that really was comes first. */
  uploaded: () => Iterable<readonly [string, string]> = () => [];
  private readonly reading: Chosen<Readings> = (id) => this.chosen(id) as never;
  readonly controller = new Controller(
    () => [...this.messages.keys()],
    this.reading,
    (delayMs, step) => this.later(delayMs, step),
  );
  readonly conveyor: Conveyor;
  boxes: readonly Box[] = [];
  /** In a replay, the unit's own numbers, reported in place of the emulator's. */
  unitPage: StatusPage | undefined;

  private readonly com: ComPort;
  private readonly printed = new Map<string, number>();
  private readonly timers = new Set<Cancel>();
  /** When it has finished starting, and when it has written its last reply. */
  private startedMs = 0;
  private freeMs = 0;

  constructor(
    port: DevicePort,
    private readonly settings: () => Values,
    options?: EmulatorOptions,
  ) {
    super(port, FAULTS, READINGS, options);
    this.com = new ComPort(
      (bytes, framing) => this.transmit(bytes, framing),
      settings,
      (fault) => this.has(fault),
      () => this.chosen('echo') === 'on',
    );
    this.conveyor = new Conveyor(port.clock, () => {
      if (this.conveyor.inBeam) this.passBox();
      this.changed.emit();
    });
  }

  get mode(): Mode {
    return this.has('wrong-mode') ? 'look-up' : modeOf(this.settings(), true);
  }

  get messages(): ReadonlyMap<string, string> {
    return new Map([...this.stored, ...this.uploaded()]);
  }

  private textToPrint(name: string): string | undefined {
    const stored = this.stored.get(name);
    if (stored === undefined || STORED_MESSAGES.some(([, sample]) => sample === stored)) return this.messages.get(name);
    const file = readDocumentFile(Uint8Array.from(stored, (byte) => byte.charCodeAt(0)));
    return file.ok ? file.value.text : stored;
  }

  get photocell(): boolean {
    return this.has('photocell-stuck') || (this.conveyor.inBeam && !this.has('photocell-dead'));
  }

  /** Whether a box that passes is noticed. */
  get trips(): boolean {
    return this.running && !this.has('photocell-dead') && !this.has('photocell-stuck');
  }

  get running(): boolean {
    return !this.has('silence') && this.port.clock.now() >= this.startedMs;
  }

  override setFault(id: string, on: boolean): void {
    if (id === 'silence' && on) this.stopWork();
    if (id === 'silence' && !on && this.has(id))
      this.startedMs = this.port.clock.now() + Number(this.chosen('boot-time'));
    super.setFault(id, on);
    this.com.faultChanged(id);
  }

  protected hear(byte: number, framing: Framing): void {
    if (!this.running) return;
    for (const line of this.com.receive(byte, framing)) {
      const script = this.controller.take(line, this.mode, portOf(this.settings()));
      if (script === 'status.cgi') this.sendPage();
      else {
        if (script) this.reply(0, SCRIPT_REPLIES[this.chosen('script-reply')]);
        this.changed.emit();
      }
    }
  }

  override dispose(): void {
    this.stopWork();
    this.conveyor.dispose();
  }

  private stopWork(): void {
    this.world.dropWaitingReplies();
    for (const cancel of this.timers) cancel();
    this.timers.clear();
    this.freeMs = 0;
  }

  private later(delayMs: number, step: () => void): void {
    if (delayMs <= 0) {
      step();
      return;
    }
    const cancel = after(this.port.clock, delayMs, () => {
      this.timers.delete(cancel);
      step();
      this.changed.emit();
    });
    this.timers.add(cancel);
  }

  /** Replies keep their order. */
  private reply(delayMs: number, text: string): void {
    const nowMs = this.port.clock.now();
    this.freeMs = Math.max(this.freeMs, nowMs) + delayMs;
    if (text) this.later(this.freeMs - nowMs, () => this.com.send(text));
  }

  private sendPage(): void {
    const ending = { none: '', lf: '\n', marker: byteString(this.com.marker) }[this.chosen('page-ending')];
    const page = this.statusPage() + ending;
    const timing = this.chosen('page-timing');
    const pauseAt = timing === 'pauses' ? page.indexOf('<!--', page.indexOf('-->')) : page.length;
    this.reply(timing === 'late' ? LATE_PAGE_MS : 0, page.slice(0, pauseAt));
    if (timing === 'pauses') this.reply(pauseAt * this.com.byteMs + PAGE_PAUSE_MS, page.slice(pauseAt));
  }

  private passBox(): void {
    const { tasks, inputs } = this.controller;
    const { trips } = this;
    const prints = tasks.map((task, index) => {
      const name = task.message;
      const message = this.textToPrint(name);
      const stopped = !trips || task.paused || BLANKING_FAULTS[index]?.some((fault) => this.has(fault));
      const blank = message === undefined || stopped;
      if (trips && { trips, printed: !blank, missed: blank }[this.chosen('count')]) task.count++;
      if (blank) return undefined;
      const key = `${index} ${name}`;
      const products = this.printed.get(key) ?? 0;
      this.printed.set(key, products + 1);
      const { text, quantity } = productFor(message, index);
      const data = this.chosen('data-taken') === 'next-box' ? new Map(this.controller.data) : task.data;
      this.controller.countPrint(task, quantity);
      return { name, text, products, data };
    });
    const number = (this.boxes.at(-1)?.number ?? 0) + 1;
    this.boxes = [...this.boxes.slice(1 - MAX_BOXES), { number, prints, inputs: [...inputs] }];
  }

  statusPage(): string {
    const { unitPage } = this;
    const { tasks } = this.controller;
    if (unitPage) {
      const named = (task: TaskStatus): TaskStatus => ({
        ...task,
        message: tasks[taskNumber(unitPage, task.index) - 1]?.message ?? '',
      });
      return writeStatusPage(unitPage.tasks.map(named), unitPage.inks, this.reading);
    }
    const heated = this.has('cold') || this.has('asleep') ? READY & ~TEMPERATURES : READY;
    const ready = this.chosen('at-temp') === 'set' ? heated : heated ^ MASK.atTemp;
    const impulse = IMPULSE_FAULTS.reduce((bits, [fault, mask]) => (this.has(fault) ? bits | mask : bits), ready);
    const photocell = Number(this.photocell === (this.chosen('photocell') === '1'));
    const ink = Number(this.chosen('ink-status'));
    const shared = { fpga: 0, photocell, speed: this.has('encoder') ? 0 : SPEED_FPM };
    const brokenLine = Number(this.has('broken-line'));
    return writeStatusPage(
      [
        { index: 0, type: 1, ...shared, ...tasks[0], paused: Number(this.has('paused') || tasks[0].paused), impulse },
        { index: 1, type: 0, ...shared, ...tasks[1], paused: Number(tasks[1].paused), impulse: 0 },
      ],
      [{ index: 1, major: 1, minor: 0, ink, pressure: brokenLine ? 0 : 20, vacuum: 0, brokenLine }],
      this.reading,
    );
  }
}
