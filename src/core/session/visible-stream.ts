import { BS, byteName, CR, isPrintable, LF } from '../bytes/ascii';

const TAB = 0x09;
/** Black on light grey, whatever the theme and the device's colours are. */
const MARK = '\x1b[0;30;47m';
const PLAIN = '\x1b[0m';

/** Turns received bytes into what is written to a terminal. */
export interface Translator {
  translate(bytes: Uint8Array): string;
  /** The line has gone quiet: gives up what it has held back. */
  settle?(): string;
}

/**
 * Turns received bytes into text for a terminal that obeys none of them but line ends, tab and backspace.
 * No escape sequence gets through, so none can hide text, clear the screen or make the terminal answer.
 */
export class VisibleStream implements Translator {
  /** The second half of CR LF or LF CR, if it comes next, starts no new line. */
  private partner: number | undefined;

  translate(bytes: Uint8Array): string {
    let text = '';
    for (const byte of bytes) {
      const { partner } = this;
      this.partner = undefined;
      if (byte === partner) continue;
      if (byte === CR || byte === LF) {
        this.partner = byte === CR ? LF : CR;
        text += '\r\n';
      } else if (isPrintable(byte) || byte === BS || byte === TAB) text += String.fromCharCode(byte);
      else text += marked(`<${byteName(byte)}>`);
    }
    return text;
  }
}

/** Text that the page adds, told apart from what the device sent. */
export function marked(text: string): string {
  return MARK + text + PLAIN;
}
