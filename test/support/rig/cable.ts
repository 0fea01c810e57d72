import { EventEmitter } from 'node:events';
import type { Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { isDeepStrictEqual } from 'node:util';

// Linux's TIOCM_* bits.
const HOST_LINES = [
  ['dtr', 0x002],
  ['rts', 0x004],
] as const;
const DEVICE_LINES = [
  ['cts', 0x020],
  ['dcd', 0x040],
  ['ri', 0x080],
  ['dsr', 0x100],
] as const;

/** An FTDI chip's USB packet holds this many bytes of data, and a full one waits for no timer (AN232B-04). */
const PACKET_BYTES = 62;

export interface LineSettings {
  baudRate: number;
  dataBits: number;
  parity: 'none' | 'odd' | 'even';
  stopBits: number;
  flowControl: 'none' | 'hardware';
}

export interface HostSignals {
  dtr: boolean;
  rts: boolean;
  break: boolean;
}

interface CableEvents {
  open: [settings: LineSettings];
  close: [];
  data: [bytes: Buffer];
  signals: [signals: HostSignals];
}

/** The far end of one adapter's cable, where the test plays the device. */
export class Cable extends EventEmitter<CableEvents> {
  /** The line settings that the page opened the port with; null while it is closed. */
  settings: LineSettings | null = null;
  /** Lines that the page drives. */
  signals: HostSignals = { dtr: false, rts: false, break: false };
  /** Lines that the device drives; assign to them. */
  readonly lines = { cts: true, dsr: true, dcd: false, ri: false };
  /** When true, the page's bytes arrive at the baud rate, as from a UART; when false, at once. */
  paced = true;
  /** When true, opening fails as if another program held the port. */
  busy = false;
  /** The adapter's latency timer: it hands over what it has received this often. An FTDI's default is 16; 0 is at once. */
  latencyMs = 0;
  /** When true, the adapter also receives what it sends, as many do on two-wire RS-485. */
  echoes = false;

  #plugged = true;
  #socket: Socket | null = null;
  #queue = Buffer.alloc(0);
  #arrived: Buffer[] = [];
  #lineFreeAtMs = 0;
  #timer: NodeJS.Timeout | undefined;
  #held: Buffer[] = [];
  #handedOverAtMs = 0;
  #latencyTimer: NodeJS.Timeout | undefined;
  readonly #announce: (plugged: boolean) => void;

  constructor(announce: (plugged: boolean) => void) {
    super();
    this.#announce = announce;
  }

  /** Every byte that has arrived from the page since the last `clear()`, across closes and re-opens. */
  get received(): Buffer {
    return Buffer.concat(this.#arrived);
  }

  /** How many bytes the page has handed to the driver that are not on the wire yet. */
  get queued(): number {
    return this.#queue.length;
  }

  /** Forgets `received`. */
  clear(): void {
    this.#arrived = [];
  }

  /** Sends bytes (or a Latin-1 string) to the page; resolves when there is room for more. A closed port loses them. */
  async send(data: string | Uint8Array | readonly number[]): Promise<void> {
    const text = typeof data === 'string' ? data : Buffer.from(data).toString('latin1');
    // Chromium sets PARMRK, under which the driver doubles FF and marks a bad byte as FF 00 byte.
    const marked = Buffer.from(text.replaceAll('\xff', '\xff\xff'), 'latin1');
    await this.#receive(marked);
  }

  /** Sends one non-zero byte with wrong parity. Only meaningful on a port opened with parity. */
  sendParityError(byte: number): void {
    void this.#receive(Buffer.of(0xff, 0, byte));
  }

  sendBreak(): void {
    void this.#receive(Buffer.of(0xff, 0, 0));
  }

  unplug(): void {
    this.#plugged = false;
    this.#socket?.destroy();
    this.#announce(false);
  }

  plug(): void {
    this.#plugged = true;
    this.#announce(true);
  }

  /** For the rig: takes the data socket of a port that has just been opened. */
  attach(socket: Socket): void {
    this.#socket = socket;
    socket.on('data', (bytes) => {
      if (this.#queue.length === 0) this.#lineFreeAtMs = Math.max(this.#lineFreeAtMs, performance.now());
      this.#queue = Buffer.concat([this.#queue, bytes]);
      this.#transmit();
    });
    socket.on('close', () => {
      this.#socket = this.settings = null;
      this.#queue = Buffer.alloc(0);
      this.#held = [];
      this.#drive({ dtr: false, rts: false });
      this.emit('close');
    });
  }

  /** For the rig: answers one request of adapter.c, with -1 for failure. */
  async control(verb: string, args: string[]): Promise<number> {
    switch (verb) {
      case 'plugged':
        return Number(this.#plugged);
      case 'open':
        await sleep(2); // Lets a close that came just before be seen first.
        if (this.busy || !this.#plugged || this.#socket) return -1;
        this.#drive({ dtr: true, rts: true }); // Linux raises both on every open.
        return 0;
      case 'configure':
        this.settings = parseSettings(args);
        this.emit('open', this.settings);
        return 0;
      case 'lines':
        return DEVICE_LINES.reduce((bits, [name, bit]) => bits | (this.lines[name] ? bit : 0), 0);
      case 'raise':
      case 'lower': {
        const named = HOST_LINES.filter(([, bit]) => bit & Number(args[0]));
        this.#drive(Object.fromEntries(named.map(([name]) => [name, verb === 'raise'])));
        return 0;
      }
      case 'break':
        this.#drive({ break: args[0] === '1' });
        return 0;
      case 'flush':
        this.#queue = Buffer.alloc(0);
        return 0;
      case 'drain':
        do await sleep(1);
        while (this.#queue.length > 0);
        return 0;
      default:
        return -1;
    }
  }

  #drive(changes: Partial<HostSignals>): void {
    const next = { ...this.signals, ...changes };
    if (isDeepStrictEqual(next, this.signals)) return;
    this.signals = next;
    this.emit('signals', next);
  }

  async #receive(marked: Buffer): Promise<void> {
    if (!this.#socket) return;
    this.#held.push(marked);
    if (this.latencyMs === 0 || Buffer.concat(this.#held).length >= PACKET_BYTES) return this.#handOver();
    // The timer runs on while nothing comes, so a byte waits for anything up to its whole time.
    const waitMs = this.latencyMs - ((performance.now() - this.#handedOverAtMs) % this.latencyMs);
    this.#latencyTimer ??= setTimeout(() => void this.#handOver(), waitMs);
  }

  async #handOver(): Promise<void> {
    clearTimeout(this.#latencyTimer);
    this.#latencyTimer = undefined;
    this.#handedOverAtMs = performance.now();
    const [socket, pieces] = [this.#socket, this.#held.splice(0)];
    if (socket) await new Promise((resolve) => socket.write(Buffer.concat(pieces), resolve));
  }

  #transmit(): void {
    clearTimeout(this.#timer);
    if (!this.settings || this.#queue.length === 0) return;
    const { baudRate, dataBits, parity, stopBits, flowControl } = this.settings;
    const byteMs = (1000 * (1 + dataBits + Number(parity !== 'none') + stopBits)) / baudRate;
    const nowMs = performance.now();
    if (flowControl === 'hardware' && !this.lines.cts) this.#lineFreeAtMs = nowMs;
    else {
      const due = this.paced ? Math.max(0, Math.floor((nowMs - this.#lineFreeAtMs) / byteMs)) : Infinity;
      const bytes = this.#queue.subarray(0, due);
      this.#queue = this.#queue.subarray(bytes.length);
      if (this.paced) this.#lineFreeAtMs += bytes.length * byteMs;
      if (bytes.length > 0) {
        this.#arrived.push(bytes);
        if (this.echoes) void this.send(bytes);
        this.emit('data', bytes);
      }
    }
    this.#timer = setTimeout(() => this.#transmit(), 1);
  }
}

function parseSettings([baudRate, dataBits, parity, stopBits, flowControl]: string[]): LineSettings {
  return {
    baudRate: Number(baudRate),
    dataBits: Number(dataBits),
    parity: parity as LineSettings['parity'],
    stopBits: Number(stopBits),
    flowControl: flowControl as LineSettings['flowControl'],
  };
}
