import { controlCode, DEL, visibleText } from './ascii';
import { accept, nameCharacter, place, refuse, type Parsed } from './parsed';
import type { TextEncoding } from './text-encoding';

const ESCAPES: Record<string, number> = { r: 0x0d, n: 0x0a, t: 0x09, e: 0x1b, '0': 0, '\\': 0x5c, '<': 0x3c };
const PIECE = /\\x([0-9a-fA-F]{2})|\\([^]?)|<([A-Z][A-Z0-9]{1,3}|[0-9A-F]{2}H)>|[^]/gu;

/** In each refusal that another encoding could mend. */
export const CHOOSE_ENCODING = 'Choose the Encoding that the device uses';

function bracketed(name: string): number | undefined {
  return controlCode(name) ?? (/^[0-9A-F]{2}H$/.test(name) ? parseInt(name, 16) : undefined);
}

/** Reads text, ASCII unless it has an `encoding`, in which `\r`, `\x02`, `<STX>` and `<8FH>` each stand for one byte. */
export function parseEscapedText(text: string, encoding?: TextEncoding): Parsed<Uint8Array> {
  const bytes: number[] = [];
  for (const { 0: piece, 1: hex, 2: escape, 3: name, index } of text.matchAll(PIECE)) {
    if (escape !== undefined) {
      const byte = ESCAPES[escape];
      if (byte === undefined) {
        return refuse(
          `“${piece}” at ${place(text, index)} is not an escape. Use \\r, \\n, \\t, \\e, \\x02, or \\\\ for a backslash.`,
        );
      }
      bytes.push(byte);
      continue;
    }
    const byte = hex ? parseInt(hex, 16) : name ? bracketed(name) : undefined;
    if (byte !== undefined) bytes.push(byte);
    else if (piece.charCodeAt(0) > DEL) {
      const code = encoding?.encode(piece);
      if (!code) {
        const remedy = encoding ? `${CHOOSE_ENCODING}, or write its` : 'Write the device’s';
        return refuse(
          `${nameCharacter(text, index)} at ${place(text, index)} is not ${encoding?.name ?? 'ASCII'}. ${remedy} own code for it, such as \\x82.`,
        );
      }
      bytes.push(...code);
    } else for (const character of piece) bytes.push(character.charCodeAt(0));
  }
  return accept(Uint8Array.from(bytes));
}

/** Text that `parseEscapedText` reads as these bytes. */
export function escapedText(bytes: Iterable<number>, encoding?: TextEncoding): string {
  const all = Uint8Array.from(bytes);
  const shown = encoding?.show(all);
  const read = shown === undefined ? undefined : parseEscapedText(shown, encoding);
  if (shown && read?.ok && read.value.join() === all.join()) return shown;
  return Array.from(all, (byte) => visibleText([byte]).replace(/^[\\<]$/, '\\$&')).join('');
}
