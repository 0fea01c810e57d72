import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';

const inDocs = readdirSync('docs', { recursive: true, encoding: 'utf8' }).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', ...inDocs.map((name) => join('docs', name))];

const prose = (page: string) => readFileSync(page, 'utf8').replace(/^```[^]*?^```/gm, '');

function relativeLinks(page: string) {
  return [
    ...prose(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g),
  ].map(([, path, anchor]) => ({ file: path ? join(dirname(page), path) : page, anchor }));
}

/** As GitHub makes them from headings. */
function anchors(page: string) {
  return [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading = '']) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

test.each(PAGES)('every relative link in %s resolves', (page) => {
  const dead = relativeLinks(page).filter(
    ({ file, anchor }) => !existsSync(file) || (anchor && !anchors(file).includes(anchor)),
  );
  expect(dead).toEqual([]);
});

test('the README links to every page', () => {
  const linked = relativeLinks('README.md').map(({ file }) => file);
  expect(PAGES.slice(1).filter((page) => !linked.includes(page))).toEqual([]);
});

test('the limits say that browsers have no mark or space parity', () =>
  expect(prose('docs/limits.md')).toContain('no mark or space parity'));
