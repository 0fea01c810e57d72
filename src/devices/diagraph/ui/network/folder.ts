import type { NamedFile } from '../../protocol/network/http-request';

/** Only Chromium has it. */
const host = globalThis as {
  showDirectoryPicker?: (options: { mode: 'readwrite' }) => Promise<FileSystemDirectoryHandle>;
};

export const canPickFolder = (): boolean => host.showDirectoryPicker !== undefined;

/** Undefined if the user chose none. */
export async function pickFolder(): Promise<FileSystemDirectoryHandle | undefined> {
  try {
    return await host.showDirectoryPicker?.({ mode: 'readwrite' });
  } catch (error) {
    if (error instanceof DOMException && error.name === 'AbortError') return undefined;
    throw error;
  }
}

/** The files that writing would replace. */
export async function alreadyIn(
  folder: FileSystemDirectoryHandle,
  files: readonly NamedFile[],
): Promise<FileSystemFileHandle[]> {
  const found = await Promise.allSettled(files.map(({ name }) => folder.getFileHandle(name)));
  return found.flatMap((each) => (each.status === 'fulfilled' ? [each.value] : []));
}

export async function writeInto(folder: FileSystemDirectoryHandle, { name, bytes }: NamedFile): Promise<void> {
  const stream = await (await folder.getFileHandle(name, { create: true })).createWritable();
  await stream.write(new Uint8Array(bytes));
  await stream.close();
}
