import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { keyed } from 'lit/directives/keyed.js';
import { formatHex } from '../../core/bytes/hex';
import { grouped, plural, seconds } from '../../core/bytes/parsed';
import { roundTime } from '../../core/capture/capture';
import type { Notes } from '../../core/capture/notes';
import type { Chunk } from '../../core/protocol/command';
import type { Device } from '../../core/protocol/device';
import { dissect } from '../../core/protocol/dissect';
import type { Frame } from '../../core/protocol/frame';
import { rowKey, type Rows } from '../../core/session/row-search';
import { inEncoding } from '../../core/session/row-text';
import type { Row } from '../../core/session/traffic-log';
import { PlainElement, service, valueOf } from '../../ui/element';
import '../../ui/parts/copy-buttons';
import { labelledBytes } from '../../ui/parts/labelled-bytes';
import type { Form } from '../../ui/services/form';
import type { Tabs } from '../../ui/services/tabs';
import type { Traffic } from '../../ui/services/traffic';
import { hexView } from './hex-view';
import './row-detail.css';
import { meaning } from './traffic-row';

const MAX_HANDED_ROWS = 2000;
const MAX_NOTE_CHARACTERS = 500;

/** All of a row that does not fit in it, and what can be done with it. It sends `choose`, `mark`, `menu` and `noted`. */
@customElement('iw-row-detail')
export class RowDetail extends PlainElement {
  @service device!: Device;
  @service tabs!: Tabs;
  @service form!: Form;
  @service traffic!: Traffic;
  @property({ attribute: false }) rows!: Rows;
  @property({ attribute: false }) notes!: Notes;
  @property({ attribute: false }) index = 0;
  /** -1 for none. */
  @property({ attribute: false }) marked = -1;
  @state() private hex = false;

  protected override render(): unknown {
    const { rows, index, marked } = this;
    const row = rows.at(index);
    if (!row) return nothing;
    const other = marked < 0 || marked === index ? undefined : rows.at(marked);
    const span = other ? Math.abs(index - marked) + 1 : 1;
    const key = rowKey(rows, index);
    const tooMany = span > MAX_HANDED_ROWS;
    const hand = (tab: string, label: string): TemplateResult =>
      html`<button
        class="small"
        ?disabled=${tooMany}
        title=${tooMany ? `Up to ${grouped(MAX_HANDED_ROWS)} rows` : nothing}
        @click=${() => this.handTo(tab, span)}
      >
        ${label}
      </button>`;
    return html`
      <button class="quiet close" aria-label="Close the row" @click=${() => this.emit('choose', -1)}>✕</button>
      <div class="row">
        <button class="small" aria-pressed=${this.hex} @click=${() => (this.hex = !this.hex)}>Hex view</button>
        <button
          class="small"
          aria-pressed=${marked >= 0}
          title="Then select another row, for the time and the rows between. Shift+click does both."
          @click=${() => this.emit('mark', marked < 0)}
        >
          Mark
        </button>
        ${hand('Decode', 'To Decode')} ${hand('Scripts', 'To a script')}
        <button
          class="small menu-button"
          aria-haspopup="menu"
          @click=${({ target }: Event) => this.emit('menu', target)}
        >
          Actions
        </button>
      </div>
      ${other ? html`<p role="status"><b>${grouped(roundTime(Math.abs(row.t - other.t)))} ms</b> ${row.t < other.t ? 'before' : 'after'} the marked row, across ${plural(span, 'row')}.</p>` : nothing}
      ${guard([row.id, row.count, row.frame?.bytes.length, this.hex, this.traffic.opened], () =>
        this.hex ? hexView(rows, index, (id) => this.choose(id)) : this.renderRow(row),
      )}
      ${keyed(
        row.id,
        html`<input
          class="small"
          aria-label="Note"
          placeholder="Add a note"
          maxlength=${MAX_NOTE_CHARACTERS}
          .value=${this.notes.get(key) ?? ''}
          @input=${(event: Event) => {
            this.notes.set({ ...key, text: valueOf(event) });
            this.emit('noted', undefined);
          }}
        />`,
      )}
    `;
  }

  protected override updated(changes: Map<string, unknown>): void {
    if (changes.has('index') || changes.has('hex'))
      this.querySelector('.hex-view .chosen')?.scrollIntoView({ block: 'nearest' });
  }

  private renderRow(row: Row): TemplateResult {
    const { frame, t, lastT, count } = row;
    const chunks = frame && (frame.chunks ?? this.labelsOf(frame));
    const facts = [
      `At ${seconds(t)} s${count > 1 ? ` to ${seconds(lastT)} s` : ''}`,
      frame && plural(frame.bytes.length, 'byte'),
      frame?.answers && `in reply to ${frame.answers.request.summary}`,
    ];
    return html`
      <p>
        <b>${meaning(inEncoding(row, this.form.encoding))}</b>
        <span class="hint">${facts.filter(Boolean).join(', ')}.</span>
      </p>
      ${frame?.detail ? html`<p>${frame.detail}</p>` : nothing}
      ${
        frame
          ? html`<div class="bytes">${chunks ? labelledBytes(chunks) : formatHex(frame.bytes)}</div>
              <iw-copy subject="row" .bytes=${frame.bytes}></iw-copy>`
          : nothing
      }
    `;
  }

  /** An opened capture keeps no byte labels for commands, so the row is dissected again by itself. */
  private labelsOf({ dir, bytes, summary }: Frame): readonly Chunk[] | undefined {
    return dissect(this.device, [{ t: 0, dir, bytes }], this.form.values).find(
      (frame) => frame.summary === summary && frame.bytes.length === bytes.length,
    )?.chunks;
  }

  /** By id, since a live list may have moved since the hex view was drawn. */
  private choose(id: number): void {
    const { rows } = this;
    this.emit('choose', Array.isArray(rows) ? (rows as Row[]).findIndex((row) => row.id === id) : id);
  }

  private handTo(tab: string, span: number): void {
    const from = span > 1 ? Math.min(this.index, this.marked) : this.index;
    // A command by itself goes with its reply.
    const withReply = span === 1 && this.rows.at(from + 1)?.frame?.answers ? 2 : span;
    this.tabs.open(tab, {
      rows: Array.from({ length: withReply }, (_, offset) => this.rows.at(from + offset) ?? []).flat(),
    });
  }

  private emit(name: string, detail: unknown): void {
    this.dispatchEvent(new CustomEvent(name, { detail }));
  }
}
