import { existsSync } from 'node:fs';
import { afterAll, expect, test, vi } from 'vitest';
import { readManual } from '../../../scripts/manual.mjs';
import { DEVICES } from '../../../src/app/devices';
import { loadWorkspace } from '../../../src/app/workspace';
import { placeOfTab } from '../../../src/features/help/manual';
import { manualSearch } from '../../../src/features/help/search';
import { FakeClock } from '../../support/fake-clock';

const { pages, pictures } = readManual();
const search = manualSearch(pages);
vi.stubGlobal('addEventListener', () => {});
afterAll(() => void vi.unstubAllGlobals());

test.each(DEVICES)('each tab of $id but Build has a place of its own in the manual', async (manifest) => {
  const { panes } = await loadWorkspace(manifest, { all: [] }, new FakeClock());
  const standIn = placeOfTab(pages, manifest.id, 'No such tab');
  const unexplained = panes.tabs.filter(
    ({ name }) => name !== 'Build' && placeOfTab(pages, manifest.id, name) === standIn,
  );
  expect(unexplained.map(({ name }) => name)).toEqual([]);
});

test('a tab that two devices have opens at the present device’s page', () => {
  expect(placeOfTab(pages, 'ijl3', 'Terminal')).toMatch(/^ijl3.md#.*monitor/);
  expect(placeOfTab(pages, 'generic', 'Terminal')).toMatch(/^generic.md#.*terminal/);
});

test('every picture is there, and no link or picture leaves the page', () => {
  expect(pictures.filter((file) => !existsSync(file))).toEqual([]);
  const addresses = pages.flatMap(({ html }) => html.match(/(?<= (?:href|src)=")[^"]*/g) ?? []);
  expect(addresses.filter((address) => address !== '#' && !address.startsWith('@picture:'))).toEqual([]);
});

test('search takes the start of a word and a slip, and wants all the words', () => {
  for (const query of ['calibration', 'calib', 'calibraton', 'CALIBRATION ruler'])
    expect(search(query, 'ijl3').map(({ place }) => place.split('#')[0])).toContain('calibration.md');
  expect(search('calibration zebra', 'ijl3')).toEqual([]);
  expect(search('<(*', 'ijl3')).toEqual([]);
});

test('search puts the present device first', () => {
  for (const device of ['ij101', 'ij6000']) expect(search('status', device)[0].place).toContain(device);
});

test.each([
  ['not printing', 'console.md#the-unit-does-not-print'],
  ['why does it not print', 'console.md#the-unit-does-not-print'],
  ['no reply', 'console.md#no-reply-from-the-unit'],
  ['cables', 'ijl3.md#cable'],
])('a technician who types “%s” gets the answer first', (query, place) => {
  expect(search(query, 'ijl3')[0].place).toBe(place);
});

test('the pages for programmers come last', () => {
  expect(search('backup', 'ijl3').at(-1).place).toMatch(/^architecture/);
});
