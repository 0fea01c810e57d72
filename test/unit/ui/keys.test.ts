import { expect, test } from 'vitest';
import { shortcutKey } from '../../../src/ui/parts/shortcut';
import { keyUse } from '../../../src/ui/parts/terminal-keys';

const press = (held, key, code) => ({
  key,
  code,
  ctrlKey: held.includes('Ctrl'),
  altKey: /Alt\b/.test(held),
  shiftKey: held.includes('Shift'),
  metaKey: held.includes('Cmd'),
  getModifierState: (name) => held.includes(name),
});

test.each([
  ['US', 'Ctrl', 'c', 'KeyC', { send: '\x03' }],
  ['US', 'Ctrl', '[', 'BracketLeft', { send: '\x1b' }],
  ['US', 'Ctrl', ' ', 'Space', { send: '\0' }],
  ['US', 'Ctrl Shift', '_', 'Minus', { send: '\x1f' }],
  ['US with Caps Lock', 'Ctrl', 'V', 'KeyV', 'browser'],
  ['US', 'Ctrl', '3', 'Digit3', 'browser'],
  ['US', 'Ctrl Alt', 'c', 'KeyC', 'browser'],
  ['US', '', 'Tab', 'Tab', 'terminal'],
  ['US', 'Shift', 'Tab', 'Tab', 'browser'],
  ['US', 'Ctrl', 'ArrowLeft', 'ArrowLeft', 'terminal'],
  ['Mac', 'Cmd', 'c', 'KeyC', 'terminal'],
  ['Russian', 'Ctrl', 'м', 'KeyV', 'browser'],
  ['Russian', 'Ctrl', 'с', 'KeyC', { send: '\x03' }],
  ['Russian', 'Ctrl Shift', 'А', 'KeyF', 'search'],
  ['Russian', 'Ctrl Shift', 'С', 'KeyC', 'copy'],
  ['Russian', '', 'м', 'KeyV', 'terminal'],
  ['Greek', 'Ctrl', 'ω', 'KeyV', 'browser'],
  ['Thai', 'Ctrl', 'อ', 'KeyV', 'browser'],
  ['AZERTY', 'Ctrl', 'a', 'KeyQ', { send: '\x01' }],
  ['AZERTY, zoom out', 'Ctrl', '-', 'Digit6', 'browser'],
  ['AZERTY', 'Ctrl', ',', 'KeyM', 'browser'],
  ['AZERTY', 'Ctrl', 'Dead', 'BracketLeft', 'browser'],
  ['Dvorak', 'Ctrl', 'v', 'Period', 'browser'],
  ['Dvorak', 'Ctrl', 'k', 'KeyV', { send: '\x0b' }],
  ['German', 'Ctrl', 'ß', 'Minus', 'browser'],
  ['German on Windows', 'Ctrl Alt', '@', 'KeyQ', { send: '@' }],
  ['Hungarian on Windows', 'Ctrl Alt AltGraph', '[', 'KeyF', { send: '[' }],
  ['Polish', 'AltGraph', 'ć', 'KeyC', { send: 'ć' }],
])('%s: %s %s', (_, held, key, code, use) => expect(keyUse(press(held, key, code), false)).toEqual(use));

test('Ctrl+C copies a selection on any layout, and AltGr makes no shortcut', () => {
  expect(keyUse(press('Ctrl', 'с', 'KeyC'), true)).toBe('browser');
  expect([shortcutKey(press('Cmd', 'ф', 'KeyA')), shortcutKey(press('Ctrl Alt', 'ą', 'KeyA'))]).toEqual([
    'a',
    undefined,
  ]);
});
