import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { BAUD_RANGE, describeLine, FLOW_NAMES, type LineSettings } from '../core/link/line-settings';
import { portLabel } from '../core/link/port-label';
import type { Setting } from '../core/protocol/command';
import type { Device } from '../core/protocol/device';
import { ADAPTER_ECHO } from '../core/protocol/echo-filter';
import { describeRange, parseSteps } from '../core/protocol/fields';
import { textOf } from '../core/protocol/settings';
import { PlainElement, service } from '../ui/element';
import { fieldView, options } from '../ui/parts/field';
import { settingView } from '../ui/parts/setting-view';
import type { Connection } from '../ui/services/connection';
import type { Form } from '../ui/services/form';
import { LEVEL_SETTINGS } from '../ui/services/line-levels';
import type { PreferenceStore } from '../ui/services/preferences';

const BAUD_SCALE = { unit: 'baud', decimals: 0, minSteps: BAUD_RANGE.min, maxSteps: BAUD_RANGE.max };
const BAUD: Setting = {
  id: 'baudRate',
  label: 'Baud rate',
  help: '',
  initial: '',
  input: {
    kind: 'number',
    unit: '',
    range: describeRange(BAUD_SCALE),
    suggestions: ['1200', '2400', '4800', '9600', '19200', '38400', '57600', '115200'],
  },
};

const choice = (
  id: keyof LineSettings,
  label: string,
  names: Record<string, string>,
): Setting & { id: keyof LineSettings } => ({
  id,
  label,
  help: '',
  initial: '',
  input: options(names),
});
const CHOICES = [
  choice('dataBits', 'Data bits', { 7: '7', 8: '8' }),
  choice('parity', 'Parity', { none: 'None', odd: 'Odd', even: 'Even' }),
  choice('stopBits', 'Stop bits', { 1: '1', 2: '2' }),
  choice('flow', 'Flow control', { ...FLOW_NAMES, none: 'None' }),
];

/** The line settings in the header, and the menu that edits them and the device's other settings. */
@customElement('iw-line-menu')
export class LineMenu extends PlainElement {
  @service device!: Device;
  @service preferences!: PreferenceStore;
  @service form!: Form;
  @service connection!: Connection;
  @state() private badBaud: { text: string; problem: string } | undefined;

  protected override render(): TemplateResult {
    const { badBaud } = this;
    const { line } = this.preferences;
    const { session } = this.connection;
    const { device, connection } = this;
    const stale = session && !session.onNetwork && describeLine(session.settings) !== describeLine(line);
    const settings = device.settings.filter(({ inOwnPane }) => !inOwnPane);
    const port = this.preferences.current.port;
    return html`
      <button class="menu-button mono" popovertarget="line-menu" title="Line settings">
        ${session?.onNetwork ? 'HTTP' : describeLine(session?.settings ?? line)}${stale ? ' *' : ''}
      </button>
      <div id="line-menu" class="menu" popover role="group" aria-label="Line settings">
        <div class="fields">
          ${fieldView(BAUD, badBaud?.text ?? String(line.baudRate), (text) => this.setBaud(text), { problem: badBaud?.problem })}
          ${CHOICES.map((setting) =>
            fieldView(setting, String(line[setting.id]), (text) =>
              this.setLine({ ...line, [setting.id]: Number(text) || text }),
            ),
          )}
          ${settingView(this, ADAPTER_ECHO)}
          ${device.attach ? nothing : (['dtr', 'rts'] as const).map((each) => this.renderLevel(each))}
        </div>
        <div class="row">
          ${stale ? html`<button class="primary" @click=${() => connection.reopen()}>Reopen with these settings</button>` : nothing}
          <button ?disabled=${describeLine(line) === describeLine(device.line)} @click=${() => this.setLine(undefined)}>
            Back to the preset
          </button>
          <button popovertarget="line-menu" @click=${() => connection.connect(true)}>Choose another port</button>
        </div>
        <p class="hint">
          ${port ? `The remembered port is ${portLabel(port)}.` : ''}
          ${
            session?.link.noLines
              ? 'Over Bluetooth, the baud rate, parity and modem lines are set on the far adapter, not here.'
              : `Opening a port raises DTR and RTS${device.resetsOnDtr ? ', which may reset the unit' : ''}.`
          }
        </p>
        ${settings.length > 0 ? html`<h2>Device settings</h2>` : nothing}
        ${settings.map((setting) =>
          fieldView(
            setting,
            this.form.values[setting.id] ?? '',
            (text) => this.form.setValues({ [setting.id]: text }),
            {
              showHelp: true,
              scope: 'setting',
            },
          ),
        )}
      </div>
    `;
  }

  /** It also switches an open port's line, unless a task has the port. */
  private renderLevel(line: keyof typeof LEVEL_SETTINGS): TemplateResult {
    const setting = LEVEL_SETTINGS[line];
    return fieldView(setting, textOf(setting, this.form.values), (text) => {
      this.form.setValues({ [setting.id]: text });
      const { session, task } = this.connection;
      if (!task) session?.setOutputs({ [line]: text !== 'low' }).catch(() => undefined);
    });
  }

  private setBaud(text: string): void {
    const baudRate = parseSteps(text, BAUD_SCALE);
    if (baudRate.ok) this.setLine({ ...this.preferences.line, baudRate: baudRate.value });
    else this.badBaud = { text, problem: baudRate.message };
  }

  private setLine(line: LineSettings | undefined): void {
    this.badBaud = undefined;
    this.preferences.update({ line });
  }
}
