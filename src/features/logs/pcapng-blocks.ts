export const BLOCK = { section: 0x0a0d0d0a, interface: 1, simplePacket: 3, packet: 6 };
export const OPTION = { comment: 1, interfaceName: 2, application: 4, timeResolution: 9, timeOffset: 14 };
export const BYTE_ORDER_MARK = 0x1a2b3c4d;

export interface Packet {
  readonly linkType: number;
  /** Since 1970. Absent where the file gives no time. */
  readonly microseconds: number | undefined;
  /** A view of the file's bytes. */
  readonly data: Uint8Array;
  /** The capture kept only the start of it. */
  readonly shortened: boolean;
  readonly comments: readonly string[];
  /** The file's byte order, which some link types follow. */
  readonly little: boolean;
}

/** Reads a capture file's blocks, one at a time, from any part of the file that is in memory. */
export interface BlockReader {
  /** Those of the file as a whole. */
  readonly comments: readonly string[];
  /** Reads the block at `at`, adds any packet in it to `packets`, and gives where the next starts. */
  block(view: DataView, at: number, packets: Packet[]): number | 'cut off' | 'damaged';
}

interface Interface {
  readonly linkType: number;
  readonly ticksPerSecond: bigint;
  readonly offsetSeconds: bigint;
}

export const padded = (length: number): number => Math.ceil(length / 4) * 4;

export class PcapngBlocks implements BlockReader {
  readonly comments: string[] = [];
  private view: DataView = new DataView(new ArrayBuffer(0));
  private bytes: Uint8Array = new Uint8Array();
  private packets: Packet[] = [];
  private readonly decoder = new TextDecoder();
  private little = true;
  private interfaces: Interface[] = [];

  block(view: DataView, at: number, packets: Packet[]): number | 'cut off' | 'damaged' {
    if (view !== this.view) this.bytes = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    this.view = view;
    this.packets = packets;
    if (at + 12 > this.bytes.length) return 'cut off';
    const type = this.u32(at);
    if (type === BLOCK.section) {
      this.little = this.view.getUint32(at + 8, true) === BYTE_ORDER_MARK;
      if (this.u32(at + 8) !== BYTE_ORDER_MARK) return 'damaged';
    }
    const length = this.u32(at + 4);
    if (length < 12 || length % 4 !== 0) return 'damaged';
    if (at + length > this.bytes.length) return 'cut off';
    const end = at + length - 4;
    return this.u32(end) === length && this.body(type, at + 8, end) ? at + length : 'damaged';
  }

  private body(type: number, at: number, end: number): boolean {
    switch (type) {
      case BLOCK.section:
        if (end - at < 16 || this.u16(at + 4) !== 1) return false;
        this.interfaces = [];
        for (const comment of this.commentsIn(at + 16, end)) this.comments.push(comment);
        return true;
      case BLOCK.interface:
        return end - at >= 8 && this.addInterface(at, end);
      case BLOCK.packet:
        return end - at >= 20 && this.addPacket(at, end);
      case BLOCK.simplePacket:
        return end - at >= 4 && this.addSimplePacket(at, end);
      default:
        return true;
    }
  }

  private addInterface(at: number, end: number): boolean {
    const [resolution = 6] = this.options(OPTION.timeResolution, at + 8, end)[0] ?? [];
    const [offset] = this.options(OPTION.timeOffset, at + 8, end);
    this.interfaces.push({
      linkType: this.u16(at),
      ticksPerSecond: (resolution & 0x80 ? 2n : 10n) ** BigInt(resolution & 0x7f),
      offsetSeconds:
        offset?.length === 8 ? this.view.getBigInt64(offset.byteOffset - this.bytes.byteOffset, this.little) : 0n,
    });
    return true;
  }

  private addPacket(at: number, end: number): boolean {
    const from = this.interfaces[this.u32(at)];
    const [start, length] = [at + 20, this.u32(at + 12)];
    if (!from || start + length > end) return false;
    const ticks = (BigInt(this.u32(at + 4)) << 32n) + BigInt(this.u32(at + 8));
    this.packets.push({
      linkType: from.linkType,
      microseconds: Number((ticks * 1_000_000n) / from.ticksPerSecond + from.offsetSeconds * 1_000_000n),
      data: this.bytes.subarray(start, start + length),
      shortened: this.u32(at + 16) > length,
      comments: this.commentsIn(start + padded(length), end),
      little: this.little,
    });
    return true;
  }

  private addSimplePacket(at: number, end: number): boolean {
    const [from] = this.interfaces;
    if (!from) return false;
    const data = this.bytes.subarray(at + 4, Math.min(end, at + 4 + this.u32(at)));
    const shortened = data.length < this.u32(at);
    this.packets.push({
      linkType: from.linkType,
      microseconds: undefined,
      data,
      shortened,
      comments: [],
      little: this.little,
    });
    return true;
  }

  private options(code: number, start: number, end: number): Uint8Array[] {
    const values: Uint8Array[] = [];
    for (let at = start; at + 4 <= end && this.u16(at) !== 0; at += 4 + padded(this.u16(at + 2))) {
      if (this.u16(at) === code) values.push(this.bytes.subarray(at + 4, Math.min(end, at + 4 + this.u16(at + 2))));
    }
    return values;
  }

  private commentsIn(start: number, end: number): string[] {
    return this.options(OPTION.comment, start, end).map((value) => this.decoder.decode(value));
  }

  private u16(at: number): number {
    return this.view.getUint16(at, this.little);
  }

  private u32(at: number): number {
    return this.view.getUint32(at, this.little);
  }
}
