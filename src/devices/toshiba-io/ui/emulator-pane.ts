import { html, nothing, type TemplateResult } from 'lit';
import type { Setting } from '../../../core/protocol/command';
import { numberOf, textOf } from '../../../core/protocol/settings';
import { emulatorBar } from '../../../ui/parts/emulator-bar';
import { checkbox, options } from '../../../ui/parts/field';
import { settingView } from '../../../ui/parts/setting-view';
import type { Services } from '../../../ui/services/services';
import type { ToshibaEmulator } from '../emulator/emulator';
import { CUT_EVERY, FEED_TIME, HOST_LABELS, ISSUE_MODE, ISSUE_TIME, PLC_CYCLE } from '../emulator/settings';
import { INPUTS, nameOf, type Mode } from '../protocol/pins';
import { isListening, MODE, modeOf } from '../protocol/wiring';

/** The page reads the signals in the same mode; the label differs because both controls can be on the screen. */
const EMULATED_MODE = {
  ...MODE,
  label: 'Emulated mode',
  input: options({ standard: 'Standard', 'in-line': 'In-line' }),
};

function plcControls({ plc }: ToshibaEmulator, mode: Mode): TemplateResult {
  return html`<div class="row" role="group" aria-label="Emulated PLC">
    ${checkbox('PLC runs', plc.running, (on) => plc.run(on), 'It asks for one label in each cycle.')}
    ${INPUTS.map((pin) => {
      const name = nameOf(pin, mode);
      const holds = name === 'PAUSE';
      return html`<button
        class="small"
        aria-label="PLC: ${name}"
        aria-pressed=${holds ? plc.inputs[pin] : nothing}
        @click=${() => (holds ? plc.set(pin, !plc.inputs[pin]) : plc.pulse(pin))}
      >
        ${name}
      </button>`;
    })}
  </div>`;
}

export function emulatorPane(services: Pick<Services, 'form'>, emulator: ToshibaEmulator): TemplateResult {
  const { form } = services;
  const { printer } = emulator;
  const { issued, fed, cuts } = printer.totals;
  const labels = numberOf(HOST_LABELS, form.values);
  const field = (setting: Setting): TemplateResult => settingView(services, setting, { scope: 'emulator' });
  const listening = isListening(form.values);
  const key = (name: string, press: () => void, idle = !printer.powered): TemplateResult =>
    html`<button class="small" aria-disabled=${idle} @click=${press}>${name}</button>`;
  const restart = html`<p>${key('Restart the board', () => emulator.restartBoard(), false)}</p>`;
  const switches = html`
    ${checkbox('Power', printer.powered, (on) => printer.setPower(on))}
    ${checkbox('Head open', printer.headOpen, (open) => printer.setHeadOpen(open))}
  `;
  return html`
    ${emulatorBar(emulator, [], switches, restart)}
    <div class="toshiba-side">
      <div class="row">
        <output class="toshiba-display mono" aria-label="Printer display">${printer.display}</output>
        ${key('PAUSE key', () => printer.pressPause())} ${key('RESTART key', () => printer.pressRestart())}
        ${key('Take the label', () => printer.takeLabel(), !printer.labelWaiting)}
      </div>
      <div class="row">
        ${key('Host: Issue Command', () => labels.ok && printer.hostIssue(labels.value), !printer.powered || !labels.ok)}
        ${key('Host: Feed Command', () => printer.hostFeed())}
        <span class="hint"
          >Issued ${issued}, fed ${fed}, cut ${cuts}${printer.labelWaiting ? '; a label waits' : ''}</span
        >
      </div>
      ${listening ? plcControls(emulator, modeOf(form.values)) : nothing}
      <div class="fields">
        ${[EMULATED_MODE, ISSUE_MODE, HOST_LABELS, FEED_TIME, ISSUE_TIME].map(field)}
        ${listening ? field(PLC_CYCLE) : nothing}
        ${textOf(ISSUE_MODE, form.values) === 'cut' ? field(CUT_EVERY) : nothing}
      </div>
    </div>
  `;
}
