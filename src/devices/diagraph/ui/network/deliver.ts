import type { HttpRequest } from '../../protocol/network/http-request';

/**
 * `answered` says nothing of what the answer was. `blocked` is a failure where this site may not use the local network.
 * After any of them, the request may have arrived.
 */
export type Delivery = 'answered' | 'failed' | 'blocked' | 'silent';

/** Long enough to answer the browser's question about the local network. */
export const PATIENCE_SECONDS = 30;

/** From HTTPS, a browser blocks a host name as mixed content unless it is told that the host is local. */
function addressSpace(origin: string): { targetAddressSpace?: 'local' } {
  const isName = !/^[\d.]+$|(^|\.)localhost$/.test(new URL(origin).hostname);
  return location.protocol === 'https:' && isName ? { targetAddressSpace: 'local' } : {};
}

async function isDenied(): Promise<boolean> {
  const asking = navigator.permissions.query({ name: 'local-network-access' as PermissionName });
  return (await asking.catch(() => undefined))?.state === 'denied';
}

/** Sends once. It must run on the page: from a worker, a request to the local network fails. */
export async function deliver(origin: string, { path, body }: HttpRequest): Promise<Delivery> {
  const signal = AbortSignal.timeout(PATIENCE_SECONDS * 1000);
  try {
    await fetch(origin + path, {
      mode: 'no-cors',
      cache: 'no-store',
      credentials: 'omit',
      referrerPolicy: 'no-referrer',
      signal,
      ...addressSpace(origin),
      ...(body && { method: 'POST', headers: { 'Content-Type': body.type }, body: body.bytes }),
    });
    return 'answered';
  } catch {
    if (signal.aborted) return 'silent';
    return location.protocol === 'https:' && (await isDenied()) ? 'blocked' : 'failed';
  }
}
