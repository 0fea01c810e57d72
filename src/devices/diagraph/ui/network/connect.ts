import { html } from 'lit';
import type { Services } from '../../../../ui/services/services';
import { lineBytes } from '../../protocol/controller-state';
import { readRequest } from '../../protocol/network/http-message';
import { NetworkLink } from '../../protocol/network/network-link';
import { asksStatus, wantsPassword } from '../../protocol/network/network-words';
import { MAX_BODY_BYTES } from '../../protocol/network/recorded';
import { markerOf } from '../../protocol/settings';
import { findCommand, readDatagrams, relayTo } from './local-command';
import type { NetworkForm } from './network-form';
import './network.css';

type Needed = Pick<Services, 'connection' | 'form' | 'notices' | 'tabs' | 'traffic'>;

export const WITHOUT_COMMAND =
  'Run “inkwire --controller <address>” on this computer and open its page, to add live status, replies, passwords and restoring.';

export function networkLinkOf({ session }: Services['connection']): NetworkLink | undefined {
  return session?.link instanceof NetworkLink ? session.link : undefined;
}

/** `why` is a sentence. */
export function askForPassword(
  { connection, form, notices }: Pick<Needed, 'connection' | 'form' | 'notices'>,
  link: NetworkLink,
  why: string,
): void {
  const use = (event: Event): void => {
    event.preventDefault();
    const box = event.target as HTMLFormElement;
    link.password = box.querySelector('input')?.value;
    box.reset();
    notices.clear('password');
    void connection.session?.send(lineBytes('status.cgi', markerOf(form.values)));
  };
  notices.show('password', {
    tone: 'warning',
    text: `${why} Inkwire keeps the password only until you disconnect.`,
    applies: () => connection.session?.link === link,
    controls: html`<form class="row network-password" @submit=${use}>
      <input type="password" aria-label="Controller password" placeholder="Password" autocomplete="off" />
      <button class="primary">Use password</button>
    </form>`,
  });
}

/** Passes the command's UDP notifications into the capture, whatever the link is. */
export async function listen(
  { notices, traffic }: Pick<Needed, 'notices' | 'traffic'>,
  network: NetworkForm,
): Promise<void> {
  if (network.listening) return;
  const listening = new AbortController();
  network.set({ listening });
  notices.clear('notifications');
  const address = (await findCommand())?.notifications;
  if (address)
    await readDatagrams(listening.signal, ({ peer, text }) =>
      traffic.capture.append({ event: 'network', kind: 'datagram', peer, text }),
    );
  network.set({ listening: undefined });
  if (listening.signal.aborted) return;
  const text = address
    ? 'Notifications have stopped coming from the inkwire command. Check that it is running, and listen again on the Network tab.'
    : 'A page cannot receive UDP. Run “inkwire --notifications <address:port>” on this computer, and open its page.';
  notices.show('notifications', { tone: 'warning', text });
}

function follow(services: Needed, network: NetworkForm, link: NetworkLink): void {
  const { connection, traffic } = services;
  const unlisten = traffic.conversation.frames.listen((frame) => {
    const request = frame.answers && frame.tone === 'error' ? readRequest(frame.answers.request.bytes) : undefined;
    const reply = link.lastReply;
    if (!request || !reply || !wantsPassword(request, { ...reply, body: reply.body.subarray(0, MAX_BODY_BYTES) }))
      return;
    const refused = asksStatus(request)
      ? ''
      : ' The request was refused. Type the password, and send the request again.';
    askForPassword(services, link, `${frame.summary}.${refused}`);
  });
  link.closed.listen((how) => {
    unlisten();
    network.listening?.abort();
    network.set({ controllerFiles: undefined, chosenPaths: [], restored: undefined });
    if (how === 'lost')
      connection.tell({
        tone: 'error',
        text: 'The inkwire command has stopped, or now has another controller. Check its window, and connect by network again.',
      });
  });
}

export function connectByNetwork(services: Needed, network: NetworkForm): Promise<void> {
  const { connection, form, notices, tabs } = services;
  return connection.connectBy(async () => {
    const about = await findCommand();
    if (!about?.controller) {
      let answered = false;
      const sendFromPage = (): void => {
        answered = true;
        notices.review();
        tabs.open('Network');
      };
      connection.tell({
        tone: 'warning',
        text: about
          ? 'The inkwire command has no controller. Stop it, and run “inkwire --controller <address>”.'
          : WITHOUT_COMMAND,
        actions: [{ label: 'Send from this page', run: sendFromPage }],
        applies: () => !answered,
      });
      return undefined;
    }
    const link = new NetworkLink(relayTo(about.controller, about.emulated), () => markerOf(form.values));
    follow(services, network, link);
    if (about.notifications) void listen(services, network);
    return link;
  });
}
