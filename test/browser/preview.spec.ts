import { open, type Console } from '../support/console';
import { expect, plainTest as test } from '../support/fixtures';

const pixels = (app: Console) =>
  app.preview.locator('canvas').evaluate((canvas: HTMLCanvasElement) => canvas.toDataURL());

test('draws anew for each part of the setup and each zoom', async ({ page, site }) => {
  const app = await open(page, site);
  await expect(app.preview).toContainText('Stand-in font');
  await app.command('Setup for a photocell (G)');
  const seen = [await pixels(app)];
  for (const [name, value] of [
    ['Direction', 'Reverse'],
    ['Orientation', 'Upside down'],
    ['Font', 'ROM font 1'],
    ['Indent', '3'],
    ['Column width', '0.015'],
    ['Justification', 'Right'],
    ['Zoom', 'True size'],
    ['Zoom', 'Single dots'],
    ['Zoom', 'Whole page'],
  ] as const) {
    await app.fill({ [name]: value });
    await expect.poll(async () => seen.includes(await pixels(app)), `${name}: ${value}`).toBe(false);
    seen.push(await pixels(app));
  }
});

test('counts, explains and saves exact dots, and warns', async ({ page, site }) => {
  const app = await open(page, site);
  await app.fill({ 'Label text': '{col FFF 801 3FF 001}' });
  await expect(app.preview).toContainText('0.04 in (1.0 mm) long · 4 columns · 25 dots · 400,000 labels per cartridge');
  await expect(app.preview).not.toContainText('Stand-in font');
  const dots = app.preview.getByRole('img');
  for (let column = 0; column < 3; column++) await dots.press('ArrowRight');
  await expect(app.preview).toContainText(/Column 3: graphic column, bytes 8F BF.*fires 102.00 ms/);

  const png = await app.download('Save as PNG');
  expect(png.toString('latin1', 1, 4)).toBe('PNG');
  expect(png.readUInt32BE(16)).toBeGreaterThan(12);
  const svg = (await app.download('Save as SVG')).toString();
  const root = await page.evaluate((text) => {
    const parsed = new DOMParser().parseFromString(text, 'image/svg+xml');
    return parsed.querySelector('parsererror')?.textContent ?? parsed.documentElement.tagName;
  }, svg);
  expect(root).toBe('svg');

  await app.fill({ 'Label text': `{col ${'FFF '.repeat(64)}}`, Zoom: 'Single dots' });
  expect((await app.download('Save as PNG')).equals(png)).toBe(false);
  expect((await app.download('Save as SVG')).length).toBeGreaterThan(svg.length);
  await dots.hover();
  await expect(app.preview).toContainText(/Column \d+: graphic column, bytes BF BF.*fires 1\d\d.00 ms/);

  await app.command('Setup for a photocell (G)');
  await expect(app.preview).not.toContainText(/limit|leaves the page/);
  await app.fill({ 'Paper speed': '14', Indent: '10.5' });
  await expect(app.preview).toContainText('over the head’s limit of 13 in/s for graphics');
  await expect(app.preview).toContainText('leaves the page: it ends 0.14 in past');
});

/** Each colour value of the canvas. */
const colours = (app: Console) =>
  app.preview.locator('canvas').evaluateHandle(async (canvas: HTMLCanvasElement) => {
    for (let frame = 0; frame < 3; frame++) await new Promise(requestAnimationFrame);
    return canvas.getContext('2d')!.getImageData(0, 0, canvas.width, canvas.height).data;
  });

/** A change of theme paints all of the canvas again. A dot that the clip cuts is smoothed a little differently. */
async function expectAsIfPaintedWhole(app: Console) {
  const inParts = await colours(app);
  await app.page.emulateMedia({ colorScheme: 'dark' });
  const dark = await colours(app);
  await app.page.emulateMedia({ colorScheme: 'light' });
  const differing = (other: typeof dark) =>
    inParts.evaluate((mine, theirs) => mine.filter((value, at) => Math.abs(value - theirs[at]) > 48).length, other);
  expect(await differing(dark)).toBeGreaterThan(0);
  expect(await differing(await colours(app))).toBe(0);
}

test('follows the line that is typed in a long receipt, and leaves no old ink', async ({ page, site }) => {
  const app = await open(page, site, 'ij6000');
  await app.tab('Job');
  await expect(app.preview).toContainText('scans as');
  await app.click('New job');
  const scrolled = () => app.preview.getByRole('img').evaluate(({ scrollTop }) => scrollTop);
  const text = app.field('Text to print');
  await text.fill('WWWWWWWW\n'.repeat(60).trimEnd());
  await colours(app);
  expect(await scrolled()).toBe(0);
  await text.press('Backspace');
  await expect.poll(scrolled).toBeGreaterThan(1000);
  for (const key of ['Backspace', 'Backspace', 'Backspace', 'g', '_']) await text.press(key);
  await expectAsIfPaintedWhole(app);
  await text.press('ControlOrMeta+Home');
  await text.press('Delete');
  await expect.poll(scrolled).toBe(0);
});

test('leaves no old ink of a Diagraph field that has changed', async ({ page, site }) => {
  const app = await open(page, site, 'diagraph');
  await app.tab('Messages');
  await app.click('Text and fields');
  const field = (dot: number, text: string) => `<text indent='0' startDot='${dot}' fnt='9b.fnt' txt='${text}' />`;
  for (const text of ['WWWW', 'I', 'g_g']) {
    await app.field('Message text').fill(`<product len='900'>${field(0, 'A LONG LINE')}${field(9, text)}</product>`);
    await expect(app.role('region', 'What each field prints')).toContainText(`Text ${text}`);
    await colours(app);
  }
  await expectAsIfPaintedWhole(app);
});
