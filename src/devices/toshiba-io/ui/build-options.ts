import { html, nothing, type TemplateResult } from 'lit';
import { wiringOf } from '../protocol/wiring';
import { listenOnlyBox } from './listen-only-box';
import type { ToshibaServices } from './services';
import { pulseButton, pulseLength } from './signals/pulse';

const INTERFACES = {
  lines: 'Interface: the serial adapter’s own lines. Send is only for a Firmata board.',
  firmata: 'Interface: a StandardFirmata board. Send asks the board, not the printer.',
};

function pulseButtons(services: ToshibaServices): TemplateResult {
  const ms = pulseLength(services);
  return html`${pulseButton(services, 'IN0')} ${pulseButton(services, 'IN1')}
    <span class=${ms ? 'hint' : 'problem'}
      >${ms ? `for ${ms} ms` : 'Correct the pulse length on the Signals tab.'}</span
    >`;
}

/** The page opens on Build, whose commands are only for a board, so the two usual pulses are there too. */
export function buildOptions(services: ToshibaServices): TemplateResult | typeof nothing {
  const { tabs, form, connection } = services;
  if (tabs.current !== 'Build') return nothing;
  const { way, listening } = wiringOf(form.values, connection.emulator !== undefined);
  return html`<div class="pulse-shortcuts">
    <div class="row">
      <h2 class="grow">The printer takes signals, not bytes</h2>
      ${listenOnlyBox(services, 'Build')}
    </div>
    <div class="row">
      ${listening ? html`<span>A PLC drives the inputs. Inkwire drives nothing.</span>` : pulseButtons(services)}
      <span class="grow"></span>
      <button type="button" @click=${() => tabs.open('Signals')}>Open the timing chart</button>
    </div>
    ${listening ? nothing : html`<p class="hint">FEED feeds one label. ISSUE prints the host’s last one again.</p>`}
    <p class="hint">${INTERFACES[way]}</p>
  </div>`;
}
