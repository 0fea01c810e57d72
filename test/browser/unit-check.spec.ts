import { open } from '../support/console';
import { expect, plainTest } from '../support/fixtures';

plainTest('a profile fills in the form, and the emulator plays its unit', async ({ page, site }) => {
  const app = await open(page, site);
  await app.tab('Troubleshoot');
  await app.click('Check this unit');
  await app.field('Open file of a profile').setInputFiles('test/fixtures/profile-v1.json');
  await expect(app.role('region', 'Profiles')).toContainText('Profile of the emulator');
  await app.click('Play it in the emulator');
  await expect(app.role('region', 'Profiles')).toContainText('the emulator acts like this unit');
  await app.expectAccessible();
  await app.tab('Build');
  await app.command('Setup for a photocell (G)');
  await expect(app.field('Paper speed')).toHaveValue('12.50');
  await app.command('Version');
  await app.click('Send');
  await expect(app.status).toContainText('Version 48H');
});

plainTest('the Runs tab leads to the sensor trace, whose times go into the setup form', async ({ page, site }) => {
  const app = await open(page, site);
  await app.emulate();
  await app.tab('Runs');
  await app.click('Trace the paper sensor');
  await app.click('Calibration');
  await expect(app.preview).toContainText('41 columns');
  await app.click('Paper sensor');
  await expect(app.preview).not.toContainText('ruler');
  await app.click('Record a trace');
  await expect(page.getByRole('img', { name: /^The paper sensor/ })).toBeVisible();
  await app.click('Feed a page');
  await expect(page.getByRole('img', { name: /with 2 changes$/ })).toBeVisible();
  await app.click('End the trace');
  await app.fill({ 'Sheets fed': '1' });
  await app.click('Put these times into the setup form');
  await app.click('Open the setup form');
  await expect(app.field('Trailing edge')).toHaveValue(/^[5-9]\d$/);
});
