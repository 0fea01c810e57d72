import { BS, CR, DEL } from '../../../core/bytes/ascii';
import { CHOOSE_ENCODING } from '../../../core/bytes/escaped-text';
import { accept, nameCharacter, place, refuse, type Parsed } from '../../../core/bytes/parsed';
import type { Values } from '../../../core/protocol/command';
import { choice, textOf } from '../../../core/protocol/settings';
import { endBytes, ENTER } from './line-ends';
import { encodingOf } from './settings';

export const BACKSPACE = choice(
  { id: 'backspace', label: 'Backspace sends', help: 'Ctrl+Backspace sends BS either way.' },
  { bs: 'BS (08)', del: 'DEL (7F)' },
);

/** The ids of the terminal's switches. Each is off unless its value is `on`. */
export const SWITCHES = { echo: 'local-echo', showControls: 'show-controls', answer: 'answer-queries' };

/** The bytes for what a terminal reports as typed or pasted, in which a line end is CR and Backspace is DEL. */
export function keyBytes(keys: string, values: Values): Parsed<Uint8Array> {
  if (keys === '\x7f') return accept(Uint8Array.of(textOf(BACKSPACE, values) === 'del' ? DEL : BS));
  const [encoding, enter] = [encodingOf(values), endBytes(ENTER, values)];
  const bytes: number[] = [];
  let at = 0;
  for (const key of keys) {
    const code = key.charCodeAt(0);
    if (code === CR && !enter.ok) return enter;
    const encoded = code > DEL ? encoding.encode(key) : code === CR && enter.ok ? enter.value : [code];
    if (!encoded) {
      const where = keys.length > 2 ? ` at ${place(keys.replaceAll('\r', '\n'), at)}` : '';
      return refuse(`${nameCharacter(keys, at)}${where} is not ${encoding.name}. ${CHOOSE_ENCODING}.`);
    }
    bytes.push(...encoded);
    at += key.length;
  }
  return accept(Uint8Array.from(bytes));
}
