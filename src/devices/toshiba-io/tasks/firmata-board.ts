import { Alarm, type Cancel } from '../../../core/link/clock';
import type { SignalLine } from '../../../core/protocol/signal-control';
import * as firmata from '../protocol/firmata/messages';
import { boardLeads, BoardSetup, OLDEST_VERSION, UPDATE, type BoardLead } from '../protocol/firmata/setup';
import type { LapseCause } from '../protocol/lapse';
import { INPUTS, type InputPin, type Levels, type Pin } from '../protocol/pins';
import { drivingWiring, type Wiring } from '../protocol/wiring';
import type { Backend } from './backend';
import { BEAT_MS, Heartbeat } from './heartbeat';
import type { Lateness } from './lateness';

const { ASK_CAPABILITIES, CAPABILITIES, END_SYSEX, FIRMWARE, PIN_STATE, SYSEX, VERSION } = firmata;

const ASK_EVERY_MS = 1000;
/** An Uno takes about 2.7 s to start. After this many tries a board is only listened for, unless it has answered before. */
const MAX_ASKS = 10;
const ASK_AGAIN_MS = 3000;
const FLUSH_MS = 500;
/** After this, the rest of a message is not on its way. */
const MESSAGE_MS = 40;
/** A board sends no times, so an edge is timed as it arrives. A USB serial chip may hold it up this long. */
const USUAL_LATENCY_MS = 20;

const SILENT =
  'No Firmata board replies. Check that it runs StandardFirmata at 57600 baud and that this is its port, then connect again.';

/** The connector through a board that runs StandardFirmata. Levels come from the captured bytes, whoever sent them. */
export class FirmataBoard implements Backend {
  lapse: LapseCause | undefined;
  samplingMs = USUAL_LATENCY_MS;
  damages = 0;

  private step: 'version' | 'capabilities' | 'running' = 'version';
  private asks = 0;
  private askedT = 0;
  private heartbeat: Heartbeat;
  private firmwaresOwed = 0;
  private version = 0;
  private setup: BoardSetup | undefined;
  /** It has answered a question about a pin's mode. Cut-down firmware may not. */
  private tellsModes = false;
  /** The last reply that showed the board to be unfit. */
  private unfitting = '';
  /** The last port that has been read and not yet told of. */
  private scannedPort: number | undefined;
  private unflushed = false;
  private flushed: (() => void) | undefined;
  private readonly on = new Map<Pin, boolean>();
  private readonly leads: BoardLead[];
  private readonly alarms: Record<'ask' | 'report' | 'cut', Alarm>;
  private readonly unlisten: Cancel;

  /** With an `obstacle` it sends nothing. Of the wiring, only the mode may change. */
  constructor(
    private readonly session: SignalLine,
    private readonly wiring: () => Wiring,
    private obstacle: string | undefined,
    private readonly lateness: Lateness,
    private readonly changed: () => void,
  ) {
    this.heartbeat = new Heartbeat(lateness);
    this.leads = boardLeads(wiring());
    const readers = {
      tx: new firmata.MessageReader('tx', (message) => this.sent(message)),
      rx: new firmata.MessageReader('rx', (message) => this.received(message)),
    };
    const { clock } = session;
    this.alarms = { ask: new Alarm(clock), report: new Alarm(clock), cut: new Alarm(clock) };
    this.unlisten = session.conversation.records.listen((record) => {
      if (this.obstacle) return;
      if ('dir' in record) readers[record.dir].push(record.t, record.bytes);
      else if (record.event === 'line-error') this.damaged();
      if (this.scannedPort !== undefined) this.tell();
      if (readers.rx.unfinished && 'dir' in record && record.dir === 'rx')
        this.alarms.cut.set(MESSAGE_MS, () => readers.rx.unfinished && this.damaged());
    });
    if (!obstacle) this.alarms.ask.set(0, () => this.ask());
  }

  /** Whether any pin's mode has been set. */
  get configured(): boolean {
    return this.setup !== undefined;
  }

  get starting(): boolean {
    return !this.obstacle && !this.levels && this.asks <= MAX_ASKS;
  }

  get problem(): string | undefined {
    if (this.obstacle || this.levels) return this.obstacle;
    if (this.lapse) return 'The Firmata board has stopped replying, or has restarted. Inkwire is waiting for it.';
    if (this.starting) return 'Waiting for the Firmata board. An Uno takes about 3 s to start.';
    return this.step === 'version' ? SILENT : `The board replies, but its firmware does not report its pins. ${UPDATE}`;
  }

  get levels(): Levels | undefined {
    const known = this.step === 'running' && this.leads.every(({ pin }) => this.on.has(pin));
    return known ? Object.fromEntries(this.on) : undefined;
  }

  isDriven(pin: InputPin): boolean {
    return !this.wiring().listening && this.on.get(pin) === true;
  }

  write(pin: InputPin, on: boolean): Promise<void> {
    const lead = this.leads.find((each) => each.pin === pin && each.driven);
    const running = this.step === 'running';
    if (lead && this.setup && this.isDriven(pin) !== on && (running || !on)) {
      // Older firmware sets a whole port at once, which must not turn on again what a restart has released.
      const stays = (each: InputPin): boolean => this.isDriven(each) && (running || this.isPause(each));
      const inputsOn = INPUTS.filter((each) => (each === pin ? on : stays(each)));
      this.unflushed = true;
      const between = this.heartbeat.isOwed ? this.probeBytes : [];
      this.sendTwice(this.setup.levelBytes(lead, inputsOn, running), between);
    }
    return Promise.resolve();
  }

  /** Closing a port discards what is unsent. An answer shows that the board has had all that came before. */
  flush(): Promise<void> {
    if (!this.unflushed) return Promise.resolve();
    this.unflushed = false;
    return new Promise((resolve) => {
      this.flushed = resolve;
      this.alarms.ask.set(FLUSH_MS, resolve);
      this.send([VERSION]);
    });
  }

  dispose(): void {
    this.unlisten();
    for (const alarm of Object.values(this.alarms)) alarm.clear();
    this.flushed?.();
  }

  /** Empty if the board does not answer it. It also frees one that lost the end of a long message, and swallows all. */
  private get probeBytes(): number[] {
    return (this.tellsModes ? this.setup?.probeBytes : undefined) ?? [];
  }

  private isPause(pin: InputPin): boolean {
    return pin === 'IN2' && this.wiring().mode === 'standard';
  }

  private send(bytes: readonly number[]): void {
    this.session.writeNow(Uint8Array.from(bytes));
  }

  /** Firmata confirms nothing, and one lost byte could leave ISSUE on. The second copy changes nothing otherwise. */
  private sendTwice(bytes: readonly number[], between: readonly number[] = []): void {
    this.send([...bytes, ...between, ...bytes]);
  }

  /** Asks for what is still missing, and once all is known, whether the board is still there. */
  private ask(): void {
    if (this.obstacle) return;
    if (this.levels) {
      this.alarms.ask.set(BEAT_MS, () => this.ask());
      const next = this.heartbeat.next();
      if (next === 'ask') this.send(this.probeBytes.length > 0 ? this.probeBytes : [VERSION]);
      else if (next === 'silent') this.startAgain('version', 'board-silent');
      return;
    }
    const givenUp = ++this.asks > MAX_ASKS;
    if (this.asks === MAX_ASKS + 1) this.changed();
    if (givenUp && !this.lapse) return;
    this.alarms.ask.set(givenUp ? ASK_AGAIN_MS : ASK_EVERY_MS, () => this.ask());
    this.askedT = this.session.capture.now;
    if (this.step === 'version') this.send([...this.probeBytes, VERSION]);
    else if (this.step === 'capabilities') this.send([SYSEX, ASK_CAPABILITIES, END_SYSEX]);
    else this.askForReport();
  }

  /** The bytes may have been a report of a change. */
  private damaged(): void {
    this.damages++;
    this.changed();
    this.askForReport();
  }

  /** A board that has restarted would report every pin low, so the question that shows a restart goes first. */
  private askForReport(): void {
    this.alarms.report.set(0, () => {
      if (this.step === 'running' && this.setup) this.send([...this.setup.probeBytes, ...this.setup.reportBytes]);
    });
  }

  /** Every input but a held PAUSE is let go, in case the board still hears. */
  private startAgain(step: 'version' | 'capabilities', lapse = this.lapse): void {
    this.step = step;
    this.lapse = lapse;
    this.asks = 0;
    this.changed();
    if (!this.flushed) this.alarms.ask.set(0, () => this.ask());
    for (const pin of INPUTS) if (!this.isPause(pin)) void this.write(pin, false);
  }

  private sent(message: firmata.Message): void {
    const { t, bytes, whole } = message;
    const answer = firmata.answerTo(message);
    if (answer === VERSION || answer === PIN_STATE) this.heartbeat.asked(t);
    else if (answer === FIRMWARE) this.firmwaresOwed++;
    else if (whole && bytes[0] !== firmata.SYSTEM_RESET) {
      this.note(bytes, true);
      this.tell();
    } else if (whole && this.step === 'running') {
      // A reset sent by hand releases the inputs and ends the board's reports, and the board does not say so.
      this.on.clear();
      this.startAgain('capabilities');
    }
  }

  private received(message: firmata.Message): void {
    const { t, bytes } = message;
    const topic = firmata.topicOf(message);
    if (topic !== undefined && firmata.kindOf(bytes[0] ?? 0) === firmata.PORT_LEVELS) {
      this.scanned(bytes);
      return;
    }
    if (this.scannedPort !== undefined) this.tell();
    if (topic === undefined) this.damaged();
    else if (topic === VERSION) this.greeted(bytes, this.heartbeat.answered(t));
    else if (topic === PIN_STATE) {
      this.heartbeat.answered(t);
      this.tellsModes = true;
      // A quick restart with no greeting shows only here.
      if (this.step === 'running' && this.setup?.isForgotten(bytes)) this.startAgain('capabilities', 'board-restarted');
    } else if (topic === FIRMWARE) {
      if (this.firmwaresOwed > 0) this.firmwaresOwed--;
      else if (this.configured) this.startAgain('capabilities', 'board-restarted');
    } else if (topic === CAPABILITIES && this.step === 'capabilities') this.configure(bytes, t);
  }

  /** A scan reports its ports in rising order, whichever changed first. Those that arrive together are one sample. */
  private scanned(bytes: readonly number[]): void {
    const [port = 0] = bytes;
    if (port <= (this.scannedPort ?? -1)) this.tell();
    this.note(bytes, false);
    this.scannedPort = port;
  }

  /** A board that starts sends its version and its firmware's name unasked. It has then forgotten its pins' modes. */
  private greeted(bytes: readonly number[], wasAsked: boolean): void {
    const [, major = 0, minor = 0] = bytes;
    // A stray byte makes it seem lower.
    this.version = Math.max(this.version, major + Math.min(minor, 9) / 10);
    if (!this.heartbeat.isOwed) this.flushed?.();
    if (this.version < OLDEST_VERSION)
      this.refuse(
        bytes,
        `This board has Firmata ${major}.${minor}, and Inkwire needs ${OLDEST_VERSION} or newer. ${UPDATE}`,
      );
    else if (this.step === 'running') {
      if (!wasAsked) this.startAgain('capabilities', 'board-restarted');
    } else if (this.step === 'version' || !this.starting) this.startAgain('capabilities');
  }

  /** A lost or stray byte changes a reply, so it must come twice. */
  private refuse(reply: readonly number[], why: string): void {
    if (this.unfitting === reply.join()) this.obstacle = why;
    this.unfitting = reply.join();
    this.changed();
  }

  private note(bytes: readonly number[], driven: boolean): void {
    for (const [at, high] of firmata.pinLevels(bytes))
      for (const lead of this.leads)
        if (lead.at === at && lead.driven === driven) this.on.set(lead.pin, high === lead.onHigh);
  }

  private tell(): void {
    this.scannedPort = undefined;
    this.changed();
    if (this.levels) this.lapse = undefined;
  }

  private configure(capabilities: readonly number[], t: number): void {
    const { drives } = drivingWiring(this.session.conversation.settings()).firmata;
    const couplerPins = Object.values(drives).map(({ at }) => at);
    const setup = new BoardSetup(this.leads, this.version, firmata.readCapabilities(capabilities), couplerPins);
    const misfit = setup.misfit(this.wiring().mode);
    if (misfit) {
      this.refuse(capabilities, misfit);
      return;
    }
    const replyMs = t - this.askedT;
    if (replyMs > 2 * USUAL_LATENCY_MS) this.samplingMs = Math.max(this.samplingMs, 10 * Math.ceil(replyMs / 5));
    const held = this.isDriven('IN2') ? 'IN2' : undefined;
    this.on.clear();
    this.step = 'running';
    this.setup = setup;
    this.heartbeat = new Heartbeat(this.lateness);
    this.sendTwice([...setup.startBytes(held, this.lapse === 'board-restarted'), ...setup.probeBytes]);
    this.send(setup.reportBytes);
    this.alarms.ask.set(BEAT_MS, () => this.ask());
  }
}
