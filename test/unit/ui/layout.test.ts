import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { beforeEach, expect, test, vi } from 'vitest';
import { arrange } from '../../../src/app/layout/arrangement';
import { LAYOUT, UNCHANGED_LAYOUT } from '../../../src/core/storage/layout';
import { readLocal } from '../../../src/core/storage/local-format';
import { addSetting } from '../../../src/features/backup/settings';
import { Layout } from '../../../src/ui/services/layout';
import { Notices } from '../../../src/ui/services/notices';
import { Tabs } from '../../../src/ui/services/tabs';

const KEY = 'inkwire.layout.ijl3';
const FIXTURE = readFileSync('test/fixtures/layout-v1.json', 'utf8');
const stored = new Map<string, string>();
const readLayout = (text: string) => readLocal(LAYOUT, text).value;

beforeEach(() => {
  stored.clear();
  vi.stubGlobal('localStorage', {
    getItem: (key: string) => stored.get(key) ?? null,
    setItem: (key: string, text: string) => stored.set(key, text),
    removeItem: (key: string) => stored.delete(key),
  });
});

test('opens a stored layout of version 1, with sizes for each tab', () => {
  stored.set(KEY, FIXTURE);
  const tabs = new Tabs();
  const layout = new Layout('ijl3', tabs, new Notices());
  expect(layout.current).toMatchObject({ collapsed: ['Preview'], maximised: 'Traffic' });
  expect([layout.percent('top'), layout.percent('traffic')]).toEqual([40.5, undefined]);
  tabs.open('Terminal');
  expect([layout.percent('top'), layout.percent('traffic')]).toEqual([undefined, 80]);
});

test('a tab that is opened comes into view', () => {
  const tabs = new Tabs();
  const layout = new Layout('ijl3', tabs, new Notices());
  layout.toggleCollapsed('Tools');
  layout.toggleMaximised('Traffic');
  tabs.open('Decode');
  expect(layout.current).toEqual(UNCHANGED_LAYOUT);
});

test('a splitter that is dragged off the screen is stored at its limit, and can be put back alone', () => {
  const layout = new Layout('ijl3', new Tabs(), new Notices());
  layout.resize('top', -40);
  layout.resize('tools', 300);
  expect(new Layout('ijl3', new Tabs(), new Notices()).current.percents).toEqual({ Build: { top: 15, tools: 85 } });
  layout.resize('top');
  expect(layout.current.percents).toEqual({ Build: { tools: 85 } });
});

test('a damaged layout, or blocked storage, gives the starting layout', () => {
  fc.assert(
    fc.property(fc.nat(FIXTURE.trim().length - 1), (end) => readLayout(FIXTURE.slice(0, end)) === undefined),
    { seed: 1 },
  );
  expect(readLayout(FIXTURE.replace('40.5', '4000'))).toBeUndefined();
  expect(readLayout(FIXTURE.replace('"version":1', '"version":2'))).toBeUndefined();
  vi.stubGlobal('localStorage', undefined);
  const layout = new Layout('ijl3', new Tabs(), new Notices());
  layout.resize('top', 30);
  expect(layout.percent('top')).toBe(30);
});

test('a maximised pane that has gone hides nothing', () => {
  const layout = { ...UNCHANGED_LAYOUT, maximised: 'Emulator' } as const;
  expect(arrange(layout, ['Tools', 'Emulator'])('Tools')).toBe('hidden');
  expect(arrange(layout, ['Tools', 'Start'])('Tools')).toBe('open');
});

test('a backup brings a layout only to a device that has none', () => {
  const store = {
    keys: () => [...stored.keys()],
    get: (key: string) => stored.get(key) ?? null,
    set: (key: string, text: string) => void stored.set(key, text),
    remove: (key: string) => void stored.delete(key),
  };
  expect(addSetting(store, KEY, FIXTURE)).toBe('new');
  expect(addSetting(store, KEY, FIXTURE.replace('60', '70'))).toBe('present');
  expect([...stored]).toEqual([[KEY, FIXTURE]]);
});
