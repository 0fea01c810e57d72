import { html, type TemplateResult } from 'lit';
import type { Circuit, Way } from '../../protocol/wiring';
import adapter from './adapter.svg?no-inline';
import connector from './connector.svg?no-inline';
import firmata from './firmata.svg?no-inline';
import listenAdapter from './listen-adapter.svg?no-inline';
import listenFirmata from './listen-firmata.svg?no-inline';

const PRINTER_SIDE =
  'COM1, pin 15, goes to +24 V and COM2, pin 21, to 0 V. A Darlington opto-coupler pulls each input to 0 V through ' +
  '1.5 kΩ. Each output lights an opto-coupler from +24 V through 4.7 kΩ.';

const LISTENING_SIDE =
  'Each opto-coupler’s LED goes from the line’s +24 V, through 4.7 kΩ, to a signal wire, with a diode across it the ' +
  'other way round. It lights when the PLC or the printer pulls that wire to 0 V. Nothing goes from a signal to 0 V.';

const DRAWINGS: Record<Way | `listen-${Way}` | 'connector', { src: string; alt: string; caption: string }> = {
  lines: {
    src: adapter,
    alt:
      'Adapter wiring. Two opto-couplers lie back to back between DTR and RTS, with 2.2 kΩ in series, for FEED and ' +
      `ISSUE. Four more switch a 9 V battery to CTS, DSR, DCD and RI. ${PRINTER_SIDE}`,
    caption: 'The usual mapping, with DE-9 pin numbers. It is for RS-232 levels, not a TTL adapter.',
  },
  firmata: {
    src: firmata,
    alt:
      'Board wiring. Pins 2 to 5 each light an opto-coupler through 1 kΩ. Pins 8 to 12 each have 10 kΩ to 5 V and an ' +
      `opto-coupler to ground. ${PRINTER_SIDE}`,
    caption: 'The usual mapping, for a 5 V board.',
  },
  'listen-lines': {
    src: listenAdapter,
    alt: `Adapter wiring for Listen only. Four opto-couplers switch a 9 V battery to CTS, DCD, DSR and RI. DTR and RTS are not connected. ${LISTENING_SIDE}`,
    caption: 'An adapter can read any four of the nine signals. It is for RS-232 levels, not a TTL adapter.',
  },
  'listen-firmata': {
    src: listenFirmata,
    alt: `Board wiring for Listen only. Pins A2 to A5 and 8 to 12 each have 10 kΩ to 5 V and an opto-coupler to ground. ${LISTENING_SIDE}`,
    caption: 'The usual mapping, for a 5 V board. An Uno’s A2 to A5 are pins 16 to 19.',
  },
  connector: {
    src: connector,
    alt:
      'The 24-pin connector. Pins 1 to 6 are IN0 to IN5, pins 7 to 13 are OUT0 to OUT6, pin 15 is COM1 and pin 21 is ' +
      'COM2. The rest are not connected. The specification gives no physical layout.',
    caption: 'The two columns are only a way to list the pins.',
  },
};

export function drawing(which: Circuit | 'connector'): TemplateResult {
  const { src, alt, caption } =
    DRAWINGS[which === 'connector' ? which : which.listening ? (`listen-${which.way}` as const) : which.way];
  return html`<figure>
    <img src=${src} alt=${alt} />
    <figcaption class="hint">${caption} Never tried on a real printer.</figcaption>
  </figure>`;
}
