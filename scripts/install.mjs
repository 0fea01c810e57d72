// Runs `npm ci` when node_modules is absent or behind the lock file.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, run } from './run.mjs';

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>} Packages by their folder.
 */
function packagesIn(lockFile) {
  const path = join(ROOT, lockFile);
  return existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {};
}

// Versions are compared, not file times: a checkout renews the times, and an install without dev dependencies looks new.
const installed = packagesIn('node_modules/.package-lock.json');
const upToDate = Object.entries(packagesIn('package-lock.json')).every(([folder, { version, optional }]) => {
  const found = installed[folder];
  return found ? found.version === version : optional || folder === '';
});

// The build tools are dev dependencies, which NODE_ENV=production would leave out.
if (!upToDate && !run('npm ci --include=dev --no-audit --no-fund')) {
  console.error('The dependencies could not be installed. This step needs the network; later runs do not.');
  process.exit(1);
}
