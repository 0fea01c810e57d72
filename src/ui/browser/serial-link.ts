import { Alarm, sleep, type Clock } from '../../core/link/clock';
import type { LineSettings } from '../../core/link/line-settings';
import type { LineError, Link, LinkListener, Outputs } from '../../core/link/link';
import { isBluetooth, portName } from './ports';

/**
 * Eleven seconds at 115200 baud: the default of 255 bytes overruns whenever the page is busy for a moment.
 * It is also the most that one read can bring, and so bounds how long a read keeps the page busy.
 */
const BUFFER_BYTES = 1 << 17;
/** A read this large is a backlog, and the next would follow with no turn for the keyboard or the screen. */
const BACKLOG_BYTES = 1 << 14;
/** How long a backlog is read for between such turns. */
const BUSY_MS = 8;
/** Web Serial has no event for the modem lines. */
const INPUT_POLL_MS = 40;
/** Reading them is most of what an idle connection costs a laptop's battery. */
const IDLE_INPUT_POLL_MS = 200;
/** Browsers have no DTR/DSR flow control, so the page must notice a low DSR itself. */
const DSR_POLL_MS = 10;
/** A port that fails this often with no data between is not coming back. */
const MAX_UNKNOWN_ERRORS = 50;

const LINE_ERRORS: Record<string, LineError> = {
  ParityError: 'parity',
  FramingError: 'framing',
  BreakError: 'break',
  BufferOverrunError: 'overrun',
  UnknownError: 'unknown',
};

const ignore = (): undefined => undefined;

export class SerialLink implements Link {
  readonly emulated = false;
  readonly name: string;
  readonly noLines: boolean;

  /** Identifies one opening, so that the loops of an earlier one end. */
  private listener: LinkListener | undefined;
  private reader: ReadableStreamDefaultReader<Uint8Array> | undefined;
  private writer: WritableStreamDefaultWriter<Uint8Array> | undefined;
  private reading = Promise.resolve();
  private closing = Promise.resolve();
  /** Cuts short an idle wait for the next reading of the modem lines. */
  private endIdleWait: (() => void) | undefined;
  private readonly unplugged = (): void => this.lose();

  constructor(
    private readonly port: SerialPort,
    private readonly clock: Clock,
    private readonly inputPollMs = INPUT_POLL_MS,
    private readonly isIdle = (): boolean => false,
  ) {
    this.name = portName(port);
    this.noLines = isBluetooth(port);
  }

  async open({ flow, ...framing }: LineSettings, listener: LinkListener): Promise<void> {
    await this.closing;
    await this.port.open({
      ...framing,
      flowControl: flow === 'rts-cts' && !this.noLines ? 'hardware' : 'none',
      bufferSize: BUFFER_BYTES,
    });
    this.listener = listener;
    this.port.addEventListener('disconnect', this.unplugged);
    this.reading = this.read(listener);
    if (!this.noLines) void this.watchInputs(listener, flow === 'dtr-dsr');
  }

  write(bytes: Uint8Array): void {
    if (!this.listener) return;
    this.endIdleWait?.();
    this.writer ??= this.port.writable?.getWriter();
    const { writer } = this;
    writer?.write(bytes).catch((error: unknown) => {
      if (this.writer !== writer) return;
      this.writer = undefined;
      writer.releaseLock();
      if (error instanceof DOMException && error.name === 'NetworkError') this.lose();
      else this.listener?.lineError('unknown');
    });
  }

  async discard(): Promise<void> {
    const { writer } = this;
    this.writer = undefined;
    // `close` would wait for the bytes to leave, which they never do while CTS is low.
    await writer?.abort().catch(ignore);
    writer?.releaseLock();
  }

  setOutputs({ dtr, rts, break: breaking }: Partial<Outputs>): Promise<void> {
    this.endIdleWait?.();
    return this.port.setSignals({ dataTerminalReady: dtr, requestToSend: rts, break: breaking });
  }

  close(): Promise<void> {
    if (this.listener) {
      this.listener = undefined;
      this.closing = this.release();
    }
    return this.closing;
  }

  private async release(): Promise<void> {
    this.port.removeEventListener('disconnect', this.unplugged);
    await this.discard();
    await this.reader?.cancel().catch(ignore);
    await this.reading;
    await this.port.close().catch(ignore);
  }

  private lose(): void {
    const { listener } = this;
    void this.close();
    listener?.lost();
  }

  private async read(listener: LinkListener): Promise<void> {
    let unknownErrors = 0;
    let restedMs = -Infinity;
    while (this.listener === listener && this.port.readable && unknownErrors < MAX_UNKNOWN_ERRORS) {
      const reader = (this.reader = this.port.readable.getReader());
      try {
        for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
          unknownErrors = 0;
          listener.data(chunk.value);
          if (chunk.value.length < BACKLOG_BYTES || this.clock.now() - restedMs < BUSY_MS) continue;
          await sleep(this.clock, 1);
          restedMs = this.clock.now();
        }
      } catch (error) {
        const lineError = error instanceof DOMException ? LINE_ERRORS[error.name] : 'unknown';
        if (!lineError) break;
        if (lineError === 'unknown') unknownErrors++;
        listener.lineError(lineError);
      } finally {
        reader.releaseLock();
      }
    }
    if (this.listener === listener) this.lose();
  }

  private async watchInputs(listener: LinkListener, obeysDsr: boolean): Promise<void> {
    const pollMs = obeysDsr ? DSR_POLL_MS : this.inputPollMs;
    let last = '';
    while (this.listener === listener) {
      const askedMs = this.clock.now();
      // Some ports have no modem lines, and an unplugged one is noticed by the reader.
      const signals = await this.port.getSignals().catch(ignore);
      if (signals && this.listener === listener) {
        const inputs = {
          cts: signals.clearToSend,
          dsr: signals.dataSetReady,
          dcd: signals.dataCarrierDetect,
          ri: signals.ringIndicator,
        };
        const now = JSON.stringify(inputs);
        if (now !== last) listener.inputs(inputs);
        last = now;
      }
      if (!obeysDsr && this.isIdle()) await this.waitIdly();
      else await sleep(this.clock, Math.max(1, askedMs + pollMs - this.clock.now()));
    }
  }

  private waitIdly(): Promise<void> {
    return new Promise((done) => {
      const alarm = new Alarm(this.clock);
      alarm.set(IDLE_INPUT_POLL_MS, done);
      this.endIdleWait = () => {
        this.endIdleWait = undefined;
        alarm.set(this.inputPollMs, done);
      };
    });
  }
}
