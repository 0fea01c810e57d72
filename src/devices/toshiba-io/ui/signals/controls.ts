import { html, nothing, type TemplateResult } from 'lit';
import { valueOf } from '../../../../ui/element';
import { lamp } from '../../../../ui/parts/lamp';
import type { Services } from '../../../../ui/services/services';
import { ACTIVATE_MS, connectorPin, INPUTS, nameOf, OUTPUTS, type InputPin, type Pin } from '../../protocol/pins';
import { isListening, modeOf } from '../../protocol/wiring';
import { signalPortOf } from '../../tasks/port';
import { listenOnlyBox } from '../listen-only-box';
import { drive, isUnwired, MAX_PULSE_MS, pulseButton, pulseLength, pulseText } from './pulse';

type ControlServices = Pick<Services, 'notices' | 'tabs' | 'form' | 'traffic' | 'connection' | 'sender'>;

function inputControls(services: ControlServices, pin: InputPin): TemplateResult {
  const port = signalPortOf(services.connection.session);
  const name = nameOf(pin, modeOf(services.form.values));
  const on = port?.levels[pin] === true;
  return html`<div class="input" title=${port?.refusal(pin) ?? `${pin}, connector pin ${connectorPin(pin)}`}>
    ${pulseButton(services, pin)}
    ${
      isUnwired(services, pin)
        ? html`<span class="hint">not wired</span>`
        : html`<button
            class="small"
            aria-label="Hold ${name}"
            aria-pressed=${on}
            @click=${() => drive(services, (each) => each.set(pin, !on))}
          >
            ${on ? '●' : '○'} Hold
          </button>`
    }
  </div>`;
}

function lamps({ connection, form }: ControlServices, group: string, pins: readonly Pin[]): TemplateResult {
  return html`<div class="row" role="group" aria-label=${group}>
    ${pins.map((pin) =>
      lamp({
        label: `${pin} ${nameOf(pin, modeOf(form.values))}`,
        on: signalPortOf(connection.session)?.levels[pin],
        tone: pin === 'OUT3' ? 'error' : 'good',
      }),
    )}
  </div>`;
}

function pulseProblem(services: ControlServices): string | undefined {
  const ms = pulseLength(services);
  if (ms === undefined) return `Give a whole number of milliseconds, from 1 to ${MAX_PULSE_MS}.`;
  const tooShort = modeOf(services.form.values) === 'in-line' && ms < ACTIVATE_MS;
  return tooShort ? `ACTIVATE needs ${ACTIVATE_MS} ms or more.` : undefined;
}

function pulseField(services: ControlServices): TemplateResult {
  return html`<label for="pulse-length">Pulse length</label>
    <input
      id="pulse-length"
      class="short small"
      inputmode="numeric"
      aria-invalid=${pulseLength(services) === undefined}
      .value=${pulseText(services)}
      @input=${(event: Event) => services.form.setValues({ pulseMs: valueOf(event) })}
    />
    <span class="unit">ms</span>`;
}

/** Buttons for the printer's inputs, or lamps where a PLC drives them, and lamps for its outputs. */
export function signalControls(services: ControlServices): TemplateResult {
  const listening = isListening(services.form.values);
  const problem =
    signalPortOf(services.connection.session)?.problem ?? (listening ? undefined : pulseProblem(services));
  const buttons = (): TemplateResult =>
    html`<div class="inputs" role="group" aria-label="Printer inputs">
      ${INPUTS.map((pin) => inputControls(services, pin))}
    </div>`;
  return html`<div class="signal-controls">
    <div class="row">
      ${listening ? html`<span class="side">PLC</span>${lamps(services, 'Printer inputs', INPUTS)}` : buttons()}
      <span class="grow"></span>
      ${listenOnlyBox(services, 'Signals')}
    </div>
    <div class="row">
      ${listening ? html`<span class="side">Printer</span>` : html`${pulseField(services)}<span class="grow"></span>`}
      ${lamps(services, 'Printer outputs', OUTPUTS)}
    </div>
    ${problem ? html`<p class="problem" role="alert">${problem}</p>` : nothing}
  </div>`;
}
