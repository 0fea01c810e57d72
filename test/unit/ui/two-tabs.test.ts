import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { salvageLocal } from '../../../src/core/storage/local-format';
import { PREFERENCES } from '../../../src/core/storage/preferences';
import { PACKETS } from '../../../src/core/storage/saved-packets';
import { storageCleared } from '../../../src/ui/browser/database';
import { LocalItem } from '../../../src/ui/browser/local-item';
import { Layout } from '../../../src/ui/services/layout';
import { Notices } from '../../../src/ui/services/notices';
import { PreferenceStore } from '../../../src/ui/services/preferences';
import { Tabs } from '../../../src/ui/services/tabs';

const KEY = 'inkwire.preferences.unit';
const PRESET = { baudRate: 9600, dataBits: 8, parity: 'none', stopBits: 1, flow: 'none' };
const stored = new Map<string, string>();
const disk = { full: false };

beforeEach(() => {
  stored.clear();
  disk.full = false;
  vi.stubGlobal('localStorage', {
    getItem: (key) => stored.get(key) ?? null,
    removeItem: (key) => stored.delete(key),
    setItem(key, text) {
      if (disk.full) throw new Error('Full.');
      stored.set(key, text);
    },
  });
});
afterEach(() => vi.useRealTimers());

function tab() {
  const notices = new Notices();
  const preferences = new PreferenceStore({ id: 'unit', line: PRESET }, notices);
  return {
    preferences,
    layout: new Layout('unit', new Tabs(), notices),
    type: (values) => preferences.update({ values: { ...preferences.current.values, ...values } }),
    setLine: (change) => preferences.update({ line: { ...preferences.line, ...change } }),
    said: () => Array.from(notices.shown.values(), ({ text }) => text).join(),
  };
}

test('after the data is cleared, each tab stores its own settings again', () => {
  vi.useFakeTimers();
  const [one, other] = [tab(), tab()];
  one.type({ text: 'A' });
  other.type({ indent: '2' });
  stored.clear();
  storageCleared.emit('captures');
  vi.runAllTimers();
  expect(tab().preferences.current.values).toEqual({ text: 'A', indent: '2' });
});

test('settings merge field by field, and a tab goes on with its own', () => {
  const [early, late] = [tab(), tab()];
  late.setLine({ baudRate: 19200 });
  late.type({ text: 'LOT7', highlightYellow: 'error' });
  early.preferences.update({ port: 'USB 0403:6001', polling: false });
  early.setLine({ parity: 'odd' });
  early.type({ highlightGreen: 'idle' });
  expect(tab().preferences.current).toEqual({
    line: { ...PRESET, baudRate: 19200, parity: 'odd' },
    polling: false,
    port: 'USB 0403:6001',
    values: { text: 'LOT7', highlightYellow: 'error', highlightGreen: 'idle' },
  });
  expect(early.preferences.line.baudRate).toBe(9600);
  late.preferences.update({ line: undefined });
  expect(tab().preferences.line).toEqual(PRESET);
});

test('each field ends as the tab that changed it last left it', () => {
  const change = fc.tuple(fc.nat(2), fc.constantFrom('a', 'b', 'c'), fc.constantFrom('', 'x', 'y'));
  fc.assert(
    fc.property(fc.array(change), (changes) => {
      stored.clear();
      const [tabs, wanted] = [[tab(), tab(), tab()], {}];
      for (const [index, id, text] of changes) {
        if (tabs[index].preferences.current.values[id] !== text) wanted[id] = text;
        tabs[index].type({ [id]: text });
      }
      expect(tab().preferences.current.values).toEqual(wanted);
    }),
  );
});

test('layouts merge splitter by splitter and pane by pane, and a reset takes all of them', () => {
  const [{ layout: one }, { layout: other }] = [tab(), tab()];
  one.resize('top', 30);
  one.toggleCollapsed('Preview');
  other.resize('tools', 70);
  other.toggleCollapsed('Status');
  one.toggleCollapsed('Preview');
  expect(tab().layout.current).toEqual({ percents: { Build: { top: 30, tools: 70 } }, collapsed: ['Status'] });
  one.reset();
  expect(tab().layout.current).toEqual({ percents: {}, collapsed: [] });
});

test('a change that storage refused goes with the next', () => {
  const one = tab();
  disk.full = true;
  one.type({ text: 'A' });
  expect(one.said()).toMatch(/will not be saved/);
  disk.full = false;
  tab().type({ indent: '2' });
  one.type({ copies: '3' });
  expect([tab().preferences.current.values, one.said()]).toEqual([{ text: 'A', indent: '2', copies: '3' }, '']);
});

test('a damaged field or packet is named and copied, and the rest is used', () => {
  const text = JSON.stringify({ version: 1, line: { ...PRESET, baudRate: -1 }, values: { text: 'A', indent: 5 } });
  stored.set(KEY, text);
  const { preferences, said } = tab();
  expect(preferences.current).toEqual({ polling: true, values: { text: 'A' } });
  expect([said(), stored.get(`${KEY}.unread`)]).toEqual([expect.stringContaining('“line.baudRate” is damaged'), text]);

  const packets = ['02', '0', '03'].map((hex) => ({ name: `P${hex}`, hex }));
  stored.set('packets', JSON.stringify({ ...PACKETS.header, packets }));
  expect(new LocalItem('packets', PACKETS, new Notices()).current.packets).toEqual([packets[0], packets[2]]);
});

test('whatever is stored, what is salvaged is sound', () => {
  const fields = fc.dictionary(fc.constantFrom('line', 'polling', 'port', 'values', '__proto__'), fc.jsonValue());
  fc.assert(
    fc.property(fields, (json) => {
      const { value } = salvageLocal(PREFERENCES, JSON.stringify({ ...json, version: 1 }));
      expect(salvageLocal(PREFERENCES, JSON.stringify({ ...value, version: 1 })).damage).toBeUndefined();
    }),
  );
});

test('settings that an earlier version imported are in use from the next load', () => {
  stored.set(KEY, '{"version":1,"polling":true,"values":{}}');
  stored.set(`${KEY}.imported`, '{"version":1,"polling":false,"values":{}}');
  expect([tab().preferences.current.polling, [...stored.keys()]]).toEqual([false, [KEY]]);
});
