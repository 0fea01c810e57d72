import { html } from 'lit';
import type { Outcome } from '../../../core/session/session';
import { decodeTab } from '../../../features/decode/ui/decode-tab';
import { unitCheckTool } from '../../../features/troubleshoot/ui/unit-check-tool';
import { lazyTab, type DevicePanes } from '../../../ui/device-panes';
import { lazyView, once } from '../../../ui/lazy';
import { buildTab } from '../../../ui/panes/build-pane';
import { TabDrafts } from '../../../ui/tab-drafts';
import type { Ijl3Emulator } from '../emulator/emulator';
import { downloadFont, isSetup } from '../protocol/commands';
import './label-preview';
import { FONTS_TAB, RUNS_TAB, SENSOR_TOOL, type Drafts } from './preview-draft';
import { buildOptions, remedies, sendPacket, statusActions } from './sending';
import type { Ijl3Services } from './services';

export function createPanes(services: Ijl3Services): DevicePanes<Ijl3Emulator> {
  const { form } = services;
  const drafts: Drafts = new TabDrafts();
  const downloader = once(async () => new (await import('./fonts/downloader')).Downloader(services));
  const send = (packet: Uint8Array): Promise<Outcome | undefined> => {
    // Glyphs from the form are offered again after a reset, as the Fonts tab's are.
    if (form.command === downloadFont) void downloader();
    return sendPacket(services, packet, form.command);
  };
  form.commandOpened.listen((command) => {
    if (isSetup(command)) form.setValues({ scanner: command.id });
  });
  return {
    tabs: [
      buildTab({ options: () => buildOptions(services), send }),
      lazyTab(
        'Terminal',
        () => import('./monitor-pane'),
        () => html`<iw-ijl3-monitor></iw-ijl3-monitor>`,
        'large',
      ),
      decodeTab,
      lazyTab(
        FONTS_TAB,
        () => Promise.all([downloader(), import('./fonts/fonts-pane')]),
        ([loaded]) => html`<iw-ijl3-fonts .downloader=${loaded} .drafts=${drafts}></iw-ijl3-fonts>`,
      ),
      lazyTab(
        RUNS_TAB,
        async () => new (await import('./runs/runs-tab')).RunController(services),
        (controller) => html`<iw-ijl3-runs .controller=${controller} .drafts=${drafts}></iw-ijl3-runs>`,
      ),
    ],
    troubleshootTools: [
      lazyTab(
        'Calibration',
        async () => (await import('./calibration')).newMeasurements(),
        (work) => html`<iw-ijl3-calibration .work=${work} .drafts=${drafts}></iw-ijl3-calibration>`,
      ),
      lazyTab(
        SENSOR_TOOL,
        () => import('./sensor-trace'),
        () => html`<iw-ijl3-sensor-trace></iw-ijl3-sensor-trace>`,
      ),
      unitCheckTool(services, () => import('../tasks/unit-check/check')),
    ],
    remedies: () => remedies(services),
    statusActions: () => statusActions(services),
    preview: () => html`<iw-ijl3-preview .drafts=${drafts}></iw-ijl3-preview>`,
    emulator: lazyView(
      () => import('./emulator-pane'),
      ({ emulatorPane }, emulator: Ijl3Emulator) => emulatorPane(emulator),
    ),
  };
}
