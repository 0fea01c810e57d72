import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { asciiBytes } from '../../../core/bytes/ascii';
import { grouped, plural, refuse } from '../../../core/bytes/parsed';
import { PlainElement, service, valueOf } from '../../../ui/element';
import { encodingButton } from '../../../ui/parts/encoding-button';
import { checkbox } from '../../../ui/parts/field';
import { settingView } from '../../../ui/parts/setting-view';
import type { TerminalView } from '../../../ui/parts/terminal-view';
import type { Form } from '../../../ui/services/form';
import type { Tabs } from '../../../ui/services/tabs';
import { REPLAYED_BYTES } from '../protocol/captured-streams';
import { BACKSPACE, keyBytes, SWITCHES } from '../protocol/keyboard';
import { ENTER, NEW_LINE, newLineOf } from '../protocol/line-ends';
import { ENCODING, encodingOf, PASTE_DELAY } from '../protocol/settings';
import { CaptureReplay } from './capture-replay';
import './hex-view';
import { sendPaced } from './send-paced';
import type { GenericServices } from './services';
import { VtStream } from './vt-stream';

const MAX_PASTE_CHARACTERS = 1_000_000;
/** A device that asks faster than the line can answer must not fill the queue. */
const MAX_WAITING_ANSWERS = 16;
const REPLAY_HINT = `The opened capture, up to the selected row. The terminal starts at most ${grouped(REPLAYED_BYTES)} bytes before it.`;

/** A VT terminal, with its settings. An opened capture has no side pane for the hex view, so then that and the encoding are here too. */
@customElement('iw-generic-terminal')
export class TerminalPane extends PlainElement {
  @service device!: GenericServices['device'];
  @service tabs!: Tabs;
  @service form!: Form;
  @service traffic!: GenericServices['traffic'];
  @service connection!: GenericServices['connection'];
  @service sender!: GenericServices['sender'];
  @state() private problem = '';
  /** The terminal's code is larger than the whole first screen, so it waits until there is something to show. */
  @state() private loaded = false;
  private wasConnected: boolean | undefined;
  private waitingAnswers = 0;

  private replay: CaptureReplay | undefined;

  protected override willUpdate(): void {
    const { opened, conversation } = this.traffic;
    const { values } = this.form;
    const hasWork = (): boolean => opened !== undefined || this.connection.busy || conversation.rows().length > 0;
    if (!this.loaded && this.tabs.current === 'Terminal' && hasWork())
      void import('../../../ui/parts/terminal-view').then(() => (this.loaded = true));
    if (opened !== this.replay?.opened) this.replay = opened && new CaptureReplay(opened);
    if (!this.replay || (this.replay.shown && this.tabs.current !== 'Terminal')) return;
    if (!this.replay.advance(values[SWITCHES.echo] === 'on' ? newLineOf(values) : undefined)) this.traffic.redrawSoon();
  }

  protected override render(): TemplateResult {
    const { values } = this.form;
    const replay = this.replay?.shown;
    const options = {
      encoding: encodingOf(values),
      newLine: newLineOf(values),
      showControls: values[SWITCHES.showControls] === 'on',
    };
    const toggle = (label: string, id: string, help: string): TemplateResult =>
      checkbox(label, values[id] === 'on', (on) => this.form.setValues({ [id]: on ? 'on' : 'off' }), help);
    return html`
      <div class="row">
        ${toggle('Local echo', SWITCHES.echo, 'Show what is sent, for a device that does not echo')}
        ${toggle('Show control bytes', SWITCHES.showControls, 'Show the names of control bytes and escape sequences, and do not act on them')}
        ${toggle('Answer terminal queries', SWITCHES.answer, 'Let the device ask for the cursor position, mouse events and similar data')}
        <span class="grow"></span>
        <button class="small menu-button" popovertarget="terminal-menu">Keys and line ends</button>
        <div id="terminal-menu" class="menu" popover role="group" aria-label="Terminal settings">
          <div class="fields">
            ${[ENTER, NEW_LINE, BACKSPACE, PASTE_DELAY].map((setting) => settingView(this, setting))}
            ${this.traffic.opened ? settingView(this, ENCODING, { scope: 'terminal' }) : nothing}
          </div>
          <p class="hint">${NEW_LINE.label}: ${NEW_LINE.help}</p>
        </div>
      </div>
      <div class="terminal-and-hex">
        ${
          this.loaded
            ? html`<iw-terminal
                .source=${replay?.source ?? this.traffic.conversation}
                .translator=${guard([options.encoding, String(options.newLine), options.showControls], () => () => new VtStream(options))}
                @keys=${({ detail }: CustomEvent<string>) => this.sendKeys(detail)}
                @answer=${this.onAnswer}
              ></iw-terminal>`
            : this.renderEmptyScreen()
        }
        ${replay?.streams ? html`<iw-live-hex .captured=${replay.streams}></iw-live-hex>` : nothing}
      </div>
      ${replay ? html`<p class="hint">${replay.streams ? REPLAY_HINT : 'Reading the capture…'}</p>` : nothing}
      <p class="problem" role="alert">${this.problem}${encodingButton(this, this.problem, this.retype)}</p>
    `;
  }

  protected override updated(changed: PropertyValues): void {
    const connected = this.connection.session !== undefined;
    const arrived = changed.has('loaded') || (connected && !this.wasConnected);
    this.wasConnected = connected;
    // Keys meant for another field must never reach the unit.
    if (!arrived || this.tabs.current !== 'Terminal' || document.activeElement?.matches('main *, input, dialog *'))
      return;
    const terminal = this.querySelector<TerminalView>('iw-terminal');
    if (terminal) void terminal.updateComplete.then(() => terminal.focus());
    else this.querySelector('textarea')?.focus();
  }

  private renderEmptyScreen(): TemplateResult {
    const typed = (event: Event): void => {
      this.sendKeys(valueOf(event).replaceAll('\n', '\r'));
      (event.target as HTMLTextAreaElement).value = '';
    };
    return html`<textarea
      class="empty-screen mono"
      aria-label="Terminal input"
      placeholder="Not connected. Press Connect, then type here."
      @input=${typed}
    ></textarea>`;
  }

  private readonly retype = (): void => {
    this.problem = '';
    this.querySelector('textarea')?.focus();
  };

  private sendKeys(keys: string): void {
    const bytes =
      keys.length > MAX_PASTE_CHARACTERS
        ? refuse(`The paste is ${plural(keys.length, 'character')}; the limit is ${grouped(MAX_PASTE_CHARACTERS)}.`)
        : keyBytes(keys, this.form.values);
    this.problem = bytes.ok ? '' : `Nothing was sent. ${bytes.message}`;
    // A key such as an arrow is several bytes that must stay together.
    const pasted = keys.length > (keys.startsWith('\x1b') ? 8 : 2);
    if (bytes.ok && keys !== '') void sendPaced(this, bytes.value, { pasted, typed: true });
  }

  private async onAnswer({ detail }: CustomEvent<string>): Promise<void> {
    const { values } = this.form;
    const { session } = this.connection;
    if (values[SWITCHES.answer] !== 'on' || !session || session.task || this.waitingAnswers >= MAX_WAITING_ANSWERS)
      return;
    this.waitingAnswers++;
    await session.send(Uint8Array.from(asciiBytes(detail)), { automatic: true });
    this.waitingAnswers--;
  }
}
