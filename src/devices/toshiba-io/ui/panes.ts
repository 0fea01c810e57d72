import { html, nothing } from 'lit';
import { decodeTab } from '../../../features/decode/ui/decode-tab';
import { lazyTab, type DevicePanes } from '../../../ui/device-panes';
import { lazyView } from '../../../ui/lazy';
import { buildTab } from '../../../ui/panes/build-pane';
import type { ToshibaEmulator } from '../emulator/emulator';
import { buildOptions } from './build-options';
import { interfacePane, wiringAlert } from './interface-pane';
import type { ToshibaServices } from './services';
import './side.css';
import { Scope } from './signals/scope';

export function createPanes(services: ToshibaServices): DevicePanes<ToshibaEmulator> {
  const { tabs, traffic, form, connection } = services;
  const scope = new Scope(services);
  const stopAlert = (): unknown =>
    scope.stopped && tabs.current !== 'Signals'
      ? html`<button class="small alarming" @click=${() => tabs.open('Signals')}>Show the stopped chart</button>`
      : nothing;
  const loadSignals = (): Promise<unknown> => import('./signals/signals-pane');
  const explanations = lazyView(
    loadSignals,
    () => html`<iw-signal-explanations .scope=${scope}></iw-signal-explanations>`,
  );
  form.changed.listen(() => connection.emulator?.followSettings());
  return {
    tabs: [
      buildTab({ options: () => buildOptions(services) }),
      lazyTab('Signals', loadSignals, () => html`<iw-signals .scope=${scope}></iw-signals>`, 'large'),
      lazyTab(
        'Wiring',
        () => import('./wiring/wiring-pane'),
        () => html`<iw-toshiba-wiring></iw-toshiba-wiring>`,
      ),
      decodeTab,
    ],
    statusActions: () => [wiringAlert(services), stopAlert()],
    // An opened capture has no preview, so there the explanations are under the chart.
    preview: () =>
      tabs.current === 'Signals' && !traffic.opened && scope.view.trace.samples.length > 0
        ? explanations()
        : interfacePane(services),
    emulator: lazyView(
      () => import('./emulator-pane'),
      ({ emulatorPane }, emulator: ToshibaEmulator) => emulatorPane(services, emulator),
    ),
  };
}
