import { once } from 'node:events';
import { request } from 'node:http';

const ANSWER_MS = 3000;
const MAX_ANSWER_CHARACTERS = 100_000;

/**
 * The start of what the program on `origin` answers, or nothing.
 * @param {string} origin
 * @param {string} method
 * @param {string} path
 */
async function answerOf(origin, method, path) {
  let text = '';
  try {
    const signal = globalThis.AbortSignal.timeout(ANSWER_MS);
    const [response] = await once(
      request(origin + path, { method, headers: { origin }, signal, agent: false }).end(),
      'response',
    );
    for await (const piece of response.setEncoding('utf8')) if ((text += piece).length > MAX_ANSWER_CHARACTERS) break;
  } catch {
    // It is some other program.
  }
  return text;
}

/**
 * The Inkwire that has this port, if it is one. An earlier release tells nothing of itself, and has no flags.
 * @param {string} origin
 * @returns {Promise<{ version?: string, flags: string[] } | undefined>}
 */
export async function findRunning(origin) {
  try {
    const about = JSON.parse(await answerOf(origin, 'POST', '/local/about'));
    if (about.name === 'inkwire' && Array.isArray(about.flags)) return about;
  } catch {
    // Its page may still show it.
  }
  return (await answerOf(origin, 'GET', '/')).includes('<title>Inkwire</title>') ? { flags: [] } : undefined;
}

/**
 * What to tell a second start, and whether the running one does all that it asked for.
 * @param {string} origin
 * @param {{ version?: string, flags: string[] }} running
 * @param {{ version: string, flags: string[] }} wanted
 */
export function secondStart(origin, running, wanted) {
  const missing = wanted.flags.filter((flag) => !running.flags.includes(flag));
  const lines = [
    `Inkwire is already running at ${origin}/`,
    running.version !== wanted.version &&
      `That is ${running.version ? `version ${running.version}` : 'another build'}, and this is version ${wanted.version}.`,
    running.flags.length > 0 && `It was started with ${running.flags.join(' ')}`,
    missing.length > 0
      ? `It does not have ${missing.join(' ')}\nStop it with Ctrl+C in its window, and run this again. Keep the same port: your work is stored under it.`
      : 'Open that address in Chrome or Edge.',
  ];
  return { text: lines.filter(Boolean).join('\n'), enough: missing.length === 0 };
}
