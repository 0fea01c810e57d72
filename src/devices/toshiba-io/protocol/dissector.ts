import { endsConnection, type CaptureRecord, type Direction, type EventRecord } from '../../../core/capture/record';
import type { Dissector, DissectorOutput, Frame, Tone } from '../../../core/protocol/frame';
import { ReplyMatcher } from '../../../core/protocol/reply-matcher';
import type { Finding } from './finding';
import { chunksOf, summaryOf } from './firmata/meaning';
import { answerTo, MessageReader, PIN_STATE, topicOf, VERSION, type Message } from './firmata/messages';
import { lapseOf, lapseWords } from './lapse';
import { DAMAGED_REPORT } from './listening';
import { INPUTS, nameOf, PINS, type Levels } from './pins';
import { RuleChecker } from './rules';
import { NO_SIGNALS, type SignalState } from './state';

const REPLY_MS = 1000;
const MAX_OWED = 8;

function toneOf(findings: readonly Finding[]): Tone {
  if (findings.some(({ verdict }) => verdict === 'violation')) return 'error';
  return findings.some(({ verdict }) => verdict === 'ignored') ? 'warning' : 'plain';
}

function frameOf(dir: Direction, { t, bytes: message, whole }: Message): Frame {
  const bytes = new Uint8Array(message);
  if (!whole) return { t, dir, bytes, kind: 'noise', tone: 'warning', summary: 'Not a whole Firmata message' };
  const kind = dir === 'tx' ? 'command' : 'reply';
  return { t, dir, bytes, kind, tone: 'plain', summary: summaryOf(message, dir), chunks: chunksOf(message) };
}

/** Names a Firmata board's bytes, and explains each change of the signals. */
export class SignalDissector implements Dissector<SignalState> {
  state = NO_SIGNALS;
  private checker: RuleChecker | undefined;
  private readonly replies = new ReplyMatcher<{ topic: number }>(MAX_OWED);
  private byHand = false;
  private readonly readers = {
    tx: new MessageReader('tx', (message) => this.sent(message)),
    rx: new MessageReader('rx', (message) => this.received(message)),
  };

  constructor(private readonly output: DissectorOutput) {}

  push(record: CaptureRecord): void {
    if (!('event' in record)) {
      this.byHand = record.manual === true;
      this.readers[record.dir].push(record.t, record.bytes);
    } else if (record.event === 'signals') {
      const { t, samplingMs, mode, cause, listening } = record;
      const changes: Levels = Object.fromEntries(
        Object.entries(record.levels).filter(([name]) => PINS.some((pin) => pin === name)),
      );
      if (samplingMs !== undefined) {
        const lapse = lapseOf(cause, this.state.listening ? {} : this.state.levels, changes, this.state.lapse);
        this.state = { ...NO_SIGNALS, samplingMs, listening, lapse, mode: mode === 'in-line' ? mode : 'standard' };
        this.checker = undefined;
      } else if (INPUTS.some((pin) => pin in changes)) this.state = { ...this.state, lapse: undefined };
      this.checker ??= new RuleChecker(this.state.mode, this.state.samplingMs ?? 0, this.state.listening);
      this.checker.note(t, record);
      const findings = this.checker.step(t, changes);
      this.state = { ...this.state, levels: { ...this.state.levels, ...changes }, findings };
    } else if (endsConnection(record)) {
      for (const reader of Object.values(this.readers)) reader.flush();
      this.replies.reset();
      this.checker = undefined;
      this.state = NO_SIGNALS;
    }
  }

  explain(record: EventRecord): Pick<Frame, 'summary' | 'tone'> | undefined {
    if (record.event !== 'signals') return undefined;
    const { findings, levels, mode, lapse } = this.state;
    if (findings.length > 0) return { summary: findings.map(({ text }) => text).join(' · '), tone: toneOf(findings) };
    if (record.samplingMs === undefined) {
      if (record.cause === DAMAGED_REPORT) return { summary: 'An edge may be missing or late here', tone: 'plain' };
      return record.lateMs ? { summary: `Edges are now timed to ${record.lateMs} ms`, tone: 'plain' } : undefined;
    }
    if (lapse) return { summary: Object.values(lapseWords(lapse, mode)).join('. '), tone: 'warning' };
    const seen = PINS.filter((pin) => levels[pin] !== undefined);
    const on = seen.filter((pin) => levels[pin]).map((pin) => nameOf(pin, mode));
    const summary = `${record.listening ? 'Listening to' : 'Watching'} ${seen.length} signals in ${mode} mode, to ${record.samplingMs} ms. On: ${on.join(', ') || 'none'}`;
    return { summary: seen.length > 0 ? summary : 'No signals can be seen', tone: 'plain' };
  }

  unfinished(): Frame[] {
    return (['tx', 'rx'] as const).flatMap((dir) => {
      const { unfinished } = this.readers[dir];
      return unfinished ? [frameOf(dir, unfinished)] : [];
    });
  }

  private sent(message: Message): void {
    const answer = answerTo(message);
    const plain = frameOf('tx', message);
    // The page asks again and again, to know that the board is there and has not restarted.
    const poll = (answer === VERSION || answer === PIN_STATE) && !this.byHand;
    const frame = answer ? { ...plain, expects: { timeoutMs: REPLY_MS }, poll } : plain;
    // Otherwise one that was lost would take the next one's answer, and so on for ever.
    if (poll) this.replies.drop(({ request }) => request.poll === true && request.t < message.t);
    this.replies.markOverdue(message.t);
    if (answer) this.replies.expect(frame, message, { topic: answer });
    this.output.frame(frame);
  }

  private received(message: Message): void {
    const owed = this.replies.owed.find(({ topic }) => topic === topicOf(message));
    const frame = frameOf('rx', message);
    this.output.frame(owed ? { ...frame, answers: this.replies.answer(owed, message.t) } : frame);
  }
}
