import type { DataRecord } from '../capture/record';
import type { Frame } from './frame';

const MAX_FRAME_BYTES = 4096;
const MAX_WAITING_WRITES = 4096;
/** An echo is given up this long after its bytes left: soon if other bytes have come in its place, and else much later. */
const LATE_MS = { passed: 100, silent: 2000 };

/** Takes the copy of each sent byte out of what is received. The unit's own bytes may come in between. */
export class EchoRemover {
  /** A request was answered with no whole copy of it, so the adapter may no longer echo. */
  missed = false;

  private waiting: Uint8Array[] = [];
  private offset = 0;
  private leftT = 0;
  /** Other bytes have come since the last one that was a copy. */
  private passed = false;
  private echo: number[] = [];
  private echoT = 0;

  constructor(
    private readonly pass: (record: DataRecord) => void,
    private readonly emit: (echo: Frame) => void,
  ) {}

  unfinished(): Frame[] {
    if (this.echo.length === 0) return [];
    return [
      {
        t: this.echoT,
        dir: 'rx',
        kind: 'flow',
        bytes: Uint8Array.from(this.echo),
        summary: 'Echo from the adapter',
        tone: 'plain',
        detail:
          'The sent bytes came back, as they do on two-wire RS-485. They are not read as a reply. To change that, set Adapter echo in the line settings.',
      },
    ];
  }

  sent({ t, bytes, wireMs = 0 }: DataRecord): void {
    const isLate = t - this.leftT > (this.passed ? LATE_MS.passed : LATE_MS.silent);
    if (isLate || this.waiting.length === 0 || this.waiting.length >= MAX_WAITING_WRITES) this.end();
    if (bytes.length > 0) this.waiting.push(bytes);
    this.leftT = t + wireMs;
  }

  /** Passes on the unit's own bytes, and gives them. */
  received(record: DataRecord): Uint8Array {
    const { bytes } = record;
    const own = this.waiting.length === 0 ? bytes : bytes.filter((byte) => !this.take(byte, record.t));
    if (own.length > 0) this.pass({ ...record, bytes: own });
    return own;
  }

  /** The exchange is over. */
  end(): void {
    this.flush();
    this.missed ||= this.passed && this.waiting.length > 0;
    this.waiting = [];
    this.offset = 0;
    this.passed = false;
  }

  private take(byte: number, t: number): boolean {
    const [next] = this.waiting;
    if (!next) return false;
    this.passed = byte !== next[this.offset];
    if (this.passed) return false;
    if (this.echo.push(byte) === 1) this.echoT = t;
    if (++this.offset === next.length) {
      this.waiting.shift();
      this.offset = 0;
    }
    if (this.waiting.length === 0 || this.echo.length === MAX_FRAME_BYTES) this.flush();
    return true;
  }

  private flush(): void {
    const frames = this.unfinished();
    if (frames.length > 0) this.echo = [];
    frames.forEach(this.emit);
  }
}
