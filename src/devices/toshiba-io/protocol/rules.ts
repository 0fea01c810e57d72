import { ASKS, blockerOf, errorWords, pauseWords, pausingWords, UNSEEN } from './edge-words';
import { ignored, normal, possible, violation, type Finding, type Words } from './finding';
import { FORBIDDEN, STOPPING_MS } from './forbidden';
import { judgeActivation, PauseWatch } from './issue-rules';
import { DAMAGED_REPORT, Listening } from './listening';
import { Permits, type Permit } from './permits';
import { ACTIVATE_MS, isInput, nameOf, PINS, REACTION_MS } from './pins';
import type { InputPin, Levels, Mode, Pin } from './pins';

/** An input needs time to reach the printer, and an output to come back. */
const CROSSING_MS = 500;
/** A board reports its ports one after another, so edges this close together may have come in the other order. */
const SAME_SCAN_MS = 20;

/** An output that should now come on. */
interface Expected {
  readonly t: number;
  readonly by: InputPin;
  readonly outputs: readonly Pin[];
  otherwise: Words;
  /** Where that is marked, if not at the end of the wait. */
  markT?: number;
}

/** Explains each edge from the specification's rules. It knows only the wires. */
export class RuleChecker {
  private levels: Levels = {};
  private readonly changedT: Partial<Record<Pin, number>> = {};
  private expected: Expected[] = [];
  /** Since when each forbidden combination has held; Infinity once it has been flagged. */
  private readonly heldSince = new Map<string, number>();
  private readonly permits = new Permits();
  private readonly pauseWatch = new PauseWatch();
  /** The issue under way may be a repeat by ISSUE, which some printers may make while inactive (4.2.2). */
  private isRepeat: boolean;
  private feedStartT = -Infinity;
  private feedErrorT: number | undefined;
  /** The feed under way, a reverse feed or an eject, comes before a label that ISSUE asked for. */
  private issueFollows = false;
  /** Edges this close together may have come in either order. */
  private readonly slackMs: number;
  private readonly listening: Listening | undefined;

  constructor(
    private readonly mode: Mode,
    samplingMs: number,
    listening = false,
  ) {
    this.listening = listening ? new Listening(samplingMs) : undefined;
    this.isRepeat = listening;
    this.slackMs = 2 * samplingMs + 20;
  }

  /** Takes what a `signals` event tells of how well the wires are seen. */
  note(t: number, { cause, lateMs }: { readonly cause?: string; readonly lateMs?: number }): void {
    if (!this.listening) return;
    this.listening.lateMs = lateMs ?? this.listening.lateMs;
    if (cause !== DAMAGED_REPORT) return;
    this.listening.damaged(t);
    this.permits.addUnseen(t, this.levels, 'a damaged report from the board may have hidden its pulse');
  }

  /** `changes` has the pins that changed at `t`. A pin's first level is no edge. */
  step(t: number, changes: Levels): Finding[] {
    const findings = this.advance(t);
    const before = this.levels;
    this.levels = { ...before, ...changes };
    this.pauseWatch.step(t, before, this.levels);
    if (this.listening && Object.keys(before).length === 0) {
      this.permits.addUnseen(t, this.levels, 'its pulse came before Inkwire began to listen');
      this.pauseWatch.joinLate(this.levels);
    }
    for (const pin of PINS) {
      const on = changes[pin];
      if (on === undefined || before[pin] === undefined || on === before[pin]) continue;
      const words = isInput(pin) ? this.input(t, pin, on, before) : this.output(t, pin, on);
      findings.push(this.softened({ t, pin, ...words }));
      this.changedT[pin] = t;
    }
    for (const { rule, mode = this.mode, holds } of FORBIDDEN) {
      if (mode !== this.mode || !holds(this.levels)) this.heldSince.delete(rule);
      else if (!this.heldSince.has(rule)) this.heldSince.set(rule, t);
    }
    return findings;
  }

  /** What has become clear by `t` from nothing having changed. */
  advance(t: number): Finding[] {
    const findings: Finding[] = [];
    for (const { rule, pin, text, allowedMs = 0 } of FORBIDDEN) {
      const since = this.heldSince.get(rule) ?? Infinity;
      if (t - since <= allowedMs + this.slackMs) continue;
      this.heldSince.set(rule, Infinity);
      const doubt = rule === 'pause-not-taken' && this.pauseWatch.doubt;
      if (doubt) findings.push({ t: since, pin, ...possible(`The printer has not paused: ${doubt}.`) });
      else if (rule !== 'issuing-inactive' || !this.isRepeat)
        findings.push({ t: since, pin, ...violation(rule, text) });
    }
    if (this.feedErrorT !== undefined && t - this.feedErrorT > STOPPING_MS + this.slackMs) {
      findings.push({
        t: this.feedErrorT,
        pin: 'OUT0',
        ...violation('feeding-in-error', 'FEEDING stayed on after the error, which should stop the feed.'),
      });
      this.feedErrorT = undefined;
    }
    const overdue = this.expected.filter((each) => t - each.t > REACTION_MS);
    this.expected = this.expected.filter((each) => !overdue.includes(each));
    for (const { t: since, by, otherwise, markT = since + REACTION_MS } of overdue)
      findings.push({ t: markT, pin: by, ...otherwise });
    return findings.map((finding) => this.softened(finding));
  }

  private softened(finding: Finding): Finding {
    return this.listening?.soften(finding) ?? finding;
  }

  private name(pin: Pin): string {
    return nameOf(pin, this.mode);
  }

  private sinceEdgeMs(t: number, pin: Pin): number {
    return t - (this.changedT[pin] ?? -Infinity);
  }

  private expect(t: number, by: InputPin, outputs: readonly Pin[], otherwise: Words): void {
    this.expected = this.expected.filter((each) => each.by !== by);
    if (this.levels[outputs[0] ?? by] !== undefined) this.expected.push({ t, by, outputs, otherwise });
  }

  private input(t: number, pin: InputPin, on: boolean, before: Levels): Words {
    const { listening, mode } = this;
    const name = this.name(pin);
    // A PLC answers an output at once, so in one sample the output is taken to have changed first.
    if (pin === 'IN2' && mode === 'standard') return pauseWords(on, before.OUT3 && listening ? this.levels : before);
    if (!on) return this.released(t, pin);
    const isCleared = listening && !blockerOf(pin, this.levels, mode);
    const blocker = isCleared ? undefined : blockerOf(pin, before, mode);
    if (pin === 'IN1' || pin === 'IN2') this.permits.add(pin, blocker && `the wires showed the printer ${blocker}`);
    const motion = blocker === 'issuing' ? 'OUT1' : blocker === 'feeding' && 'OUT0';
    if (listening && motion && this.sinceEdgeMs(t, motion) <= SAME_SCAN_MS)
      return normal(`${name} on, as the printer began ${blocker}: it is not known which came first`);
    if (blocker) return ignored(`${name} ignored: the printer is ${blocker}`);
    const causes =
      pin === 'IN0' && before.OUT3 ? 'the error is a communication error, or the paper cannot move' : UNSEEN[pin];
    // A strip issue starts with a reverse feed, and ACTIVATE also starts a Feed Command.
    const outputs: Pin[] = pin === 'IN0' || pin === 'IN3' ? ['OUT0'] : ['OUT1', 'OUT0'];
    this.expect(t, pin, outputs, possible(`${name} had no effect. Possible causes: ${causes}.`));
    return normal(`${name} on: ${ASKS[pin]}`);
  }

  private released(t: number, pin: InputPin): Words {
    const { listening } = this;
    const widthMs = this.sinceEdgeMs(t, pin);
    const isShort = pin === 'IN2' && widthMs + (listening?.lateMs ?? 0) < ACTIVATE_MS;
    this.permits.released(t, pin, isShort ? `the pulse was under ${ACTIVATE_MS} ms` : undefined);
    const off = normal(`${this.name(pin)} off${widthMs < Infinity ? ` after ${Math.round(widthMs)} ms` : ''}`);
    if (pin !== 'IN2') return off;
    if (listening) {
      // A busy computer can see both edges together, so a measured pulse is blamed only if no label follows.
      const waiting = this.expected.find(({ by }) => by === pin);
      const otherwise = listening.judgeWidth(widthMs, UNSEEN.IN2);
      if (waiting && otherwise) Object.assign(waiting, { otherwise }, isShort && { markT: t });
      return isShort && otherwise && this.levels.OUT1 === undefined ? otherwise : off;
    }
    if (!isShort) return off;
    this.expected = this.expected.filter(({ by }) => by !== pin);
    return ignored(`ACTIVATE lasted ${Math.floor(widthMs)} ms; it needs ${ACTIVATE_MS}`);
  }

  private output(t: number, pin: Pin, on: boolean): Words {
    const { levels } = this;
    if (pin === 'OUT5')
      return on
        ? normal('POWER ON: the printer is switched on')
        : possible('POWER ON off. Possible causes: the printer is switched off, or that wire is broken.');
    if (pin === 'OUT2' && !on) this.permits.unusedActivateT = undefined;
    const isOff = !on && levels.OUT5 === false;
    if (isOff || pin === 'OUT3') {
      this.expected = [];
      this.issueFollows = false;
      this.feedErrorT = on && levels.OUT0 ? t : undefined;
      return isOff ? normal(`${this.name(pin)} off, with POWER ON off`) : errorWords(on, levels);
    }
    if (pin === 'OUT2') return pausingWords(on, levels, this.mode);
    return on ? this.started(t, pin) : this.ended(t, pin);
  }

  private started(t: number, pin: Pin): Words {
    const { levels, mode } = this;
    const cause = this.expected.find(({ outputs }) => outputs.includes(pin));
    this.expected = this.expected.filter((each) => each !== cause);
    if (pin === 'OUT0' && cause?.by === 'IN1') this.issueFollows = true;
    if (pin === 'OUT0') this.feedStartT = t;
    const permit = pin === 'OUT1' ? this.permits.take(t) : undefined;
    this.permits.motion(t, true);
    const trouble = pin === 'OUT1' && this.judgeIssue(t, permit);
    if (trouble) return trouble;
    const name = this.name(pin);
    if (cause) return normal(`${name} on: started by ${this.name(cause.by)}`);
    if (pin === 'OUT0' && levels.OUT3)
      return { text: 'FEEDING on during the error: probably the initial feed after RESTART.', verdict: 'possible' };
    if (permit && mode === 'in-line')
      return levels[permit.pin]
        ? possible(`ISSUING on: probably started by ${this.name(permit.pin)}, which is still on.`)
        : normal('ISSUING on');
    if (mode === 'standard' && [t, this.firstMotionT(t)].some((each) => this.pauseWatch.releases(each)))
      return normal(`${name} on: after PAUSE went off`);
    const own = pin === 'OUT1' ? 'IN1' : 'IN0';
    const isRecent = levels[own] === true || this.sinceEdgeMs(t, own) <= REACTION_MS;
    const causes =
      pin === 'OUT1'
        ? 'the host’s Issue Command, a test print, an issue resumed after a pause or an error, PAUSE going off in issue mode E'
        : 'the host, the FEED key, ejecting for a cut, a reverse feed for a strip issue';
    return possible(
      `${name} on. Possible causes: ${isRecent ? `${this.name(own)}, taken after all, ` : ''}${causes}, or a signal from other equipment.`,
    );
  }

  /** A reverse feed just before a label is part of it. */
  private firstMotionT(t: number): number {
    return this.sinceEdgeMs(t, 'OUT0') <= CROSSING_MS + this.slackMs ? this.feedStartT : t;
  }

  private judgeIssue(t: number, permit: Permit | undefined): Words | undefined {
    const { levels, permits } = this;
    this.issueFollows = false;
    const mayBeUnseen = this.listening !== undefined && levels.IN1 === undefined;
    this.isRepeat =
      mayBeUnseen || levels.IN1 === true || this.sinceEdgeMs(t, 'IN1') <= REACTION_MS || permit?.pin === 'IN1';
    // In issue mode E a PLC turns PAUSE on as ISSUING rises (4.1.3), so one sample may hold both.
    if (this.mode === 'standard')
      return this.listening && this.sinceEdgeMs(t, 'IN2') === 0
        ? undefined
        : this.pauseWatch.judgeIssue(this.firstMotionT(t), CROSSING_MS + this.slackMs);
    if (levels.IN2 === undefined) return undefined;
    if (!permit && mayBeUnseen)
      return possible('ISSUING on with no ACTIVATE. Possible cause: ISSUE, which is not wired.');
    const unusedMs = permits.takeUnused(t, permit);
    return judgeActivation(permit, unusedMs, this.listening !== undefined);
  }

  private ended(t: number, pin: Pin): Words {
    const { levels } = this;
    const [name, by] = [this.name(pin), pin === 'OUT0' ? 'IN0' : 'IN1'] as const;
    const since = this.changedT[pin];
    const width = since === undefined ? '' : ` after ${Math.round(t - since)} ms`;
    if (pin === 'OUT0') this.feedErrorT = undefined;
    // The printer may have seen an input still on, though it went off before this edge was seen.
    for (const input of ['IN1', 'IN2'] as const) {
      if (levels[input]) this.permits.add(input, input === 'IN2' ? 'it has only stayed on' : undefined);
      else if (this.sinceEdgeMs(t, input) <= CROSSING_MS) {
        this.permits.add(input, 'it went off just before the last label ended');
        this.permits.released(t, input);
      }
    }
    this.permits.motion(t, false);
    if (levels.OUT3) return normal(`${name} off${width}, during the error`);
    if (pin === 'OUT0' && this.issueFollows) {
      this.issueFollows = false;
      const text = 'No label followed the feed. Possible causes: a pause, or a broken ISSUING wire.';
      this.expect(t, 'IN1', ['OUT1'], possible(text));
      return normal(`${name} off${width}`);
    }
    const repeats =
      levels[by] &&
      !blockerOf(by, { ...levels, OUT0: false }, this.mode) &&
      !(by === 'IN1' && levels.IN2 && this.mode === 'standard');
    if (!repeats) return normal(`${name} off${width}`);
    const text = `${this.name(by)} was still on, but no more labels came. Possible cause: the printer is waiting for a label to be taken.`;
    // Waiting for a label to be taken is allowed, and cannot be seen.
    // In cut issue, an eject comes between the two labels.
    if (levels.OUT0) this.issueFollows = true;
    else
      this.expect(t, by, by === 'IN0' ? ['OUT0'] : ['OUT1', 'OUT0'], { text, verdict: 'possible', rule: 'no-repeat' });
    return normal(`${this.name(by)} still on: one more label`);
  }
}
