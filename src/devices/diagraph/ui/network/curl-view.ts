import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Parsed } from '../../../../core/bytes/parsed';
import { valueOf } from '../../../../ui/element';
import { download } from '../../../../ui/parts/download';
import { checkbox } from '../../../../ui/parts/field';
import { BODY_FILE, curlCommand } from '../../protocol/network/curl';
import type { HttpRequest } from '../../protocol/network/http-request';
import { choice } from './controls';
import type { NetworkForm } from './network-form';

const SHELLS = { posix: 'Linux or macOS', powershell: 'PowerShell', cmd: 'Command Prompt' };
const SAID_MS = 2000;

async function copy(network: NetworkForm, command: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(command);
    network.set({ copied: 'Copied.' });
  } catch {
    network.set({ copied: 'The browser could not copy. Select the command and copy it yourself.' });
  }
  setTimeout(() => network.set({ copied: '' }), SAID_MS);
}

function commandView(network: NetworkForm, origin: string, request: HttpRequest): TemplateResult {
  const { password } = network;
  const { body } = request;
  const command = curlCommand(network.shell, origin, request, password);
  return html`<div class="network-stack">
    <div class="row network-inline">
      ${choice('Shell', SHELLS, network.shell, (shell) => network.set({ shell }))}
      <button class="small" @click=${() => copy(network, command)}>Copy command</button>
      ${body ? html`<button class="small" @click=${() => download(new Blob([body.bytes]), BODY_FILE)}>Save upload body</button>` : nothing}
      ${checkbox('Put the password in it', password !== undefined, (on) => network.set({ password: on ? '' : undefined }))}
      ${
        password === undefined
          ? nothing
          : html`<input
              type="password"
              class="small"
              aria-label="Controller password"
              placeholder="Password"
              autocomplete="off"
              .value=${live(password)}
              @input=${(event: Event) => network.set({ password: valueOf(event) })}
            />`
      }
      <span class="hint" role="status">${network.copied}</span>
    </div>
    <output class="network-code" aria-label="curl command" aria-live="off">${command}</output>
    <p class="hint">
      ${body ? `Save the body, and run this in the folder that has ${BODY_FILE}.` : nothing}
      ${password === undefined ? 'curl will ask for the password, and show the reply.' : 'Anyone who sees the command can work out the password. Inkwire does not store it.'}
    </p>
  </div>`;
}

export function curlView(
  network: NetworkForm,
  origin: Parsed<string>,
  request: HttpRequest | undefined,
): TemplateResult {
  const toggled = (event: Event): void => {
    const details = event.target as HTMLDetailsElement;
    network.set({ curlOpen: details.open });
    details.scrollIntoView({ block: 'nearest' });
  };
  const missing = origin.ok ? 'There is no request to send.' : origin.message;
  return html`<details .open=${network.curlOpen} @toggle=${toggled}>
    <summary>With a password, or to see the answer: use curl</summary>
    ${origin.ok && request ? commandView(network, origin.value, request) : html`<p class="hint">${missing}</p>`}
  </details>`;
}
