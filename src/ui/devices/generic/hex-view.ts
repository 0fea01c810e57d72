import { html, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { grouped } from '../../../bytes/parsed';
import type { Direction } from '../../../capture/record';
import { hexLines } from '../../../devices/generic/hex-lines';
import { TAIL_BYTES, type LineState } from '../../../devices/generic/line-state';
import { BenchElement, valueOf } from '../../element';
import { checkbox } from '../../parts/field';
import type { GenericBench } from './bench';

/** What a line of 16 bytes needs. */
const WIDE_PX = 575;

/** The latest bytes in one direction, with their offsets and characters. */
@customElement('iw-live-hex')
export class LiveHex extends BenchElement<GenericBench> {
  @state() private direction: Direction = 'rx';
  @state() private held: LineState | undefined;
  @state() private perLine = 16;
  private readonly resizes = new ResizeObserver(() =>
    requestAnimationFrame(() => (this.perLine = this.offsetWidth < WIDE_PX ? 8 : 16)),
  );

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
  }

  protected override render(): TemplateResult {
    const { state: live } = this.bench.conversation;
    const stream = (this.held ?? live)[this.direction];
    const { count, tail } = stream;
    return html`
      <div class="row nowrap bar">
        <label for="live-hex">Hex view of</label>
        <select
          id="live-hex"
          class="small"
          @change=${(event: Event) => (this.direction = valueOf(event) === 'tx' ? 'tx' : 'rx')}
        >
          <option value="rx">Received</option>
          <option value="tx">Sent</option>
        </select>
        <span class="hint grow clip"
          >${count > tail.length ? `The last ${grouped(TAIL_BYTES)} bytes at most` : ''}</span
        >
        ${checkbox('Freeze', this.held !== undefined, (on) => (this.held = on ? live : undefined), 'Hold this view still. Recording goes on.')}
      </div>
      <div class="hex-lines" role="group" aria-label="Latest bytes" tabindex="0">
        ${
          count === 0
            ? html`<p class="hint">Nothing has been ${this.direction === 'rx' ? 'received' : 'sent'} yet.</p>`
            : html`<pre>${guard([stream, this.perLine], () => hexLines(tail, count - tail.length, this.perLine))}</pre>`
        }
      </div>
    `;
  }
}
