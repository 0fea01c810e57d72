// A far end on loopback that answers with any bytes, or none. It shares no code with the page or the command.
import { once } from 'node:events';
import { createServer, type AddressInfo, type Socket } from 'node:net';

export async function awkwardController(answer: (socket: Socket, request: string) => unknown) {
  const sockets: Socket[] = [];
  const state = { answer, requests: [] as string[], sockets };
  const server = createServer((socket) => {
    let request = '';
    sockets.push(socket.on('error', () => undefined));
    socket.on('data', (bytes) => {
      request += bytes.toString('latin1');
      const [headEnd, length] = [request.indexOf('\r\n\r\n'), /content-length: (\d+)/i.exec(request)?.[1] ?? 0];
      if (headEnd < 0 || request.length < headEnd + 4 + Number(length)) return;
      state.requests.push(request);
      state.answer(socket, request);
    });
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return Object.assign(state, {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  });
}
