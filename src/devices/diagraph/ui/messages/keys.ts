/** The letter of a Ctrl or ⌘ shortcut. On a keyboard with no Latin letters, it goes by the key's place. */
export function shortcutLetter({ ctrlKey, metaKey, altKey, key, code }: KeyboardEvent): string | undefined {
  if (!(ctrlKey || metaKey) || altKey) return undefined;
  return (/^[ -~]$/.test(key) ? key : /^Key(.)$/.exec(code)?.[1])?.toLowerCase();
}

export function historyKey(event: KeyboardEvent): 'undo' | 'redo' | undefined {
  const letter = shortcutLetter(event);
  if (letter === 'z') return event.shiftKey ? 'redo' : 'undo';
  return letter === 'y' ? 'redo' : undefined;
}
