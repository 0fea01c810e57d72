import { asciiBytes } from '../../../core/bytes/ascii';
import { parseHex } from '../../../core/bytes/hex';
import { accept, refuse, type Parsed } from '../../../core/bytes/parsed';
import type { Setting, Values } from '../../../core/protocol/command';
import type { DeviceSetting } from '../../../core/protocol/device';
import { choice, textOf, type Named } from '../../../core/protocol/settings';

const MAX_END_BYTES = 16;
const ENDS: Readonly<Record<string, string>> = {
  cr: '\r',
  lf: '\n',
  crlf: '\r\n',
  lfcr: '\n\r',
  etx: '\x03',
  nul: '\0',
};
const USUAL = { cr: 'CR', lf: 'LF', crlf: 'CR LF', lfcr: 'LF CR' };

export const OWN_END: DeviceSetting = {
  id: 'own-end',
  label: 'Own line end (hex)',
  help: 'The bytes that are used wherever the line end is “Your own”.',
  initial: 'FF FF FF',
  input: { kind: 'text' },
  inOwnPane: true,
};

const endChoice = (about: Named, names: Record<string, string>): Setting =>
  choice(about, { ...names, own: 'Your own' });

function packetEnd(id: string, initial: string): Setting {
  const about = { id, label: 'Line end', help: 'It goes last, after any checksum.' };
  return { ...endChoice(about, { none: 'None', ...USUAL, etx: 'ETX', nul: 'NUL' }), initial };
}

export const TEXT_END = packetEnd('text-end', 'crlf');
export const HEX_END = packetEnd('hex-end', 'none');
export const ENTER = endChoice(
  { id: 'enter', label: 'Enter sends', help: 'Also for each line end in a paste.' },
  USUAL,
);
export const NEW_LINE = endChoice(
  {
    id: 'new-line',
    label: 'New line on',
    help: 'It also ends the rows of Traffic. Choose CR LF for programs that draw the whole screen.',
  },
  { any: 'Any line end', lf: 'LF', cr: 'CR', crlf: 'CR LF' },
);

/** Reads a field that holds the bytes which end a line or a row. */
export function typedEnd(setting: Setting, values: Values): Parsed<Uint8Array> {
  const bytes = parseHex(textOf(setting, values));
  if (!bytes.ok) return refuse(bytes.message.replace(/ To send.*/, ''));
  const { length } = bytes.value;
  return length > 0 && length <= MAX_END_BYTES ? bytes : refuse(`Type 1 to ${MAX_END_BYTES} bytes.`);
}

/** The bytes of the line end that is chosen in `setting`. */
export function endBytes(setting: Setting, values: Values): Parsed<Uint8Array> {
  const chosen = textOf(setting, values);
  if (chosen !== 'own') return accept(Uint8Array.from(asciiBytes(ENDS[chosen] ?? '')));
  const own = typedEnd(OWN_END, values);
  return own.ok ? own : refuse(`${OWN_END.label}: ${own.message}`);
}

export function usesOwnEnd(values: Values): boolean {
  return [TEXT_END, HEX_END, ENTER, NEW_LINE].some((setting) => textOf(setting, values) === 'own');
}

/** What starts a new line, in the terminal and in Traffic alike. Bytes are the user's own line end. */
export type NewLine = 'any' | 'lf' | 'cr' | 'crlf' | Uint8Array;

export function newLineOf(values: Values): NewLine {
  const chosen = textOf(NEW_LINE, values);
  if (chosen === 'lf' || chosen === 'cr' || chosen === 'crlf') return chosen;
  const own = chosen === 'own' ? typedEnd(OWN_END, values) : undefined;
  return own?.ok ? own.value : 'any';
}
