import type { Trouble } from '../../../features/summary/contract';
import { headersOf, LEFT_OUT, type ReadReply, type ReadRequest } from '../protocol/network/http-message';
import { asksStatus, wantsPassword } from '../protocol/network/network-words';

const ofLink = (name: string, advice: string): Trouble => ({ group: 'link', tone: 'error', name, advice });
const FIND_PASSWORD = 'It is passwd in the controller’s setup.cfg.';

export const NEEDS_PASSWORD = ofLink('The controller needs its password', `Type the password. ${FIND_PASSWORD}`);
export const WRONG_PASSWORD: Trouble = {
  ...ofLink('A password was not accepted', `Check the password. ${FIND_PASSWORD}`),
  tone: 'warning',
};
const NOT_THE_CONTROLLER = ofLink(
  'A reply was not what a controller sends',
  'Check that the address and the port are the controller’s, and that no other unit has the same address.',
);
const CUT_REPLY = ofLink(
  'A network reply was cut short',
  'Check the network cable and the switch. The controller may still have acted on the request.',
);
const FAILED_REQUEST = ofLink('A network request failed', 'Traffic has each reply. Check the request and the status.');

/** The kind of a reply that is a failure. `reply` is undefined for what is not HTTP. */
export function networkTrouble(request: ReadRequest, reply: ReadReply | undefined): Trouble {
  if (!reply) return NOT_THE_CONTROLLER;
  if (wantsPassword(request, reply))
    return headersOf(request, LEFT_OUT).includes('login') ? WRONG_PASSWORD : NEEDS_PASSWORD;
  if (reply.status >= 400) return FAILED_REQUEST;
  if (reply.status >= 300) return NOT_THE_CONTROLLER;
  if (reply.cut) return CUT_REPLY;
  return asksStatus(request) ? NOT_THE_CONTROLLER : FAILED_REQUEST;
}
