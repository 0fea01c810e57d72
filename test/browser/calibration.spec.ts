import { open } from '../support/console';
import { expect, plainTest } from '../support/fixtures';

plainTest('a ruler that is cancelled disarms the unit, and is no error', async ({ page, site }) => {
  const app = await open(page, site);
  const panel = app.role('tabpanel', 'Troubleshoot');
  await app.emulate();
  await app.tab('Troubleshoot');
  await app.click('Calibration');
  await app.click('Print the ruler');
  await expect(panel).toContainText('Feed one blank page');
  await app.click('Cancel the ruler');
  await expect(app.button('Print the ruler')).toBeVisible();
  await expect(panel).not.toContainText('Stopped');
  await app.lamp('Armed', 'off');
});
