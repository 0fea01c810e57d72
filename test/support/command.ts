// The built `inkwire` command, as a process of its own on loopback.
import { spawn } from 'node:child_process';
import { once } from 'node:events';

export async function startCommand(...flags: string[]) {
  const child = spawn(process.execPath, ['bin/inkwire.mjs', '--port', '0', ...flags]);
  const printed = String(await Promise.race([once(child.stdout, 'data'), once(child.stderr, 'data')]));
  const origin = /Inkwire is at (http:[^/]*\/\/[^/]+)/.exec(printed)?.[1];
  if (!origin) throw new Error(printed);
  return { origin, printed, stop: () => void child.kill() };
}
