// Writes docs/pictures/ by following each device's first print on its emulator. `npm run pictures` runs it.
import { writeFile } from 'node:fs/promises';
import type { Locator, Page } from '@playwright/test';
import { open } from '../support/console';
import { expect, plainTest as test } from '../support/fixtures';
import { withPalette } from './palette-png';

/** Takes the whole window, or one part of it, with no pointer or focus ring in the way. */
async function take(name: string, page: Page, part: Locator | Page = page) {
  await page.mouse.move(0, 0);
  await page.evaluate(() => (document.activeElement as HTMLElement | null)?.blur());
  const png = await part.screenshot({ animations: 'disabled' });
  await writeFile(`docs/pictures/${name}.png`, await withPalette(page, png));
}

test('IJL/3', async ({ page, site }) => {
  const app = await open(page, site, 'ijl3');
  await app.emulate();
  await app.click('Send');
  await app.lamp('Armed', 'on');
  await app.click('Feed a page');
  await expect(app.emulator).toContainText('Page 1: “DOC000123”');
  await app.lamp('Last print good', 'on');
  await app.lamp('Paper', 'off');
  await take('workspace', page);
  await take('ijl3-preview', page, app.preview);
});

test('IJ101', async ({ page, site }) => {
  const app = await open(page, site, 'ij101');
  await app.emulate();
  await app.click('Send');
  await app.lamp('LED', 'on');
  await app.click('Feed a form');
  await expect(app.emulator).toContainText('Form 1: “PAID 000123”');
  await expect(app.status).toContainText('7AH');
  await take('ij101-print', page);
  await app.tab('Switches');
  await expect(app.role('tabpanel', 'Switches')).toContainText('1200');
  await take('ij101-switches', page, app.role('tabpanel', 'Switches'));
});

test('IJ-6000', async ({ page, site }) => {
  const app = await open(page, site, 'ij6000');
  await app.emulate();
  await app.lamp('Ready', 'on');
  await app.click('Send');
  await expect(app.emulator).toContainText('1 line');
  await expect(app.status).toContainText('62H');
  await take('ij6000-print', page);
  await app.tab('Job');
  await expect(app.button('Send job')).toBeEnabled();
  await take('ij6000-job', page);
});

test('Diagraph', async ({ page, site }) => {
  const app = await open(page, site, 'diagraph');
  await app.emulate();
  await app.click('Command & Control');
  await app.click('Send');
  await expect(app.emulator).toContainText('Task 1 prints var.prd');
  await app.click('Pass a box');
  await expect(app.emulator).toContainText('Box 1: task 1');
  await expect(app.status).toContainText('var.prd');
  await expect(app.status).not.toContainText('not confirmed');
  await take('diagraph-print', page);
});

test('Diagraph message', async ({ page, site }) => {
  const app = await open(page, site, 'diagraph');
  await app.tab('Messages');
  await app.click('New message');
  await app.fill({ 'Name of this message': 'jam', 'Number of heads': '2', 'Selected field': 'Text: TEXT' });
  await app.fill({ 'Text to print': 'PLUM JAM, USE BY' });
  for (const kind of ['Expiry date', 'Bar code', 'GS1 Data Matrix']) {
    await app.fill({ 'Field to insert': kind });
    await app.click('Insert field');
    if (kind === 'Bar code') await app.fill({ 'From the top': '140' });
  }
  await app.fill({ 'From the left': '700', 'From the top': '10', 'Square size': '65' });
  await app.role('listbox', 'Message layout').getByRole('option', { name: /^Date/ }).click();
  await expect(app.field('Expires in')).toHaveValue('30');
  await take('diagraph-messages', page, app.role('tabpanel', 'Messages'));
});

test('Toshiba', async ({ page, site }) => {
  const app = await open(page, site, 'toshiba-io');
  await app.emulate();
  await app.tab('Signals');
  for (const [button, motion] of [
    ['Pulse FEED', 'Feeding'],
    ['Host: Issue Command', 'Issuing'],
    ['Pulse ISSUE', 'Issuing'],
  ] as const) {
    await expect(app.status).toContainText('at rest');
    // A motion is shorter than the pauses between the tries of an `expect`.
    const status = await app.status.elementHandle();
    const moved = page.waitForFunction(([pane, word]) => pane?.textContent.includes(word), [status, motion] as const);
    await app.click(button);
    await moved;
  }
  await expect(app.status).toContainText('at rest');
  await take('toshiba-io-signals', page);
});

test('generic device', async ({ page, site }) => {
  const app = await open(page, site, 'generic');
  await app.emulate();
  await app.terminal.click({ force: true });
  await page.keyboard.type('Hello\n');
  await expect(app.terminal).toContainText('Hello');
  await expect(app.status).toContainText('6 bytes received');
  await take('generic-terminal', page);
});
