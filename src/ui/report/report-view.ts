import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import type { Clock } from '../../core/link/clock';
import type { Device } from '../../core/protocol/device';
import type { ReportSummary, ServiceReport } from '../../core/storage/service-report';
import { followed, PlainElement, service, valueOf } from '../element';
import { LOAD_FAILED } from '../lazy';
import type { Form } from '../services/form';
import type { Services } from '../services/services';
import type { Traffic } from '../services/traffic';
import { DETAILS, faultsView, isEmulated, paperOf, saveReport } from './paper';
import type { Reports } from './reports';
import { summaryVerdictView } from './summary-views';
import { changesView, checksView, verdictView } from './test-views';

/** Gives the summary of the capture that is on the screen. */
export type Summarise = (services: Pick<Services, 'device' | 'clock' | 'form' | 'traffic'>) => Promise<ReportSummary>;

/** The report that `reports` shows: its details to fill in, and the ways to print and save it. */
@customElement('iw-report')
export class ReportView extends PlainElement {
  @service device!: Device;
  @service clock!: Clock;
  @service form!: Form;
  @service traffic!: Traffic;
  @followed @property({ attribute: false }) reports!: Reports;
  @property({ attribute: false }) summarise: Summarise | undefined;
  /** The name of the button that leaves it. */
  @property() back = '';
  /** Hides the test's findings until they are asked for. */
  @property({ attribute: false }) foldFindings = false;
  @state() private progress = '';
  private paper: HTMLElement | undefined;
  private listening: AbortController | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    const { signal } = (this.listening = new AbortController());
    addEventListener('beforeprint', () => this.layPaper(), { signal });
    addEventListener('afterprint', () => this.paper?.remove(), { signal });
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.listening?.abort();
  }

  protected override firstUpdated(): void {
    if (document.activeElement === document.body) this.querySelector('h2')?.focus({ preventScroll: true });
    this.closest('iw-troubleshoot, iw-summary')?.scrollTo(0, 0);
  }

  protected override render(): unknown {
    const { shown: report, documents } = this.reports;
    if (!report) return nothing;
    const { test, summary } = report;
    return html`
      <section aria-label="Result">${test ? verdictView(test) : summary && summaryVerdictView(summary)}</section>
      ${this.detailsView(report)} ${this.buttonsView(report)}
      ${documents.failure ? html`<p class="toned tone-error" role="alert">${documents.failure} Use Save report.</p>` : nothing}
      ${test && summary ? html`<p>It has the summary of “${summary.capture}”: ${summary.verdict.name}.</p>` : nothing}
      <section aria-label="Faults met">${faultsView(report)}</section>
      ${
        test
          ? html`<section aria-label="What was changed">
                <h2>What was changed</h2>
                ${changesView(test)}
              </section>
              ${
                this.foldFindings
                  ? html`<details>
                      <summary class="all-findings">All findings</summary>
                      ${checksView(test)}
                    </details>`
                  : checksView(test)
              }`
          : nothing
      }
    `;
  }

  private detailsView({ details }: ServiceReport): TemplateResult {
    const { reports } = this;
    const type = (key: keyof typeof details, event: Event): void =>
      reports.edit({ details: { ...details, ...reports.shown?.details, [key]: valueOf(event) } });
    return html`<div class="report-details">
      ${DETAILS.map(([key, name]) => html`<label>${name}<input .value=${live(details[key])} @input=${(event: Event) => type(key, event)} /></label>`)}
    </div>`;
  }

  private buttonsView(report: ServiceReport): TemplateResult {
    const { reports, summarise } = this;
    const { unsaved, failure } = reports.documents;
    const summaryButton = report.summary
      ? html`<button @click=${() => reports.edit({ summary: undefined })}>Remove the summary</button>`
      : summarise &&
        html`<button title="Of the capture that Traffic shows" @click=${() => this.addSummary(summarise)}>
          Add the summary
        </button>`;
    return html`<div class="row">
      <button class="primary" @click=${() => saveReport(report, this.device.id)}>Save report</button>
      <button @click=${() => print()}>Print report</button>
      ${report.test ? summaryButton : nothing}
      <button @click=${() => reports.show(undefined)}>${this.back}</button>
      <span class="hint"
        >${this.progress || (failure ? 'Not stored' : unsaved ? 'Storing…' : 'Stored in this browser')}</span
      >
      ${isEmulated(report) ? html`<span class="badge stand-in">From the emulator, not a real unit</span>` : nothing}
    </div>`;
  }

  private async addSummary(summarise: Summarise): Promise<void> {
    this.progress = 'Reading the capture…';
    try {
      const summary = await summarise(this);
      if (this.isConnected) this.reports.edit({ summary });
      this.progress = '';
    } catch {
      this.progress = LOAD_FAILED;
    }
  }

  /** The browser's own Print command gives the report too, while one is on the screen. */
  private layPaper(): void {
    const { shown } = this.reports;
    this.paper?.remove();
    if (shown && this.checkVisibility()) this.paper = document.body.appendChild(paperOf(shown));
  }
}
