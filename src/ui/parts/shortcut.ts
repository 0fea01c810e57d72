export type KeyPress = Pick<
  KeyboardEvent,
  'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey' | 'getModifierState'
>;

/** Windows reports AltGr as Ctrl and Alt together. */
export function hasAltGr(event: KeyPress): boolean {
  return (event.ctrlKey && event.altKey) || event.getModifierState('AltGraph');
}

/**
 * The key of a Ctrl or Cmd shortcut, in lower case. A Latin layout goes by the letter on the key, and any other by
 * the key's place, as the browser's own shortcuts do.
 */
export function shortcutKey(event: KeyPress): string | undefined {
  const { key, code, ctrlKey, metaKey } = event;
  if (!(ctrlKey || metaKey) || hasAltGr(event)) return undefined;
  const byPlace = /^Key[A-Z]$/.test(code) && /^[^\0-\x7f]+$/.test(key) && !/\p{Script=Latin}/u.test(key);
  return (byPlace ? code.slice(-1) : key).toLowerCase();
}
