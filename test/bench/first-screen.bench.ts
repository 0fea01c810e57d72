// The JavaScript that each device's first screen fetches, beside all that the build holds.
import { readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { open } from '../support/console';
import { record } from '../support/figures';
import { expect, plainTest } from '../support/fixtures';

const TARGET_KB = 100;
const ASSETS = `${process.env.INKWIRE_DIST ?? 'dist'}/assets`;
/** Whether each device's first screen has a preview. */
const DEVICES = {
  ijl3: true,
  ij101: true,
  ij6000: true,
  diagraph: true,
  'toshiba-io': false,
  generic: false,
  unknown: false,
};

const kilobytes = (names: string[]) =>
  names.reduce((sum, name) => sum + gzipSync(readFileSync(`${ASSETS}/${name}`)).length, 0) / 1000;

// The offline copy fetches everything, in the background.
plainTest.use({ serviceWorkers: 'block' });

plainTest('JavaScript for the first screen', async ({ context, site }) => {
  const sizes = new Map<string, number>();
  for (const [device, hasPreview] of Object.entries(DEVICES)) {
    const page = await context.newPage();
    const fetched = new Set<string>();
    page.on('request', (request) => {
      const name = /assets\/(.*\.js)$/.exec(request.url())?.[1];
      if (name) fetched.add(name);
    });
    const app = await open(page, site, device);
    if (hasPreview) await expect(app.preview).not.toContainText('Loading');
    await page.waitForLoadState('networkidle');
    await page.close();
    sizes.set(device, kilobytes([...fetched]));
    const largest = [...fetched].sort((a, b) => kilobytes([b]) - kilobytes([a])).slice(0, 4);
    console.log(
      `Largest for ${device}: ${largest.map((name) => `${name} ${kilobytes([name]).toFixed(1)}`).join(', ')}`,
    );
  }
  record({
    work: 'JavaScript for the first screen, gzipped',
    result: `${Array.from(sizes, ([device, size]) => `\`${device}\` ${size.toFixed(1)}`).join(', ')} kB`,
    baseline: `${kilobytes(readdirSync(ASSETS).filter((name) => name.endsWith('.js'))).toFixed(0)} kB in all`,
    target: { text: `Under ${TARGET_KB} kB`, met: Math.max(...sizes.values()) < TARGET_KB },
  });
});
