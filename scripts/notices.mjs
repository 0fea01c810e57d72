// A build plugin that ships the licence, and the notices of each package that has code in the build.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './run.mjs';

// These add code that is no module of the page: the loader of its chunks, and the service worker, which is made later.
// A test holds the workbox names against those in the build.
const GENERATED = ['vite', 'workbox-core', 'workbox-precaching', 'workbox-routing', 'workbox-strategies'];

/**
 * @param {string} folder
 * @returns {string}
 */
function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[cs]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8'))
    // Vite goes on to list the parts of its own tool, which are not shipped.
    .map((text) => (name === 'vite' ? text.replace(/# Licenses of bundled dependencies[^]*/, '') : text).trim());
  if (texts.length === 0) throw new Error(`${name} is bundled, and has no licence file to ship.`);
  return [`${'='.repeat(80)}\n${name} ${version} (${license})`, ...texts].join('\n\n');
}

/** @returns {import('vite').Plugin} */
export function notices() {
  return {
    name: 'inkwire-notices',
    generateBundle(_options, bundle) {
      const bundled = Object.values(bundle)
        .flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []))
        .flatMap((id) => /^[^\0]*\/node_modules\/(?:@[^/]+\/)?[^/]+/.exec(id.replaceAll('\\', '/')) ?? []);
      const folders = [...bundled, ...GENERATED.map((name) => join(ROOT, 'node_modules', name))];
      const texts = [...new Set([...new Set(folders)].map(noticeOf))].sort();
      const source = `Inkwire includes code from these packages.\n\n${texts.join('\n\n')}\n`;
      this.emitFile({ type: 'asset', fileName: 'notices.txt', source });
      this.emitFile({ type: 'asset', fileName: 'licence.txt', source: readFileSync(join(ROOT, 'LICENSE')) });
    },
  };
}
