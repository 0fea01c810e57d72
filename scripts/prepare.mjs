// npm runs this when it packs the project or installs it from git, which both need the built page.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { sep } from 'node:path';
import { ROOT } from './run.mjs';

// It also runs after an install in the checkout itself. Building then would be wasted, and the build may install.
const startedHere = (realpathSync(process.env.INIT_CWD ?? '.') + sep).startsWith(realpathSync(ROOT) + sep);
if (startedHere && !['pack', 'publish'].includes(process.env.npm_command ?? '')) process.exit(0);

// The output goes to stderr, since `npm pack` prints the tarball's name on stdout.
process.exit(spawnSync('npm run build', { cwd: ROOT, shell: true, stdio: ['ignore', 2, 2] }).status ?? 1);
