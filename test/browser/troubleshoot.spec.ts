import { readFile } from 'node:fs/promises';
import { open } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';
import { layoutFaults } from '../support/layout-faults';
import { labeler } from './ijl3-far-end';

const SLOW = { timeout: 60_000 };

test('corrects the parity, names a missing cartridge, and survives an unplug', async ({ page, site, cable }) => {
  test.slow();
  const unit = labeler(cable, '\x68');
  Object.assign(unit.replies, { C: '\x68', D: '\x68', G: '\x4c' });
  const app = await open(page, site);
  await app.setLine({ Parity: 'Even' });
  await app.connect();
  await app.tab('Troubleshoot');
  await expect(page.getByText('It will reset the unit')).toBeVisible();
  await app.click('Find the fault');
  await expect(app.role('region', 'Result')).toContainText('senses no ink cartridge', SLOW);
  await expect(app.role('region', 'What was changed')).toContainText('were 9600 8E1 XON/XOFF, and are now 9600 8O1');
  await expect(app.role('region', 'Faults met')).toContainText(/parity.*senses no ink cartridge/is);
  expect(unit.commands).toEqual(expect.arrayContaining(['\x02LV\x03A7', '\x02LD\x0395']));
  await expect(page.getByText('not a real unit')).toBeHidden();

  const saved = () => page.evaluate(() => JSON.parse(localStorage['inkwire.preferences.ijl3']).line.parity);
  expect([cable.settings?.parity, await saved()]).toEqual(['odd', 'even']);
  await app.click('Save these settings');
  expect(await saved()).toBe('odd');

  await app.click('Back to the tests');
  unit.replies.G = '\x60';
  await app.click('Find the fault');
  await expect(page.getByText('whether the unit restarts')).toBeVisible(SLOW);
  cable.unplug();
  await expect(app.role('region', 'Result')).toContainText('The connection was lost', SLOW);
  await expect(app.role('region', 'Faults met')).toContainText('In an earlier test: Fixed');
  await expect(page.getByText('Stored in this browser')).toBeVisible();
  await page.reload();
  await app.tab('Troubleshoot');
  await app.click('Report 1');
  await expect(app.role('region', 'Result')).toContainText('senses no ink cartridge');
});

plainTest('names a clogged nozzle on the emulator, and saves and prints the report', async ({ page, site }) => {
  plainTest.slow();
  const app = await open(page, site);
  await app.emulate();
  await app.setFault('Clogged nozzle', true);
  await app.tab('Troubleshoot');
  await app.click('Test the nozzles');
  await app.button('Print the pattern').click(SLOW);
  await expect(app.button('The page has gone through')).toBeVisible(SLOW);
  await app.click('Feed a page');
  await app.click('The page has gone through');
  await app.button('Both bars, with steps between').click(SLOW);
  await app.field('Row 5 is missing').press('Space');
  await app.expectAccessible();
  await app.click('Report 1 missing row');
  await app.click('Finish with this result');
  await expect(app.role('region', 'Result')).toContainText('Nozzle 5 of 12', SLOW);
  await app.fill({ 'Site and unit': '<!-- Dock <b>4</b> --> Süd' });
  await expect(page.getByText('Stored in this browser')).toBeVisible();
  // The row of buttons wraps in another way at each width.
  for (const width of [1366, 1320, 1240, 1200, 1280]) {
    await page.setViewportSize({ width, height: 600 });
    await expect(app.button('Save report')).toBeInViewport({ ratio: 1 });
    await expect.poll(() => page.evaluate(layoutFaults), { message: `${width} wide` }).toEqual([]);
  }
  await app.click('Add the summary');
  await expect(app.button('Remove the summary')).toBeVisible();
  await app.expectAccessible();

  const saving = page.waitForEvent('download');
  await app.click('Save report');
  const saved = await readFile(await (await saving).path(), 'utf8');

  expect(saved).toContain('1 sent, 1 confirmed');

  await page.evaluate(() => dispatchEvent(new Event('beforeprint')));
  await page.emulateMedia({ media: 'print' });
  await expect(app.role('heading', 'Service report')).toBeVisible();
  await expect(app.traffic).toBeHidden();

  const paper = await page.context().newPage();
  for (const report of [saved, await readFile('test/fixtures/service-report-v1.html', 'utf8')]) {
    await paper.setContent(report);
    await expect(paper.locator('meta[name=format]')).toHaveAttribute('content', 'inkwire-report 1');
    for (const text of ['<!-- Dock <b>4</b> --> Süd', 'not a real unit', 'Nozzle 5 of 12', '02 4C 41 03 39 32'])
      await expect(paper.getByRole('main')).toContainText(text);
  }
});
