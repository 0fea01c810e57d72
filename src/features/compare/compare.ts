import { plural } from '../../core/bytes/parsed';
import { endsConnection, type CaptureRecord } from '../../core/capture/record';
import type { CaptureSource } from '../../core/capture/source';
import type { Values } from '../../core/protocol/command';
import type { Device } from '../../core/protocol/device';
import { EchoFilter } from '../../core/protocol/echo-filter';
import type { Frame } from '../../core/protocol/frame';
import { describeLine } from '../../core/link/line-settings';
import { Answers } from './answers';
import type { Comparison, Replay } from './contract';
import { Twin } from './twin';

/** The unit's side is read this far ahead, since a reply tells where the paper was before its request. */
const AHEAD_RECORDS = 2000;
const RECORDS_PER_REPORT = 200;
/** A reply that comes later than this tells of its own time, not of its request's. */
const PROMPT_MS = 100;

const isAnswer = ({ dir, kind }: Frame): boolean => dir === 'rx' && kind !== 'flow';

class Comparer {
  private readonly answers: Answers;
  /** What the unit said, with the times by which the emulator's paper must be in step. */
  private readonly clues: { readonly frame: Frame; dueT: number }[] = [];
  private readonly arrivals: Frame[] = [];
  readonly remarks = new Set<string>();
  private twin: Twin | undefined;
  private t = 0;
  private lineErrors = 0;

  constructor(
    private readonly device: Device,
    replay: Replay | undefined,
    private readonly newTwin: (t: number, frame: (frame: Frame) => void) => Twin,
  ) {
    this.answers = new Answers(replay);
  }

  get result(): Comparison {
    const { agreed, differed, excused, listed } = this.answers;
    const remarks = [...this.remarks];
    if (this.lineErrors > 0) {
      remarks.push(
        `The capture has ${plural(this.lineErrors, 'line error')}: the cable may be the cause of differences.`,
      );
    }
    return { t: this.t, agreed, differed, excused, listed: listed.toSorted((a, b) => a.t - b.t), remarks };
  }

  heard(frame: Frame): void {
    if (!isAnswer(frame)) return;
    const dueT = frame.answers && frame.answers.delayMs < PROMPT_MS ? frame.answers.request.t : frame.t;
    // Clues keep the order in which the unit gave them.
    const first = this.clues.findLastIndex((clue) => clue.dueT <= dueT) + 1;
    for (const clue of this.clues.slice(first)) clue.dueT = dueT;
    this.clues.push({ frame, dueT });
    this.arrivals.push(frame);
  }

  play(record: CaptureRecord): void {
    const opens = 'event' in record && record.event === 'open';
    if (!opens) this.twin ??= this.unopened(record.t);
    this.catchUp(record.t);
    this.t = record.t;
    if ('event' in record) {
      if (endsConnection(record)) this.answers.end(record.t);
      if (record.event === 'line-error') this.lineErrors++;
      const restarts = opens || (record.event === 'outputs' && record.lines.dtr);
      if (restarts && this.device.resetsOnDtr) this.answers.wokenT = record.t;
      if (opens && record.emulated)
        this.remarks.add('This capture was made on the emulator, so it says nothing about a real unit.');
      if (opens && record.continued)
        this.remarks.add(
          'The capture begins in the middle of a connection. What was sent before may explain a difference.',
        );
      // Each connection to the emulator is to a new one.
      if (opens && (record.emulated || !this.twin)) this.twin = this.start(record.t);
    } else if (record.dir === 'tx') this.twin?.operator?.sending?.(record.bytes, this.clues[0]?.frame);
    this.twin?.play(record);
  }

  finish(): void {
    this.catchUp(this.t, true);
    // Lets a byte that is on the emulated wire arrive.
    this.twin?.run(PROMPT_MS, () => this.answers.isSettled);
    for (const frame of this.twin?.unfinished().filter(isAnswer) ?? []) this.answers.add('emulator', frame);
    this.answers.end(this.t);
  }

  private start(t: number): Twin {
    return this.newTwin(t, (frame) => {
      if (frame.restarts) this.answers.wokenT = frame.t;
      if (isAnswer(frame)) this.answers.add('emulator', frame);
    });
  }

  private unopened(t: number): Twin {
    const twin = this.start(t);
    twin.open(this.device.line);
    this.remarks.add(`The capture does not include its line settings, so ${describeLine(this.device.line)} was used.`);
    return twin;
  }

  /** Goes through what the unit said up to `t`, in order. */
  private catchUp(t: number, all = false): void {
    const { twin, clues, arrivals, answers } = this;
    if (!twin) return;
    for (;;) {
      const [[clue], [frame]] = [clues, arrivals];
      const request = frame?.answers?.request;
      const arrived = frame && frame !== clue?.frame && (all || (frame.t <= t && (request?.t ?? -1) < t));
      if (arrived && (!clue || frame.t <= clue.dueT)) {
        arrivals.shift();
        twin.advanceTo(frame.t);
        answers.add('unit', frame);
        if (!request) continue;
        // The emulator may be slower than the unit.
        twin.run(request.expects?.timeoutMs ?? 0, () => !answers.isUnpaired(frame));
        if (answers.isUnpaired(frame)) twin.giveUp();
      } else if (clue && (all || clue.dueT <= t)) {
        clues.shift();
        twin.advanceTo(clue.dueT);
        twin.operator?.observe(clue.frame);
      } else break;
    }
    twin.advanceTo(t);
  }
}

/** Replays the computer's side of a capture against the emulator. Gives the result so far, often; the last is whole. */
export async function* compare(
  source: CaptureSource,
  device: Device,
  settings: Values,
  replay: Replay | undefined,
): AsyncIterable<Comparison> {
  const build = await device.loadEmulator();
  const comparer = new Comparer(device, replay, (t, frame) => new Twin(device, build, replay, { settings, t, frame }));
  const output = { frame: (frame: Frame) => comparer.heard(frame), terminal: () => undefined };
  const dissector = device.createDissector(output, () => settings);
  const ahead: CaptureRecord[] = [];
  const echoes = new EchoFilter(
    device,
    () => settings,
    () => dissector.state,
    { record: (record) => dissector.push(record) },
  );
  let onNetwork = false;
  function* playDownTo(left: number): Iterable<Comparison> {
    while (ahead.length > left) {
      for (const record of ahead.splice(0, RECORDS_PER_REPORT)) comparer.play(record);
      yield comparer.result;
    }
  }
  for await (const batch of source.batches()) {
    for (const record of batch) {
      if ('event' in record && record.event === 'open') onNetwork = record.network === true;
      if (onNetwork) {
        comparer.remarks.add('What was sent by network is not compared.');
        continue;
      }
      echoes.push(record);
      ahead.push(record);
    }
    yield* playDownTo(AHEAD_RECORDS);
  }
  echoes.release();
  for (const frame of dissector.unfinished()) comparer.heard(frame);
  yield* playDownTo(0);
  comparer.finish();
  yield comparer.result;
}
