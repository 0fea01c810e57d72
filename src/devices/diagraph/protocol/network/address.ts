import { accept, nameCharacter, place, refuse, type Parsed } from '../../../../core/bytes/parsed';

const MAX_CHARACTERS = 260;
const NAME = /^(?:[a-z\d](?:[a-z\d-]*[a-z\d])?\.)*[a-z](?:[a-z\d-]*[a-z\d])?$/;

/** A browser would read `010` as octal and fill out `10.1.2`, and so reach a host that was not meant. */
function dotted(host: string): Parsed<string> {
  const parts = host.split('.');
  if (parts.length !== 4 || parts.includes('')) return refuse('An IP address is four numbers with dots between them.');
  const numbers = parts.map(Number);
  const over = numbers.findIndex((number) => number > 255);
  if (over >= 0) return refuse(`Number ${over + 1} is ${parts[over] ?? ''}, and the maximum is 255.`);
  const [first = 0] = numbers;
  if (first === 0 || first >= 224)
    return refuse(`An address that starts with ${first} cannot belong to a single controller.`);
  return accept(numbers.join('.'));
}

function named(host: string): Parsed<string> {
  return NAME.test(host) ? accept(host) : refuse(`“${host}” is neither an IP address nor a host name.`);
}

/** The origin for a typed address: an IPv4 address or a name, with or without `http://` and a port. */
export function parseAddress(typed: string): Parsed<string> {
  if (typed.length > MAX_CHARACTERS) return refuse(`An address has at most ${MAX_CHARACTERS} characters.`);
  const text = typed.trim();
  if (text === '') return refuse('Type the controller’s address.');
  const [prefix = '', scheme = 'http'] = /^([a-z]+):\/\//i.exec(text) ?? [];
  if (scheme.toLowerCase() !== 'http') return refuse(`The controller supports only http, not ${scheme}.`);
  const rest = text.slice(prefix.length).replace(/\/$/, '');
  if (rest.includes('@')) return refuse('Leave out the user and password. Type only the address.');
  const stray = rest.search(/[^A-Za-z\d.:-]/);
  if (stray >= 0) {
    const at = typed.indexOf(text) + prefix.length + stray;
    return refuse(`${nameCharacter(typed, at)} at ${place(typed, at)} cannot be in an address. Type only the address.`);
  }
  const [host = '', port = '80', ...more] = rest.toLowerCase().split(':');
  if (more.length > 0) return refuse('There is more than one colon. The controller has no IPv6 address.');
  if (!/^\d+$/.test(port) || Number(port) < 1 || Number(port) > 65535) {
    return refuse('The port, after the colon, is a number from 1 to 65535.');
  }
  const read = /^[\d.]*$/.test(host) ? dotted(host) : named(host);
  return read.ok ? accept(`http://${read.value}${Number(port) === 80 ? '' : `:${Number(port)}`}`) : read;
}
