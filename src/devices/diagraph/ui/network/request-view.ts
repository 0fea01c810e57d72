import { html, nothing, type TemplateResult } from 'lit';
import { accept, plural, type Parsed } from '../../../../core/bytes/parsed';
import type { Setting } from '../../../../core/protocol/command';
import { fieldView } from '../../../../ui/parts/field';
import { fileButton, type OpenedFile } from '../../../../ui/parts/file-button';
import { MAX_UPLOAD_BYTES } from '../../protocol/network/http-request';
import type { NetworkLink } from '../../protocol/network/network-link';
import type { PrintAction } from '../../protocol/script-call';
import { keptMessages, messageToUpload } from '../messages/store';
import { askForPassword, networkLinkOf, WITHOUT_COMMAND } from './connect';
import { choice, saidLine } from './controls';
import { curlView } from './curl-view';
import type { NetworkForm } from './network-form';
import { filesToUpload, planOf } from './plans';
import { confirmOverSerial, control, openInTab, originOf, sendOverNetwork, type SendingServices } from './sending';

const ADDRESS: Setting = {
  id: 'address',
  label: 'Controller address',
  help: 'Its IP address or name, with :port if that is not 80.',
  initial: '',
  input: { kind: 'text' },
};
const FORMS = { manual: 'The manual’s', 'manual-crlf': 'The manual’s, after an empty line', standard: 'Standard' };
const TASKS: Record<NetworkForm['task'], string> = { 1: 'Task 1', 2: 'Task 2' };
const CONTROLS: readonly [PrintAction, string][] = [
  ['Start', 'Start printing'],
  ['Pause', 'Pause printing'],
  ['Cancel', 'Cancel printing'],
  ['ResetCount', 'Reset count'],
];
const PAGES = [
  ['status.html', 'Open the status page'],
  ['backup.cgi', 'Download the backup'],
  ['printbuf1', 'Open printbuf1'],
  ['printbuf2', 'Open printbuf2'],
] as const;

const byName = (names: Iterable<string>): Record<string, string> =>
  Object.fromEntries(Array.from(names, (name) => [name, name]));

function fileChoice(network: NetworkForm): TemplateResult {
  const open = (pickedFile: OpenedFile): Parsed<unknown> => {
    network.set({ pickedFile, chosenFile: '' });
    return accept(pickedFile);
  };
  const report = (text: string | undefined): void =>
    network.set(text ? { sent: { tone: 'error', text }, pickedFile: undefined } : { sent: undefined });
  const names = [...filesToUpload(network).keys()];
  const chosen = names.includes(network.chosenFile) ? network.chosenFile : (names[0] ?? '');
  return html`<div class="network-file">
    ${choice('File to upload', names.length > 0 ? byName(names) : { '': 'None yet' }, chosen, (chosenFile) => network.set({ chosenFile }))}
    ${fileButton({ label: 'Choose a file to upload', text: 'Choose a file', maxBytes: MAX_UPLOAD_BYTES, open, report })}
  </div>`;
}

function fields(
  { form, connection }: SendingServices,
  network: NetworkForm,
  problem: string | undefined,
): TemplateResult {
  const { action } = network;
  const actions = {
    request: `From Build: ${form.command.name}`,
    'upload.cgi': 'Upload a message',
    'upprnt1.cgi': 'Upload and print on task 1',
    'upprnt2.cgi': 'Upload and print on task 2',
    file: 'Upload a file',
  };
  const messageChoice = (): TemplateResult =>
    choice(
      'Message to upload',
      byName(keptMessages().map(({ name }) => name)),
      messageToUpload(network.chosenName),
      (chosenName) => network.set({ chosenName }),
    );
  return html`<div class="network-fields">
    ${networkLinkOf(connection) ? nothing : fieldView(ADDRESS, network.address, (address) => network.set({ address, tried: false }), { problem, scope: 'network' })}
    ${choice('What to send', actions, action, (action) => network.set({ action }))}
    ${action === 'request' ? nothing : [action === 'file' ? fileChoice(network) : messageChoice(), choice('Upload form', FORMS, network.form, (form) => network.set({ form }))]}
  </div>`;
}

function shortcuts(services: SendingServices, network: NetworkForm): TemplateResult {
  const button = (text: string, title: string, run: () => unknown): TemplateResult =>
    html`<button class="small" title=${title} aria-disabled=${network.sending} @click=${run}>${text}</button>`;
  return html`<div class="network-stack network-shortcuts">
    <div class="row network-inline">
      ${choice('Task to control', TASKS, network.task, (task) => network.set({ task }))}
      ${CONTROLS.map(([action, text]) => button(text, 'Not from the manual', () => control(services, network, action)))}
    </div>
    <div class="row">
      <span class="hint">In a new tab</span>
      ${PAGES.map(([path, text]) => button(text, path, () => openInTab(services, network, path)))}
    </div>
  </div>`;
}

function relayed(services: SendingServices, link: NetworkLink): TemplateResult {
  return html`<button type="button" @click=${() => askForPassword(services, link, 'Type the controller’s password.')}>
      Password…
    </button>
    <span class="hint">It will be sent once, through the inkwire command.</span>`;
}

export function requestView(services: SendingServices, network: NetworkForm): TemplateResult {
  const [origin, plan] = [originOf(services, network), planOf(services, network)];
  const link = networkLinkOf(services.connection);
  const request = plan.ok ? plan.value.request : undefined;
  const url = `${origin.ok ? origin.value : 'http://…'}${request?.path ?? ''}`;
  const submit = (event: Event): void => {
    event.preventDefault();
    void sendOverNetwork(services, network);
  };
  const blind = html`<button
      type="button"
      title="Ask for the status on the serial port"
      @click=${() => confirmOverSerial(services, network)}
    >
      Confirm over serial
    </button>
    <span class="hint">It will be sent once. A web page cannot send a password or read the reply.</span>`;
  return html`
    <form class="network-stack" novalidate @submit=${submit}>
      ${fields(services, network, network.tried && !origin.ok ? origin.message : undefined)}
      ${
        plan.ok
          ? html`<output class="network-code" aria-label="Network request" aria-live="off"
              >${request?.body ? `POST ${url} (${plural(request.body.bytes.length, 'byte')})` : `GET ${url}`}</output
            >`
          : html`<p class="problem">${plan.message}</p>`
      }
      <div class="row">
        <button class="primary" ?disabled=${!plan.ok} aria-disabled=${!plan.ok || network.sending}>
          Send over the network
        </button>
        ${link ? relayed(services, link) : blind}
      </div>
      <div>${saidLine(network.sent)}${saidLine(network.confirmed)}</div>
    </form>
    ${shortcuts(services, network)}
    ${
      link
        ? nothing
        : html`<p class="hint">${WITHOUT_COMMAND}</p>
            ${curlView(network, origin, request)}`
    }
  `;
}
