import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { repeat } from 'lit/directives/repeat.js';
import { PlainElement, valueOf } from '../../../../../ui/element';
import { checkbox } from '../../../../../ui/parts/field';
import { historyKey } from '../keys';
import type { Control, FieldForm, Outcome } from './control';

/** What is in a box while the user is in it. If it was refused, it stays until something else changes. */
interface Typed {
  readonly id: string;
  readonly text: string;
  readonly problem: string | undefined;
  /** The control's value before this was typed. */
  readonly over: string;
}

/** The form of the selected field or product. Each keystroke that makes sense is applied at once. */
@customElement('iw-diagraph-field-form')
export class FormView extends PlainElement {
  @property({ attribute: false }) fieldForm!: FieldForm;
  /** Differs for each thing that can be selected. */
  @property() subject = '';
  @property({ attribute: false }) apply!: (outcome: Outcome) => void;
  @state() private typed: Typed | undefined;
  @state() private showMore = false;

  focusFirst(): void {
    const control = this.querySelector<HTMLElement>('input, select');
    control?.focus();
    if (control instanceof HTMLInputElement) control.select();
  }

  protected override render(): TemplateResult {
    const { main, more } = this.fieldForm;
    const grid = (controls: readonly Control[]): TemplateResult =>
      html`<div class="design-controls">
        ${repeat(
          controls,
          (control) => this.idOf(control),
          (control) => this.renderControl(control),
        )}
      </div>`;
    return html`${grid(main)}
      <details
        ?hidden=${more.length === 0}
        @toggle=${({ target }: Event) => (this.showMore = (target as HTMLDetailsElement).open)}
      >
        <summary>More settings</summary>
        ${this.showMore ? grid(more) : nothing}
      </details>`;
  }

  private idOf({ label }: Control): string {
    return `design-${this.subject}-${label.replace(/\W/g, '-')}`;
  }

  private set(control: Control, text: string): void {
    const outcome = control.set(text);
    const keeps = !outcome.ok || control.input === 'text' || control.input === 'number';
    this.typed = keeps
      ? { id: this.idOf(control), text, over: control.value, problem: outcome.ok ? undefined : outcome.message }
      : undefined;
    if (outcome.ok) this.apply(outcome.value);
  }

  private renderControl(control: Control): TemplateResult {
    const { label, input, unit, hint, wide } = control;
    const size = wide ? 'wide' : '';
    if (input === 'flag')
      return html`<div class=${size}>
        ${checkbox(label, control.value === '1', (on) => this.set(control, on ? '1' : '0'))}
      </div>`;
    const id = this.idOf(control);
    const outdated = this.typed?.problem !== undefined && this.typed.over !== control.value;
    const typed = this.typed?.id === id && !outdated ? this.typed : undefined;
    const kept = typeof input === 'string' && control.value !== '' ? `Still in use: ${control.value}` : nothing;
    const changed = (event: Event): void => this.set(control, valueOf(event));
    const forget = (): void => void (this.typed = undefined);
    const onKey = (event: KeyboardEvent): void => {
      if (!historyKey(event)) return;
      if (control.isSetting) event.stopPropagation();
      else forget();
    };
    const box =
      typeof input === 'string'
        ? html`<input
            id=${id}
            class="small"
            autocomplete="off"
            spellcheck="false"
            inputmode=${input === 'number' ? 'decimal' : 'text'}
            placeholder=${control.placeholder ?? nothing}
            aria-describedby="${id}-notes"
            aria-invalid=${typed?.problem !== undefined}
            .value=${live(typed?.text ?? control.value)}
            @input=${changed}
            @keydown=${onKey}
            @blur=${typed?.problem ? nothing : forget}
          />`
        : html`<select id=${id} class="small" aria-describedby="${id}-notes" @change=${changed} @blur=${forget}>
            ${input.map(([value, words]) => html`<option value=${value} .selected=${live(value === control.value)}>${words}</option>`)}
          </select>`;
    return html`<div class="field ${size}">
      <label for=${id}>${label}</label>
      <span class="control">${box}${unit ? html`<span class="unit">${unit}</span>` : nothing}</span>
      <span id="${id}-notes" class="notes">
        <span class="problem" aria-live="polite">${typed?.problem}</span>
        <span class="hint">${typed?.problem ? kept : hint}</span>
      </span>
    </div>`;
  }
}
