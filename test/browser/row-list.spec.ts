import { open } from '../support/console';
import { expect, plainTest } from '../support/fixtures';

plainTest(
  'a list that is emptied and filled again, as by opening a capture, stays at its top',
  async ({ page, site }) => {
    const app = await open(page, site, 'generic');
    await expect(app.traffic).toBeVisible();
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
