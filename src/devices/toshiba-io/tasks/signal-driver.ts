import { Emitter } from '../../../core/emitter';
import { after, Alarm, type Cancel } from '../../../core/link/clock';
import type { SignalControl, SignalLine } from '../../../core/protocol/signal-control';
import { LISTEN_LOCK } from '../protocol/listen-only';
import { DAMAGED_REPORT } from '../protocol/listening';
import { INPUTS, nameOf, OUTPUTS, PINS, type InputPin, type Levels, type Pin } from '../protocol/pins';
import { RuleChecker } from '../protocol/rules';
import { wiringOf, type Way, type Wiring } from '../protocol/wiring';
import { wiringConflict } from '../protocol/wiring-warnings';
import { AdapterLines } from './adapter-lines';
import { RECONNECT, type Backend } from './backend';
import { FirmataBoard } from './firmata-board';
import { Lateness } from './lateness';
import { PULSE_MS, type SignalPort } from './port';

const CHECK_EVERY_MS = 100;
const LONGEST_START_MS = 12_000;

const ignore = (): undefined => undefined;
const leadsOf = (wiring: Wiring): string => JSON.stringify([wiring.way, wiring.listening, wiring[wiring.way]]);

/** Drives or reads the inputs through whichever backend the wiring names, and puts every change in the capture. */
export class SignalDriver implements SignalPort, SignalControl {
  readonly changed = new Emitter();
  levels: Levels = {};
  lapses = 0;

  private wiring: Wiring;
  private backend: Backend;
  /** Present while a trace is under way. */
  private checker: RuleChecker | undefined;
  /** What the capture has been told of `lateMs`, and of the backend's `damages`. */
  private told = { lateMs: 0, damages: 0 };
  /** Where a board's pins have been set up to drive, in this session. */
  private boardPins: string | undefined;
  private ended = false;
  private queue = Promise.resolve();
  private readonly pulses = new Map<InputPin, { done: Promise<void>; cut: Cancel }>();
  private readonly checks: Alarm;
  private readonly lateness = new Lateness();

  constructor(private readonly session: SignalLine) {
    this.checks = new Alarm(session.clock);
    this.wiring = this.chosenWiring();
    this.backend = this.newBackend(true);
  }

  get way(): Way {
    return this.wiring.way;
  }

  get listening(): boolean {
    return this.wiring.listening;
  }

  get reads(): Pin[] {
    return PINS.filter((pin) => this.wiring[this.way].reads[pin]);
  }

  get drives(): InputPin[] {
    return INPUTS.filter((pin) => this.wiring[this.way].drives[pin]);
  }

  get samplingMs(): number {
    return this.backend.samplingMs;
  }

  get problem(): string | undefined {
    return this.ended ? 'Not connected.' : this.backend.problem;
  }

  get caution(): string | undefined {
    if (this.ended || this.wiring.mode !== 'standard' || !this.backend.isDriven('IN2')) return undefined;
    return 'PAUSE is held. Releasing it will issue any waiting labels, and in issue mode E the last label again.';
  }

  get holding(): boolean {
    const isRealBoard = this.way === 'firmata' && !this.session.link.emulated;
    return !this.ended && isRealBoard && INPUTS.some((pin) => this.backend.isDriven(pin));
  }

  refusal(pin: InputPin): string | undefined {
    // From the moment that it is chosen, and not only once the old wiring has been let go.
    if (this.chosenWiring().listening) return `${LISTEN_LOCK.reason}.`;
    return this.drives.includes(pin) ? this.problem : `${nameOf(pin, this.wiring.mode)} is not wired.`;
  }

  started(): Promise<void> {
    return new Promise((resolve) => {
      const end = (): void => {
        for (const cancel of waits) cancel();
        resolve();
      };
      const look = (): void => {
        if (this.ended || !this.backend.starting) end();
      };
      const waits = [this.changed.listen(look), after(this.session.clock, LONGEST_START_MS, end)];
      look();
    });
  }

  set(pin: InputPin, on: boolean): Promise<void> {
    this.cutPulse(pin);
    return this.drive(pin, on);
  }

  pulse(pin: InputPin, ms = PULSE_MS): Promise<void> {
    const running = this.pulses.get(pin);
    if (running) return running.done;
    const pulse = { done: Promise.resolve(), cut: ignore as Cancel };
    const isCurrent = (): boolean => this.pulses.get(pin) === pulse;
    const run = async (): Promise<void> => {
      await this.drive(pin, true);
      if (!isCurrent()) return;
      await new Promise<void>((resolve) => {
        pulse.cut = resolve;
        after(this.session.clock, ms, resolve);
      });
      // Whoever cut it short has taken the pin over.
      await (isCurrent() ? this.inTurn(() => this.backend.write(pin, false)) : this.queue);
    };
    this.pulses.set(pin, pulse);
    pulse.done = run().finally(() => isCurrent() && this.pulses.delete(pin));
    return pulse.done;
  }

  release(gently = false): Promise<void> {
    const pins = INPUTS.filter((pin) => !(gently && pin === 'IN2' && this.caution));
    for (const pin of pins) this.cutPulse(pin);
    return this.inTurn(async () => {
      for (const pin of pins) await this.backend.write(pin, false).catch(ignore);
    });
  }

  async leave(): Promise<void> {
    this.ended = true;
    await this.release();
    await this.backend.flush();
  }

  settingsChanged(): void {
    const wiring = this.chosenWiring();
    if (leadsOf(wiring) !== leadsOf(this.wiring)) void this.release();
    void this.inTurn(() => this.rewire());
  }

  dispose(): void {
    this.ended = true;
    for (const pin of INPUTS) this.cutPulse(pin);
    this.checks.clear();
    this.backend.dispose();
    this.levels = {};
    this.changed.emit();
  }

  /** How late an edge may be timed now, by the board's answers and by how late this computer's timers run. */
  private get lateMs(): number {
    return Math.max(this.samplingMs, this.lateness.worstMs(this.session.capture.now));
  }

  private chosenWiring(): Wiring {
    return wiringOf(this.session.conversation.settings(), this.session.link.emulated);
  }

  private newBackend(justOpened: boolean): Backend {
    const { session, wiring } = this;
    const changed = (): void => this.record();
    if (wiring.way === 'lines') return new AdapterLines(session, wiring, justOpened, changed);
    // Giving a pin a new job could switch an input that is still wired to it.
    const moved = !wiring.listening && this.boardPins !== undefined && this.boardPins !== this.pinJobs();
    const obstacle = wiringConflict(wiring) ?? (moved ? RECONNECT : undefined);
    return new FirmataBoard(session, () => this.wiring, obstacle, this.lateness, changed);
  }

  private pinJobs(): string {
    const { drives, reads } = this.wiring.firmata;
    return JSON.stringify([drives, OUTPUTS.map((pin) => reads[pin]?.at)]);
  }

  private rewire(): void {
    const [before, wiring] = [this.wiring, this.chosenWiring()];
    const moved = leadsOf(wiring) !== leadsOf(before);
    if (this.ended || (!moved && wiring.mode === before.mode)) return;
    if (this.backend instanceof FirmataBoard && this.backend.configured && !before.listening)
      this.boardPins = this.pinJobs();
    this.wiring = wiring;
    if (moved) {
      this.backend.dispose();
      this.backend = this.newBackend(false);
    }
    this.record(true);
  }

  private drive(pin: InputPin, on: boolean): Promise<void> {
    return this.inTurn(() => {
      const refusal = this.refusal(pin);
      // An input that was held when the board fell silent can still be let go.
      if (refusal && (on || !this.backend.lapse)) throw new Error(refusal);
      return this.backend.write(pin, on);
    });
  }

  /** One change ends before the next begins, so that no two moves of the lines can mix. */
  private inTurn(task: () => Promise<void> | void): Promise<void> {
    const result = this.queue.then(task);
    this.queue = result.catch(ignore);
    return result;
  }

  private cutPulse(pin: InputPin): void {
    this.pulses.get(pin)?.cut();
    this.pulses.delete(pin);
  }

  private record(afresh = false): void {
    const { capture, changed } = this.session;
    const { levels, samplingMs, lapse, damages = 0 } = this.backend;
    const [before, { mode, listening }] = [this.levels, this.wiring];
    this.levels = levels ?? {};
    // A trace with no levels in it ends the last one.
    if (levels ? afresh || !this.checker : this.checker) {
      this.checker = levels && new RuleChecker(mode, samplingMs, listening);
      this.checker?.step(capture.now, this.levels);
      if (lapse && !levels) this.lapses++;
      const about = { ...(listening && { listening }), ...(lapse && { cause: lapse }) };
      this.told = { lateMs: samplingMs, damages };
      capture.append({ event: 'signals', levels: this.levels, samplingMs, mode, ...about });
      this.check();
    } else if (this.checker) {
      const { lateMs } = this;
      const news = {
        ...(lateMs !== this.told.lateMs && { lateMs }),
        ...(listening && damages !== this.told.damages && { cause: DAMAGED_REPORT }),
      };
      this.told = { lateMs, damages };
      const changes = Object.fromEntries(
        PINS.flatMap((pin) => (this.levels[pin] === before[pin] ? [] : [[pin, this.levels[pin] === true]])),
      );
      if (Object.keys({ ...changes, ...news }).length > 0) {
        this.checker.note(capture.now, news);
        this.checker.step(capture.now, changes);
        capture.append({ event: 'signals', levels: changes, ...news });
      }
    }
    this.changed.emit();
    changed.emit();
  }

  /** That nothing has happened can be news too. An event with no change gives it a row at its own time. */
  private check(): void {
    const { capture } = this.session;
    if (!this.checker) return;
    if (this.checker.advance(capture.now).length > 0) capture.append({ event: 'signals', levels: {} });
    const dueT = capture.now + CHECK_EVERY_MS;
    this.checks.set(CHECK_EVERY_MS, () => {
      this.lateness.add(capture.now, capture.now - dueT);
      if (this.checker && this.lateMs !== this.told.lateMs) this.record();
      this.check();
    });
  }
}
