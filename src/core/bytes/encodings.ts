import { DEL, LF, longByteString, visibleText } from './ascii';
import { CP437, CP850 } from './code-page';
import { WINDOWS_HIGH } from './file-text';
import type { TextEncoding } from './text-encoding';

/** By id. Most ids are labels that `TextDecoder` knows. */
export const ENCODING_NAMES: Readonly<Record<string, string>> = {
  ascii: 'UTF-8 in, ASCII out',
  utf8: 'UTF-8',
  latin1: 'Latin-1',
  'windows-1252': 'Windows-1252 (Western)',
  'iso-8859-15': 'ISO 8859-15 (Western)',
  cp437: 'CP437 (DOS, US)',
  cp850: 'CP850 (DOS, Western)',
  'windows-1250': 'Windows-1250 (Central Europe)',
  'iso-8859-2': 'ISO 8859-2 (Central Europe)',
  'windows-1257': 'Windows-1257 (Baltic)',
  'windows-1251': 'Windows-1251 (Cyrillic)',
  'iso-8859-5': 'ISO 8859-5 (Cyrillic)',
  'koi8-r': 'KOI8-R (Russian)',
  'koi8-u': 'KOI8-U (Ukrainian)',
  cp866: 'CP866 (DOS, Cyrillic)',
  'windows-1253': 'Windows-1253 (Greek)',
  'iso-8859-7': 'ISO 8859-7 (Greek)',
  'windows-1254': 'Windows-1254 (Turkish)',
  'windows-1255': 'Windows-1255 (Hebrew)',
  'windows-1256': 'Windows-1256 (Arabic)',
  'windows-874': 'Windows-874 (Thai)',
  'windows-1258': 'Windows-1258 (Vietnamese)',
  gbk: 'GBK (Simplified Chinese)',
  big5: 'Big5 (Traditional Chinese)',
  shift_jis: 'Shift JIS (Japanese)',
  'euc-jp': 'EUC-JP (Japanese)',
  'euc-kr': 'EUC-KR (Korean)',
};

const range = (first: number, last: number): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at);

const LATIN_1 = String.fromCharCode(...range(0, 0xff));
/** `TextDecoder` has no DOS pages, and takes Latin-1 to mean Windows-1252. */
const OWN_PAGES: Readonly<Record<string, string>> = {
  latin1: LATIN_1,
  'windows-1252': LATIN_1.slice(0, 0x80) + WINDOWS_HIGH + LATIN_1.slice(0xa0),
  cp437: CP437,
  cp850: CP850,
};

/** The first bytes of two-byte characters. Makers' extensions repeat standard characters, and come last. */
const LEAD_BYTES: Readonly<Record<string, readonly number[]>> = {
  gbk: range(0x81, 0xfe),
  big5: [...range(0xa4, 0xf9), ...range(0xa1, 0xa3)],
  shift_jis: [...range(0x81, 0x9f), ...range(0xe0, 0xea), ...range(0xfa, 0xfc)],
  'euc-jp': [0x8e, ...range(0xa1, 0xfe)],
  'euc-kr': range(0x81, 0xfe),
};

const ASCII_TEXTS = range(0, DEL).map((byte) => visibleText([byte]));
const MAX_CHARACTER_BYTES = 4;
const UNREADABLE = '\ufffd';
/** These could hide or reorder the text around them. */
const INVISIBLE = /[\p{C}\p{Zl}\p{Zp}\ufffd]/u;

type Decode = (bytes: Uint8Array, options?: { stream: boolean }) => string;

function decoderOf(id: string): Decode {
  const page = OWN_PAGES[id];
  if (page) return (bytes) => longByteString(bytes).replace(/[\x80-\xff]/g, (high) => page.charAt(high.charCodeAt(0)));
  const decoder = new TextDecoder(id === 'ascii' ? 'utf8' : id, { ignoreBOM: true });
  return (bytes, options) => decoder.decode(bytes, options);
}

/** A browser encodes only UTF-8, so the way back is found by decoding every code. */
function codesOf(id: string): Map<string, number[]> {
  const pairs = (LEAD_BYTES[id] ?? []).flatMap((lead) => range(0x40, 0xfe).map((trail) => [lead, trail]));
  const codes = [...pairs, ...range(0x80, 0xff).map((byte) => [byte])];
  const characters = decoderOf(id)(Uint8Array.from(codes.flatMap((code) => [...code, LF]))).split('\n');
  const found = new Map<string, number[]>();
  for (const [at, code] of codes.entries()) {
    const character = characters[at] ?? UNREADABLE;
    // Code page 936 has the euro at 80H, and later standards add it again as two bytes.
    if (!character.includes(UNREADABLE) && (!found.has(character) || code.length === 1)) found.set(character, code);
  }
  return found;
}

function createEncoding(id: string): TextEncoding {
  const decode = decoderOf(id);
  const isUtf8 = id === 'ascii' || id === 'utf8';
  const maxBytes = isUtf8 || id in LEAD_BYTES ? MAX_CHARACTER_BYTES : 1;
  let codes: Map<string, number[]> | undefined;

  /** The text and the length of the character that starts at `at`, or of that one byte. */
  function readAt(bytes: Uint8Array, at: number): [string, number] {
    for (let size = 1; size <= Math.min(maxBytes, bytes.length - at); size++) {
      const code = bytes.subarray(at, at + size);
      const text = decode(code);
      if (!text.includes(UNREADABLE)) return [INVISIBLE.test(text) ? visibleText(code) : text, size];
      if (text.length > 1) break;
    }
    return [visibleText(bytes.subarray(at, at + 1)), 1];
  }

  return {
    name: id === 'ascii' ? 'ASCII' : (ENCODING_NAMES[id] ?? id).replace(/ \(.*/, ''),
    encode(character) {
      if (id === 'utf8') return new TextEncoder().encode(character);
      return isUtf8 ? undefined : (codes ??= codesOf(id)).get(character);
    },
    decoder() {
      const own = decoderOf(id);
      return (bytes) => own(bytes, { stream: true });
    },
    show(bytes) {
      let shown = '';
      for (let at = 0; at < bytes.length;) {
        const byte = bytes[at] ?? 0;
        const [text, size] = byte > DEL ? readAt(bytes, at) : [ASCII_TEXTS[byte] ?? '', 1];
        shown += text;
        at += size;
      }
      return shown;
    },
  };
}

const created = new Map<string, TextEncoding>();

/** The same object each time. An id that is not listed gives the first encoding. */
export function encodingById(wanted: string): TextEncoding {
  const id = Object.hasOwn(ENCODING_NAMES, wanted) ? wanted : 'ascii';
  const encoding = created.get(id) ?? createEncoding(id);
  created.set(id, encoding);
  return encoding;
}
