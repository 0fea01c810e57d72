import { wallClockMs } from '../../../devices/diagraph/codes/calendar';
import { drawBox } from '../../../devices/diagraph/emulator/box-picture';
import type { Box, DiagraphEmulator } from '../../../devices/diagraph/emulator/emulator';
import { readDocumentFile } from '../../../devices/diagraph/markup/file';
import { plainContext } from '../../../devices/diagraph/message/context';
import type { PrintedPage } from '../../parts/page-viewer';
import { messageFiles } from './messages/store';

const pages = new WeakMap<Box, PrintedPage>();

/** Drawn once, as the box passes, so that it keeps that moment's date and time. */
export function pageOf(box: Box): PrintedPage {
  const page = pages.get(box) ?? {
    number: box.number,
    revision: 0,
    ...drawBox(box, plainContext(wallClockMs(new Date()))),
  };
  pages.set(box, page);
  return page;
}

/** Gives the emulator the messages of the Messages tab, as if they had been uploaded. */
export async function storeOwnMessages(emulator: DiagraphEmulator): Promise<void> {
  for (const { name, bytes } of await messageFiles()) {
    const file = readDocumentFile(bytes);
    if (file.ok) emulator.stored.set(name, file.value.text);
  }
  emulator.changed.emit();
}
