import { Emitter } from '../../../../core/emitter';
import type { Link, LinkListener, NetworkRequest } from '../../../../core/link/link';
import { networkPath } from '../request';
import { linesIn } from '../script-call';
import type { Marker } from '../settings';
import { basicCredentials } from './curl';
import { isHeader, LEFT_OUT, readReply, readRequest, type ReadReply, type ReadRequest } from './http-message';
import { getRequest, requestBytes, writeMessage } from './http-request';
import { recordedReply, recordedRequest } from './recorded';

/** What came of one request. `problem` says why the reply is missing or not whole, as a sentence. */
export interface Relayed {
  readonly bytes: Uint8Array;
  readonly problem?: string | undefined;
}

/** The way to one controller. `send` gives nothing if the way itself is gone. */
export interface Relay {
  /** With its port, if that is not 80. */
  readonly host: string;
  readonly emulated: boolean;
  send(request: Uint8Array<ArrayBuffer>): Promise<Relayed | undefined>;
}

/** A controller's web server as a link. Each Command & Control line becomes a GET, and an HTTP request goes as it is. */
export class NetworkLink implements Link {
  readonly name: string;
  readonly emulated: boolean;
  /** It is kept nowhere else, and ends with the link. */
  password: string | undefined;
  /** With all of its body, which the capture may not have. */
  lastReply: ReadReply | undefined;
  readonly closed = new Emitter<'closed' | 'lost'>();
  private listener: LinkListener | undefined;

  constructor(
    private readonly relay: Relay,
    private readonly marker: () => Marker,
  ) {
    this.name = relay.host;
    this.emulated = relay.emulated;
  }

  open(_: unknown, listener: LinkListener): Promise<void> {
    this.listener = listener;
    return Promise.resolve();
  }

  requestsFor(bytes: Uint8Array): NetworkRequest[] {
    const whole = readRequest(bytes);
    const asGet = (line: string): ReadRequest | [] => readRequest(requestBytes(getRequest(networkPath(line)))) ?? [];
    return (whole ? [whole] : linesIn(bytes, this.marker()).flatMap(asGet)).map((request) => this.prepare(request));
  }

  write(): never {
    throw new Error('A network link takes only whole requests.');
  }

  discard(): Promise<void> {
    return Promise.resolve();
  }

  setOutputs(): Promise<void> {
    return Promise.reject(new Error('A network link has no modem lines.'));
  }

  close(): Promise<void> {
    this.end('closed');
    return Promise.resolve();
  }

  private end(how: 'closed' | 'lost'): void {
    const { listener } = this;
    this.listener = this.password = this.lastReply = undefined;
    if (how === 'lost') listener?.lost();
    if (listener) this.closed.emit(how);
  }

  /** Section 2: Host comes first, and Authorization before Content-type. */
  private prepare(given: ReadRequest): NetworkRequest {
    const { password, listener } = this;
    const [first = '', ...headers] = given.lines;
    const login = password === undefined ? [] : [`Authorization: Basic ${basicCredentials(password)}`];
    const dropped = ['Host', LEFT_OUT, ...(password === undefined ? [] : ['Authorization'])];
    const others = headers.filter((line) => !dropped.some((name) => isHeader(line, name)));
    const request = { ...given, lines: [first, `Host: ${this.name}`, ...login, ...others] };
    return {
      recorded: recordedRequest(request, password),
      send: async () => {
        this.lastReply = undefined;
        const relayed = await this.relay.send(writeMessage(request));
        if (this.listener !== listener) return undefined;
        if (!relayed) this.end('lost');
        if (!relayed?.bytes.length) return relayed && (relayed.problem ?? 'The connection was closed with no reply.');
        const reply = readReply(relayed.bytes);
        this.lastReply = reply && { ...reply, cut: relayed.problem ?? reply.cut };
        return recordedReply(relayed.bytes, relayed.problem, password);
      },
    };
  }
}
