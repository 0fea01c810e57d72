import { ETX, STX } from '../../../core/bytes/ascii';
import { LONG, MAX_PACKET_BYTES } from './packet';

/** Well past the limit, so that a packet that is merely too long is still shown whole. */
const MAX_BUFFERED = 4 * MAX_PACKET_BYTES;

export interface Piece {
  readonly bytes: Uint8Array;
  /** `aborted` by the next STX, which is not among its bytes; `overflow` is a part of a packet that goes on. */
  readonly end: 'whole' | 'aborted' | 'overflow';
  readonly tooLong: boolean;
}

/** Finds where packets start and end. It knows nothing of what they mean. */
export class PacketReader {
  private readonly buffer = new Uint8Array(MAX_BUFFERED);
  private buffered = 0;
  private length = 0;
  private wanted = Infinity;

  /** `commands` have a short form of two bytes; the unit's `labels` do not. */
  constructor(private readonly reads: 'commands' | 'labels') {}

  /** How many bytes the unfinished packet has so far. */
  get size(): number {
    return this.length;
  }

  get unfinished(): Uint8Array {
    return this.buffer.slice(0, this.buffered);
  }

  takes(byte: number): boolean {
    return this.length > 0 || byte === STX;
  }

  /** For a byte that it `takes`. */
  feed(byte: number): Piece | undefined {
    const aborted = byte === STX && this.length > 0 ? this.cut('aborted') : undefined;
    this.buffer[this.buffered++] = byte;
    this.length++;
    if (this.length === 2 && this.reads === 'commands' && byte !== LONG) this.wanted = 2;
    else if (byte === ETX && this.wanted === Infinity) this.wanted = this.length + 2;
    if (this.length === this.wanted) return this.cut('whole');
    return this.buffered === MAX_BUFFERED ? this.cut('overflow') : aborted;
  }

  cut(end: Piece['end']): Piece {
    const piece = { bytes: this.unfinished, end, tooLong: this.length > MAX_PACKET_BYTES };
    this.buffered = 0;
    if (end !== 'overflow') {
      this.length = 0;
      this.wanted = Infinity;
    }
    return piece;
  }
}
