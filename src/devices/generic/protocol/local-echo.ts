import { BS, CR, DEL, ESC, LF, SPACE } from '../../../core/bytes/ascii';
import type { NewLine } from './line-ends';

/** It would switch the terminal to another character set. */
const SHIFT_OUT = 0x0e;
const SEQUENCE_STARTS = [0x5b, 0x4f];
const FIRST_FINAL_BYTE = 0x40;

/** Shows sent bytes in the terminal, in such a way that they never overwrite received text. */
export class LocalEcho {
  /** How far a key's escape sequence has come. */
  private sequence: 'escape' | 'parameters' | undefined;
  /** How many characters at the cursor's left were typed, so that Backspace may rub them out. */
  private typed = 0;
  private previous = 0;

  /** Something else has been written to the terminal. */
  interrupt(): void {
    this.typed = 0;
  }

  /** After a pause, a byte is a new key and no part of a sequence. */
  endKey(): void {
    this.sequence = undefined;
  }

  echo(bytes: Uint8Array, newLine: NewLine): Uint8Array {
    const shown: number[] = [];
    for (const byte of bytes) {
      if (!this.isInSequence(byte)) shown.push(...this.echoByte(byte, newLine));
      this.previous = byte;
    }
    return Uint8Array.from(shown);
  }

  private isInSequence(byte: number): boolean {
    const { sequence } = this;
    this.sequence = undefined;
    if (byte === ESC) this.sequence = 'escape';
    else if (!sequence || byte < SPACE) return false;
    else if (sequence === 'escape' && !SEQUENCE_STARTS.includes(byte)) return false;
    else if (sequence === 'escape' || byte < FIRST_FINAL_BYTE) this.sequence = 'parameters';
    return true;
  }

  private echoByte(byte: number, newLine: NewLine): number[] {
    if (byte === BS || byte === DEL) {
      if (this.typed === 0) return [];
      this.typed--;
      return [BS, SPACE, BS];
    }
    if (byte === CR || byte === LF) {
      this.typed = 0;
      if (newLine === 'any' || typeof newLine !== 'string') return [byte];
      // Half of this terminal's line end would only go back over the line.
      return byte === LF && this.previous === CR ? [] : [CR, LF];
    }
    // 80H to BFH go on with a character in UTF-8.
    if (byte >= SPACE && byte >> 6 !== 2) this.typed++;
    return byte === SHIFT_OUT ? [] : [byte];
  }
}
