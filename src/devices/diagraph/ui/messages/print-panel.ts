import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { plural } from '../../../../core/bytes/parsed';
import { followed, PlainElement, service, valueOf } from '../../../../ui/element';
import type { Said } from '../../tasks/said';
import { networkLinkOf } from '../network/connect';
import { saidLine } from '../network/controls';
import type { NetworkForm } from '../network/network-form';
import type { DiagraphServices } from '../services';
import { smallButton } from '../small-button';
import { chooseUpload, printOpenMessage } from './printing';

/** Uploads the open message, prints it, and says what the status confirms. */
@customElement('iw-diagraph-print')
export class PrintPanel extends PlainElement {
  @service connection!: DiagraphServices['connection'];
  @service form!: DiagraphServices['form'];
  @service sender!: DiagraphServices['sender'];
  @service tabs!: DiagraphServices['tabs'];
  @service traffic!: DiagraphServices['traffic'];
  @followed @property({ attribute: false }) network!: NetworkForm;
  /** The message's text. A result holds only for the text that was sent. */
  @property({ attribute: false }) text = '';
  /** How many errors and warnings the message has. */
  @property({ attribute: false }) problems = 0;
  @property({ attribute: false }) close!: () => void;
  @state() private result: { readonly said: Said; readonly text: string } | undefined;
  @state() private running = false;

  protected override firstUpdated(): void {
    this.querySelector<HTMLElement>('.print-now, .print-elsewhere')?.focus();
  }

  protected override render(): TemplateResult {
    const { connection, network, result, running, problems } = this;
    const link = networkLinkOf(connection);
    const serial = connection.isUp && !link && !connection.emulator;
    const chooseTask = (event: Event): void => network.set({ task: valueOf(event) === '2' ? '2' : '1' });
    const start = html`<button type="button" class="primary print-now" aria-disabled=${running} @click=${this.print}>
      Print on ${link ? 'the controller' : 'the emulator'}
    </button>`;
    return html`<section class="inspector" aria-label="Printing">
      <div class="row">
        <select class="small grow" aria-label="Task to print on" @change=${chooseTask}>
          ${['1', '2'].map((task) => html`<option value=${task} .selected=${live(task === network.task)}>Print on task ${task}</option>`)}
        </select>
        ${running ? smallButton('Stop', 'Stop waiting', () => connection.task?.stop('stopped')) : smallButton('Close', 'Close printing', this.close)}
      </div>
      ${problems > 0 ? html`<p class="toned tone-warning">This message has ${plural(problems, 'problem')}.</p>` : nothing}
      ${serial ? html`<p>A serial port cannot upload a message.</p>` : start}
      ${saidLine(running || result?.text === this.text ? result?.said : undefined)}
      ${
        link
          ? html`<p class="hint">To ${link.name}. Its fonts and logos must be there already.</p>`
          : html`<p class="hint">For a real controller, press “Connect by network”, or send it with no confirmation:</p>
              <button type="button" class="small print-elsewhere" @click=${this.openNetwork}>
                Send from the Network tab
              </button>`
      }
    </section>`;
  }

  private async print(): Promise<void> {
    if (this.running) return;
    const { text } = this;
    this.running = true;
    this.result = undefined;
    await printOpenMessage(this, this.network, (said) => (this.result = { said, text })).finally(
      () => (this.running = false),
    );
  }

  private openNetwork(): void {
    chooseUpload(this.network);
    this.tabs.open('Network');
  }
}
