import { Gunzip } from 'fflate';
import { byteString } from '../../../../core/bytes/ascii';
import { CHECKSUMS } from '../../../../core/bytes/checksums';
import { joinBytes } from '../../../../core/bytes/join';
import { accept, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { CONFIG_NAMES, type ConfigName } from '../config/elements';
import type { NamedFile } from '../network/http-request';
import { readTar, startsAsTar } from './tar';

export const MAX_BACKUP_BYTES = 20_000_000;
const MAX_UNPACKED_BYTES = 50_000_000;
/** Deflate packs about 1,000 to 1 at most, so one step unpacks to 4 MB at most. */
const STEP_BYTES = 4096;
const TOO_LARGE = `It unpacks to more than the limit of ${MAX_UNPACKED_BYTES / 1e6} MB.`;
const AGAIN = 'Get the backup again.';

export type FileKind = 'message' | 'font' | 'logo' | ConfigName;

export interface BackupFile extends NamedFile {
  /** Its place in the archive. It is only ever shown. */
  readonly path: string;
}

export interface Backup {
  readonly files: readonly BackupFile[];
  /** The paths of symbolic links and devices. */
  readonly notFiles: readonly string[];
}

/** macOS adds such a twin to each file that it packs. */
export const isMacTwin = (name: string): boolean => name.startsWith('._');

/** By its name. The contents of a backup are not published, so its folders tell nothing. */
export function kindOf(name: string): FileKind | undefined {
  if (isMacTwin(name)) return undefined;
  if (/\.prd$/i.test(name)) return 'message';
  if (/\.g?fnt$/i.test(name)) return 'font';
  return /\.bmp$/i.test(name) ? 'logo' : CONFIG_NAMES.find((each) => each.toLowerCase() === name.toLowerCase());
}

export const isSetup = ({ name }: NamedFile): boolean => kindOf(name) === 'setup.cfg';

const isGzip = (bytes: Uint8Array): boolean => bytes[0] === 0x1f && bytes[1] === 0x8b;

/** fflate does not check the CRC and the length that end the file. Padding may follow them. */
function endsRight(packed: Uint8Array, unpacked: Uint8Array): boolean {
  const crc = CHECKSUMS.find(({ id }) => id === 'crc32')?.compute(unpacked) ?? 0;
  const ending = [crc, unpacked.length].flatMap((word) => [0, 8, 16, 24].map((shift) => (word >>> shift) & 0xff));
  const last = packed.findLastIndex((byte) => byte !== 0);
  return byteString(packed.subarray(Math.max(0, last - 16), last + 9)).includes(byteString(ending));
}

function unpack(packed: Uint8Array): Parsed<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let [size, lastMemberAt] = [0, 0];
  const gunzip = new Gunzip((piece) => {
    pieces.push(piece);
    size += piece.length;
  });
  gunzip.onmember = () => (lastMemberAt = size);
  // fflate would take four bytes of padding for the start of another file.
  const end = Math.min(packed.length, packed.findLastIndex((byte) => byte !== 0) + 4);
  try {
    for (let at = 0; at < end; at += STEP_BYTES) {
      gunzip.push(packed.subarray(at, Math.min(end, at + STEP_BYTES)));
      if (size > MAX_UNPACKED_BYTES) return refuse(TOO_LARGE);
    }
  } catch {
    return refuse(`Its packed data is damaged. ${AGAIN}`);
  }
  const bytes = joinBytes(pieces);
  return endsRight(packed, bytes.subarray(lastMemberAt))
    ? accept(bytes)
    : refuse(`It is cut off or damaged: its checksum does not match. ${AGAIN}`);
}

function whyNoArchive(bytes: Uint8Array): string {
  const start = byteString(bytes.subarray(0, 200));
  if (start.startsWith('PK')) return 'It is a zip, and not a controller’s .tgz. Unpack it first.';
  if (/^\W*<(!doctype|html|head|body)/i.test(start))
    return 'It is a web page, and not a .tgz. The controller may have asked for a password, or have no backup.';
  return 'It is not a .tgz or .tar archive.';
}

/** What `backup.cgi` gives. A browser may have unpacked it to a .tar, or saved it packed twice. */
export function readControllerBackup(file: Uint8Array): Parsed<Backup> {
  if (file.length > MAX_BACKUP_BYTES) return refuse(`It is over the limit of ${MAX_BACKUP_BYTES / 1e6} MB.`);
  let bytes = file;
  for (let times = 0; times < 2 && isGzip(bytes); times++) {
    const unpacked = unpack(bytes);
    if (!unpacked.ok) return unpacked;
    bytes = unpacked.value;
  }
  const isEmpty = bytes.length >= 512 && bytes.subarray(0, 512).every((byte) => byte === 0);
  if (!isEmpty && !startsAsTar(bytes)) return refuse(whyNoArchive(bytes));
  const entries = readTar(bytes);
  if (!entries.ok) return entries;
  // Hard links take no room in the archive.
  if (entries.value.reduce((sum, each) => sum + (each.bytes?.length ?? 0), 0) > MAX_UNPACKED_BYTES)
    return refuse(TOO_LARGE);
  // As when it is unpacked, a later entry replaces an earlier one.
  const byPath = [...new Map(entries.value.map(({ path, bytes }) => [path.replace(/^(\.?\/)+/, ''), bytes]))];
  if (byPath.length === 0) return refuse('It has no files.');
  return accept({
    files: byPath.flatMap(([path, bytes]) =>
      bytes ? [{ path, name: path.slice(path.lastIndexOf('/') + 1), bytes }] : [],
    ),
    notFiles: byPath.flatMap(([path, bytes]) => (bytes ? [] : [path])),
  });
}
