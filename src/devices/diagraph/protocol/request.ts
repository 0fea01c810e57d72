import { byteString } from '../../../core/bytes/ascii';
import { accept, refuse, type Parsed } from '../../../core/bytes/parsed';
import { encodeCommand, fieldsOf, toPacket, type Values } from '../../../core/protocol/command';
import { COMMANDS } from './commands';
import { END_MARKER } from './settings';

/** A Command & Control request with no end marker, such as `serial.cgi?idx=0&nme=var.prd`. */
export function requestPath(commandId: string, values: Values): Parsed<string> {
  const command = COMMANDS.find(({ id, mode }) => id === commandId && mode === 'control');
  if (!command) return refuse('Only Command & Control requests can go over a network.');
  const encoded = encodeCommand({ ...command, parts: command.parts.slice(0, -1) }, values);
  if (encoded.ok) return accept(byteString(toPacket(encoded.chunks).bytes));
  const field = fieldsOf(command).find(({ id }) => id !== END_MARKER.id && id in encoded.problems);
  return refuse(field ? `${field.label}: ${encoded.problems[field.id] ?? ''}` : 'The request cannot be built.');
}

/** The same request for the web server: each of the manual's URLs for serial.cgi ends in `net=1`. */
export function networkPath(path: string): string {
  if (path === 'status.cgi') return 'status.html';
  return /^serial\.cgi\?(?!(.*&)?net=)/.test(path) ? `${path}&net=1` : path;
}

export function requestUrl(path: string, host: string): string {
  return `http://${host}/${networkPath(path)}`;
}

export function rawHttp(path: string, host: string): string {
  return `GET /${networkPath(path)} HTTP/1.1\r\nHost: ${host}\r\n\r\n`;
}
