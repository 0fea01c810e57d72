import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { plural } from '../../core/bytes/parsed';
import type { Emulator, Lamp } from '../../core/protocol/device';
import { PlainElement } from '../element';
import { checkbox } from './field';
import { lamp } from './lamp';

/** The menu of an emulator's readings. Its list is loaded when it is first opened, and drawn only while it is open. */
@customElement('iw-readings')
export class ReadingsMenu extends PlainElement {
  /** It is the same object after a choice. */
  @property({ attribute: false, hasChanged: () => true }) emulator!: Emulator;
  @state() private list: ((emulator: Emulator) => unknown) | undefined;

  protected override render(): TemplateResult {
    return html`<div
      id="readings"
      class="menu"
      popover
      role="group"
      aria-label="Emulated readings"
      @toggle=${this.toggled}
    >
      ${this.list?.(this.emulator)}
    </div>`;
  }

  private readonly toggled = async ({ newState }: ToggleEvent): Promise<void> => {
    const failed = (): string => 'The list could not be loaded. Reload the page.';
    const load = (): Promise<typeof this.list> =>
      import('./readings-list').then(
        ({ readingsList }) => readingsList,
        () => failed,
      );
    this.list = newState === 'open' ? await load() : undefined;
  };
}

/** The top of any emulator's pane: its LEDs, its readings, its own `controls`, and the menu of faults and other `settings`. */
export function emulatorBar(
  emulator: Emulator,
  leds: readonly Lamp[],
  controls: unknown,
  settings?: unknown,
): TemplateResult {
  const { size } = emulator.faults;
  const differs = `Differs from our reading in ${plural(emulator.differences, 'place')}`;
  const mark = html`<button class="small alarming" popovertarget="readings" aria-label=${differs} title=${differs}>
    ≠ ${emulator.differences}
  </button>`;
  return html`
    <div class="row bar">
      <h2>Emulator</h2>
      ${leds.map(lamp)}
      <span class="grow"></span>
      <button class="small" popovertarget="readings" title="Make it act like a unit that differs from ours">
        Readings
      </button>
      ${controls} ${emulator.differences > 0 ? mark : nothing}
      <button class="small menu-button ${size > 0 ? 'alarming' : ''}" popovertarget="faults">
        Faults${size > 0 ? ` (${size})` : ''}
      </button>
      <div id="faults" class="menu" popover role="group" aria-label="Emulated faults">
        <div class="row nowrap">
          <p class="hint grow">This is our reading of the manual. It has not been compared with a real unit.</p>
          <button class="small" popovertarget="readings">Readings…</button>
        </div>
        <div class="faults">
          ${emulator.possibleFaults.map(
            ({ id, label, help }) =>
              html`${checkbox(label, emulator.faults.has(id), (on) => emulator.setFault(id, on))}<span class="hint"
                  >${help}</span
                >`,
          )}
        </div>
        ${settings ?? nothing}
      </div>
    </div>
    <iw-readings .emulator=${emulator}></iw-readings>
  `;
}
