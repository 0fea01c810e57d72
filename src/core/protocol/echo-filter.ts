import type { CaptureRecord, DataRecord, EventRecord } from '../capture/record';
import type { Values } from './command';
import type { Device } from './device';
import { EchoDetector } from './echo-detector';
import { EchoRemover } from './echo-remover';
import type { Frame } from './frame';
import { choice, textOf } from './settings';

export const ADAPTER_ECHO = choice(
  {
    id: 'adapterEcho',
    label: 'Adapter echo',
    help: 'Some adapters, as on two-wire RS-485, return all that is sent. Inkwire sets those bytes apart.',
  },
  { detect: 'Detect', yes: 'Yes', no: 'No' },
);

/** These say nothing about the bytes on their way. */
const ASIDE: readonly EventRecord['event'][] = ['inputs', 'outputs', 'signals', 'clock'];

interface EchoOutput {
  /** All but the echo, for the dissector. Bytes that may be an echo come late, with their own times. */
  record(record: CaptureRecord): void;
  echo?(frame: Frame): void;
}

/** Stands between a capture and a dissector, and sets apart what an adapter returns of the sent bytes. */
export class EchoFilter<State = unknown> {
  /** The latest received bytes, without those that are known to be an echo. */
  ownBytes: Uint8Array | undefined;

  private recognised = false;
  private readonly detector: EchoDetector<State>;
  private readonly remover: EchoRemover;

  /** `state` is the dissector's. */
  constructor(
    device: Device<State>,
    private readonly settings: () => Values,
    state: () => State,
    private readonly output: EchoOutput,
  ) {
    const pass = (record: DataRecord): void => output.record(record);
    this.detector = new EchoDetector(device, settings, state, pass);
    this.remover = new EchoRemover(pass, (frame) => output.echo?.(frame));
  }

  /** When the bytes that are held back are to be released, unless more come. */
  get heldUntilT(): number | undefined {
    return this.detector.heldUntilT;
  }

  /** No reply has followed them, so the held bytes were the unit's. The next record would do the same. */
  release(): void {
    this.detector.release();
  }

  unfinished(): Frame[] {
    return [...this.detector.unfinished(), ...this.remover.unfinished()];
  }

  push(record: CaptureRecord): void {
    if ('event' in record) {
      if (!ASIDE.includes(record.event)) this.endExchange();
      this.recognised &&= record.event !== 'open';
      this.output.record(record);
      return;
    }
    const chosen = textOf(ADAPTER_ECHO, this.settings());
    const removes = chosen === 'yes' || (chosen !== 'no' && this.recognised);
    if (record.dir === 'tx') {
      if (removes) this.remover.sent(record);
      if (this.remover.missed) this.recognised = this.remover.missed = false;
      if (chosen !== 'yes' && chosen !== 'no' && !this.recognised) this.detector.sent(record);
      else this.detector.end();
      this.output.record(record);
    } else {
      this.ownBytes = removes ? this.remover.received(record) : record.bytes;
      if (!removes && this.detector.received(record)) this.recognise();
    }
  }

  private recognise(): void {
    const { detector, remover } = this;
    const { request, released } = detector;
    const held = detector.held.splice(0);
    detector.end();
    remover.end();
    this.recognised = true;
    if (!released) for (const record of request) remover.sent(record);
    for (const record of held) this.ownBytes = remover.received(record);
  }

  private endExchange(): void {
    this.detector.end();
    this.remover.end();
  }
}
