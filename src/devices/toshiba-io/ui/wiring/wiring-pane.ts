import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { initialValues, type Setting } from '../../../../core/protocol/command';
import { textOf } from '../../../../core/protocol/settings';
import { PlainElement, service, valueOf } from '../../../../ui/element';
import type { Connection } from '../../../../ui/services/connection';
import type { Form } from '../../../../ui/services/form';
import type { Notices } from '../../../../ui/services/notices';
import type { Tabs } from '../../../../ui/services/tabs';
import { connectorPin, INPUTS, nameOf, OUTPUTS, type Pin } from '../../protocol/pins';
import { MODE, placeSetting, polaritySetting, WAY, wiringOf, wiringSettings, type Wiring } from '../../protocol/wiring';
import { wiringWarnings } from '../../protocol/wiring-warnings';
import { listenOnlyBox } from '../listen-only-box';
import { drawing } from './drawings';
import './wiring.css';

const VIEWS = ['Mapping', 'Circuit', 'Connector'] as const;

/** The Wiring tab: the way in, where each signal is wired, and how to build it. */
@customElement('iw-toshiba-wiring')
export class WiringPane extends PlainElement {
  @service form!: Form;
  @service connection!: Connection;
  @service notices!: Notices;
  @service tabs!: Tabs;
  @state() private view: (typeof VIEWS)[number] = 'Mapping';

  private get emulated(): boolean {
    return this.connection.emulator !== undefined;
  }

  protected override render(): TemplateResult {
    const { view } = this;
    const wiring = wiringOf(this.form.values, this.emulated);
    return html`
      <div class="row wiring-choices">
        ${[WAY, MODE].map((setting) => html`<div class="row nowrap"><label for="wiring-${setting.id}">${setting.label}</label>${this.select(setting)}</div>`)}
        ${listenOnlyBox(this, 'Wiring')}
        <div class="row nowrap" role="group" aria-label="Wiring view">
          ${VIEWS.map(
            (each) =>
              html`<button class="small" aria-pressed=${each === view} @click=${() => (this.view = each)}>
                ${each}
              </button>`,
          )}
        </div>
      </div>
      <div class="wiring-body" tabindex="0" role="group" aria-label="Wiring details">
        <div role="alert">
          ${wiringWarnings(this.form.values, this.emulated).map((text) => html`<p class="toned tone-warning">${text}</p>`)}
        </div>
        ${view === 'Mapping' ? this.mapping(wiring) : drawing(view === 'Circuit' ? wiring : 'connector')}
      </div>
    `;
  }

  private mapping(wiring: Wiring): TemplateResult {
    const usual = (): void => this.form.setValues(initialValues(wiringSettings(wiring)));
    return html`
      <p class="wiring-danger">
        <strong>Never wire 24 V straight to an adapter or a board.</strong> Use an opto-coupler for each signal. The
        printer takes 24 V at most, 16 mA through an input, and 150 mA at most through an output.
      </p>
      <table>
        ${this.section(wiring.listening ? 'From the PLC' : 'Printer input', INPUTS, wiring)}
        ${this.section('Printer output', OUTPUTS, wiring)}
      </table>
      <div class="row">
        <button class="small" ?disabled=${this.connection.session?.signals?.caution !== undefined} @click=${usual}>
          Restore the usual mapping
        </button>
        <span class="hint"
          >Remembered in this browser. The emulator is wired in the same way. It has a board until you choose an
          interface.</span
        >
      </div>
    `;
  }

  private section(title: string, pins: readonly Pin[], wiring: Wiring): TemplateResult {
    return html`<tbody>
      <tr>
        <th scope="col">Pin</th>
        <th scope="col">${title}</th>
        <th scope="col">Wired to</th>
        <th scope="col">Polarity</th>
      </tr>

      ${pins.map((pin) => this.row(pin, wiring))}
    </tbody>`;
  }

  private row(pin: Pin, wiring: Wiring): TemplateResult {
    const name = nameOf(pin, wiring.mode);
    const place = placeSetting(wiring, pin);
    const at = textOf(place, this.form.values);
    // Between DTR and RTS, the way round that the coupler lies is the polarity.
    const fixed = at.endsWith('-only') ? `Only ${at.slice(0, 3).toUpperCase()} high` : at === 'none' ? '' : undefined;
    return html`<tr>
      <td class="mono">${connectorPin(pin)}</td>
      <th scope="row" title=${pin}>${name}</th>
      <td>${this.select(place, `${name} wired to`)}</td>
      <td>${fixed ?? this.select(polaritySetting(wiring, pin), `${name} polarity`)}</td>
    </tr>`;
  }

  private select(setting: Setting, name?: string): TemplateResult {
    const { id, input, help } = setting;
    const value = setting === WAY ? wiringOf(this.form.values, this.emulated).way : textOf(setting, this.form.values);
    return html`<select
      id="wiring-${id}"
      class="small"
      title=${this.connection.session?.signals?.caution ? 'Release PAUSE first: a change of wiring would release it.' : help}
      ?disabled=${this.connection.session?.signals?.caution !== undefined}
      aria-label=${name ?? nothing}
      @change=${(event: Event) => this.form.setValues({ [id]: valueOf(event) })}
    >
      ${(input.kind === 'choice' ? input.options : []).map(
        (option) =>
          html`<option value=${option.value} .selected=${live(option.value === value)}>${option.label}</option>`,
      )}
    </select>`;
  }
}
