import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import { plural } from '../../../core/bytes/parsed';
import type { CaptureSource } from '../../../core/capture/source';
import type { Clock } from '../../../core/link/clock';
import { paced } from '../../../core/link/paced';
import type { Device } from '../../../core/protocol/device';
import { captureName } from '../../../core/storage/capture-name';
import { changeCapture } from '../../../ui/browser/capture-store';
import {
  deleteCapture,
  isBeingRecorded,
  listCaptures,
  storedSource,
  type ListedCapture,
} from '../../../ui/browser/stored-captures';
import { PlainElement, service, valueOf } from '../../../ui/element';
import { ask } from '../../../ui/parts/ask';
import type { Form } from '../../../ui/services/form';
import type { Notices } from '../../../ui/services/notices';
import { deviceName, type DeviceList } from '../../../ui/services/services';
import type { Tabs } from '../../../ui/services/tabs';
import type { Traffic } from '../../../ui/services/traffic';
import { EXPORTS } from '../exports';
import { savePieces, showCapture, shownSource, warnOfGaps } from './capture-actions';
import './captures-pane.css';

const LIST_EVERY_MS = 2000;

function duration(ms: number): string {
  const seconds = Math.round(ms / 1000);
  return seconds < 120
    ? `${seconds} s`
    : seconds < 7200
      ? `${Math.round(seconds / 60)} min`
      : `${(seconds / 3600).toFixed(1)} h`;
}

/** The stored captures, and what can be done with the one that the traffic list shows. */
@customElement('iw-captures')
export class CapturesPane extends PlainElement {
  @service device!: Device;
  @service devices!: DeviceList;
  @service clock!: Clock;
  @service notices!: Notices;
  @service tabs!: Tabs;
  @service form!: Form;
  @service traffic!: Traffic;
  /** More to do with the capture that is shown. */
  @property({ attribute: false }) tools: ((source: CaptureSource) => unknown) | undefined;
  @state() private captures: readonly ListedCapture[] | undefined;
  @state() private recording: ReadonlySet<string> = new Set();
  @state() private problem = '';
  @state() private exporting = false;
  private listedMs = -Infinity;
  private compared: { shown: object; source: CaptureSource } | undefined;

  protected override willUpdate(): void {
    if (this.tabs.current !== 'Captures') this.listedMs = -Infinity;
    else if (performance.now() - this.listedMs > LIST_EVERY_MS) void this.change(() => Promise.resolve(), false);
  }

  protected override render(): TemplateResult {
    const { captures } = this;
    return html`
      <h2>${this.traffic.opened ? `The opened capture, “${this.traffic.opened.source.name}”` : 'The live capture'}</h2>
      <div class="row">
        <span class="hint">Export as</span>
        ${EXPORTS.map((format) => html`<button class="small" aria-label="Export as ${format.label}" aria-disabled=${this.exporting} @click=${() => this.export(format)}>${format.label}</button>`)}
        <span class="hint" role="status">${this.exporting ? 'Exporting…' : ''}</span>
      </div>
      ${this.tools?.(this.source)}
      <div class="row">
        <h2 class="grow">Stored in this browser</h2>
        <label class="hint" for="raw-direction">Opened bytes with no direction were</label>
        <select
          id="raw-direction"
          class="small"
          @change=${(event: Event) => this.form.setValues({ rawDirection: valueOf(event) })}
        >
          <option value="">sent or received: guess</option>
          <option value="rx" .selected=${this.form.values.rawDirection === 'rx'}>received</option>
          <option value="tx" .selected=${this.form.values.rawDirection === 'tx'}>sent</option>
        </select>
      </div>
      <p class="problem" role="alert">${this.problem}</p>
      ${captures?.length === 0 ? html`<p class="hint">None yet. Every connection will be recorded here.</p>` : nothing}
      <ul class="stored-captures">
        ${repeat(
          captures ?? [],
          ({ id }) => id,
          (capture) => this.renderCapture(capture),
        )}
      </ul>
    `;
  }

  /** One object for as long as the same capture is shown, which reads the live one afresh each time. */
  private get source(): CaptureSource {
    const shown = this.traffic.opened ?? this.traffic.recorder;
    if (this.compared?.shown !== shown) {
      this.compared = {
        shown,
        source: { ...shownSource(this), batches: () => shownSource(this).batches() },
      };
    }
    return this.compared.source;
  }

  private renderCapture(capture: ListedCapture): TemplateResult {
    const { id, device, started, durationMs, bytes, emulated } = capture;
    const name = captureName(capture);
    const here = id === this.traffic.recorder.id;
    const facts = [
      deviceName(this.devices, device),
      new Date(started).toLocaleString(),
      duration(durationMs),
      plural(bytes, 'byte'),
      emulated && 'emulated',
      capture.damage && 'damaged',
      here ? 'this tab is recording it' : this.recording.has(id) && 'in use by an open tab',
    ];
    return html`<li>
      <input
        class="small"
        aria-label="Name of ${captureName({ ...capture, name: '' })}"
        maxlength="80"
        .value=${name}
        @change=${(event: Event) => this.rename(capture, event.target as HTMLInputElement)}
      />
      <span class="hint grow">${facts.filter(Boolean).join(' · ')}</span>
      <button class="small" aria-label="Open ${name}" @click=${() => this.open(capture)}>Open</button>
      <button class="small" aria-label="Delete ${name}" ?disabled=${here} @click=${() => this.delete(capture)}>
        Delete
      </button>
    </li>`;
  }

  private async change(action: () => Promise<void>, clears = true): Promise<void> {
    this.listedMs = performance.now();
    try {
      await action();
      const captures = await listCaptures();
      const busy = await Promise.all(captures.map(({ id }) => isBeingRecorded(id)));
      this.captures = captures;
      this.recording = new Set(captures.filter((_, index) => busy[index]).map(({ id }) => id));
      if (clears) this.problem = '';
    } catch (error) {
      this.problem = (error as Error).message;
    }
  }

  private rename(capture: ListedCapture, box: HTMLInputElement): Promise<void> {
    const name = box.value.trim();
    // With no name, it goes by its device and time again.
    box.value = captureName({ ...capture, name });
    return this.change(() => changeCapture(capture.id, () => ({ name })));
  }

  private async open({ id }: ListedCapture): Promise<void> {
    // The list may be a moment old, and the capture still growing.
    await this.change(() => Promise.resolve());
    const capture = this.captures?.find((each) => each.id === id);
    if (capture)
      await showCapture(
        this,
        id === this.traffic.recorder.id ? this.traffic.recorder.source : storedSource(capture),
        id,
      );
  }

  private async delete(capture: ListedCapture): Promise<void> {
    if (
      await ask(
        `Delete “${captureName(capture)}”?`,
        'It cannot be restored, unless you have saved it as a file.',
        'Yes, delete',
      )
    ) {
      await this.change(() => deleteCapture(capture.id));
    }
  }

  private async export(format: (typeof EXPORTS)[number]): Promise<void> {
    if (this.exporting) return;
    this.exporting = true;
    const shown = shownSource(this);
    const source: CaptureSource = {
      name: shown.name,
      header: shown.header,
      remarks: shown.remarks,
      batches: () => paced(shown.batches(), this.clock),
      get notes() {
        return shown.notes;
      },
    };
    await savePieces(this, format.write(source, this.device, this.form.values), `${source.name}.${format.extension}`);
    warnOfGaps(this, source);
    this.exporting = false;
  }
}
