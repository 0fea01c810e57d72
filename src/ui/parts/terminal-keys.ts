import { hasAltGr, shortcutKey, type KeyPress } from './shortcut';

/** `browser` leaves the key to the browser, and `terminal` to xterm.js. */
export type KeyUse = 'browser' | 'terminal' | 'search' | 'copy' | { readonly send: string };

/** The characters that make a control byte with Ctrl, from NUL on. */
const CONTROL_KEYS = '@abcdefghijklmnopqrstuvwxyz[\\]^_';

/** xterm.js goes by a US keyboard's key codes, so elsewhere it would send control bytes for zoom, copy or AltGr. */
export function keyUse(event: KeyPress, hasSelection: boolean): KeyUse {
  const { key, ctrlKey, altKey, shiftKey } = event;
  if (key === 'Tab') return shiftKey || ctrlKey || altKey ? 'browser' : 'terminal';
  const isCharacter = !/^[A-Z]\w/.test(key);
  if (!isCharacter && !/^(?:Dead|Unidentified)$/.test(key)) return 'terminal';
  if (hasAltGr(event)) {
    // Ctrl+Alt with a key that has no third character gives its usual one.
    const isTyped = isCharacter && (event.getModifierState('AltGraph') || !/^[\p{L}\d ]$/u.test(key));
    return isTyped ? { send: key } : 'browser';
  }
  const shortcut = shortcutKey(event);
  if (shortcut === undefined || !ctrlKey) return 'terminal';
  if (shiftKey && /^[a-z]$/.test(shortcut)) return shortcut === 'f' ? 'search' : shortcut === 'c' ? 'copy' : 'browser';
  if (shortcut === 'v' || (shortcut === 'c' && hasSelection) || shortcut.length !== 1) return 'browser';
  const code = shortcut === ' ' ? 0 : CONTROL_KEYS.indexOf(shortcut);
  return code < 0 ? 'browser' : { send: String.fromCharCode(code) };
}
