import { LF } from '../../../../core/bytes/ascii';
import { grouped } from '../../../../core/bytes/parsed';
import { isMacTwin, type BackupFile } from './read-backup';

export interface ComparedFile {
  readonly path: string;
  /** Absent if only the controller has it. */
  readonly own: BackupFile | undefined;
  readonly state: 'different' | 'missing' | 'extra' | 'same';
  readonly words: string;
}

const MAX_PAIRED_PARTS = 5;
const ORDER = ['different', 'missing', 'extra', 'same'];

export const isSame = (one: Uint8Array, other: Uint8Array): boolean =>
  one.length === other.length && one.every((byte, at) => byte === other[at]);

/** It names the place and never the text, which may be a password. */
function difference(own: Uint8Array, theirs: Uint8Array): string {
  const found = own.findIndex((byte, at) => byte !== theirs[at]);
  const before = own.subarray(0, found < 0 ? own.length : found);
  if (own.includes(0)) return `Different from byte ${grouped(before.length + 1)}`;
  return `Different from line ${grouped(before.reduce((lines, byte) => lines + Number(byte === LF), 1))}`;
}

/** The path with fewer and fewer of its folders, down to the name. */
function endingsOf({ path }: BackupFile): string[] {
  return path
    .split('/')
    .slice(-MAX_PAIRED_PARTS)
    .map((_, at, parts) => parts.slice(at).join('/'));
}

/** Pairs files by their path, or else by its longest ending: a backup may have a top folder, and an upload names none. */
export function compareFiles(own: readonly BackupFile[], controller: readonly BackupFile[]): ComparedFile[] {
  const byPath = new Map(controller.map((file) => [file.path, file]));
  const ownPaths = new Set(own.map(({ path }) => path));
  // Of those with one ending, the shortest path is set last, and stays.
  const byEnding = new Map(
    controller
      .filter(({ path }) => !ownPaths.has(path))
      .sort((a, b) => b.path.length - a.path.length)
      .flatMap((file) => endingsOf(file).map((ending) => [ending, file] as const)),
  );
  const unpaired = new Set(controller.filter(({ name }) => !isMacTwin(name)));
  const paired = own
    .filter(({ name }) => !isMacTwin(name))
    .map((file): ComparedFile => {
      const theirs = byPath.get(file.path) ?? endingsOf(file).flatMap((ending) => byEnding.get(ending) ?? [])[0];
      const base = { path: file.path, own: file };
      if (!theirs) return { ...base, state: 'missing', words: 'Not in the controller’s backup' };
      unpaired.delete(theirs);
      if (isSame(file.bytes, theirs.bytes)) return { ...base, state: 'same', words: 'The same' };
      return { ...base, state: 'different', words: difference(file.bytes, theirs.bytes) };
    });
  const extra = Array.from(unpaired, ({ path }): ComparedFile => ({
    path,
    own: undefined,
    state: 'extra',
    words: 'Only on the controller',
  }));
  return [...paired, ...extra].sort(
    (a, b) => ORDER.indexOf(a.state) - ORDER.indexOf(b.state) || a.path.localeCompare(b.path),
  );
}
