import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { keyed } from 'lit/directives/keyed.js';
import { grouped } from '../../../core/bytes/parsed';
import type { Clock } from '../../../core/link/clock';
import type { Device } from '../../../core/protocol/device';
import type { CaptureSummary, SummaryFinding } from '../../../core/storage/service-report';
import { PlainElement, service } from '../../../ui/element';
import { rateChart } from '../../../ui/report/rate-chart';
import '../../../ui/report/report-view';
import { Reports } from '../../../ui/report/reports';
import { countText, placeText, summaryVerdictView } from '../../../ui/report/summary-views';
import type { Form } from '../../../ui/services/form';
import type { Layout } from '../../../ui/services/layout';
import type { Notices } from '../../../ui/services/notices';
import { deviceName, type DeviceList } from '../../../ui/services/services';
import type { Tabs } from '../../../ui/services/tabs';
import type { Traffic } from '../../../ui/services/traffic';
import type { Summariser } from '../contract';
import type { SummaryReader } from '../summary-reader';
import './job-pager';
import { readShown } from './read-shown';
import './summary.css';

const HEADINGS: Record<SummaryFinding['group'], string> = {
  computer: 'The computer’s mistakes',
  unit: 'What the unit reported',
  link: 'Problems of the connection',
};

const COUNTS_DIFFER =
  'Traffic counts each row that has a problem, so its number can differ. One finding can have many such rows, or none.';

/** The Summary tab. It sends `reveal` with the time of the rows that the user wants to see. */
@customElement('iw-summary')
export class SummaryPane extends PlainElement {
  @service device!: Device;
  @service devices!: DeviceList;
  @service clock!: Clock;
  @service form!: Form;
  @service layout!: Layout;
  @service notices!: Notices;
  @service tabs!: Tabs;
  @service traffic!: Traffic;
  @property({ attribute: false }) summariser: Summariser | undefined;
  /** The names of the findings whose cases are listed. */
  @state() private expanded: readonly string[] = [];
  private readonly reports = new Reports(this, () => this.device.id);
  /** The live capture stays followed while a file is shown, so that it is never read again. */
  private readonly readers = new Map<unknown, SummaryReader>();
  private reader: SummaryReader | undefined;

  /** A live capture gets its start time with its first record. */
  private get liveKey(): string {
    const { id, started = '' } = this.traffic.recorder;
    return id + started;
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.keepReaders([]);
  }

  protected override shouldUpdate(): boolean {
    this.keepReaders([this.traffic.opened, this.liveKey]);
    return this.isConnected && this.tabs.current === 'Summary';
  }

  protected override willUpdate(): void {
    const key = this.traffic.opened ?? this.liveKey;
    this.reader = this.readers.get(key);
    if (this.reader) return;
    this.reader = readShown(this, this.summariser);
    this.reader.changed.listen(() => this.requestUpdate());
    this.readers.set(key, this.reader);
  }

  protected override render(): unknown {
    const { reader, reports, expanded } = this;
    if (!reader) return nothing;
    if (reports.shown) return html`<iw-report .reports=${reports} back="Back to the summary"></iw-report>`;
    const { summary, isReading, analysis } = reader;
    if (isReading)
      return html`<p class="hint" role="status">Reading the capture… ${grouped(analysis.records)} records</p>`;
    return html`${guard([summary, expanded], () => this.summaryView(reader))} ${reports.listView()}`;
  }

  private summaryView(reader: SummaryReader): TemplateResult {
    const { summary, analysis } = reader;
    const { facts, rate, limits, emulated } = summary;
    const place = (t: number, about: string): unknown => this.placeView(summary, t, about);
    const verdict = html`<section aria-label="Likely cause">
      ${summaryVerdictView(summary, (t) => place(t, 'the likely cause'))}
    </section>`;
    if (analysis.records === 0) return verdict;
    return html`
      ${verdict}
      <section aria-label="What happened">
        <div class="row">
          <h2 class="grow">What happened</h2>
          ${emulated ? html`<span class="badge stand-in">From the emulator, not a real unit</span>` : nothing}
          <button class="small" @click=${() => this.makeReport(reader)}>Make a report</button>
        </div>
        <div class="happened">
          <dl>
            ${facts.map(
              ({ name, value, t }) =>
                html`<dt>${name}</dt>
                  <dd>${value} ${t === undefined ? nothing : place(t, name.toLowerCase())}</dd>`,
            )}
          </dl>
          ${rate ? rateChart(rate, (t) => this.reveal(t)) : nothing}
        </div>
        ${summary.findings.length > 0 ? html`<p class="hint">${COUNTS_DIFFER}</p>` : nothing}
      </section>
      ${Object.entries(HEADINGS).map(([group, heading]) => {
        const findings = summary.findings.filter((finding) => finding.group === group);
        if (findings.length === 0) return nothing;
        return html`<section aria-label=${heading}>
          <h2>${heading}</h2>
          ${findings.map((finding) => this.findingView(summary, finding))}
        </section>`;
      })}
      ${keyed(reader, html`<iw-summary-jobs .reader=${reader} .place=${place}></iw-summary-jobs>`)}
      ${
        limits.length > 0
          ? html`<section aria-label="About this capture">
              <h2>About this capture</h2>
              ${limits.map((limit) => html`<p class="hint">${limit}</p>`)}
            </section>`
          : nothing
      }
    `;
  }

  private findingView(
    summary: CaptureSummary,
    { name, tone, count, advice, examples }: SummaryFinding,
  ): TemplateResult {
    const isOpen = this.expanded.includes(name);
    const toggle = ({ newState }: ToggleEvent): void => {
      this.expanded = [...this.expanded.filter((each) => each !== name), ...(newState === 'open' ? [name] : [])];
    };
    const cases = (): TemplateResult =>
      html`<p>${advice}</p>
        <ul>
          ${examples.map(({ t, text }, index) => html`<li>${this.placeView(summary, t, `case ${index + 1} of “${name}”`)} ${text}</li>`)}
          ${count > examples.length ? html`<li class="hint">Only the first ${examples.length} are listed.</li>` : nothing}
        </ul>`;
    return html`<details .open=${isOpen} @toggle=${toggle}>
      <summary><span class="toned tone-${tone}">${name}</span><span class="hint">${countText(count)}</span></summary>
      ${isOpen ? cases() : nothing}
    </details>`;
  }

  private placeView(summary: CaptureSummary, t: number, about: string): TemplateResult {
    const text = placeText(summary, t) || 'Rows';
    return html`<button
      class="small place"
      aria-label="${text}: show ${about} in Traffic"
      title="Show in Traffic"
      @click=${() => this.reveal(t)}
    >
      ${text}
    </button>`;
  }

  private reveal(t: number): void {
    const { opened, dropped, conversation } = this.traffic;
    if (dropped?.rows && t < (conversation.traffic.rows[0]?.t ?? 0)) {
      this.notices.show('summary', {
        tone: 'warning',
        applies: () => !this.traffic.opened,
        text: 'Those rows are too old for the live list. Open this capture on the Captures tab to see them.',
        actions: [{ label: 'Go to Captures', run: () => this.tabs.open('Captures') }],
      });
      return;
    }
    this.layout.reveal('Traffic');
    this.dispatchEvent(new CustomEvent('reveal', { detail: t }));
    if (!opened?.loading || (opened.rows.at(opened.rows.length - 1)?.t ?? 0) > t) return;
    // The list has not got that far yet.
    const unlisten = opened.changed.listen(() => {
      if (opened.loading) return;
      unlisten();
      if (this.traffic.opened === opened) this.reveal(t);
    });
  }

  private makeReport({ forReport: summary }: SummaryReader): Promise<void> {
    const device = deviceName(this.devices, this.device.id);
    return this.reports.add({ device, started: new Date().toISOString(), capture: summary.capture, summary });
  }

  private keepReaders(keys: readonly unknown[]): void {
    for (const [key, reader] of this.readers) {
      if (keys.includes(key)) continue;
      reader.stop();
      this.readers.delete(key);
    }
  }
}
