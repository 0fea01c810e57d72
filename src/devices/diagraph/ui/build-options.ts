import { html, nothing, type TemplateResult } from 'lit';
import type { Tab } from '../../../ui/device-panes';
import { buildTab } from '../../../ui/panes/build-pane';
import { modeWarning } from '../protocol/check';
import { COMMANDS } from '../protocol/commands';
import { rawHttp, requestPath, requestUrl } from '../protocol/request';
import { MODE, MODE_NAMES, type Mode } from '../protocol/settings';
import './serial.css';
import type { DiagraphServices } from './services';
import { partButton } from './small-button';

type Needed = Pick<DiagraphServices, 'connection' | 'form' | 'traffic'>;

/** What the port would make of the open command, if that was not meant for its mode. */
function mismatch({ form, traffic }: Pick<DiagraphServices, 'form' | 'traffic'>): string | undefined {
  const { command } = form;
  const { conversation } = traffic;
  return modeWarning(conversation.state.mode, command);
}

function chooseMode(services: Pick<DiagraphServices, 'form' | 'traffic'>, mode: Mode): void {
  const { traffic, form } = services;
  // Trying the emulator must not leave a real port polled.
  const unsaid = mode === 'control' && traffic.conversation.state.emulated;
  form.setValues({ [MODE.id]: unsaid ? 'unknown' : mode });
  const first = COMMANDS.find((each) => each.mode === mode);
  if (first && mismatch(services)) form.openCommand(first);
}

function networkForms({ connection: { session }, form }: Needed): unknown {
  const { command, values } = form;
  const path = requestPath(command.id, values);
  if (!path.ok) return nothing;
  const host = session?.onNetwork ? session.link.name : '<address>';
  return html`<div class="request-forms">
    <label for="request-url">As a URL</label>
    <output id="request-url" class="mono" aria-live="off">${requestUrl(path.value, host)}</output>
    <label for="request-http">As raw HTTP</label>
    <output id="request-http" class="mono" aria-live="off">${rawHttp(path.value, host).replaceAll('\r\n', '↵')}</output>
  </div>`;
}

function modeBar(services: Pick<DiagraphServices, 'form' | 'traffic'>): TemplateResult {
  const { mode, network } = services.traffic.conversation.state;
  // A web server has no modes.
  if (network) return html``;
  return html`<div class="row mode-bar" role="group" aria-labelledby="mode-bar">
    <span id="mode-bar" class="hint">The controller’s port is set to</span>
    ${(['look-up', 'external', 'control'] as const).map((each) => partButton(MODE_NAMES[each], each === mode, () => chooseMode(services, each)))}
  </div>`;
}

function buildOptions(services: Needed): TemplateResult {
  const { mode, network } = services.traffic.conversation.state;
  const wrong = mode === 'unknown' ? undefined : mismatch(services);
  const warning = wrong && network ? 'This is only for a serial port.' : wrong;
  return html`${warning ? html`<p class="toned tone-warning">${warning}</p>` : nothing}${networkForms(services)}`;
}

export function diagraphBuildTab(services: Needed): Tab {
  const { name, render } = buildTab({ options: () => buildOptions(services) });
  return {
    name,
    layout: 'wide-form',
    render: () => html`<div class="build-part">${modeBar(services)}${render()}</div>`,
  };
}
