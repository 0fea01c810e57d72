// An IJL/3's side of the cable, from the manual's bytes.
import { FarEnd } from '../support/console';
import type { Cable } from '../support/rig/cable';

export const POLL = '\x02S';
export const SETUP = '\x02LGF+0LP0100010100099990000\x038C';
export const CANCEL = '\x02LC\x0394';
export const PRINT_A = '\x02LP0A\x0312';

/** Answers a poll with `status`, and a long command with its letter's entry in `replies`, which becomes the status. */
export function labeler(cable: Cable, status = '\x60') {
  const replies: Record<string, string | undefined> = { P: '\x70', A: '\x70', V: '\x47', B: '' };
  const unit = { status, replies, polls: 0, commands: [] as string[] };
  // eslint-disable-next-line no-control-regex -- STX and ETX frame the packets.
  new FarEnd(cable, /\x02(S|L[^\x03]*\x03..)$/, (request) => {
    if (request === POLL) {
      unit.polls++;
      return unit.status;
    }
    unit.commands.push(request);
    const reply = replies[request.charAt(2)] ?? '\x60';
    if (reply.length === 1 && reply !== '\x47') unit.status = reply;
    return reply;
  });
  return unit;
}

/** A unit with a Monitor that echoes, prompts and says OK. */
export function monitor(cable: Cable, active = false) {
  let line = '';
  new FarEnd(cable, /[^]/, (key) => {
    const typed = line;
    line += key;
    if (!active) {
      active = line.endsWith('   ');
      if (!active) return line.endsWith(POLL) ? '\x60' : undefined;
      line = '';
      return '\r\n>';
    }
    if (key === '\b' || key === '\x7f') {
      line = typed.slice(0, -1);
      return '\b \b';
    }
    if (!'\r\n\x1b'.includes(key)) return key < ' ' ? undefined : key;
    line = '';
    if (key === '\x1b') return '\r\n>';
    active = typed !== 'X';
    return active ? '\r\nOK\r\n>' : '\r\nOK\r\n';
  });
}
