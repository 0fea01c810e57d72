import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('..', import.meta.url));

/**
 * Runs a command line in the project's root, showing its output. It goes through the shell, which Windows needs for npm.
 * @param {string} commandLine
 * @returns {boolean} Whether it succeeded.
 */
export function run(commandLine) {
  console.log(`> ${commandLine}`);
  return spawnSync(commandLine, { cwd: ROOT, shell: true, stdio: 'inherit' }).status === 0;
}
