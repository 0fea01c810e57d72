// An HTTP server on loopback that records what it is sent. It shares no code with the page.
import { createServer, type IncomingHttpHeaders } from 'node:http';
import type { AddressInfo } from 'node:net';

export async function mockController() {
  const requests: { method?: string; url?: string; headers: IncomingHttpHeaders; body: string }[] = [];
  const state = { connections: 0, status: 200, hangUp: false };
  const server = createServer((request, response) => {
    let body = '';
    request.setEncoding('latin1').on('data', (text: string) => (body += text));
    request.on('end', () => {
      requests.push({ method: request.method, url: request.url, headers: request.headers, body });
      if (state.hangUp) request.socket.destroy();
      else response.writeHead(state.status, { 'Content-Type': 'text/html', Connection: 'close' }).end('<html></html>');
    });
  }).on('connection', () => state.connections++);
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening));
  const address = `127.0.0.1:${(server.address() as AddressInfo).port}`;
  const close = () => void server.close().closeAllConnections();
  return { address, origin: `http://${address}`, requests, state, close };
}
