import { open } from '../support/console';
import { expect, plainTest as test } from '../support/fixtures';

test('the emulator plays the readings that are chosen, and is marked until they are reset', async ({ page, site }) => {
  await page.setViewportSize({ width: 1280, height: 600 });
  const app = await open(page, site, 'diagraph');
  await app.emulate();
  await expect(app.status).toContainText('Task 1: “var.prd”');
  await expect(app.field('Reply time')).toHaveCount(0);
  await app.click('Faults');
  await app.click('Readings…');
  await app.fill({ 'The At temp bit': 'Set when the heads are cold', 'Reply time': '10 to 30 ms' });
  const mark = app.button('Differs from our reading in 2 places');
  await expect(mark).toBeVisible();
  await expect(app.status).toContainText('At temp is off');
  await expect(app.role('group', 'Emulated readings')).toBeInViewport({ ratio: 1 });
  await app.expectAccessible();
  for (const menu of ['Emulated readings', 'Emulated faults']) {
    await page.keyboard.press('Escape');
    await expect(app.role('group', menu)).toBeHidden();
  }
  await app.click('Readings');
  await app.click('Reset to ours');
  await expect(mark).toHaveCount(0);
  await expect(app.status).not.toContainText('At temp is off');
});
