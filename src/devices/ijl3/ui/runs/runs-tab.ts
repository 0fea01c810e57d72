import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import { toCsv } from '../../../../core/bytes/csv-out';
import { parseHex } from '../../../../core/bytes/hex';
import { grouped } from '../../../../core/bytes/parsed';
import type { Tone } from '../../../../core/protocol/frame';
import { followed, PlainElement, service, valueOf } from '../../../../ui/element';
import { ask } from '../../../../ui/parts/ask';
import { download } from '../../../../ui/parts/download';
import type { Traffic } from '../../../../ui/services/traffic';
import type { Answer, Journal, LabelState } from '../../tasks/run/journal';
import { labelDraft, showDraft } from '../label-draft';
import { RUNS_TAB, type Drafts } from '../preview-draft';
import type { RunSummary, StoredRun } from './journal-db';
import './label-list';
import type { LabelLine } from './label-list';
import './new-run';
import './question';
import { RunController } from './run-controller';
import './runs.css';

const TONES: Record<LabelState, Tone> = { printed: 'good', failed: 'error', uncertain: 'warning', 'not sent': 'plain' };

export { RunController };
const STOP_THE_FEEDER = 'Stopped. Stop the feeder: pages that pass now will get no label.';

function runName({ title, started, emulated }: RunSummary): string {
  const when = new Date(started).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
  return `${title} · ${when}${emulated ? ' · emulated' : ''}`;
}

function exportJournal({ summary, journal }: StoredRun): void {
  const name = `inkwire-run-${summary.started.slice(0, 19).replace(/\D/g, '-')}${summary.emulated ? '-emulated' : ''}.csv`;
  // The mark tells a spreadsheet that the text is UTF-8.
  download(new Blob(['\uFEFF', toCsv(journal.table())], { type: 'text/csv' }), name);
}

@customElement('iw-ijl3-runs')
export class RunsTab extends PlainElement {
  @followed @property({ attribute: false }) controller!: RunController;
  @property({ attribute: false }) drafts!: Drafts;
  /** The journal changes at the traffic's pace. */
  @service traffic!: Traffic;

  protected override render(): TemplateResult {
    const { controller } = this;
    const { open, runs, busy } = controller;
    return html`
      <div class="row" ?hidden=${runs.length === 0}>
        <label for="run-choice">Run</label>
        <select
          id="run-choice"
          class="small grow"
          ?disabled=${controller.runner !== undefined}
          @change=${(event: Event) => controller.show(valueOf(event))}
        >
          <option value="" .selected=${live(!open)}>A new run</option>
          ${runs.map((run) => html`<option value=${run.id} .selected=${live(run.id === open?.summary.id)}>${runName(run)}</option>`)}
        </select>
        ${
          open
            ? html`
                <button class="small" ?disabled=${busy} @click=${() => controller.show(undefined)}>New run</button>
                <button class="small" @click=${() => exportJournal(open)}>Export the journal</button>
                <button class="small" ?disabled=${busy} @click=${() => this.deleteRun(open)}>Delete the run</button>
              `
            : nothing
        }
      </div>
      <p class="problem" role="alert">${controller.problem}</p>
      <iw-ijl3-new-run ?hidden=${open !== undefined} .controller=${controller} .drafts=${this.drafts}></iw-ijl3-new-run>
      ${open ? keyed(open, this.renderRun(open)) : nothing}
    `;
  }

  private renderRun({ journal, summary }: StoredRun): TemplateResult {
    const { controller } = this;
    const { runner, pagesPerMinute } = controller;
    const { totals, size, question } = journal;
    const [tone, status] = this.status(journal);
    const figures = [
      `${grouped(totals.printed)} of ${grouped(size)} printed`,
      totals.failed > 0 && `${grouped(totals.failed)} failed`,
      runner && pagesPerMinute !== undefined && `${pagesPerMinute} pages a minute`,
    ];
    return html`
      <div class="row">
        <button
          id="run-toggle"
          class="primary"
          aria-disabled=${runner ? runner.pausing : journal.finished || question !== undefined}
          @click=${() => (runner ? runner.pause() : !journal.finished && !question && controller.resume())}
        >
          ${runner ? 'Pause the run' : 'Resume the run'}
        </button>
        <progress
          class="grow"
          aria-label="Progress of the run"
          max=${size}
          value=${Math.min(size, journal.next)}
        ></progress>
        <span class="run-figures">${figures.filter(Boolean).join(' · ')}</span>
        ${summary.emulated ? html`<span class="badge stand-in">Emulated run</span>` : nothing}
      </div>
      <p class="toned tone-${tone}" role="status">${status}</p>
      ${question && !runner ? keyed(question, html`<iw-ijl3-run-question .journal=${journal} .question=${question} @answer=${this.answer}></iw-ijl3-run-question>`) : nothing}
      <iw-ijl3-labels
        name="Journal"
        .count=${journal.length}
        .current=${journal.next}
        .line=${(index: number) => this.line(journal, index)}
        .show=${(label: string) => this.preview(journal, label)}
      ></iw-ijl3-labels>
    `;
  }

  protected override updated(): void {
    // Start and the answers take their own buttons away.
    const toggle = this.querySelector<HTMLElement>('#run-toggle');
    if (toggle && this.controller.busy && document.activeElement === document.body) toggle.focus();
  }

  /** During a run, the preview follows what the unit has stored. */
  private preview({ header }: Journal, label: string): void {
    showDraft(this.drafts, RUNS_TAB, this.controller.runner ? undefined : labelDraft(label, parseHex(header.setup)));
  }

  private line(journal: Journal, index: number): LabelLine {
    const { label, state, note, at } = journal.entry(index);
    const place = grouped(index + 1);
    // While the run is watched, an armed label is only waiting for its page.
    if (this.controller.runner && journal.armed && index >= journal.next) {
      return { place, label, state: index === journal.next ? 'armed' : 'waiting' };
    }
    const time = at === undefined ? '' : new Date(at).toLocaleTimeString();
    return { place, label, state, tone: TONES[state], note: `${time} ${note}`.trim() };
  }

  private status(journal: Journal): [Tone, string] {
    const { runner, stop, awake } = this.controller;
    if (runner) {
      if (runner.answering === false)
        return ['warning', 'The armed unit does not reply. Stop the feeder, and check its power and cable.'];
      if (runner.pausing) return ['plain', 'Pausing between two pages…'];
      if (!runner.answering) return ['plain', 'Starting. Do not feed pages yet.'];
      if (awake) return ['plain', 'Running. Feed the pages.'];
      return ['warning', 'Running, but the browser will not keep the screen on. Do not let the computer sleep.'];
    }
    if (journal.question) return ['warning', STOP_THE_FEEDER];
    if (stop?.reason === 'difference') return ['warning', `${journal.finished ? '' : STOP_THE_FEEDER} ${stop.message}`];
    if (journal.finished) return ['good', stop?.message ?? 'The run is complete.'];
    if (stop) return [stop.reason === 'paused' ? 'plain' : 'warning', stop.message];
    if (journal.armed)
      return [
        'warning',
        'This run was interrupted, and the unit may still be armed. Stop the feeder, connect, and resume.',
      ];
    return ['plain', `Ready to continue with “${journal.entry(journal.next).label}”.`];
  }

  private async answer({ detail }: CustomEvent<Answer>): Promise<void> {
    await this.controller.answer(detail);
    this.querySelector<HTMLElement>('#run-toggle')?.focus();
  }

  private async deleteRun({ summary, journal }: StoredRun): Promise<void> {
    const loss = journal.finished
      ? 'Its journal will be lost.'
      : 'It is not finished, and cannot be resumed without its journal.';
    if (await ask(`Delete the run ${summary.title}?`, loss, 'Delete')) await this.controller.remove(summary);
  }
}
