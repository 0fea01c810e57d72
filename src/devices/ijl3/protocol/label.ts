import { byteName, DEL, ETX, isPrintable, SPACE, STX } from '../../../core/bytes/ascii';
import { hexByte } from '../../../core/bytes/hex';
import { accept, nameCharacter, place, refuse, type Parsed } from '../../../core/bytes/parsed';
import type { Chunk, Field } from '../../../core/protocol/command';
import { columnBytes, columnDots, columnHex, isColumnByte, parseColumns } from './column';

export const MAX_LABEL_BYTES = 128;
/** 16H, 17H and 18H choose font 0, 1 and 2 for the next character. */
const FONT_SWITCH = 0x16;

export type Token = { readonly bytes: readonly number[] } & (
  | { readonly kind: 'character'; readonly code: number }
  | { readonly kind: 'switch'; readonly font: number }
  | { readonly kind: 'column'; readonly dots: number }
  | { readonly kind: 'ignored' }
);

export function tokenize(label: readonly number[]): Parsed<Token[]> {
  if (label.length > MAX_LABEL_BYTES) {
    return refuse(
      `This is ${label.length} bytes; a label holds ${MAX_LABEL_BYTES}. A graphic column counts 2, a font switch 1.`,
    );
  }
  const tokens: Token[] = [];
  for (let at = 0; at < label.length; at += tokens.at(-1)?.bytes.length ?? 1) {
    const [code = 0, next = 0] = label.slice(at, at + 2);
    const font = code - FONT_SWITCH;
    if (isColumnByte(code)) {
      if (!isColumnByte(next))
        return refuse(`Byte ${at + 1}, ${hexByte(code)}H, is half a graphic column: they come in pairs.`);
      tokens.push({ kind: 'column', dots: columnDots(code, next), bytes: [code, next] });
    } else if (code >= SPACE) tokens.push({ kind: 'character', code, bytes: [code] });
    else
      tokens.push(
        font >= 0 && font <= 2 ? { kind: 'switch', font, bytes: [code] } : { kind: 'ignored', bytes: [code] },
      );
  }
  return accept(tokens);
}

/** Only a brace that starts one of these words is markup, so that ordinary text needs no escaping. */
const MARKUP = /\{(font|col|byte)(?![a-z])([^{}]*)(\}?)/iy;
const MARKUP_START = /^\{(font|col|byte)(?![a-z])/i;

function markupBytes(word: string, argument: string): Parsed<number[]> {
  if (word === 'font') {
    return /^[012]$/.test(argument)
      ? accept([FONT_SWITCH + Number(argument)])
      : refuse('must be {font0}, {font1} or {font2}');
  }
  if (word === 'col') {
    const columns = parseColumns(argument);
    if (columns.ok && columns.value.length > 0) return accept(columns.value.flatMap(columnBytes));
    return refuse('must list columns in hex, 000 to FFF, such as {col FFF 801}');
  }
  if (!/^[0-9a-f]{2}$/i.test(argument)) return refuse('must be one byte in hex, such as {byte 7F}');
  const byte = parseInt(argument, 16);
  return byte === STX || byte === ETX ? refuse(`is ${byteName(byte)}, which would end the packet`) : accept([byte]);
}

function parseLabel(text: string): Parsed<number[]> {
  const bytes: number[] = [];
  for (let at = 0; at < text.length;) {
    MARKUP.lastIndex = at;
    const match = text[at] === '{' && MARKUP.exec(text);
    if (match) {
      const [markup, word = '', argument = '', closed] = match;
      const result = closed ? markupBytes(word.toLowerCase(), argument.trim()) : refuse('has no closing }');
      if (!result.ok) return refuse(`“${markup.slice(0, 20)}” at ${place(text, at)} ${result.message}.`);
      for (const byte of result.value) bytes.push(byte);
      at += markup.length;
      continue;
    }
    const code = text.charCodeAt(at);
    if (code < SPACE || code > DEL) {
      return refuse(
        `${nameCharacter(text, at)} at ${place(text, at)} is not in the labeler’s fonts, which hold ASCII 20H to 7FH.`,
      );
    }
    bytes.push(code);
    at++;
  }
  return accept(bytes);
}

export function labelTokens(text: string): Parsed<Token[]> {
  const bytes = parseLabel(text);
  return bytes.ok ? tokenize(bytes.value) : bytes;
}

function tokenText(token: Token, index: number, tokens: readonly Token[]): string {
  if (token.kind === 'switch') return `{font${token.font}}`;
  if (token.kind === 'column' && token.bytes.every((byte) => byte < 0xc0)) return `{col ${columnHex(token.dots)}}`;
  if (token.kind === 'character' && isPrintable(token.code)) {
    const ahead = byteName(token.code) === '{' ? tokens.slice(index, index + 6).flatMap(({ bytes }) => bytes) : [];
    if (!MARKUP_START.test(String.fromCharCode(...ahead))) return byteName(token.code);
  }
  return token.bytes.map((byte) => `{byte ${hexByte(byte)}}`).join('');
}

/** The text that `parseLabel` turns back into the same bytes. */
export function formatLabel(tokens: readonly Token[]): string {
  const text = tokens.map(tokenText).join('');
  return text.replace(/(?<=\{col [0-9A-F]{3})(\}\{col [0-9A-F]{3})+/g, (run) => run.replaceAll('}{col', ''));
}

function tokenChunk(token: Token): Chunk {
  const { bytes } = token;
  if (token.kind === 'character') return { bytes, label: token.code === SPACE ? 'SP' : byteName(token.code) };
  if (token.kind === 'switch') return { bytes, label: `font ${token.font}` };
  return { bytes, label: token.kind === 'column' ? `col ${columnHex(token.dots)}` : 'ignored' };
}

export const labelField: Field = {
  id: 'text',
  label: 'Label text',
  help: 'Up to 128 bytes of ASCII. {font1} changes the font of the next character; {col FFF 801} adds graphic columns, top dot 800.',
  initial: 'DOC000123',
  input: {
    kind: 'text',
    inserts: [
      { label: 'Font 0', text: '{font0}' },
      { label: 'Font 1', text: '{font1}' },
      { label: 'RAM font', text: '{font2}' },
      { label: 'Bar', text: '{col FFF FFF 000}' },
      { label: 'Box', text: '{col FFF 801 801 801 801 801 801 FFF 000}' },
    ],
  },
  encode(text) {
    const tokens = labelTokens(text);
    return tokens.ok ? accept(tokens.value.map(tokenChunk)) : tokens;
  },
  decode(bytes) {
    const tokens = tokenize(bytes);
    return tokens.ok ? { ok: true, text: formatLabel(tokens.value), chunks: tokens.value.map(tokenChunk) } : tokens;
  },
};

/** The bytes of a label's text that is known to be sound. */
export function labelBytes(text: string | undefined): number[] {
  const bytes = parseLabel(text ?? '');
  // A copy has no spare room, and an opened capture keeps one for each label.
  return bytes.ok ? bytes.value.slice() : [];
}
