// Builds what the package exports into lib/: the functions of src/library, one module for each device,
// and what the command takes from the Diagraph's code.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { build } from 'vite';
import { notices } from './notices.mjs';
import { ROOT } from './run.mjs';

const OUT = join(ROOT, 'lib');
const DEVICE_ENTRY = '\0device:';

const ids = readdirSync(join(ROOT, 'src/devices'), { withFileTypes: true }).flatMap((entry) =>
  entry.isDirectory() ? entry.name : [],
);

/** @type {(id: string) => string} `toshiba-io` is exported as `toshibaIo`. */
const exportName = (id) => id.replace(/-(.)/g, (_, letter) => letter.toUpperCase());

await build({
  configFile: false,
  root: ROOT,
  publicDir: false,
  logLevel: 'warn',
  plugins: [
    notices(),
    {
      name: 'device-entries',
      resolveId: (name) => (name.startsWith(DEVICE_ENTRY) ? name : undefined),
      load(name) {
        if (!name.startsWith(DEVICE_ENTRY)) return undefined;
        const id = name.slice(DEVICE_ENTRY.length);
        return `export { device as ${exportName(id)} } from ${JSON.stringify(join(ROOT, 'src/devices', id, 'device.ts'))};`;
      },
    },
  ],
  build: {
    outDir: OUT,
    minify: false,
    // Library mode leaves out the page's loader of chunks, which needs the DOM.
    lib: { entry: 'src/library/index.ts', formats: ['es'] },
    rolldownOptions: {
      input: {
        index: join(ROOT, 'src/library/index.ts'),
        'command-parts': join(ROOT, 'src/devices/diagraph/command-parts.ts'),
        ...Object.fromEntries(ids.map((id) => [`devices/${id}`, DEVICE_ENTRY + id])),
      },
      output: { entryFileNames: '[name].js', chunkFileNames: 'chunks/[name]-[hash].js' },
    },
  },
});

for (const name of ['index', 'types']) {
  const { outputText } = ts.transpileDeclaration(readFileSync(join(ROOT, `src/library/${name}.ts`), 'utf8'), {});
  writeFileSync(join(OUT, `${name}.d.ts`), outputText.replaceAll("'./types'", "'./types.js'"));
}
for (const id of ids) {
  const types = `import type { Device } from '../types.js';\nexport declare const ${exportName(id)}: Device;\n`;
  writeFileSync(join(OUT, `devices/${id}.d.ts`), types);
}
