// Finds a browser for the tests, or installs one, and says which it did.
import { existsSync, readFileSync } from 'node:fs';
import { findBrowser } from './browser.mjs';
import { run } from './run.mjs';

/** @returns {boolean} */
function isRootOnDebian() {
  const release = '/etc/os-release';
  return process.getuid?.() === 0 && existsSync(release) && /^ID="?debian"?$/m.test(readFileSync(release, 'utf8'));
}

/** @returns {string | undefined} How the browser was got. */
function getBrowser() {
  if (findBrowser()) return 'already on this computer';
  if (isRootOnDebian()) {
    // One unreachable source fails the update, and the install may still work.
    run('apt-get update -qq');
    const install =
      'apt-get install -y -qq --no-install-recommends -o DPkg::Lock::Timeout=300 chromium fonts-liberation';
    if (run(`DEBIAN_FRONTEND=noninteractive ${install}`)) return 'installed with apt-get';
  }
  return run('npx playwright install --no-shell chromium') ? 'downloaded by Playwright' : undefined;
}

try {
  const how = getBrowser();
  const path = findBrowser();
  if (!how || !path)
    throw new Error(
      'No browser was found, and none could be installed. Install Chrome, Chromium or Edge, or set CHROMIUM to the path of one.',
    );
  console.log(`Browser: ${path} (${how})`);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exit(1);
}
