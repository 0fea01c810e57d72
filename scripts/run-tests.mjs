// Runs the browser tests, and beside them the unit tests, which take the processor whenever a browser test waits.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { constants, setPriority } from 'node:os';
import { join } from 'node:path';
import { ROOT } from './run.mjs';

const unit = spawn(process.execPath, [join(ROOT, 'node_modules/vitest/vitest.mjs'), 'run', '--maxWorkers=1'], {
  cwd: ROOT,
  stdio: ['ignore', 'pipe', 'pipe'],
});
if (unit.pid) setPriority(unit.pid, constants.priority.PRIORITY_LOW);
// Its output waits for the end, so that the two reports do not mix.
const unitOutput = Promise.all([unit.stdout.toArray(), unit.stderr.toArray()]);
const browser = spawn('npx playwright test --project=browser', { cwd: ROOT, shell: true, stdio: 'inherit' });

const endings = await Promise.all([unit, browser].map((child) => once(child, 'close')));
for (const piece of (await unitOutput).flat()) process.stdout.write(piece);
process.exitCode = endings.every(([status]) => status === 0) ? 0 : 1;
