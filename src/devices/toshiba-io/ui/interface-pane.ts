import { html, nothing, type TemplateResult } from 'lit';
import { nameOf, PINS, type Pin } from '../protocol/pins';
import { wiringOf, type Lead } from '../protocol/wiring';
import { wiringWarnings } from '../protocol/wiring-warnings';
import { signalPortOf } from '../tasks/port';
import type { ToshibaServices } from './services';

function placeOf({ at, onHigh }: Lead<string | number>): string {
  if (typeof at === 'string' && at.endsWith('-only')) return `only ${at.slice(0, 3).toUpperCase()} high`;
  return `${typeof at === 'number' ? `pin ${at}` : at.toUpperCase()} ${onHigh ? 'high' : 'low'}`;
}

/** Which way the connector is reached, and anything that is wrong with that. */
export function interfacePane({ form, connection }: Pick<ToshibaServices, 'form' | 'connection'>): TemplateResult {
  const { session } = connection;
  const { values } = form;
  const port = signalPortOf(session);
  const emulated = connection.emulator !== undefined;
  const wiring = wiringOf(values, emulated);
  const { drives, reads } = wiring[wiring.way];
  const leads: Partial<Record<Pin, Lead<string | number>>> = { ...drives, ...reads };
  const troubles = new Set([port?.problem ?? [], wiringWarnings(values, emulated)].flat());
  const through = {
    lines: `the ${emulated ? 'emulated ' : ''}adapter’s own lines`,
    firmata: `${emulated ? 'an emulated' : 'a'} Firmata board`,
  }[wiring.way];
  return html`
    <div class="toshiba-side" tabindex="0" role="group" aria-label="Wiring in use">
      <h2>${wiring.listening ? 'Listening through' : 'Through'} ${through}</h2>
      <div aria-live="polite">${[...troubles].map((text) => html`<p class="toned tone-warning">${text}</p>`)}</div>
      <dl class="toshiba-leads">
        ${PINS.map((pin) =>
          leads[pin]
            ? html`<div>
                <dt>${nameOf(pin, wiring.mode)}</dt>
                <dd class="hint">${placeOf(leads[pin])}</dd>
              </div>`
            : nothing,
        )}
      </dl>
      <p class="hint">
        The connector carries 24 V. Never wire it straight to an adapter or a board: use opto-couplers.
      </p>
    </div>
  `;
}

/** Keeps a risky wiring in view while a trace has the pane's place. */
export function wiringAlert({
  tabs,
  form,
  connection,
}: Pick<ToshibaServices, 'tabs' | 'form' | 'connection'>): TemplateResult | typeof nothing {
  const [first] = wiringWarnings(form.values, connection.emulator !== undefined);
  if (!first) return nothing;
  return html`<button class="small alarming" title=${first} @click=${() => tabs.open('Wiring')}>
    Check the wiring
  </button>`;
}
