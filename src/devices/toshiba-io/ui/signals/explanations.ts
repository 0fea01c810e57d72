import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { grouped } from '../../../../core/bytes/parsed';
import { followed, PlainElement, service } from '../../../../ui/element';
import '../../../../ui/parts/row-list';
import type { RowList } from '../../../../ui/parts/row-list';
import type { Connection } from '../../../../ui/services/connection';
import type { Form } from '../../../../ui/services/form';
import { breaksRule, type Finding } from '../../protocol/finding';
import { wiringWarnings } from '../../protocol/wiring-warnings';
import { MARKS } from './paint-chart';
import type { Scope } from './scope';

const VERDICTS = { ignored: 'Ignored', possible: 'Unsure', violation: 'Not allowed' };

/** Each edge in words. Choosing one puts the chart's cursor A on it. */
@customElement('iw-signal-explanations')
export class Explanations extends PlainElement {
  @service form!: Form;
  @service connection!: Connection;
  @followed @property({ attribute: false }) scope!: Scope;

  @state() private onlyTrouble = false;
  @state() private following = true;
  private revealed: Finding | undefined;
  private listed: readonly Finding[] = [];

  protected override render(): TemplateResult {
    const { scope } = this;
    const { findings, violations } = scope.view.trace;
    const listed = (this.listed = this.onlyTrouble ? findings.filter(breaksRule) : findings);
    const index = scope.selected ? listed.lastIndexOf(scope.selected) : -1;
    const empty = this.onlyTrouble ? 'Nothing was ignored or flagged.' : 'Each edge will be explained here.';
    const warnings = scope.isLive ? wiringWarnings(this.form.values, this.connection.emulator !== undefined) : [];
    return html`
      ${warnings.map((text) => html`<p class="bar toned tone-warning">${text}</p>`)}
      <div class="row bar">
        <h2>Explanations</h2>
        ${violations > 0 ? html`<span class="badge tone-error">✕ ${grouped(violations)} not allowed</span>` : nothing}
        <span class="grow"></span>
        <label class="check">
          <input type="checkbox" @change=${() => (this.onlyTrouble = !this.onlyTrouble)} />Only ignored or not allowed
        </label>
      </div>
      ${listed.length === 0 ? html`<p class="empty hint">${empty}</p>` : nothing}
      <iw-rows
        role="listbox"
        aria-label="Explanations"
        tabindex="0"
        ?hidden=${listed.length === 0}
        .count=${listed.length}
        .selected=${index}
        .following=${this.following}
        .renderRow=${(at: number) => this.renderRow(listed[at], at, at === index)}
        @follow=${({ detail }: CustomEvent<boolean>) => (this.following = detail)}
        @choose=${({ detail }: CustomEvent<number>) => scope.select(listed[detail])}
      ></iw-rows>
      ${this.renderWhole(listed[index] ?? listed.at(-1))}
    `;
  }

  protected override updated(): void {
    const { selected } = this.scope;
    if (selected === this.revealed) return;
    this.revealed = selected;
    if (!selected && this.scope.view.following) this.following = true;
    const index = selected ? this.listed.lastIndexOf(selected) : -1;
    const list = this.querySelector<RowList>('iw-rows');
    // A list that has only just been made has no height to scroll in.
    if (index >= 0) void list?.updateComplete.then(() => list.reveal(index));
  }

  /** Rows are one line high, so a list of causes is also given whole. */
  private renderWhole(finding: Finding | undefined): unknown {
    return finding && (finding === this.scope.selected || finding.text.length > 60)
      ? html`<p class="bar whole">${finding.text}</p>`
      : nothing;
  }

  private renderRow(finding: Finding | undefined, index: number, selected: boolean): unknown {
    if (!finding) return nothing;
    const { t, text, verdict } = finding;
    return html`<div
      id="explanation-${index}"
      class="explanation ${verdict}"
      role="option"
      aria-selected=${selected}
      title=${text}
      @click=${() => this.scope.select(finding)}
    >
      <span class="mono">${(t / 1000).toFixed(3)}</span>
      <span class="clip"
        >${verdict === 'normal' ? nothing : html`<b>${MARKS[verdict]} ${VERDICTS[verdict]}</b> `}${text}</span
      >
    </div>`;
  }
}
