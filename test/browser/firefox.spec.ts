import type { ElementHandle, Page } from 'puppeteer-core';
import { expect, test } from '@playwright/test';
import { DEVICES } from '../../src/app/devices';
import { findFirefox, startFirefox } from '../support/firefox';
import { serveFolder } from '../support/static-server';

const MISSING = 'Firefox was not found. Install version 151 or later, or set FIREFOX to its path.';
/** No device takes these for a command. */
const BYTES = '7E7D7C';

async function control(page: Page, selector: string, text = '') {
  const find = (selector: string, text: string) =>
    [...document.querySelectorAll(selector)].find(
      (each) => each.textContent.trim() === text && !each.matches(':disabled'),
    );
  return (await page.waitForFunction(find, { polling: 20 }, selector, text)) as ElementHandle<HTMLElement>;
}

const click = async (page: Page, name: string) => (await control(page, 'button', name)).click();

/** The received bytes in the file that Save capture gives. */
async function savedReplies(page: Page) {
  await page.evaluate('window.saved = undefined');
  await click(page, 'Save capture');
  const text = await (await page.waitForFunction('window.saved?.text()', { polling: 20 })).jsonValue();
  return Array.from(String(text).matchAll(/"dir":"rx","hex":"(\w+)"/g), ([, hex]) => hex).join('');
}

/** Runs in the page, and keeps each file from the disk. */
function catchFiles() {
  URL.createObjectURL = (blob) => ((window.saved = blob), '');
  HTMLAnchorElement.prototype.click = () => {};
}

/** Runs in the page. The mock port's CTS is low, which would hold every byte. */
function turnFlowControlOff() {
  const { control } = [...document.querySelectorAll('label')].find((each) => each.textContent.includes('Flow control'));
  [...control.options].find(({ text }) => text === 'None').selected = true;
  for (const name of ['input', 'change']) control.dispatchEvent(new Event(name));
}

test('Firefox opens a port for each device, and records what its mock port echoes', async () => {
  const path = findFirefox();
  if (!path && !process.env.CI) console.warn(`Skipped: ${MISSING}`);
  test.skip(!path && !process.env.CI, MISSING);
  if (!path) throw new Error(MISSING);

  const site = await serveFolder();
  const firefox = await startFirefox(path, Number(new URL(site.url).port));
  try {
    const [page] = await firefox.pages();
    const errors: unknown[] = [];
    page.on('pageerror', (error) => errors.push(error));
    await page.goto(site.url);
    const isMocked = await page.evaluate('navigator.serial?.autoselectPorts');
    expect(isMocked, `${await firefox.version()} has Web Serial, with mock ports`).toBe(true);
    await page.evaluate(catchFiles);

    for (const { id, name } of DEVICES) {
      await test.step(name, async () => {
        await page.select('select[aria-label=Device]', id);
        await page.waitForFunction((name) => document.title.startsWith(name), { polling: 20 }, name);
        await page.evaluate(turnFlowControlOff);
        await click(page, 'Connect');
        await control(page, 'button', 'Disconnect');
        await (await control(page, '#raw-bytes')).type(`${BYTES}\n`);
        await expect.poll(() => savedReplies(page)).toContain(BYTES);
        await click(page, 'Disconnect');
        await control(page, 'button', 'Connect');
      });
    }
    expect(errors).toEqual([]);
  } finally {
    await firefox.close();
    await site.close();
  }
});
