import { html, nothing } from 'lit';
import { guard } from 'lit/directives/guard.js';
import type { CaptureSource } from '../core/capture/source';
import type { Clock } from '../core/link/clock';
import type { Emulator } from '../core/protocol/device';
import type { Manifest } from '../devices/manifest';
import { decodeTab } from '../features/decode/ui/decode-tab';
import { lazyTab, type DevicePanes, type Tab } from '../ui/device-panes';
import { lazyView } from '../ui/lazy';
import { buildTab } from '../ui/panes/build-pane';
import { sentPreview } from '../ui/panes/sent-preview';
import type { Summarise } from '../ui/report/report-view';
import { createServices, type DeviceList, type Services } from '../ui/services/services';
import { loadCandidates } from './devices';
import { watchLineErrors } from './line-errors';
import { tabPreview } from './tab-preview';
import type { TrafficPane } from './traffic/traffic-pane';
import { DEVICE_SEARCH, TROUBLESHOOTER } from './troubleshoot-buttons';

/** All of the screen for one device. */
export interface Workspace {
  readonly services: Services;
  readonly panes: Required<DevicePanes>;
  readonly start: () => unknown;
}

function defaultPanes({ device, form }: Pick<Services, 'device' | 'form'>): Required<DevicePanes> {
  const preview = sentPreview(device, (draw) => {
    const { packet } = form.build();
    const drawn = (): unknown => (packet ? draw(packet.bytes, form.values) : 'There is no packet to draw.');
    return html`<iw-preview .preview=${guard([packet], drawn)}></iw-preview>`;
  });
  return {
    tabs: [buildTab(), decodeTab],
    openAt: 'Build',
    troubleshootTools: [],
    remedies: () => [],
    connectActions: () => nothing,
    statusActions: () => nothing,
    preview: device.loadPreview ? preview : () => html`<p class="empty hint">This device has no preview.</p>`,
    emulator: lazyView(
      () => import('../ui/parts/emulator-bar'),
      ({ emulatorBar }, emulator: Emulator) => emulatorBar(emulator, [], nothing),
    ),
  };
}

function troubleshootTab({ troubleshooter, summary }: Manifest, tools: readonly Tab[]): Tab {
  const summarise: Summarise = async (services) => {
    const [loaded, { summariseShown }] = await Promise.all([summary?.(), import('../features/summary/ui/read-shown')]);
    return summariseShown(services, loaded?.summariser);
  };
  const examine =
    troubleshooter &&
    lazyTab(
      TROUBLESHOOTER,
      () => Promise.all([troubleshooter(), import('../features/troubleshoot/ui/troubleshoot-run')]),
      ([loaded]) =>
        html`<iw-troubleshoot-run .procedures=${loaded.troubleshooter} .summarise=${summarise}></iw-troubleshoot-run>`,
    );
  const identify = lazyTab(
    DEVICE_SEARCH,
    () => Promise.all([loadCandidates(), import('../features/identify/ui/which-device')]),
    ([candidates]) => html`<iw-which-device .candidates=${candidates}></iw-which-device>`,
  );
  const sections = [...(examine ? [examine] : []), ...tools, identify];
  return lazyTab(
    'Troubleshoot',
    () => import('../features/troubleshoot/ui/troubleshoot-pane'),
    () => html`<iw-troubleshoot .sections=${sections}></iw-troubleshoot>`,
  );
}

/** The tabs that every device has, after its own. */
function commonTabs(manifest: Manifest, tools: readonly Tab[]): Tab[] {
  const compare = (source: CaptureSource): unknown =>
    manifest.replay &&
    html`<iw-compare .source=${source} .loadReplay=${manifest.replay} @reveal=${reveal}></iw-compare>`;
  const reveal = async ({ detail }: CustomEvent<number>): Promise<void> => {
    const pane = document.querySelector<TrafficPane>('iw-traffic');
    await pane?.revealTime(detail);
    // In one column it is further down the page.
    pane?.scrollIntoView({ block: 'nearest' });
  };
  return [
    troubleshootTab(manifest, tools),
    lazyTab(
      'Summary',
      () => Promise.all([manifest.summary?.(), import('../features/summary/ui/summary-pane')]),
      ([loaded]) => html`<iw-summary .summariser=${loaded?.summariser} @reveal=${reveal}></iw-summary>`,
    ),
    lazyTab(
      'Scripts',
      () => Promise.all([manifest.scripts?.(), import('../features/scripts/ui/scripts-pane')]),
      ([loaded]) => html`<iw-scripts .scripts=${loaded?.scripts}></iw-scripts>`,
    ),
    lazyTab(
      'Bench',
      () => import('../features/tap/ui/tap-pane'),
      () => html`<iw-bench></iw-bench>`,
    ),
    lazyTab(
      'Captures',
      () => Promise.all([import('../features/logs/ui/captures-pane'), import('../features/compare/ui/compare')]),
      () => html`<iw-captures .tools=${compare}></iw-captures>`,
    ),
  ];
}

function guardOnceConnected(services: Services): void {
  const { connection } = services;
  const unlisten = connection.changed.listen(() => {
    if (!connection.isUp) return;
    unlisten();
    void import('./recording-guard').then(({ guardRecording }) => guardRecording(services));
  });
}

function revealOpenedCaptures({ traffic, layout }: Pick<Services, 'traffic' | 'layout'>): void {
  let { opened } = traffic;
  traffic.changed.listen(() => {
    if (traffic.opened && traffic.opened !== opened) layout.reveal('Traffic');
    ({ opened } = traffic);
  });
}

export async function loadWorkspace(manifest: Manifest, devices: DeviceList, clock: Clock): Promise<Workspace> {
  const [{ device }, own] = await Promise.all([manifest.load(), manifest.panes?.()]);
  const services = createServices(device, devices, clock);
  const panes = { ...defaultPanes(services), ...own?.createPanes(services) };
  panes.preview = tabPreview(services, panes.preview);
  services.tabs.current = panes.openAt;
  services.sender.remedies = panes.remedies;
  guardOnceConnected(services);
  watchLineErrors(services);
  revealOpenedCaptures(services);
  const start = lazyView(
    () => Promise.all([import('./start-pane'), manifest.cable?.()]),
    ([{ startPane }, loaded]) => startPane(services, loaded?.cable),
  );
  return {
    services,
    start,
    panes: { ...panes, tabs: [...panes.tabs, ...commonTabs(manifest, panes.troubleshootTools)] },
  };
}
