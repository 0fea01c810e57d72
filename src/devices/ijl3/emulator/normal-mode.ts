import { asciiBytes, byteString, XOFF, XON } from '../../../core/bytes/ascii';
import { toPacket, type Command, type Values } from '../../../core/protocol/command';
import { carriesLabel, isSetup } from '../protocol/commands';
import { mergeFont, widthDigits } from '../protocol/font-download';
import { labelBytes, tokenize } from '../protocol/label';
import { layOut, needsRamFont, RAM_FONT } from '../protocol/layout';
import { ETX_CHUNK, STX_CHUNK, withChecksum } from '../protocol/packet';
import type { Piece } from '../protocol/packet-reader';
import { readRequest } from '../protocol/request';
import { canTime, columnMs, NEVER, setupFrom, startIn, type Setup } from '../protocol/setup';
import { BIT, ERROR } from '../protocol/status';
import type { Label } from '../protocol/unit-state';
import { CommandInput } from './command-input';
import { columnsOf, countedOn, printedText } from './label-shape';
import type { PrintJob } from './print-engine';
import { Responder } from './responder';
import type { Unit } from './unit';

/** The emulated unit's packet protocol. A reset replaces it with a new one. */
export class NormalMode {
  readonly input: CommandInput;
  setup: Setup | undefined;

  private readonly responder: Responder;
  private label: Label | undefined;
  /** The label can still be asked for, but not armed. */
  private labelEnded = false;
  private armed = false;
  private good = false;

  constructor(private readonly unit: Unit) {
    this.responder = new Responder(unit, () => this.status());
    this.input = new CommandInput(unit, {
      packet: (piece, damaged) => this.answer(piece, damaged),
      threeSpaces: () => {
        this.disarm();
        unit.enterMonitor();
      },
    });
  }

  private get printing(): boolean {
    const { phase } = this.unit.engine;
    const indentCounts = !this.armed || this.unit.chosen('printing-bit') === 'from-edge';
    return phase === 'firing' || (phase === 'indenting' && indentCounts);
  }

  private status(): number {
    const { unit, printing } = this;
    const armedUntil = { 'to-end': true, 'to-printing': !printing, 'to-edge': unit.engine.phase === 'waiting' };
    const hidesPaper = this.setup?.sense.kind === 'wheel' && unit.chosen('wheel-paper-bit') === 'never';
    return (
      BIT.always |
      BIT.ack |
      (this.armed && armedUntil[unit.chosen('armed-bit')] ? BIT.armed : 0) |
      (this.setup ? 0 : BIT.noSetup) |
      (unit.engine.sensesPaper && !hidesPaper ? BIT.paper : 0) |
      (printing ? BIT.printing : 0) |
      (this.good ? BIT.good : 0)
    );
  }

  private answer({ bytes, tooLong }: Piece, damaged: boolean): void {
    const { unit, responder } = this;
    const digits = unit.chosen('font-width-digits');
    const settings = digits === 'as-set' ? unit.settings() : { [widthDigits.id]: digits };
    const { command, values, checksum } = readRequest(bytes, settings);
    if (damaged) responder.fail(ERROR.XMITERR);
    else if (tooLong) responder.fail(ERROR.TOOLONGERR);
    else if (checksum?.ok === false) responder.fail(ERROR.CKSUMERR);
    else if (!command) responder.fail(ERROR.CMDERR);
    else if (command.id === 'status') responder.poll();
    else if (command.id === 'reboot' && unit.chosen('reboot-while-armed') === 'reboots') unit.reset('signal');
    else if (command.id !== 'cancel' && this.printing && unit.chosen('command-while-printing') === 'cancerr') {
      this.disarm();
      responder.fail(ERROR.CANCERR);
    } else if (this.needsCancel(command.id)) responder.fail(ERROR.NEEDCANCERR);
    else if (!values) responder.fail(ERROR.CMDERR);
    else this.run(command, values);
  }

  private needsCancel(id: string): boolean {
    if (id === 'cancel' || !(this.armed || this.printing)) return false;
    if (this.unit.engine.phase !== 'waiting') return true;
    const asking = this.unit.chosen('asking-while-armed');
    if (id === 'version' || id === 'diagnostics') return asking === 'refused';
    if (id === 'next') return asking !== 'all';
    return id !== 'now' || this.unit.chosen('now-while-armed') === 'refused';
  }

  private run(command: Command, values: Values): void {
    const { unit, responder } = this;
    const { id } = command;
    if (id === 'reboot') unit.reset('signal');
    else if (id === 'version') responder.respond(parseInt(unit.chosen('version'), 16));
    else if (id === 'diagnostics') this.input.beBusy(Number(unit.chosen('diagnostics-time')), () => this.diagnosed());
    else if (id === 'cancel') this.cancel();
    else if (unit.has('self-test')) responder.fail(ERROR.DIAGERR);
    else if (id === 'next') this.sendLabel();
    else if (id === 'font') this.storeFont(values);
    else {
      const error = this.change(command, values);
      if (error === undefined) this.accept(id);
      else responder.fail(error);
    }
  }

  private accept(id: string): void {
    const ackBit = this.unit.chosen('ack-bit');
    const printedClear =
      id === 'arm' || id === 'now' ? ackBit !== 'set' : ['cancel', 'diagnostics'].includes(id) && ackBit === 'clear';
    if (id !== 'diagnostics') this.good = false;
    const armed = id === 'arm' || id === 'print' ? BIT.armed : 0;
    this.responder.respond((this.status() | armed) & ~BIT.printing & ~(printedClear ? BIT.ack : 0));
  }

  private cancel(): void {
    const { unit, responder } = this;
    const how = this.printing ? unit.chosen('cancel-while-printing') : 'ack';
    const interrupt = this.setup?.interrupt === true;
    this.disarm();
    this.good = false;
    this.labelEnded ||= unit.chosen('label-kept') === 'to-cancel';
    if (how === 'cancerr-first') responder.printEnded(ERROR.CANCERR, interrupt);
    if (how === 'cancerr') responder.fail(ERROR.CANCERR);
    else this.accept('cancel');
    if (how === 'cancerr-after') responder.printEnded(ERROR.CANCERR, interrupt);
  }

  private diagnosed(): void {
    if (this.unit.chosen('font-lost') === 'diagnostics') this.unit.ramFont = undefined;
    if (this.unit.has('self-test')) this.responder.fail(ERROR.DIAGERR);
    else this.accept('diagnostics');
  }

  private storeFont(values: Values): void {
    const { unit } = this;
    const store = (): void => {
      unit.ramFont = mergeFont(unit.chosen('font-download') === 'adds' ? unit.ramFont : undefined, values);
      this.accept('font');
    };
    const storeMs = Number(unit.chosen('store-time'));
    if (storeMs > 0) this.input.beBusy(storeMs, store);
    else store();
  }

  private sendLabel(): void {
    const { unit, label, responder } = this;
    const without = unit.chosen('next-without-label');
    if (!label && without !== 'empty') {
      responder.fail(without === 'cmderr' ? ERROR.CMDERR : ERROR.NOPRINTDATA);
      return;
    }
    const { bytes } = toPacket(withChecksum([STX_CHUNK, { bytes: label?.bytes ?? [], label: '' }, ETX_CHUNK]));
    if (unit.chosen('checksum-case') === 'lower')
      bytes.set(asciiBytes(byteString(bytes.subarray(-2)).toLowerCase()), bytes.length - 2);
    responder.respondWithLabel(bytes);
  }

  /** Carries out a setup, a label, Arm or Print now, and returns its error if it cannot. */
  private change(command: Command, values: Values): number | undefined {
    const { unit } = this;
    const checksHead =
      isSetup(command) || carriesLabel(command) || unit.chosen('arm-without-cartridge') === 'noprinthead';
    if (checksHead && unit.has('no-cartridge')) return ERROR.NOPRINTHEAD;
    if (isSetup(command)) {
      const setup = setupFrom(values);
      if (!canTime(setup)) return ERROR.CMDERR;
      if (setup.font === RAM_FONT && !unit.ramFont) return ERROR.NORAMFONT;
      this.setup = setup;
      this.labelEnded ||= unit.chosen('label-kept') === 'to-setup';
    } else if (carriesLabel(command)) {
      if (!this.setup) return ERROR.NOCONFIGERR;
      const bytes = labelBytes(values.text).filter((byte) => byte !== XON && byte !== XOFF);
      if (!unit.ramFont && needsRamFont(layOut(bytes, this.setup, undefined))) return ERROR.NORAMFONT;
      this.label = { bytes, repeat: values.repeat ?? 'once' };
      this.labelEnded = false;
      if (command.id === 'print') this.armByCommand(this.label, this.setup);
    } else if (!this.label || !this.setup || this.labelEnded) return ERROR.NOPRINTDATA;
    else if (command.id === 'arm') this.armByCommand(this.label, this.setup);
    else {
      const job = this.job(this.label, this.setup);
      const delayMs = unit.chosen('now-indent') === 'waits' ? job.delayMs : 0;
      unit.engine.printNow({ ...job, delayMs, sense: unit.chosen('now-paper') === 'watched' ? job.sense : undefined });
    }
    return undefined;
  }

  private armByCommand(label: Label, setup: Setup): void {
    this.armed = true;
    this.unit.engine.arm(this.job(label, setup), this.unit.chosen('arm-over-paper') === 'at-once');
  }

  private disarm(): void {
    this.armed = false;
    this.unit.engine.stop();
  }

  private senseOf({ sense }: Setup): Setup['sense'] {
    if (sense.kind === 'wheel') return sense;
    const never =
      (sense.abortColumns === NEVER && this.unit.chosen('abort-99') === 'never') ||
      (sense.pauseColumns === Infinity && this.unit.chosen('abort-with-pause-99') === 'never');
    return never ? { ...sense, abortColumns: Infinity } : sense;
  }

  private job(label: Label, setup: Setup): PrintJob {
    const { unit } = this;
    const columns = columnsOf(unit, label.bytes, setup);
    const tokens = tokenize(label.bytes);
    const count = (at: 'start' | 'end'): void => {
      if (label.repeat === 'increment' && unit.chosen('count-at') === at)
        this.label = { ...label, bytes: countedOn(unit, label.bytes) };
    };
    return {
      text: tokens.ok ? printedText(tokens.value) : '',
      columns,
      delayMs: (1000 * startIn(setup, unit.chosen('right-justified') === 'ends' ? columns.length : 0)) / setup.speedIps,
      columnMs: columnMs(setup),
      sense: this.senseOf(setup),
      trailingFromArming: unit.chosen('trailing-from') === 'arming',
      onTrigger: () => {
        if (unit.chosen('good-after-rearm') !== 'kept') this.good = false;
        count('start');
        this.responder.printMoved();
      },
      onFire: () => this.responder.printMoved(),
      onEnd: (good) => {
        if (good) count('end');
        this.printEnded(good, setup);
      },
    };
  }

  private printEnded(good: boolean, setup: Setup): void {
    const { unit, label, responder } = this;
    this.good = good;
    this.armed = label?.repeat !== 'once' && (good || unit.chosen('rearm-after-paperr') === 'yes');
    if (label && this.armed) unit.engine.arm(this.job(label, setup));
    else this.labelEnded ||= good && unit.chosen('label-kept') === 'to-print';
    const byte = good ? responder.completion : ERROR.PAPERR;
    if (this.armed && unit.chosen('good-after-rearm') === 'cleared') this.good = false;
    responder.printEnded(byte, setup.interrupt);
  }
}
