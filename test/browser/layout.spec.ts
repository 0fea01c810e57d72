import type { Locator } from '@playwright/test';
import { open } from '../support/console';
import { expect, plainTest as test } from '../support/fixtures';
import { layoutFaults } from '../support/layout-faults';

test.use({ viewport: { width: 1280, height: 600 }, hasTouch: true });

const box = (locator: Locator) => locator.evaluate((element) => element.getBoundingClientRect().toJSON() as DOMRect);

test('splitters move by mouse, touch and keys, and are remembered until the reset', async ({ page, site }) => {
  const app = await open(page, site);
  const across = app.role('separator', 'Height of the upper panes');
  const height = async () => Math.round((await box(app.traffic)).height / 10) * 10;
  const first = await height();

  const { y } = await box(across);
  await page.mouse.move(300, y + 2);
  await page.mouse.down();
  await page.mouse.move(300, y - 98);
  await page.mouse.up();
  await expect.poll(height).toBeGreaterThanOrEqual(first + 90);
  const dragged = await height();

  const touch = await page.context().newCDPSession(page);
  await touch.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x: 300, y: y - 98 }] });
  await touch.send('Input.dispatchTouchEvent', { type: 'touchMove', touchPoints: [{ x: 300, y: y + 62 }] });
  await touch.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [] });
  await expect.poll(height).toBeLessThanOrEqual(dragged - 150);
  const touched = await height();

  await across.press('ArrowUp');
  await expect.poll(height).toBeGreaterThan(touched);
  const chosen = await height();
  await page.reload();
  await expect.poll(height).toBe(chosen);
  await app.fill({ Device: 'Addmaster IJ101' });
  await expect.poll(height).toBe(first);
  await app.fill({ Device: 'Acordex IJL/3' });
  await expect.poll(height).toBe(chosen);
  await app.click('Reset layout');
  await expect.poll(height).toBe(first);
});

test('every pane can be maximised and collapsed, and keeps its state', async ({ page, site }) => {
  const app = await open(page, site);
  await app.emulate();
  await app.fill({ 'Label text': 'KEPT' });
  const panes = {
    Tools: page.locator('iw-tabs'),
    Status: app.status,
    Preview: app.preview,
    Traffic: app.traffic,
    Emulator: app.emulator,
  };
  for (const [name, pane] of Object.entries(panes)) {
    await app.button(`Maximise ${name}`).press('Enter');
    const large = await box(pane);
    expect([large.width > 1250, large.height > 540], name).toEqual([true, true]);
    await page.keyboard.press('Enter');
    await app.button(`Collapse ${name}`).press('Enter');
    await expect(app.button(`Expand ${name}`)).toBeFocused();
    const small = await box(pane);
    expect(Math.min(small.width, small.height), name).toBeLessThan(35);
    expect(await page.evaluate(layoutFaults), name).toEqual([]);
    await page.keyboard.press('Enter');
  }
  await expect(app.field('Label text')).toHaveValue('KEPT');
});

test('Build gets the room that its form needs, and a phone gets rows for a finger', async ({ page, site }) => {
  const app = await open(page, site);
  await app.emulate();
  await app.click('Send');
  await app.lamp('Armed', 'on');
  await app.click('Edit the setup');
  await app.fill({ Indent: '3', Command: 'Print text' });
  for (const name of ['Apply the edited setup', 'Send', 'Saved packets'])
    await expect(app.button(name)).toBeInViewport({ ratio: 1 });

  await page.setViewportSize({ width: 390, height: 844 });
  const row = app.row('Print text');
  await expect.poll(async () => (await box(row)).height).toBe(40);
  await row.tap();
  await expect(app.role('group', 'Selected row')).toContainText('16 bytes');
  await page.keyboard.press('End');
  await expect(page.getByRole('listbox').getByRole('option', { selected: true })).toBeInViewport();
  expect(await page.evaluate(layoutFaults)).toEqual([]);
});

test('the reply under Send goes with its connection', async ({ page, site }) => {
  const app = await open(page, site);
  const reply = page.locator('.packet-box > p');
  await app.emulate();
  await app.click('Send');
  await expect(reply).toContainText('Accepted');
  await app.disconnect();
  await app.emulate();
  await expect(reply).toHaveText('');
});
