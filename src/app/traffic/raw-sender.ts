import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { parseEscapedText } from '../../core/bytes/escaped-text';
import { parseHex } from '../../core/bytes/hex';
import { grouped, plural, refuse, type Parsed } from '../../core/bytes/parsed';
import type { Device } from '../../core/protocol/device';
import type { Session } from '../../core/session/session';
import type { PacketButtons } from '../../features/scripts/ui/packet-buttons';
import { PlainElement, service, valueOf } from '../../ui/element';
import { encodingButton } from '../../ui/parts/encoding-button';
import type { Connection } from '../../ui/services/connection';
import type { Form } from '../../ui/services/form';
import type { Sender } from '../../ui/services/sender';

const NOTATIONS = {
  Hex: { parse: parseHex, example: 'Such as 1B 40 or 0x1B,0x40; Enter sends' },
  Text: { parse: parseEscapedText, example: 'Such as <STX>text\\r\\n; Enter sends, and adds no line end' },
};
const MAX_CHARACTERS = 1_000_000;
/** A shorter send is over before its progress could be read. */
const LONG_SEND_BYTES = 32;
const MAX_HISTORY = 50;

interface Entry {
  readonly text: string;
  readonly notation: keyof typeof NOTATIONS;
}

const HOLDS = { XOFF: 'Held by XOFF', CTS: 'Held: CTS is low', DSR: 'Held: DSR is low' };

function transferView(session: Session): unknown {
  const { progress, heldBy } = session;
  if (!heldBy && (progress?.total ?? 0) < LONG_SEND_BYTES) return nothing;
  return html`
    <span class="transfer">
      <span class="toned tone-${heldBy ? 'warning' : 'plain'}" role="status"
        >${heldBy ? HOLDS[heldBy] : 'Sending'}</span
      >
      ${
        progress
          ? html`<progress aria-label="Bytes sent" max=${progress.total} value=${progress.sent}></progress>
              <span class="mono">${grouped(progress.sent)} of ${grouped(progress.total)}</span>
              <button type="button" class="small" @click=${() => session.stop()}>Stop</button>`
          : nothing
      }
      ${heldBy === 'XOFF' ? html`<button type="button" class="small" title="Go on as if XON had come" @click=${() => session.resume()}>Resume anyway</button>` : nothing}
    </span>
  `;
}

function repeatsView({ repeats }: Session): unknown {
  if (repeats.size === 0) return nothing;
  const each = Array.from(
    repeats,
    ({ name, everyMs, sent }) => `${name} every ${grouped(everyMs)} ms: ${grouped(sent)} sent`,
  );
  const stop = (): void => {
    for (const repeat of repeats) repeat.stop();
  };
  return html`<span class="transfer repeats" title=${each.join('\n')}>
    <span class="clip">${each.length > 1 ? `${each.length} packets repeat` : each}</span>
    <button type="button" class="small" @click=${stop}>Stop repeating</button>
  </span>`;
}

/** Sends bytes exactly as they are typed, and shows any send that is long or held. */
@customElement('iw-raw-sender')
export class RawSender extends PlainElement {
  @service device!: Device;
  @service connection!: Connection;
  @service form!: Form;
  @service sender!: Sender;
  @state() private notation: keyof typeof NOTATIONS = 'Hex';
  @state() private text = '';
  @state() private problem = '';
  @state() private hasButtons = false;
  private history: Entry[] = [];
  /** What was in the box before the arrow keys brought back an earlier entry. */
  private draft: Entry | undefined;
  private recalled = 0;

  private get packetsKey(): string {
    return `inkwire.packets.${this.device.id}`;
  }

  protected override firstUpdated(): void {
    try {
      if (localStorage.getItem(this.packetsKey) !== null) void this.loadButtons();
    } catch {
      // Storage is blocked, so none were saved.
    }
  }

  protected override render(): TemplateResult {
    const { session } = this.connection;
    return html`<div class="row nowrap bar">
      <form class="row grow" @submit=${this.send}>
        <label for="send-as">Send as</label>
        <select
          id="send-as"
          @change=${(event: Event) => this.edit(this.text, valueOf(event) === 'Text' ? 'Text' : 'Hex')}
        >
          ${Object.keys(NOTATIONS).map((name) => html`<option .selected=${live(name === this.notation)}>${name}</option>`)}
        </select>
        <label for="raw-bytes">Bytes to send</label>
        <input
          id="raw-bytes"
          class="mono grow"
          autocomplete="off"
          spellcheck="false"
          placeholder=${NOTATIONS[this.notation].example}
          aria-describedby="raw-problem"
          aria-invalid=${this.problem !== ''}
          .value=${live(this.text)}
          @input=${(event: Event) => this.edit(valueOf(event))}
          @keydown=${this.recall}
          @paste=${this.paste}
        />
        <span id="raw-problem" class="problem" role="alert">${this.problem}</span>
        ${encodingButton(this, this.problem, () => this.retype())}
        ${session ? [transferView(session), repeatsView(session)] : nothing}
      </form>
      ${this.hasButtons ? html`<iw-packet-buttons .storageKey=${this.packetsKey}></iw-packet-buttons>` : nothing}
      <button class="small" aria-haspopup="dialog" @click=${async () => (await this.loadButtons())?.manage()}>
        Saved packets
      </button>
    </div>`;
  }

  /** Their code comes only for someone who has saved a packet, or is about to. */
  private async loadButtons(): Promise<PacketButtons | null> {
    await import('../../features/scripts/ui/packet-buttons');
    this.hasButtons = true;
    await this.updateComplete;
    return this.querySelector<PacketButtons>('iw-packet-buttons');
  }

  private edit(text: string, notation = this.notation): void {
    this.text = text;
    this.notation = notation;
    this.problem = '';
  }

  private retype(): void {
    this.problem = '';
    this.querySelector('input')?.focus();
  }

  /** The box would turn pasted line ends into spaces, and the wire would get other bytes than were copied. */
  private paste(event: ClipboardEvent): void {
    const pasted = event.clipboardData?.getData('text') ?? '';
    if (this.notation !== 'Text' || !/[\r\n]/.test(pasted)) return;
    event.preventDefault();
    const box = event.target as HTMLInputElement;
    box.setRangeText(
      pasted.replaceAll('\r', '\\r').replaceAll('\n', '\\n'),
      box.selectionStart ?? 0,
      box.selectionEnd ?? 0,
      'end',
    );
    this.edit(box.value);
  }

  private recall(event: KeyboardEvent): void {
    const { history, recalled, text, notation } = this;
    const step = { ArrowUp: -1, ArrowDown: 1 }[event.key];
    if (!step) return;
    if (recalled === history.length) this.draft = { text, notation };
    const entry = [...history, this.draft][recalled + step];
    if (!entry) return;
    event.preventDefault();
    this.recalled += step;
    this.edit(entry.text, entry.notation);
  }

  private parse(): Parsed<Uint8Array> {
    if (this.text.length <= MAX_CHARACTERS) return NOTATIONS[this.notation].parse(this.text, this.form.encoding);
    return refuse(`This is ${plural(this.text.length, 'character')}; the limit is ${grouped(MAX_CHARACTERS)}.`);
  }

  private send(event: Event): void {
    event.preventDefault();
    const { text, notation } = this;
    const bytes = this.parse();
    if (!bytes.ok) this.problem = bytes.message;
    const session = bytes.ok && bytes.value.length > 0 ? this.sender.needSession() : undefined;
    if (!bytes.ok || !session) return;
    void this.sender.send(bytes.value, { typed: true });
    this.history = [...this.history.filter((entry) => entry.text !== text).slice(1 - MAX_HISTORY), { text, notation }];
    this.recalled = this.history.length;
    this.edit('');
  }
}
