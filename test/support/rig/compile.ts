import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** The compiled adapter.c, or why this computer cannot run the rig. */
export type RigBuild = { library: string } | { obstacle: string };

function compile(folder: string): RigBuild {
  if (process.platform !== 'linux') return { obstacle: 'The serial rig needs Linux.' };
  const library = join(folder, 'adapter.so');
  const source = fileURLToPath(new URL('adapter.c', import.meta.url));
  const { error, status, stderr } = spawnSync('cc', ['-O1', '-shared', '-fPIC', '-o', library, source], {
    encoding: 'utf8',
  });
  if (error) return { obstacle: 'The serial rig needs a C compiler, as `cc` on the PATH.' };
  return status === 0 ? { library } : { obstacle: `The serial rig did not compile:\n${stderr}` };
}

/** Playwright's global set-up: compiles once for the run, and returns the clean-up. */
export default function compileRig(): () => void {
  // Not under the project, since LD_PRELOAD cannot hold a path with spaces.
  const folder = mkdtempSync(join(tmpdir(), 'rig-build-'));
  const cleanUp = (): void => rmSync(folder, { recursive: true, force: true });
  const build = compile(folder);
  if ('obstacle' in build) {
    if (process.env.CI) {
      cleanUp();
      throw new Error(`${build.obstacle} No test may be skipped when CI is set.`);
    }
    console.warn(`${build.obstacle} Tests that need a serial port will be skipped.`);
  }
  // The environment is how global set-up reaches the worker processes.
  process.env.SERIAL_RIG_BUILD = JSON.stringify(build);
  return cleanUp;
}

/** What `compileRig` made for this run. */
export function rigBuild(): RigBuild {
  const build = process.env.SERIAL_RIG_BUILD;
  if (!build) throw new Error("The serial rig is not compiled: name rig/compile.ts as Playwright's globalSetup.");
  return JSON.parse(build) as RigBuild;
}
