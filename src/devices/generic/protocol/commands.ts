import { byteName, isPrintable } from '../../../core/bytes/ascii';
import { escapedText, parseEscapedText } from '../../../core/bytes/escaped-text';
import { formatHex, parseHex } from '../../../core/bytes/hex';
import { accept, grouped, plural, refuse, type Parsed } from '../../../core/bytes/parsed';
import type { Chunk, Command, Field, Setting, Values } from '../../../core/protocol/command';
import { numberOf, textOf, type Quantity } from '../../../core/protocol/settings';
import { checksumBytes, ruleOf, SENT } from './checksum-rule';
import { endBytes, HEX_END, TEXT_END } from './line-ends';
import { encodingOf } from './settings';

const MAX_CHARACTERS = 20_000;

interface Notation {
  readonly setting: Setting;
  readonly parse: (text: string, values: Values) => Parsed<Uint8Array>;
  readonly format: (bytes: readonly number[], values: Values) => string;
  readonly label: (bytes: Uint8Array) => Chunk[];
}

/** Runs of text, and each other byte by its name. */
function labelText(bytes: Uint8Array): Chunk[] {
  const chunks: { bytes: number[]; label: string }[] = [];
  for (const byte of bytes) {
    const last = chunks.at(-1);
    if (isPrintable(byte) && last?.label === 'text') last.bytes.push(byte);
    else chunks.push({ bytes: [byte], label: isPrintable(byte) ? 'text' : byteName(byte) });
  }
  return chunks;
}

function read({ parse }: Notation, text: string, values: Values): Parsed<Uint8Array> {
  if (text.length <= MAX_CHARACTERS) return parse(text, values);
  return refuse(`This is ${plural(text.length, 'character')}; the limit is ${grouped(MAX_CHARACTERS)}. Send a file.`);
}

/** Any bytes read back as data, so a field that follows the data finds none of its own. */
function afterData(setting: Setting, encode: Field['encode'], absent = setting.initial): Field {
  return { ...setting, encode, decode: () => ({ ok: true, text: absent, chunks: [] }) };
}

function chosen(setting: Setting, encode: Field['encode'], absent?: string): Field {
  const names = setting.input.kind === 'choice' ? setting.input.options.map(({ value }) => value) : [];
  const checked: Field['encode'] = (text, values) =>
    names.includes(text) ? encode(text, values) : refuse(`Choose one of: ${names.join(', ')}.`);
  return afterData(setting, checked, absent);
}

function spanField(setting: Quantity): Field {
  return afterData(setting, (_, values) => {
    const count = numberOf(setting, values);
    return count.ok ? accept([]) : count;
  });
}

function encodeChecksum(notation: Notation, values: Values): Parsed<Chunk[]> {
  const rule = ruleOf(SENT, values);
  const data = read(notation, textOf(notation.setting, values), values);
  if (!rule || !data.ok) return accept([]);
  const bytes = checksumBytes(rule, data.value);
  if (bytes) return accept([{ bytes, label: rule.checksum.name, role: 'checksum' }]);
  return refuse(
    `No bytes for the checksum: ${plural(data.value.length, 'byte')}, ${rule.skipFirst + rule.skipLast} skipped.`,
  );
}

/** What Build puts after a checksum. */
export function packetEnds(values: Values): number[][] {
  return [TEXT_END, HEX_END].map((setting) => endBytes(setting, values)).map((end) => (end.ok ? [...end.value] : []));
}

function encodeEnd(setting: Setting, values: Values): Parsed<Chunk[]> {
  const end = endBytes(setting, values);
  return end.ok ? accept(labelText(end.value)) : end;
}

function parts(notation: Notation, end: Setting): Field[] {
  const data: Field = {
    ...notation.setting,
    encode(text, values) {
      const bytes = read(notation, text, values);
      return bytes.ok ? accept(notation.label(bytes.value)) : bytes;
    },
    decode: (bytes, values) => ({
      ok: true,
      text: notation.format(bytes, values),
      chunks: notation.label(Uint8Array.from(bytes)),
    }),
  };
  return [
    data,
    chosen(SENT.kind, (_, values) => encodeChecksum(notation, values)),
    chosen(SENT.form, () => accept([])),
    spanField(SENT.skipFirst),
    spanField(SENT.skipLast),
    chosen(end, (text, values) => encodeEnd(end, { ...values, [end.id]: text }), 'none'),
  ];
}

const TEXT: Notation = {
  setting: {
    id: 'text',
    label: 'Text to send',
    help: 'Text in the chosen Encoding. Write any byte as \\r, \\x02 or <STX>.',
    initial: 'Hello',
    input: { kind: 'text', inserts: ['STX', 'ETX', 'ESC'].map((label) => ({ label, text: `<${label}>` })) },
  },
  parse: (text, values) => parseEscapedText(text, encodingOf(values)),
  format: (bytes, values) => escapedText(bytes, encodingOf(values)),
  label: labelText,
};

const HEX: Notation = {
  setting: {
    id: 'hex',
    label: 'Hex to send',
    help: 'Such as 1B 40, 1b40 or 0x1B,0x40.',
    initial: '01 03 00 00 00 0A',
    input: { kind: 'text' },
  },
  parse: parseHex,
  format: (bytes) => formatHex(bytes),
  label: (bytes) => [{ bytes: Array.from(bytes), label: 'data' }],
};

const group = 'Any device';

export const COMMANDS: readonly [Command, Command] = [
  { id: 'text', name: 'Text', group, help: 'Text, then any checksum and line end.', parts: parts(TEXT, TEXT_END) },
  { id: 'hex', name: 'Hex', group, help: 'Bytes, then any checksum and line end.', parts: parts(HEX, HEX_END) },
];

/** Swaps the last byte for a hex digit, so that a checksum in ASCII stays well formed. */
export function spoilChecksum(chunks: readonly Chunk[]): Chunk[] {
  return chunks.map((chunk) =>
    chunk.role === 'checksum'
      ? { ...chunk, role: 'fault', label: 'wrong', bytes: chunk.bytes.with(-1, chunk.bytes.at(-1) === 48 ? 49 : 48) }
      : chunk,
  );
}
