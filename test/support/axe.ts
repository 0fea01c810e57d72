import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Page } from '@playwright/test';
import type axeCore from 'axe-core';

declare const axe: typeof axeCore;

const SOURCE = createRequire(import.meta.url).resolve('axe-core/axe.min.js');

/**
 * Runs in the page. Contrast is the costliest rule, and depends only on how text looks: its colour, its size and what
 * is behind it. So axe measures one clear example of each look, and all text of a look that has had none yet.
 */
async function scan(runOnly?: string[]): Promise<string[]> {
  const measured = ((window as { measuredLooks?: Set<string> }).measuredLooks ??= new Set());
  const backdrops = new Map<Element | null, string>([[null, '']]);
  const backdrop = (element: Element | null): string => {
    if (!backdrops.has(element)) {
      const { backgroundColor, backgroundImage, opacity, position } = getComputedStyle(element!);
      const own = [backgroundColor, backgroundImage, opacity, /absolute|fixed/.test(position)].join();
      backdrops.set(element, backdrop(element!.parentElement) + (own === 'rgba(0, 0, 0, 0),none,1,false' ? '' : own));
    }
    return backdrops.get(element)!;
  };
  const isClearExample = (element: Element, text: string): boolean => {
    const { x, y, width, height } = element.getBoundingClientRect();
    const switchedOff = element.closest(':disabled, [aria-disabled=true], label');
    return /\w\w/.test(text) && !switchedOff && document.elementFromPoint(x + width / 2, y + height / 2) === element;
  };
  const chosen = [...document.body.querySelectorAll('*')].filter((element) => {
    const text = [...element.childNodes].map((node) => (node instanceof Text ? node.data : '')).join('');
    if (!(text.trim() || element.matches('input, select, textarea')) || !element.checkVisibility()) return false;
    const { color, fontSize, fontWeight, textShadow } = getComputedStyle(element);
    const look = [color, fontSize, fontWeight, textShadow, backdrop(element)].join();
    if (measured.has(look)) return false;
    if (isClearExample(element, text)) measured.add(look);
    return true;
  });
  for (const element of chosen) element.setAttribute('data-measure', '');
  axe.configure({ rules: [{ id: 'color-contrast', selector: '[data-measure]' }] });
  const { violations } = await axe.run({ runOnly, reporter: 'no-passes', selectors: false });
  for (const element of chosen) element.removeAttribute('data-measure');
  return violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
}

/** What axe finds on the page, by all its rules or only by `rules`. */
export async function violations(page: Page, rules?: string[]): Promise<string[]> {
  if (!(await page.evaluate(() => 'axe' in window))) await page.evaluate(`${readFileSync(SOURCE, 'utf8')};0`);
  return page.evaluate(scan, rules);
}
