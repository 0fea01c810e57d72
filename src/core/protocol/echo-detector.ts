import { byteString, XOFF, XON } from '../bytes/ascii';
import type { DataRecord } from '../capture/record';
import type { Values } from './command';
import type { Device } from './device';
import type { Frame } from './frame';

/** Of a request, and of the reply after its copy. */
const MAX_BYTES = 1024;
/** How long after a copy its reply may come. */
const REPLY_MS = 1000;
/** Where no reply is owed, the copy may be all that comes, so it is not kept waiting long. */
const BRIEF_MS = 100;
/** A shorter copy that only a checksum speaks for may be a unit's echo of a key. */
const MIN_CHECKED_BYTES = 4;
/** A unit that is starting may send these ahead of the copy. */
const STRAY_BYTES = [0x00, 0xff, XON, XOFF];

const bytesOf = (records: readonly DataRecord[]): string => records.map(({ bytes }) => byteString(bytes)).join('');

/**
 * Looks for the one sign of an adapter that echoes: an exact copy of a request, and then a valid reply to it.
 * A loop-back plug, a unit that echoes, and a reply that equals its request all give the copy with no reply after it.
 */
export class EchoDetector<State> {
  /** What may be a copy, and what has followed it. The dissector has not had these. */
  held: DataRecord[] = [];
  request: DataRecord[] = [];
  /** The copy could not be held any longer, so only later ones can be set apart. */
  released = false;

  private requestBytes = 0;
  private heard = '';
  private lastT = 0;
  private isCopyWhole = false;
  private holdMs = 0;

  constructor(
    private readonly device: Device<State>,
    private readonly settings: () => Values,
    private readonly state: () => State,
    private readonly pass: (record: DataRecord) => void,
  ) {}

  get heldUntilT(): number | undefined {
    return this.held.length > 0 ? this.lastT + this.holdMs : undefined;
  }

  /** What the held bytes mean if they are no echo. */
  unfinished(): Frame[] {
    return this.held.length > 0 ? this.read(this.held).received : [];
  }

  sent(record: DataRecord): void {
    const isNext = this.isCopyWhole || this.requestBytes > MAX_BYTES || record.t - this.lastT > REPLY_MS;
    if (isNext) this.end();
    if (this.request.length === 0 && this.unitMayEcho) return;
    this.request.push(record);
    this.requestBytes += record.bytes.length;
    this.lastT = record.t + (record.wireMs ?? 0);
  }

  /** Passes the bytes on or holds them. True if they complete the sign. */
  received(record: DataRecord): boolean {
    if (record.t > (this.heldUntilT ?? Infinity)) this.release();
    if (this.heard !== '' && record.t - this.lastT > REPLY_MS) this.end();
    const rest = this.heard === '' ? this.startCopy(record) : record;
    if (!rest) return false;
    this.lastT = record.t;
    if (this.released) this.pass(rest);
    else this.held.push(rest);
    this.heard += byteString(rest.bytes.subarray(0, 2 * MAX_BYTES));
    const verdict = this.judge(record.t);
    if (verdict === false) this.end();
    return verdict === true;
  }

  release(): void {
    const { held } = this;
    if (held.length === 0) return;
    [this.held, this.released] = [[], true];
    held.forEach(this.pass);
  }

  /** The exchange is over. */
  end(): void {
    this.release();
    this.request = [];
    this.heard = '';
    this.requestBytes = 0;
    this.released = this.isCopyWhole = false;
  }

  private get unitMayEcho(): boolean {
    return this.device.mayEcho?.(this.state(), this.settings()) === true;
  }

  /** Gives the part of `record` with which a copy may begin, and passes the rest on. */
  private startCopy(record: DataRecord): DataRecord | undefined {
    const { bytes } = record;
    const first = this.request[0]?.bytes[0];
    const at = first === undefined ? -1 : bytes.findIndex((byte) => byte === first || !STRAY_BYTES.includes(byte));
    if (at >= 0 && bytes[at] === first && !this.unitMayEcho) {
      if (at > 0) this.pass({ ...record, bytes: bytes.subarray(0, at) });
      return { ...record, bytes: bytes.subarray(at) };
    }
    if (at >= 0) this.end();
    this.pass(record);
    return undefined;
  }

  /** Undefined while more bytes may yet tell. */
  private judge(t: number): boolean | undefined {
    const { heard } = this;
    const sent = bytesOf(this.request);
    if (!sent.startsWith(heard.slice(0, sent.length)) || heard.length > sent.length + MAX_BYTES) return false;
    if (!this.isCopyWhole) {
      this.isCopyWhole = heard.length >= sent.length;
      const isOwed = this.device.poll && (!this.isCopyWhole || this.read([]).isOwed);
      this.holdMs = isOwed ? REPLY_MS : BRIEF_MS;
    }
    if (heard.length <= sent.length) return undefined;
    const bytes = Uint8Array.from(heard, (character) => character.charCodeAt(0));
    const isValid = ({ answers, checksum }: Frame): boolean =>
      answers ? checksum?.ok !== false : checksum?.ok === true && sent.length >= MIN_CHECKED_BYTES;
    // A reply may begin with its request, as Firmata's version does.
    const [whole] = this.read([{ t, dir: 'rx', bytes }]).received;
    if (whole && whole.bytes.length > sent.length && isValid(whole)) return false;
    const { received, state } = this.read([{ t, dir: 'rx', bytes: bytes.subarray(sent.length) }]);
    const reply = received.find(({ kind }) => kind !== 'flow');
    if (!reply || !isValid(reply)) return undefined;
    // A prompt after the copy is the unit's own. A second echo shows that the first was not.
    return !this.device.mayEcho?.(state, this.settings()) || sent.endsWith(heard.slice(sent.length)) || undefined;
  }

  /** What the request and then `records` would mean by themselves. */
  private read(records: readonly DataRecord[]): { received: Frame[]; isOwed: boolean; state: State } {
    const frames: Frame[] = [];
    const output = { frame: (frame: Frame) => frames.push(frame), terminal: () => undefined };
    const dissector = this.device.createDissector(output, this.settings);
    for (const record of [...this.request, ...records]) dissector.push(record);
    const received = [...frames, ...dissector.unfinished()].filter(({ dir }) => dir === 'rx');
    return { received, isOwed: frames.some(({ expects }) => expects), state: dissector.state };
  }
}
