import { strFromU8, strToU8 } from 'fflate';
import { byteString } from '../../../../core/bytes/ascii';
import { joinBytes } from '../../../../core/bytes/join';
import { accept, grouped, refuse, type Parsed } from '../../../../core/bytes/parsed';

const BLOCK_BYTES = 512;
const CHECKSUM = { at: 148, length: 8 };
const MAX_PATH_BYTES = 4096;
export const MAX_ENTRIES = 5000;

export interface TarEntry {
  readonly path: string;
  /** Undefined for a symbolic link or a device, which has none. */
  readonly bytes: Uint8Array | undefined;
}

const padded = (length: number): number => Math.ceil(length / BLOCK_BYTES) * BLOCK_BYTES;

/** Up to its first NUL. A name that is not UTF-8 is read as Latin-1. */
function textOf(bytes: Uint8Array): string {
  const own = bytes.subarray(0, Math.min(MAX_PATH_BYTES, bytes.includes(0) ? bytes.indexOf(0) : bytes.length));
  const text = strFromU8(own);
  return text.includes('\ufffd') ? byteString(own) : text;
}

function octal(header: Uint8Array, at: number, length: number): number {
  const digits = textOf(header.subarray(at, at + length)).trim();
  return /^[0-7]*$/.test(digits) ? parseInt(`0${digits}`, 8) : NaN;
}

/** The checksum's own place counts as spaces. */
function sumOf(header: Uint8Array): number {
  return header.reduce(
    (sum, byte, at) => sum + (at >= CHECKSUM.at && at < CHECKSUM.at + CHECKSUM.length ? 0x20 : byte),
    0,
  );
}

export function startsAsTar(bytes: Uint8Array): boolean {
  const header = bytes.subarray(0, BLOCK_BYTES);
  return header.length === BLOCK_BYTES && octal(header, CHECKSUM.at, CHECKSUM.length) === sumOf(header);
}

function pathIn(header: Uint8Array): string {
  const prefix = byteString(header.subarray(257, 263)) === 'ustar\0' ? textOf(header.subarray(345, 500)) : '';
  return (prefix && `${prefix}/`) + textOf(header.subarray(0, 100));
}

const paxValue = (data: Uint8Array, key: string): string | undefined =>
  new RegExp(`^\\d+ ${key}=(.*)$`, 'm').exec(textOf(data))?.[1];

/** Reads V7, ustar, GNU and pax archives. Unlike the small libraries, it notices a cut or a damaged header. */
export function readTar(bytes: Uint8Array): Parsed<TarEntry[]> {
  const entries: TarEntry[] = [];
  const earlier = new Map<string, Uint8Array | undefined>();
  let long: { path?: string; link?: string } = {};
  for (let at = 0, count = 0; at < bytes.length; count++) {
    const header = bytes.subarray(at, at + BLOCK_BYTES);
    if (header.every((byte) => byte === 0)) break;
    if (count >= MAX_ENTRIES) return refuse(`It has more than ${grouped(MAX_ENTRIES)} entries.`);
    const size = octal(header, 124, 12);
    if (!startsAsTar(header) || Number.isNaN(size)) return refuse(`Its entry at byte ${grouped(at)} is damaged.`);
    const [type, path] = [byteString(header.subarray(156, 157)), long.path ?? pathIn(header)];
    const data = bytes.subarray(at + BLOCK_BYTES, at + BLOCK_BYTES + size);
    if (data.length < size) return refuse(`It is cut off inside “${path.slice(0, 100)}”.`);
    at += BLOCK_BYTES + padded(size);
    if (type === 'L') long.path = textOf(data);
    else if (type === 'K') long.link = textOf(data);
    else if (type === 'x') long = { path: paxValue(data, 'path'), link: paxValue(data, 'linkpath') };
    else if (type !== 'g') {
      // A hard link is a second name for an earlier entry.
      const linked = type === '1' ? earlier.get(long.link ?? textOf(header.subarray(157, 257))) : undefined;
      const content = '\x0007'.includes(type) ? data : linked;
      long = {};
      earlier.set(path, content);
      if (type !== '5' && !path.endsWith('/')) entries.push({ path, bytes: content });
    }
  }
  return accept(entries);
}

/** For the emulator's backup. A name has at most 100 bytes. */
export function writeTar(files: Iterable<readonly [string, Uint8Array]>): Uint8Array {
  const blocks = Array.from(files, ([name, bytes]) => {
    const block = new Uint8Array(BLOCK_BYTES + padded(bytes.length));
    const number = (at: number, digits: number, value: number): void =>
      block.set(strToU8(value.toString(8).padStart(digits, '0')), at);
    block.set(strToU8(name).subarray(0, 100));
    number(100, 7, 0o644);
    number(124, 11, bytes.length);
    block.set(strToU8('0'), 156);
    block.set(strToU8('ustar\x0000'), 257);
    number(CHECKSUM.at, 6, sumOf(block.subarray(0, BLOCK_BYTES)));
    block.set(bytes, BLOCK_BYTES);
    return block;
  });
  return joinBytes([...blocks, new Uint8Array(2 * BLOCK_BYTES)]);
}
