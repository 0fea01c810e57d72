import { html, type TemplateResult } from 'lit';
import './dip-switches.css';

interface DipSwitch {
  /** What it does. Its number is put before this. */
  readonly label: string;
  readonly on: boolean;
  readonly disabled?: boolean;
}

/** A bank of DIP switches, numbered from 1, with ON at the top. Space turns one over; Up and Down push it. */
export function dipSwitches(switches: readonly DipSwitch[], set: (index: number, on: boolean) => void): TemplateResult {
  const push = (event: KeyboardEvent, index: number, was: boolean): void => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    if ((event.key === 'ArrowUp') !== was) set(index, !was);
  };
  return html`<div class="dip-bank" role="group" aria-label="DIP switch bank">
    ${switches.map(
      ({ label, on, disabled = false }, index) =>
        html`<button
          type="button"
          class="dip"
          role="switch"
          aria-checked=${on}
          aria-label="Switch ${index + 1}: ${label}"
          title=${label}
          ?disabled=${disabled}
          @click=${() => set(index, !on)}
          @keydown=${(event: KeyboardEvent) => push(event, index, on)}
        >
          <span aria-hidden="true">${on ? 'ON' : 'OFF'}</span>
          <span class="dip-slot"></span>
          <b aria-hidden="true">${index + 1}</b>
        </button>`,
    )}
  </div>`;
}
