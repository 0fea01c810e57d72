import { longByteString } from '../../../../core/bytes/ascii';
import { accept, type Parsed } from '../../../../core/bytes/parsed';
import type { Session } from '../../../../core/session/session';
import { runTask } from '../../../../core/task/task';
import { ask } from '../../../../ui/parts/ask';
import type { ControllerState } from '../../protocol/controller-state';
import { parseAddress } from '../../protocol/network/address';
import { readRequest } from '../../protocol/network/http-message';
import { getRequest, requestBytes, type HttpRequest } from '../../protocol/network/http-request';
import { recordedRequest } from '../../protocol/network/recorded';
import type { PrintAction } from '../../protocol/script-call';
import { controlPrinting } from '../../tasks/print-control';
import { outcomeSaid, type Said } from '../../tasks/said';
import type { DiagraphServices } from '../services';
import { networkLinkOf } from './connect';
import { deliver, PATIENCE_SECONDS, type Delivery } from './deliver';
import type { NetworkForm } from './network-form';
import { controlPlan, planOf, STATUS_COMMAND, type Plan } from './plans';

export type SendingServices = Pick<
  DiagraphServices,
  'device' | 'form' | 'connection' | 'notices' | 'sender' | 'traffic'
>;

const UNSURE = 'It may still have arrived, so it was not sent again.';
const OUTCOMES: Record<Delivery, Said> = {
  answered: {
    tone: 'plain',
    text: 'Sent, and something replied. A web page cannot read the reply, so success, a wrong password and an error look the same.',
  },
  failed: {
    tone: 'warning',
    text: `The browser reports a failure, but gives no reason. ${UNSURE} The browser itself may have blocked it. To check, press Open the status page: if that opens, the address and the network are good.`,
  },
  blocked: {
    tone: 'warning',
    text: `The browser reports a failure, and does not let this site use the local network. Allow that in the site’s settings. ${UNSURE}`,
  },
  silent: { tone: 'warning', text: `No reply in ${PATIENCE_SECONDS} s. ${UNSURE} Check the address and the subnet.` },
};

/** The connected controller, or else the one that is typed. */
export function originOf({ connection }: Pick<SendingServices, 'connection'>, network: NetworkForm): Parsed<string> {
  const link = networkLinkOf(connection);
  return link ? accept(`http://${link.name}`) : parseAddress(network.address);
}

function record({ traffic }: SendingServices, origin: string, kind: 'request' | 'outcome', text: string): void {
  traffic.capture.append({ event: 'network', kind, peer: origin.replace('http://', ''), text });
}

function recordRequest(services: SendingServices, origin: string, request: HttpRequest): void {
  const read = readRequest(requestBytes(request));
  if (read) record(services, origin, 'request', longByteString(recordedRequest(read)));
}

async function sendBlind(services: SendingServices, origin: string, request: HttpRequest): Promise<Said> {
  recordRequest(services, origin, request);
  const outcome = OUTCOMES[await deliver(origin, request)];
  record(services, origin, 'outcome', outcome.text);
  return outcome;
}

async function sendByLink(session: Session<ControllerState>, request: HttpRequest): Promise<Said> {
  const outcome = await session.send(requestBytes(request), { accepted: 'all' });
  return outcomeSaid(outcome, session.conversation.state);
}

/** Asks, and then sends once: by the link if there is one, and else blind. */
async function perform(
  services: SendingServices,
  network: NetworkForm,
  { name, request, consequence }: Plan,
  byLink = (session: Session<ControllerState>): Promise<Said> => sendByLink(session, request),
): Promise<void> {
  if (network.sending) return;
  network.set({ tried: true });
  const [origin, link] = [originOf(services, network), networkLinkOf(services.connection)];
  if (!origin.ok) return;
  if (consequence && !(await ask(`${name}?`, `${consequence} It will be sent to ${origin.value}.`, 'Yes, send it')))
    return;
  const session = link && services.sender.needSession();
  if (link && session?.link !== link) return;
  const what = `${new Date().toLocaleTimeString()}, ${name}, ${origin.value}:`;
  network.set({ sending: true, confirmed: undefined, sent: { tone: 'plain', text: `${what} Sending…` } });
  const { tone, text } = await (session ? byLink(session) : sendBlind(services, origin.value, request));
  network.set({ sending: false, sent: { tone, text: `${what} ${text}` } });
}

export async function sendOverNetwork(services: SendingServices, network: NetworkForm): Promise<void> {
  const plan = planOf(services, network);
  if (plan.ok) await perform(services, network, plan.value);
}

export function control(services: SendingServices, network: NetworkForm, action: PrintAction): Promise<void> {
  const number = Number(network.task);
  return perform(services, network, controlPlan(number, action), async (session) => {
    const result = await runTask(session, {
      name: 'the status check',
      accepted: 'all',
      run: (task) => controlPrinting(task, number, action),
    });
    return result.ok ? result.value : { tone: 'warning', text: `Not confirmed. ${result.message}` };
  });
}

/** The browser shows or saves the reply itself, and asks for the password if there is one. */
export function openInTab(services: SendingServices, network: NetworkForm, path: string): void {
  network.set({ tried: true });
  const origin = originOf(services, network);
  if (!origin.ok) return;
  window.open(`${origin.value}/${path}`, '_blank', 'noopener,noreferrer');
  recordRequest(services, origin.value, getRequest(path));
  record(services, origin.value, 'outcome', 'The browser was asked to open it in a new tab.');
}

/** The status names each task's message, and over serial it can be read. */
export async function confirmOverSerial(
  { device, form, connection, sender }: SendingServices,
  network: NetworkForm,
): Promise<void> {
  const command = device.commands.find(({ id }) => id === STATUS_COMMAND);
  const packet = command && form.build(command).packet;
  const say = (tone: Said['tone'], text: string): void => network.set({ confirmed: { tone, text } });
  if (!packet) {
    say('warning', 'The status request cannot be built. Check the end marker on the Build tab.');
    return;
  }

  const source = connection.emulator ? 'The emulator, which gets nothing from the network,' : 'The serial port';
  say('plain', 'Asking for the status…');
  const outcome = await sender.send(packet.bytes, {
    command,
    question: 'Is this port in Command & Control mode?',
    yes: 'Yes, ask for the status',
  });
  const reply = outcome?.end === 'done' ? outcome.replies.at(-1) : undefined;
  if (!outcome) network.set({ confirmed: undefined });
  else if (reply) say(reply.tone, `${source} says: ${reply.summary}`);
  else say('warning', 'No status was received on the serial port. The port must be in Command & Control mode.');
}
