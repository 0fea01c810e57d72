import { asciiBytes, byteName, CR } from '../../bytes/ascii';
import { hexByte } from '../../bytes/hex';
import { quoted } from '../byte-run';
import type { Frame } from '../frame';
import { CAN, DC1, LINE_CODES, PRINTED_CAN } from './codes';
import { isCharacter, printedText, type Cell } from './line-buffer';
import { lineChunk } from './line-text';

function strayNote(byte: number): string {
  const name = `${hexByte(byte)}H`;
  if (byte === CAN || byte === PRINTED_CAN) return `${name} is the other reading of CAN: see the Reset command.`;
  if (byte === DC1) return 'DC1 is obsolete: it needs a mechanism that holds two forms.';
  return `${name} is not in the board’s command set, and is probably ignored.`;
}

function summarize(bytes: readonly number[], line: readonly Cell[] | undefined): string {
  if (line?.length === 0) return 'CR with no text: nothing to print';
  if (line) {
    const styles = [line.some(({ bold }) => bold) && 'bold', line.some(({ wide }) => wide) && 'double width'];
    const used = styles.filter(Boolean).join(' and ');
    return `Print line ${quoted(Uint8Array.from(asciiBytes(printedText(line))))}${used && `, using ${used}`}`;
  }
  if (bytes.some(isCharacter)) return `Text with no CR ${quoted(Uint8Array.from(bytes))}`;
  const names = bytes.slice(0, 6).map((byte) => `${byteName(byte)} (${LINE_CODES.get(byte) ?? 'unknown'})`);
  return names.join(', ') + (bytes.length > 6 ? ' …' : '');
}

/** Sent bytes other than ENQ and CAN. `line` is the whole line, if they end one. */
export function lineFrame(t: number, bytes: readonly number[], line?: readonly Cell[]): Frame {
  const strays = new Set(
    bytes.filter((byte) => byte === DC1 || !(byte === CR || isCharacter(byte) || LINE_CODES.has(byte))),
  );
  return {
    t,
    dir: 'tx',
    kind: 'command',
    bytes: Uint8Array.from(bytes),
    chunks: bytes.map(lineChunk),
    summary: summarize(bytes, line),
    tone: strays.size > 0 ? 'warning' : 'plain',
    detail: strays.size > 0 ? [...strays].slice(0, 4).map(strayNote).join(' ') : undefined,
  };
}
