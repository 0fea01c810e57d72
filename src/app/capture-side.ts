import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { seconds } from '../core/bytes/parsed';
import type { Device } from '../core/protocol/device';
import type { PaneName } from '../core/storage/layout';
import { PlainElement, service } from '../ui/element';
import { sentPreview } from '../ui/panes/sent-preview';
import { lamp } from '../ui/parts/lamp';
import type { Form } from '../ui/services/form';
import type { Traffic } from '../ui/services/traffic';
import type { PaneState } from './layout/arrangement';

const CONTACT: Record<string, string> = {
  closed: 'Not connected',
  late: 'The last request got no reply',
  silent: 'No reply: the unit was silent',
};

/** Lamps and preview as they stood at the selected row of an opened capture. */
@customElement('iw-capture-side')
export class CaptureSide extends PlainElement {
  @service device!: Device;
  @service form!: Form;
  @service traffic!: Traffic;
  @property({ attribute: false }) paneState!: (pane: PaneName) => PaneState;
  private previewView: (() => unknown) | undefined;

  protected override render(): TemplateResult {
    const { device } = this;
    const { opened } = this.traffic;
    const row = opened?.current;
    const moment = row && opened.rows.momentAt(row.id);
    const view = moment && device.describe(moment.state);
    const lapse = moment && device.poll && CONTACT[moment.contact];
    return html`
      <section class="card status" aria-label="Status in the capture" data-pane=${this.paneState('Status')}>
        <iw-pane-buttons pane="Status"></iw-pane-buttons>
        <div class="row">
          <p class="sentence toned tone-${lapse ? 'warning' : (view?.tone ?? 'plain')}" role="status">
            ${lapse ?? view?.sentence ?? (opened?.loading ? 'Reading the capture…' : 'The capture is empty')}
          </p>
          <span class="grow"></span>
          ${view?.mode ? html`<span class="badge">${view.mode}</span>` : nothing}
          <span class="badge tone-warning"
            >${opened?.emulated ? 'Emulated capture' : 'Capture'}${row ? ` at ${seconds(row.t)} s` : ''}</span
          >
        </div>
        <div class="row lamps">${view?.lamps.map((each) => lamp(lapse ? { ...each, on: undefined } : each))}</div>
        <p class="hint">${moment && highLines(moment.lines)} Select a row to see the status at that time.</p>
      </section>
      ${device.loadPreview ? this.previewCard() : nothing}
    `;
  }

  private previewCard(): TemplateResult {
    this.previewView ??= sentPreview(this.device, (draw) => {
      const { opened } = this.traffic;
      const { values } = this.form;
      const row = opened?.current;
      const drawn = (): unknown => (row ? draw(opened.sentUpTo(row), values, opened.rows.momentAt(row.id)?.state) : '');
      return html`<iw-preview
        .preview=${guard([opened, row?.id, values], drawn)}
        basis="From what had been sent by this row."
      ></iw-preview>`;
    });
    return html`<section class="card preview" aria-label="Preview" data-pane=${this.paneState('Preview')}>
      <iw-pane-buttons pane="Preview"></iw-pane-buttons>${this.previewView()}
    </section>`;
  }
}

/** Says nothing where none is high, since a dump or raw bytes do not tell of the lines at all. */
function highLines(lines: object): string {
  const high = Object.entries(lines).flatMap(([name, on]) => (on ? [name.toUpperCase()] : []));
  return high.length > 0 ? `Lines high: ${high.join(', ')}.` : '';
}
