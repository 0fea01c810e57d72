import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { live } from 'lit/directives/live.js';
import { plural } from '../../core/bytes/parsed';
import type { Gaps } from '../../core/link/pacer';
import { fieldsOf, toPacket, type Command, type Packet } from '../../core/protocol/command';
import type { Device } from '../../core/protocol/device';
import type { Tone } from '../../core/protocol/frame';
import type { Outcome } from '../../core/session/session';
import type { Tab } from '../device-panes';
import { PlainElement, service, valueOf } from '../element';
import '../parts/copy-buttons';
import { copyLinkButton } from '../parts/copy-link';
import { checkbox, controlId, fieldHelp, fieldView } from '../parts/field';
import { labelledBytes } from '../parts/labelled-bytes';
import type { Connection } from '../services/connection';
import type { Form } from '../services/form';
import type { Notices } from '../services/notices';
import type { Sender } from '../services/sender';

interface BuildHooks {
  /** Goes under the form. */
  readonly options?: () => unknown;
  /** Sends the packet, where `sender.send` alone will not do. */
  readonly send?: (packet: Uint8Array) => Promise<Outcome | undefined>;
  /** The pauses that `send` adds, for a packet that is repeated. */
  readonly gaps?: () => Gaps | undefined;
}

export function buildTab(hooks: BuildHooks = {}): Tab {
  // The options are drawn by the tab's owner, which follows every service that they could depend on.
  return {
    name: 'Build',
    render: () => html`<iw-build .options=${hooks.options?.()} .hooks=${hooks}></iw-build>`,
  };
}

interface Said {
  readonly text: string;
  readonly tone: Tone;
}

function outcomeText({ end, replies, refusal = '' }: Outcome): Said {
  const reply = replies.at(-1);
  if (end === 'done')
    return reply
      ? { text: `The reply was “${reply.summary}”`, tone: reply.tone }
      : { text: 'Sent. Any reply will show in Traffic.', tone: 'plain' };
  const text = {
    timeout: 'No reply. The unit may still have received it, so it was not sent again.',
    refused: refusal,
    stopped: 'Stopped.',
    closed: 'The connection was lost first. Nothing will be sent again.',
  }[end];
  return { text, tone: 'warning' };
}

function fieldAt(event: Event): string | undefined {
  return (event.target as Element).closest<HTMLElement>('[data-field]')?.dataset.field;
}

/** Any device's commands as forms, with the packet that they make. */
@customElement('iw-build')
export class BuildPane extends PlainElement {
  @service device!: Device;
  @service connection!: Connection;
  @service notices!: Notices;
  @service form!: Form;
  @service sender!: Sender;
  @property({ attribute: false }) options: unknown;
  @property({ attribute: false }) hooks: BuildHooks = {};
  @state() private spoiled = false;
  @state() private focused: string | undefined;
  @state() private pointed: string | undefined;
  @state() private said: Said | undefined;
  @state() private sending = false;
  private shown: Command | undefined;
  private session: Connection['session'];

  private get packet(): Packet | undefined {
    const { packet } = this.form.build();
    return packet && this.spoiled && this.device.spoilChecksum
      ? toPacket(this.device.spoilChecksum(packet.chunks))
      : packet;
  }

  protected override willUpdate(): void {
    const { session = this.session } = this.connection;
    if (session !== this.session) [this.session, this.said] = [session, undefined];
    if (this.shown === this.form.command) return;
    this.shown = this.form.command;
    this.spoiled = false;
    this.said = undefined;
  }

  protected override render(): TemplateResult {
    const { packet, said } = this;
    const { command } = this.form;
    const built = this.form.build();
    const fields = fieldsOf(command);
    const linked = fields.find(({ id }) => id === (this.pointed ?? this.focused));
    const hasChecksum = built.packet?.chunks.some(({ role }) => role === 'checksum');
    return html`
      <form
        novalidate
        @submit=${this.send}
        @focusin=${(event: Event) => (this.focused = fieldAt(event))}
        @pointerover=${(event: Event) => (this.pointed = fieldAt(event))}
        @pointerleave=${() => (this.pointed = undefined)}
      >
        <div class="form-body">
          <div class="row nowrap">
            <label for="command">Command</label>
            ${this.renderChoice()}
            <p class="hint command-help">
              ${linked && linked.input.kind !== 'text' ? `${linked.label}: ${fieldHelp(linked)}` : command.help}
            </p>
          </div>
          <div class="fields">
            ${fields.map((field) =>
              fieldView(field, this.form.values[field.id] ?? '', (text) => this.edit(field.id, text), {
                problem: built.problems?.[field.id],
                showHelp: field.input.kind === 'text',
                linked: field === linked,
              }),
            )}
          </div>
          ${this.options}
        </div>
        <div class="packet-box">
          <div class="row">
            <label for="packet">Packet</label>
            <span class="hint grow"
              >${packet ? plural(packet.bytes.length, 'byte') : 'None until the marked field is corrected'}</span
            >
            ${hasChecksum ? checkbox('Wrong checksum', this.spoiled, (on) => (this.spoiled = on), 'Send a wrong checksum on purpose') : nothing}
            <button type="button" class="small" aria-haspopup="dialog" ?disabled=${!packet} @click=${this.repeat}>
              Repeat…
            </button>
            <iw-copy .bytes=${packet?.bytes}></iw-copy>
            ${copyLinkButton(this, packet ? [{ dir: 'tx', bytes: packet.bytes }] : [])}
          </div>
          <output id="packet" class="bytes" aria-live="off" tabindex="0" @click=${this.goToField}
            >${guard([built, this.spoiled], () => labelledBytes(packet?.chunks ?? []))}</output
          >
          <button class="primary wide" ?disabled=${!packet} aria-disabled=${!packet || this.sending}>Send</button>
          <p class="toned tone-${said?.tone ?? 'plain'}" role="status">${this.sending ? 'Sending…' : said?.text}</p>
        </div>
      </form>
    `;
  }

  protected override updated(): void {
    // Set by hand, so that moving the pointer does not render a long packet again.
    const itsOwn = `[data-field="${this.pointed ?? this.focused ?? ''}"]`;
    for (const chunk of this.querySelectorAll(`.chunk.linked:not(${itsOwn}), .chunk${itsOwn}:not(.linked)`))
      chunk.classList.toggle('linked');
  }

  private renderChoice(): TemplateResult {
    const { commands } = this.device;
    const groups = [...new Set(commands.map(({ group }) => group))];
    const choose = (event: Event): void =>
      this.form.openCommand(commands.find(({ id }) => id === valueOf(event)) ?? commands[0]);
    return html`<select id="command" @change=${choose}>
      ${groups.map(
        (name) =>
          html`<optgroup label=${name}>
            ${commands
              .filter(({ group }) => group === name)
              .map(
                (command) =>
                  html`<option value=${command.id} .selected=${live(command === this.form.command)}>
                    ${command.name}
                  </option>`,
              )}
          </optgroup>`,
      )}
    </select>`;
  }

  private edit(id: string, text: string): void {
    this.said = undefined;
    this.form.setValues({ [id]: text });
  }

  private goToField(event: Event): void {
    const id = fieldAt(event);
    if (id && getSelection()?.isCollapsed) document.getElementById(controlId({ id }))?.focus();
  }

  private async repeat(): Promise<void> {
    const { packet } = this;
    const { command } = this.form;
    const { startRepeat } = await import('../parts/repeat-dialog');
    if (packet) await startRepeat(this, command.name, packet.bytes, { command, gaps: this.hooks.gaps?.() });
  }

  private async send(event: Event): Promise<void> {
    event.preventDefault();
    const { packet } = this;
    // A second click while the first is under way must not print a second label.
    if (!packet || this.sending) return;
    this.sending = true;
    // Send may be pressed a moment after Connect.
    await this.connection.changing;
    const outcome = await (this.hooks.send?.(packet.bytes) ??
      this.sender.send(packet.bytes, { command: this.form.command }));
    this.sending = false;
    this.said = outcome && outcomeText(outcome);
  }
}
