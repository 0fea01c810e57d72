import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { formatHex, parseHex } from '../../../core/bytes/hex';
import { accept, grouped, plural, refuse, type Parsed } from '../../../core/bytes/parsed';
import {
  MAX_NAME_CHARACTERS,
  MAX_PACKET_BYTES,
  MAX_PACKETS,
  PACKETS,
  type SavedPacket,
} from '../../../core/storage/saved-packets';
import { LocalItem } from '../../../ui/browser/local-item';
import { PlainElement, service, valueOf } from '../../../ui/element';
import type { Form } from '../../../ui/services/form';
import type { Notices } from '../../../ui/services/notices';
import type { Sender } from '../../../ui/services/sender';
import type { Services } from '../../../ui/services/services';
import type { Traffic } from '../../../ui/services/traffic';
import './packet-buttons.css';

const MAX_OFFERED_ROWS = 30;

interface Offer {
  readonly from: string;
  readonly name: string;
  readonly bytes: Uint8Array;
}

const spaced = (hex: string): string => hex.slice(0, 64).replace(/..(?!$)/g, '$& ') + (hex.length > 64 ? ' …' : '');

/** The Build tab's packet, and the latest different rows that were sent. */
function offersOf({ form, traffic }: Pick<Services, 'form' | 'traffic'>): Offer[] {
  const { packet } = form.build();
  const sent = new Map<string, Offer>();
  for (const { frame } of traffic.conversation.rows().toReversed()) {
    if (sent.size === MAX_OFFERED_ROWS) break;
    if (frame?.dir === 'tx') sent.set(frame.bytes.join(), { from: 'Traffic', name: frame.summary, bytes: frame.bytes });
  }
  return [...(packet ? [{ from: 'Build tab', name: form.command.name, bytes: packet.bytes }] : []), ...sent.values()];
}

/** By their keys. They outlive the element, which goes when another device is chosen. */
const lists = new Map<string, LocalItem<typeof PACKETS.empty>>();

/** A device's saved packets as buttons, and the dialog that adds and removes them. */
@customElement('iw-packet-buttons')
export class PacketButtons extends PlainElement {
  @service form!: Form;
  @service traffic!: Traffic;
  @service notices!: Notices;
  @service sender!: Sender;
  @property({ attribute: false }) storageKey = '';
  @state() private packets: readonly SavedPacket[] = [];
  /** Present while the dialog is open. */
  @state() private offers: readonly Offer[] | undefined;
  @state() private offered = 0;
  @state() private name = '';
  @state() private problem = '';
  @state() private sending = false;

  override connectedCallback(): void {
    super.connectedCallback();
    addEventListener('storage', this.reload);
    this.reload();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    removeEventListener('storage', this.reload);
  }

  async manage(): Promise<void> {
    this.reload();
    this.offers = offersOf(this);
    this.offer(0);
    await this.updateComplete;
    this.querySelector('dialog')?.showModal();
  }

  protected override render(): TemplateResult {
    return html`<div>
        ${this.packets.map(
          (packet) =>
            html`<button
              type="button"
              class="small"
              aria-label="${packet.name}, saved packet"
              aria-disabled=${this.sending}
              title="Sends ${spaced(packet.hex)}"
              @click=${() => this.send(packet)}
            >
              ${packet.name}
            </button>`,
        )}
      </div>
      ${this.offers ? this.renderDialog(this.offers) : nothing}`;
  }

  private renderDialog(offers: readonly Offer[]): TemplateResult {
    const remove = (name: string): void => {
      this.change((packets) => accept(packets.filter((packet) => packet.name !== name)));
      this.querySelector('select')?.focus();
    };
    return html`<dialog aria-labelledby="packets-title" @close=${() => (this.offers = undefined)}>
      <form @submit=${this.add}>
        <h2 id="packets-title">Packets as buttons</h2>
        <p class="hint">Each is a button under the traffic, and sends the same bytes every time.</p>
        <ul>
          ${this.packets.map(
            ({ name, hex }) =>
              html`<li class="row nowrap">
                <b>${name}</b><span class="mono hint clip grow">${spaced(hex)}</span>
                <button
                  type="button"
                  class="small"
                  aria-label="Repeat ${name}"
                  @click=${() => this.repeat({ name, hex })}
                >
                  Repeat…
                </button>
                <button type="button" class="small" aria-label="Remove ${name}" @click=${() => remove(name)}>
                  Remove
                </button>
              </li>`,
          )}
        </ul>
        <div class="row nowrap">
          <label for="packet-source">Take from</label>
          <select id="packet-source" autofocus @change=${(event: Event) => this.offer(Number(valueOf(event)))}>
            ${offers.map(({ from, name }, index) => html`<option value=${index}>${from}: ${name.slice(0, 60)}</option>`)}
          </select>
        </div>
        <p class="mono hint clip">${spaced(formatHex(offers[this.offered]?.bytes.subarray(0, 33) ?? [], ''))}</p>
        <div class="row nowrap">
          <label for="packet-name">Button name</label>
          <input
            id="packet-name"
            autocomplete="off"
            maxlength=${MAX_NAME_CHARACTERS}
            .value=${live(this.name)}
            @input=${(event: Event) => (this.name = valueOf(event))}
          />
        </div>
        <p class="problem" role="alert">${this.problem}</p>
        <div class="row end">
          <button class="primary">Add button</button>
          <button type="button" @click=${() => this.querySelector('dialog')?.close()}>Close</button>
        </div>
      </form>
    </dialog>`;
  }

  private offer(index: number): void {
    this.offered = index;
    this.name = this.offers?.[index]?.name.slice(0, MAX_NAME_CHARACTERS) ?? '';
  }

  private get list(): LocalItem<typeof PACKETS.empty> {
    const list = lists.get(this.storageKey) ?? new LocalItem(this.storageKey, PACKETS, this.notices);
    lists.set(this.storageKey, list);
    return list;
  }

  private readonly reload = (event?: StorageEvent): void => {
    if (event && event.key !== this.storageKey) return;
    this.list.refresh();
    this.packets = this.list.current.packets;
    this.problem = '';
  };

  /** Changes what is stored now, which another tab may have added to. */
  private change(edit: (packets: readonly SavedPacket[]) => Parsed<readonly SavedPacket[]>): boolean {
    this.reload();
    const { list, packets } = this;
    const changed = edit(packets);
    if (!changed.ok) this.problem = changed.message;
    else if (list.set({ packets: changed.value })) this.packets = changed.value;
    else {
      list.current = { packets };
      this.problem = 'Nothing was changed: the browser’s storage is full or blocked. Remove what you do not need.';
    }
    return this.problem === '';
  }

  private add(event: Event): void {
    event.preventDefault();
    const name = this.name.trim();
    const bytes = this.offers?.[this.offered]?.bytes;
    const added = this.change((packets) => {
      if (!bytes?.length) return refuse('There is no packet. Make one on the Build tab, or send some bytes.');
      if (bytes.length > MAX_PACKET_BYTES)
        return refuse(`This is ${plural(bytes.length, 'byte')}; a button holds ${grouped(MAX_PACKET_BYTES)}.`);
      if (name === '') return refuse('Give the button a name.');
      if (packets.some((packet) => packet.name === name)) return refuse(`A button named “${name}” already exists.`);
      if (packets.length >= MAX_PACKETS) return refuse(`The limit is ${MAX_PACKETS} buttons. Remove one first.`);
      return accept([...packets, { name, hex: formatHex(bytes, '') }]);
    });
    if (added) this.querySelector('dialog')?.close();
  }

  private async repeat({ name, hex }: SavedPacket): Promise<void> {
    const bytes = parseHex(hex);
    this.querySelector('dialog')?.close();
    const { startRepeat } = await import('../../../ui/parts/repeat-dialog');
    if (bytes.ok) await startRepeat(this, name, bytes.value, {});
  }

  private async send({ name, hex }: SavedPacket): Promise<void> {
    const bytes = parseHex(hex);
    // A second click while the first is under way must not print a second label.
    if (!bytes.ok || this.sending) return;
    this.sending = true;
    await this.sender.send(bytes.value, { question: `Send “${name}”?` });
    this.sending = false;
  }
}
