import { readFileSync } from 'node:fs';
import { Console, open } from '../support/console';
import { expect, plainTest } from '../support/fixtures';

const FIXTURE = readFileSync('test/fixtures/backup-v1.jsonl');

async function importFile(app: Console, buffer: Buffer, says: string | RegExp) {
  await app.field('Import a backup').setInputFiles({ name: 'all.jsonl', mimeType: 'text/plain', buffer });
  await expect(app.page.locator('iw-backup').getByRole('status')).toContainText(says);
}

plainTest(
  'all that is stored goes to a fresh profile as one file, and overwrites nothing',
  async ({ page, site, browser }) => {
    const app = await open(page, site);
    await app.field('Poll status').uncheck();
    await app.click('About');
    await importFile(app, FIXTURE.subarray(9), 'nothing was changed');
    await importFile(
      app,
      Buffer.from(String(FIXTURE).replace('Morning', 'Mourning')),
      'Imported 2 groups of settings, 1 run journal, 1 capture. 1 item differed',
    );
    await expect(page.locator('iw-backup').getByRole('alert')).toContainText('“Mourning check”, is damaged');
    await importFile(app, FIXTURE, 'Imported 1 document. Already here: 4 items.');
    await importFile(app, FIXTURE, 'Nothing was added. Already here: 5 items.');
    await app.expectAccessible();
    // The open page stores only what is changed in it.
    await page.keyboard.press('Escape');
    await app.field('Poll status').check();
    await app.click('About');
    await Promise.all([page.waitForEvent('load'), app.click('Reload now')]);
    await expect(page.getByTitle('Line settings')).toContainText('19200');
    await expect(app.field('Poll status')).toBeChecked();
    await app.field('Poll status').uncheck();

    await app.tab('Captures');
    await page.getByLabel(/^Name of ijl3/).fill('Line 3');
    await page.keyboard.press('Enter');
    await expect(app.button('Open Line 3')).toBeVisible();
    await app.click('About');
    await importFile(app, FIXTURE, /1 capture\. .*Both are saved/);
    const file = await app.download('Export everything');

    const profile = await browser.newContext();
    const fresh = await open(await profile.newPage(), site);
    await fresh.click('About');
    await importFile(fresh, file, /1 document, 1 run journal, 2 captures\./);
    await Promise.all([fresh.page.waitForEvent('load'), fresh.click('Reload now')]);
    await expect(fresh.page.getByTitle('Line settings')).toContainText('19200');
    await fresh.click('About');
    const entries = (bytes: Buffer) => bytes.toString().split('\n').slice(1);
    expect(entries(await fresh.download('Export everything'))).toEqual(entries(file));
    await fresh.page.keyboard.press('Escape');
    await fresh.tab('Scripts');
    await expect(fresh.page.locator('iw-document-bar')).toContainText('Morning check');
    await fresh.page.getByRole('tab', { name: /^Runs?$/ }).click();
    await expect(fresh.page.locator('body')).toContainText('DOC0098 to DOC0104');
    await fresh.tab('Captures');
    await expect(fresh.button('Open Line 2 (imported)')).toBeVisible();
    await fresh.click('Open Line 3');
    await expect(fresh.row('Idle').last()).toContainText('68');
    expect(await fresh.saveCapture()).toMatchObject({ tx: '\x02S', rx: 'h' });
    await profile.close();

    // The settings that the import replaced come back, and the imported ones can then be deleted.
    await app.expectAccessible();
    await app.click('Restore Acordex IJL/3 settings');
    await expect(app.button('Reload now')).toBeFocused();
    await Promise.all([page.waitForEvent('load'), app.click('Reload now')]);
    await expect(page.getByTitle('Line settings')).toContainText('9600');
    await expect(app.field('Poll status')).not.toBeChecked();
    await app.click('About');
    await expect(page.locator('iw-set-aside')).toContainText('19200 8O1');
    await app.click('Delete Acordex IJL/3 settings');
    await app.click('Yes, delete Acordex IJL/3 settings');
    await expect(page.getByText('Set aside by an import')).toBeHidden();
  },
);

plainTest('a service report goes with the backup, as it was last typed', async ({ page, site, browser }) => {
  const details = { 'Site and unit': 'Łódź, line 2', Technician: 'Ana', 'Work done': 'Set 9600 baud' };
  const app = await open(page, site);
  await app.emulate();
  await app.tab('Summary');
  await app.click('Make a report');
  await app.fill(details);
  await app.click('About');
  const file = await app.download('Export everything');

  const profile = await browser.newContext();
  const fresh = await open(await profile.newPage(), site);
  await fresh.click('About');
  await importFile(fresh, file, '1 service report');
  await Promise.all([fresh.page.waitForEvent('load'), fresh.click('Reload now')]);
  await fresh.tab('Summary');
  await fresh.click('Report 1');
  for (const [name, text] of Object.entries(details)) await expect(fresh.field(name)).toHaveValue(text);
  await profile.close();
});
