import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { formatHex } from '../../../core/bytes/hex';
import { plural } from '../../../core/bytes/parsed';
import { describeLine } from '../../../core/link/line-settings';
import type { Device } from '../../../core/protocol/device';
import { PlainElement, service } from '../../../ui/element';
import type { Connection } from '../../../ui/services/connection';
import type { PreferenceStore } from '../../../ui/services/preferences';
import type { Sender } from '../../../ui/services/sender';
import { UNKNOWN_DEVICE_ID, type DeviceList } from '../../../ui/services/services';
import type { Tabs } from '../../../ui/services/tabs';
import {
  ASKS,
  identify,
  planTries,
  type Candidate,
  type Identity,
  type Match,
  type Try,
  type TryResult,
} from '../identify';
import './which-device.css';

const ENDINGS: Record<Exclude<Identity['end'], 'found'>, string> = {
  looped:
    'Each request came straight back, and no unit replied. The cable is looped back, or the adapter echoes and the unit is silent. Remove any loopback plug, and look for a short between transmit and receive. Then check the unit’s power.',
  unclear:
    'There was a reply, but it matches none of these devices. It may be another model, or noise on the cable. Its bytes are under Tries.',
  silent: 'No reply. Check the power and the cable, and whether transmit and receive are crossed.',
  stopped: 'Stopped.',
  refused: 'Nothing was sent: the unit is in the middle of a command. Switch it off and on first.',
  closed: 'The connection was lost before the end.',
};

function heardText({ replies, lineErrors }: TryResult): string {
  const errors = lineErrors > 0 ? ` (${plural(lineErrors, 'line error')})` : '';
  return replies.map((reply) => formatHex(reply) || 'nothing').join(', then ') + errors;
}

@customElement('iw-which-device')
export class WhichDevice extends PlainElement {
  @service device!: Device;
  @service devices!: DeviceList;
  @service preferences!: PreferenceStore;
  @service tabs!: Tabs;
  @service connection!: Connection;
  @service sender!: Sender;
  @property({ attribute: false }) candidates: readonly Candidate[] = [];
  @state() private heard: readonly TryResult[] = [];
  @state() private identity: Identity | undefined;
  @state() private running = false;

  private emulated = false;
  private pollingStopped = false;

  protected override render(): unknown {
    const { running, heard, identity } = this;
    const tries = planTries(this.candidates);
    const requests = [...new Set(tries.map(({ requestName }) => requestName))];
    return html`
      <h2>Inkwire can find the unit’s model and its line settings</h2>
      <p>This will send only status requests, ${ASKS} at each setting. It will stop when a device replies:</p>
      <ol>
        ${requests.map((name) => this.planned(tries.filter(({ requestName }) => requestName === name)))}
      </ol>
      <p class="toned tone-warning">
        It will reopen the port for each setting. Opening a port can reset a unit, and the unit then loses its setup. At
        a wrong baud rate, a request can arrive as an unwanted character. Do not run this during a job. Reset a printer
        afterwards.
      </p>
      <p class="toned tone-warning">
        Do not run it on a Diagraph controller. A Diagraph cannot be detected. Unwanted characters would be added to the
        next message name. In look-up mode, an unknown name cancels printing.
      </p>
      <div class="row">
        <button
          class=${running || identity ? '' : 'primary'}
          @click=${() => (running ? this.connection.session?.stop() : this.run(tries))}
        >
          ${running ? 'Stop asking' : 'Send the requests'}
        </button>
        ${running ? html`<span class="hint">Try ${Math.min(heard.length + 1, tries.length)} of at most ${tries.length}</span>` : nothing}
      </div>
      <div role="status">${identity && this.result(identity)}</div>
      <details ?hidden=${heard.length === 0}>
        <summary>Tries</summary>
        <ol class="mono">
          ${heard.map((each) => html`<li>${describeLine(each.attempt.line)}: ${formatHex(each.attempt.request)} got ${heardText(each)}</li>`)}
        </ol>
      </details>
    `;
  }

  private planned(tries: readonly Try[]): unknown {
    const [first] = tries;
    if (!first) return nothing;
    return html`<li>
      <strong>${first.requestName} (${formatHex(first.request)})</strong> at
      ${tries.map(({ line }) => describeLine(line)).join(', ')}.
      ${first.printable ? 'This is sent last, because another device could read it as text and print it with its next line.' : nothing}
    </li>`;
  }

  private result({ end, matches }: Identity): TemplateResult {
    if (end !== 'found') return html`<p class="toned tone-warning">${ENDINGS[end]}</p>`;
    const names = [...new Set(matches.map(({ name }) => name))];
    const verdict =
      names.length > 1
        ? `The reply matches ${names.join(' and ')}. A status request cannot show which one it is. Read the unit’s label.`
        : `It replies like the ${names.join()}.`;
    return html`
      <p>
        <strong>${verdict}</strong>
        ${matches.length > names.length ? 'This reply looks the same at more than one setting. Check the unit’s switches.' : nothing}
        ${this.pollingStopped ? 'Poll status is now off, because its requests are for another model.' : nothing}
        ${this.emulated ? html`<span class="badge stand-in">Emulated</span>` : nothing}
      </p>
      ${matches.map(
        (match, index) =>
          html`<div class="row">
            <button class=${index === 0 ? 'primary' : ''} @click=${() => this.use(match)}>
              Use ${match.name} at ${describeLine(match.line)}
            </button>
            <span class="grow">
              <span class="mono">${formatHex(match.reply)}:</span> ${match.reading}.
              ${match.usual ? nothing : 'That is possible, but unusual.'}
              ${match.ctsLow ? 'CTS is low, so flow control would be off.' : nothing}
            </span>
          </div>`,
      )}
    `;
  }

  private async run(tries: readonly Try[]): Promise<void> {
    const session = this.sender.needSession();
    if (!session) return;
    const refusal = (): string | undefined =>
      session.onNetwork ? 'Nothing was sent: this search needs a serial port.' : session.lineRefusal;
    const text = refusal();
    if (text) {
      this.sender.warn(text, () => this.connection.session === session && refusal() === text);
      return;
    }
    this.running = true;
    this.emulated = session.link.emulated;
    this.identity = undefined;
    this.heard = [];
    this.pollingStopped = false;
    // Off from the start, since a poll could go out as soon as the search lets go of the port.
    const { polling } = session;
    session.polling = false;
    this.identity = await identify(session, tries, (result) => (this.heard = [...this.heard, result]));
    this.running = false;
    const { matches } = this.identity;
    const [first] = matches;
    // Another model could take this one's polls for text.
    if (first && first.id !== this.device.id) this.pollingStopped = polling;
    else session.polling ||= polling && this.preferences.current.polling;
    this.connection.changed.emit();
    if (first && matches.length === 1 && this.device.id === UNKNOWN_DEVICE_ID) return this.use(first);
    await this.updateComplete;
    this.querySelector('[role=status]')?.scrollIntoView({ block: 'nearest' });
  }

  private async use({ id, name, line }: Match): Promise<void> {
    if (this.connection.session && !this.sender.needSession()) return;
    if (id === this.device.id) {
      this.preferences.update({ line });
      await this.connection.reopen();
      this.tabs.open('Build');
      return;
    }
    const { port, emulator } = this.connection;
    const next = await this.devices.switchTo(id);
    if (!next) return;
    next.preferences.update({ line });
    if (port) await next.connection.connectTo(port);
    else if (emulator && this.device.id === UNKNOWN_DEVICE_ID) await next.connection.emulate();
    if (next.connection.isUp)
      next.connection.tell({
        tone: 'good',
        text: `The unit replies like the ${name}, at ${describeLine(line)}. Inkwire has switched to it.`,
      });
  }
}
