import * as v from 'valibot';
import type { Relay, Relayed } from '../../protocol/network/network-link';

const ABOUT = v.object({
  name: v.literal('inkwire'),
  controller: v.optional(v.string()),
  emulated: v.boolean(),
  notifications: v.optional(v.string()),
});
const DATAGRAM = v.object({ peer: v.string(), text: v.string() });
const ABOUT_MS = 5000;

export type About = v.InferOutput<typeof ABOUT>;

/** A POST carries the page's origin for the command to check, and the service worker leaves it alone. */
function call(path: string, options: RequestInit): Promise<Response> {
  return fetch(`/local/${path}`, { method: 'POST', cache: 'no-store', redirect: 'error', ...options });
}

/** Undefined unless the `inkwire` command serves this page and is running. No other host is asked. */
export async function findCommand(): Promise<About | undefined> {
  if (!['127.0.0.1', 'localhost'].includes(location.hostname) || location.pathname.lastIndexOf('/') > 0)
    return undefined;
  try {
    return v.parse(ABOUT, await (await call('about', { signal: AbortSignal.timeout(ABOUT_MS) })).json());
  } catch {
    return undefined;
  }
}

async function send(request: Uint8Array<ArrayBuffer>): Promise<Relayed | undefined> {
  try {
    const response = await call('relay', { body: request });
    // The command has been started again, with another controller or with none.
    if ([404, 409].includes(response.status)) return undefined;
    if (!response.ok) return { bytes: new Uint8Array(), problem: `Nothing was sent. ${await response.text()}` };
    const problem = response.headers.get('inkwire-problem') ?? undefined;
    return { bytes: new Uint8Array(await response.arrayBuffer()), problem };
  } catch {
    return undefined;
  }
}

export const relayTo = (host: string, emulated: boolean): Relay => ({ host, emulated, send });

/** Passes on each UDP datagram, until `signal` or the command ends it. */
export async function readDatagrams(
  signal: AbortSignal,
  take: (datagram: v.InferOutput<typeof DATAGRAM>) => void,
): Promise<void> {
  try {
    const reader = (await call('notifications', { signal })).body?.pipeThrough(new TextDecoderStream()).getReader();
    let rest = '';
    for (let chunk = await reader?.read(); chunk && !chunk.done; chunk = await reader?.read()) {
      const lines = (rest + chunk.value).split('\n');
      rest = lines.pop() ?? '';
      for (const line of lines) take(v.parse(DATAGRAM, JSON.parse(line)));
    }
  } catch {
    // The caller tells the user that the listening has ended.
  }
}
