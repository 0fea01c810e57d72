import { html, type TemplateResult } from 'lit';
import { until } from 'lit/directives/until.js';
import { guard } from 'lit/directives/guard.js';
import type { DiagraphEmulator } from '../../../devices/diagraph/emulator/emulator';
import { MODE_NAMES } from '../../../devices/diagraph/settings';
import { emulatorBar } from '../../parts/emulator-bar';
import { checkbox } from '../../parts/field';
import '../../parts/page-viewer';

/** The user's own messages are taken again at each box and each change of `tab`. */
export function emulatorPane(emulator: DiagraphEmulator, tab: string): TemplateResult {
  const { conveyor, controller, boxes } = emulator;
  const controls = html`
    <button class="small" @click=${() => conveyor.feed()}>Pass a box</button>
    ${checkbox('Keep running', conveyor.automatic, (on) => conveyor.setAutomatic(on))}
  `;
  return html`
    ${guard([emulator, tab, boxes], () => void import('./boxes').then(({ storeOwnMessages }) => storeOwnMessages(emulator)))}
    ${emulatorBar(emulator, [{ label: 'Box seen', on: emulator.photocell }], controls)}
    <p class="hint clip emulator-screen" title=${controller.note}>
      Port: ${MODE_NAMES[emulator.mode]}. ${controller.note}
    </p>
    <iw-pages
      empty="No box yet. Send a request, then pass a box. Stored: ${[...emulator.stored.keys()].join(', ')}."
      .pages=${guard([boxes], () => until(import('./boxes').then(({ pageOf }) => boxes.map(pageOf))))}
    ></iw-pages>
  `;
}
