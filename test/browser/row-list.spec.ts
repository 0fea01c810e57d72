import { open } from '../support/console';
import { expect, plainTest, test } from '../support/fixtures';

plainTest(
  'a list that is emptied and filled again, as by opening a capture, stays at its top',
  async ({ page, site }) => {
    const app = await open(page, site, 'generic');
    // The list's code comes with the first row.
    await app.emulate();
    await expect(app.rows.first()).toBeVisible();
    const topPx = await page.evaluate(async () => {
      const list = Object.assign(document.createElement('iw-rows'), { count: 100, following: false });
      Object.assign(list.style, {
        display: 'block',
        position: 'fixed',
        top: 0,
        width: '100px',
        height: '100px',
        overflow: 'auto',
      });
      const after = async (change: object) => {
        Object.assign(list, change);
        for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
      };
      document.body.append(list);
      for (const change of [{}, { scrollTop: 500 }, { count: 0 }, { count: 100 }]) await after(change);
      return list.scrollTop;
    });
    expect(topPx).toBe(0);
  },
);

test('Traffic goes on following its end when another tab gives it another height', async ({ page, site, cable }) => {
  const frames = () =>
    page.evaluate(async () => {
      for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    });
  await page.setViewportSize({ width: 1280, height: 600 });
  const app = await open(page, site, 'generic');
  await app.setLine({ 'Data bits': '7' });
  await app.click('Connect');
  await expect(app.button('Disconnect')).toBeVisible();
  await cable.send('line\n'.repeat(9));
  await expect(app.row('line')).toHaveCount(9);
  // With a message above it, the pane is laid out taller for a moment.
  await app.sendRaw('C1');
  await expect(app.messages).toContainText('7 data bits');
  await frames();
  await app.tab('Build');
  await frames();
  await expect(app.button('Follow the newest')).toBeHidden();
});
