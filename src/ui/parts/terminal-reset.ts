import type { Terminal } from '@xterm/xterm';

/** CAN ends any sequence that is half read. */
export const CANCEL = '\x18';
export const FULL_RESET = `${CANCEL}\x1bc`;
const TAB_COLUMNS = 8;

/**
 * Undoes all that a device can set, and keeps the text: the second screen, the mouse, the new-line mode, colours and the
 * cursor's shape by name, and the other modes by a soft reset (DECSTR).
 */
export const MODES_RESET = `${CANCEL}\x1b[?47;1000;1006;12l\x1b[20l\x1b]104\x07\x1b]110\x07\x1b]111\x07\x1b]112\x07\x1b[0 q\x1b[!p`;

/** Sets the usual tab stops, and puts the cursor on a new line below all the text. */
export function freshLine({ buffer: { active }, rows, cols }: Terminal): string {
  let used = rows;
  while (used > 0 && !active.getLine(active.baseY + used - 1)?.translateToString(true)) used--;
  let stops = '\x1b[3g';
  for (let column = TAB_COLUMNS + 1; column <= cols; column += TAB_COLUMNS) stops += `\x1b[${column}G\x1bH`;
  return stops + (used === 0 ? '\x1b[H' : `\x1b[${used}H\r\n`);
}
