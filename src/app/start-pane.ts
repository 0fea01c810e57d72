import { html, type TemplateResult } from 'lit';
import type { Cable } from '../devices/manifest';
import type { Services } from '../ui/services/services';
import { chooseCapture } from './given-files';
import './start-pane.css';
import { findFaultButton } from './troubleshoot-buttons';

function goToFirstPrint({ device, form }: Pick<Services, 'device' | 'form'>): void {
  form.openCommand(device.commands[0]);
  requestAnimationFrame(() => {
    const text = document.querySelector<HTMLElement>('iw-build .field-text :is(input, textarea)');
    (text ?? document.getElementById('command'))?.focus();
  });
}

function openLog({ tabs }: Pick<Services, 'tabs'>): void {
  tabs.open('Summary');
  chooseCapture();
}

/** What shows while there is no link: the three usual jobs, and how to connect this device. */
export function startPane(services: Pick<Services, 'device' | 'form' | 'tabs'>, cable?: Cable): TemplateResult {
  return html`
    <div class="row bar">
      <h2 class="grow">Start</h2>
      ${findFaultButton(services)}
      <button class="small" @click=${() => goToFirstPrint(services)}>Print something</button>
      <button class="small" @click=${() => openLog(services)}>Open a log</button>
    </div>
    ${
      cable &&
      html`<div class="cable" role="group" aria-label="The cable" tabindex="0">
        <img src=${cable.drawingUrl} alt=${cable.description} width="440" height="180" />
        <div>
          ${cable.warnings.map((warning) => html`<p class="toned tone-warning">${warning}</p>`)}
          <p class="hint">Plug in the cable, then press Connect. With no unit, try the emulator. ${cable.otherWay}</p>
        </div>
      </div>`
    }
  `;
}
