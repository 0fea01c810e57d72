import { fileText, WINDOWS_HIGH, type FileText } from '../../../../core/bytes/file-text';
import { accept, nameCharacter, place, refuse, type Parsed } from '../../../../core/bytes/parsed';

/** A document's text, with all that it takes to write the same bytes again. Its line ends are as in the file. */
export interface DocumentFile {
  readonly text: string;
  readonly encoding: FileText['encoding'];
  readonly byteOrderMark: boolean;
}

function windowsByte(character: string): number {
  const high = WINDOWS_HIGH.indexOf(character);
  const code = character.charCodeAt(0);
  return high >= 0 ? 0x80 + high : code < 0x80 || (code >= 0xa0 && code <= 0xff) ? code : -1;
}

export function writeDocumentFile({ text, encoding, byteOrderMark }: DocumentFile): Parsed<Uint8Array> {
  const marked = byteOrderMark ? `\ufeff${text}` : text;
  if (encoding === 'UTF-8') return accept(new TextEncoder().encode(marked));
  if (encoding === 'Windows-1252') {
    const bytes = text.split('').map(windowsByte);
    const bad = bytes.indexOf(-1);
    if (bad < 0) return accept(Uint8Array.from(bytes));
    return refuse(`${nameCharacter(text, bad)} at ${place(text, bad)} is not in this file’s code page, Windows-1252.`);
  }
  const view = new DataView(new ArrayBuffer(2 * marked.length));
  for (let at = 0; at < marked.length; at++) view.setUint16(2 * at, marked.charCodeAt(at), encoding === 'UTF-16LE');
  return accept(new Uint8Array(view.buffer));
}

/** Whatever this accepts, `writeDocumentFile` gives back byte for byte. */
export function readDocumentFile(bytes: Uint8Array): Parsed<DocumentFile> {
  const read = fileText(bytes);
  if (!read.ok) return read;
  const byteWise = Array.from(bytes, (byte) =>
    byte >> 5 === 4 ? WINDOWS_HIGH.charAt(byte - 0x80) : String.fromCharCode(byte),
  ).join('');
  const { text, encoding } = read.value;
  const exact = [false, true]
    .map((byteOrderMark) => ({ text, encoding, byteOrderMark }))
    .find((file) => {
      const again = writeDocumentFile(file);
      return again.ok && again.value.length === bytes.length && again.value.every((byte, at) => byte === bytes[at]);
    });
  return accept(exact ?? { text: byteWise, encoding: 'Windows-1252', byteOrderMark: false });
}
