// Renders the PNG icons in public/ from icon.svg. Run it after changing the SVG, and commit the results.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { chromium } from '@playwright/test';
import { BROWSER_ARGS, findBrowser } from './browser.mjs';
import { ROOT } from './run.mjs';

const ICONS = [
  { file: 'icon-192.png', sizePx: 192, maskable: false },
  { file: 'icon-512.png', sizePx: 512, maskable: false },
  { file: 'icon-maskable-512.png', sizePx: 512, maskable: true },
];

// A launcher may crop a maskable icon to the central circle of 80%, so the tile fills the square and the mark shrinks.
const MASKABLE_CSS = '#tile { rx: 0 } #mark { transform: scale(0.76); transform-origin: center }';

const svg = readFileSync(join(ROOT, 'public', 'icon.svg'), 'utf8');
const browser = await chromium.launch({ executablePath: findBrowser(), args: BROWSER_ARGS });
try {
  for (const { file, sizePx, maskable } of ICONS) {
    const page = await browser.newPage({ viewport: { width: sizePx, height: sizePx } });
    await page.setContent(
      `<style>body { margin: 0 } svg { display: block } ${maskable ? MASKABLE_CSS : ''}</style>${svg}`,
    );
    await page.screenshot({ path: join(ROOT, 'public', file), omitBackground: true });
    console.log(`public/${file}`);
  }
} finally {
  await browser.close();
}
