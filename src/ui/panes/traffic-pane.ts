import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { grouped } from '../../bytes/parsed';
import type { Row } from '../../session/traffic-log';
import { BenchElement } from '../element';
import { download } from '../parts/download';
import '../parts/row-list';
import './raw-sender';
import { rowDetail, rowView } from './traffic-row';

@customElement('iw-traffic')
export class TrafficPane extends BenchElement {
  @state() private selected: Row | undefined;
  /** Whether the list keeps its newest row in view. */
  @state() private following = true;
  private rows: Row[] = [];
  private revision = -1;

  protected override willUpdate(): void {
    const { conversation } = this.bench;
    if (this.revision === conversation.revision) return;
    this.revision = conversation.revision;
    this.rows = conversation.rows();
  }

  protected override render(): TemplateResult {
    const { rows, selected } = this;
    const { dropped } = this.bench.conversation.traffic;
    return html`
      <div class="row bar">
        <h2>Traffic</h2>
        <span class="hint grow"
          >${dropped > 0 ? `The first ${grouped(dropped)} rows have left this list. The capture still has them.` : ''}</span
        >
        ${this.following ? nothing : html`<button class="small" @click=${() => (this.following = true)}>Follow the newest</button>`}
        <button class="small" @click=${this.save}>Save capture</button>
      </div>
      <div class="traffic-body">
        ${rows.length === 0 ? html`<p class="empty hint">Every byte on the wire will be listed here, with its meaning.</p>` : nothing}
        <iw-rows
          class="traffic-list"
          role="listbox"
          aria-label="Rows"
          tabindex="0"
          ?hidden=${rows.length === 0}
          .count=${rows.length}
          .selected=${selected ? rows.findIndex(({ id }) => id === selected.id) : -1}
          .following=${this.following}
          .renderRow=${(index: number) => this.renderRow(rows[index])}
          @follow=${({ detail }: CustomEvent<boolean>) => (this.following = detail)}
          @choose=${({ detail }: CustomEvent<number>) => this.select(rows[detail])}
          @keydown=${({ key }: KeyboardEvent) => key === 'Escape' && this.select(undefined)}
        ></iw-rows>
        ${
          selected
            ? html`<div class="row-detail" role="group" aria-label="Selected row" tabindex="0">
                <button class="quiet close" aria-label="Close the row" @click=${() => this.select(undefined)}>✕</button>
                ${guard([selected], () => rowDetail(selected))}
              </div>`
            : nothing
        }
      </div>
      <iw-raw-sender .bench=${this.bench}></iw-raw-sender>
    `;
  }

  private renderRow(row: Row | undefined): unknown {
    const selected = row?.id === this.selected?.id;
    return row && rowView(row, selected, () => this.select(selected ? undefined : row));
  }

  private select(row: Row | undefined): void {
    this.selected = row;
  }

  private save(): void {
    const file = this.bench.captureFile.toFile();
    download(file, file.name);
  }
}
