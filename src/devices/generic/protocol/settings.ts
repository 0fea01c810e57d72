import { ENCODING_NAMES, encodingById } from '../../../core/bytes/encodings';
import { accept, refuse, type Parsed } from '../../../core/bytes/parsed';
import type { TextEncoding } from '../../../core/bytes/text-encoding';
import type { Gaps } from '../../../core/link/pacer';
import type { Values } from '../../../core/protocol/command';
import type { DeviceSetting } from '../../../core/protocol/device';
import { choice, numberOf, quantity, textOf, type Named, type Quantity } from '../../../core/protocol/settings';

export const ENCODING: DeviceSetting = {
  ...choice(
    { id: 'encoding', label: 'Encoding', help: 'Of all text that is shown, searched, exported or sent.' },
    ENCODING_NAMES,
  ),
  inOwnPane: true,
};

export function encodingOf(values: Values): TextEncoding {
  return encodingById(textOf(ENCODING, values));
}

const delay = (named: Named, initial: number): Quantity => quantity(named, initial, 'ms', 0, 10_000);

export const CHARACTER_DELAY = delay(
  { id: 'character-delay', label: 'Character delay', help: 'A pause after each byte of a packet, a paste or a file.' },
  0,
);
export const LINE_DELAY = delay(
  { id: 'line-delay', label: 'Line delay', help: 'An extra pause after each CR, LF or CR LF.' },
  0,
);
export const PASTE_DELAY = delay(
  { id: 'paste-delay', label: 'Paste delay', help: 'The minimum pause after each pasted byte.' },
  5,
);

/** The pauses that the user has asked for; undefined for none. */
export function gapsOf(values: Values, pasted = false): Parsed<Gaps | undefined> {
  const delays: number[] = [];
  for (const setting of [CHARACTER_DELAY, LINE_DELAY, ...(pasted ? [PASTE_DELAY] : [])]) {
    const ms = numberOf(setting, values);
    if (!ms.ok) return refuse(`${setting.label}: ${ms.message}`);
    delays.push(ms.value);
  }
  const [characterMs = 0, lineMs = 0, pasteMs = 0] = delays;
  const byteMs = Math.max(characterMs, pasteMs);
  return accept(byteMs + lineMs > 0 ? { byteMs, lineMs: byteMs + lineMs } : undefined);
}
