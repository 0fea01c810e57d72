import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { grouped } from '../../../../core/bytes/parsed';
import type { Answer, Journal, Question } from '../../tasks/run/journal';
import { labelAt } from '../../tasks/run/plan';
import { PlainElement } from '../../../../ui/element';
import { runField } from './list-source';

/** Asks what the wire cannot tell, and sends `answer`. No answer is the default. */
@customElement('iw-ijl3-run-question')
export class RunQuestion extends PlainElement {
  @property({ attribute: false }) journal!: Journal;
  @property({ attribute: false }) question!: Question;
  @state() private last = '';

  protected override render(): TemplateResult {
    const { kind, reason, most, isFollowUp } = this.question;
    const label = this.label(0);
    const asked =
      most > 1
        ? `Look at the pages, from “${label}” on. Which is the last whole label?`
        : kind === 'failed'
          ? `“${label}” failed. What do you want to do?`
          : isFollowUp
            ? `Look again at the pages from the earlier stop. Is “${label}” already on one?`
            : `Look at the pages. Was “${label}” printed?`;
    return html`
      <div class="run-question" role="group" aria-label="Question about the run">
        <p role="alert"><strong>${asked}</strong> ${isFollowUp ? '' : reason} ${this.stillToAsk}</p>
        <div class="row">
          ${most > 1 ? this.renderLast() : this.button('It is printed whole', { printed: 1 })}
          ${this.button(most > 1 ? 'None of them is printed' : 'Print it again', { printed: 0 })}
          ${most > 1 ? nothing : this.button('Leave it out, as failed', 'skip')}
        </div>
      </div>
    `;
  }

  private get stillToAsk(): string {
    const { doubtsAhead } = this.journal;
    if (doubtsAhead === 0) return '';
    const labels = `“${this.label(1)}”${doubtsAhead > 1 ? ` to “${this.label(doubtsAhead)}”` : ''}`;
    return `Keep these pages near you: the run will stop again to ask about ${labels}.`;
  }

  private label(ahead: number): string {
    return labelAt(this.journal.header.plan, this.journal.next + ahead);
  }

  private button(text: string, detail: Answer | undefined): TemplateResult {
    return html`<button
      ?disabled=${detail === undefined}
      @click=${() => this.dispatchEvent(new CustomEvent('answer', { detail }))}
    >
      ${text}
    </button>`;
  }

  /** How many labels the typed one makes, whether it is typed whole or as its number alone. Zero if it is not one. */
  private get printed(): number {
    const { plan } = this.journal.header;
    if (plan.kind !== 'counter') return 0;
    const typed = this.last.trim();
    const hasPrefix =
      typed.length === plan.prefix.length + plan.first.length &&
      typed.toUpperCase().startsWith(plan.prefix.toUpperCase());
    const digits = hasPrefix ? typed.slice(plan.prefix.length) : typed;
    const count = /^\d+$/.test(digits) ? Number(BigInt(digits) - BigInt(plan.first)) + 1 - this.journal.next : 0;
    return count >= 1 && count <= this.question.most ? count : 0;
  }

  private renderLast(): TemplateResult {
    const { printed } = this;
    const hint =
      printed > 0
        ? `${grouped(printed)} more printed, up to “${this.label(printed - 1)}”.`
        : `Type one from “${this.label(0)}” to “${this.label(this.question.most - 1)}”.`;
    return html`
      ${runField('Last whole label', { kind: 'text' }, this.last, (text) => (this.last = text))}
      ${this.button('That is the last', printed > 0 ? { printed } : undefined)}
      <span class="hint run-last-hint" aria-live="polite">${hint}</span>
    `;
  }
}
