import { ContextProvider } from '@lit/context';
import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import type { Manifest } from '../devices/manifest';
import { WorkerClock } from '../ui/browser/worker-clock';
import { follow, PlainElement, servicesContext, valueOf } from '../ui/element';
import { LOAD_FAILED } from '../ui/lazy';
import { leaveGuard } from '../ui/services/leave-guard';
import { loadLinkCode } from '../ui/services/link-code';
import { Notices } from '../ui/services/notices';
import type { DeviceList } from '../ui/services/services';
import { connectionBar } from './connection-bar';
import { DEVICES } from './devices';
import { watchForFiles } from './given-files';
import { resetLayoutButton } from './layout/pane-buttons';
import { workspaceView } from './layout/workspace-view';
import { watchForLoadFailures } from './load-failures';
import { watchForLosses } from './loss-notices';
import { noticeStrip } from './notice-strip';
import { unknownDevice } from './unknown-device';
import { watchForUpdates } from './updates';
import { loadWorkspace, type Workspace } from './workspace';

const LISTED = [unknownDevice, ...DEVICES];

const addressPart = (name: string): string | null => new URLSearchParams(location.hash.slice(1)).get(name);

@customElement('iw-app')
export class App extends PlainElement {
  @state() private workspace: Workspace | undefined;
  @state() private wanted: Manifest = DEVICES[0];
  /** Until the wanted device is there, Connect would connect as the last one. */
  @state() private loading = false;
  private readonly workspaces = new Map<string, Workspace>();
  private readonly provider = new ContextProvider(this, { context: servicesContext });
  private readonly notices = new Notices();
  private readonly clock = new WorkerClock();
  /** One change of address is followed at a time, since leaving a device may ask, and takes time. */
  private following = Promise.resolve();

  private readonly devices: DeviceList = {
    all: LISTED,
    switchTo: async (id, question) => {
      if ((await this.workspace?.services.connection.disconnect(question)) === false) return undefined;
      location.hash = `device=${id}`;
      await this.followAddress();
      const services = this.workspace?.services;
      return services?.device.id === id ? services : undefined;
    },
  };

  override connectedCallback(): void {
    super.connectedCallback();
    follow(this, () => [this.notices]);
    watchForLoadFailures(this.notices);
    watchForLosses(this.notices);
    addEventListener('beforeunload', (event) => leaveGuard.beforeUnload(event));
    addEventListener('pagehide', () => leaveGuard.pageHide());
    addEventListener('keydown', (event) => {
      // A terminal takes F1 for its device.
      if (event.key !== 'F1' || event.defaultPrevented) return;
      event.preventDefault();
      void this.showHelp();
    });
    // If this fails, Connect says so.
    for (const move of ['pointermove', 'pointerdown', 'keydown'])
      addEventListener(move, () => void loadLinkCode().catch(() => undefined), { once: true });
    addEventListener('hashchange', () => void this.followAddress());
    void this.followAddress().then(async () => {
      void watchForUpdates(this.notices);
      await this.updateComplete;
      watchForFiles(this.notices);
    });
  }

  protected override render(): TemplateResult {
    const { workspace } = this;
    return html`
      <header>
        <h1><img src="./icon.svg" alt="" width="22" height="22" />Inkwire</h1>
        <select aria-label="Device" @change=${(event: Event) => (location.hash = `device=${valueOf(event)}`)}>
          ${LISTED.map(({ id, name }) => html`<option value=${id} .selected=${live(id === this.wanted.id)}>${name}</option>`)}
        </select>
        ${workspace && !this.loading ? keyed(workspace, connectionBar(workspace.services, workspace.panes.connectActions)) : nothing}
        ${workspace ? resetLayoutButton(workspace.services.layout) : nothing}
        <button class="quiet hint" title="The manual (F1)" aria-keyshortcuts="F1" @click=${this.showHelp}>Help</button>
        <button class="quiet hint" popovertarget="about" title="Offline state and backup">About</button>
        <div id="about" class="menu" popover role="group" aria-label="About Inkwire" @toggle=${this.fillAbout}></div>
      </header>
      ${noticeStrip(this.notices, workspace)} ${workspace ? keyed(workspace, workspaceView(workspace)) : nothing}
    `;
  }

  private async showHelp(): Promise<void> {
    const { showHelp } = await import('../features/help/ui/help-pane');
    const { layout, tabs } = this.workspace?.services ?? {};
    await showHelp(this.wanted.id, layout?.current.maximised === 'Traffic' ? 'Traffic' : (tabs?.current ?? ''));
  }

  private async fillAbout({ target, newState }: ToggleEvent): Promise<void> {
    if (newState !== 'open') return;
    await (await import('./about')).showAbout(target as HTMLElement);
  }

  /** Shows the device that the address names, and its bytes in Decode. It never sends or connects. */
  private followAddress(): Promise<void> {
    return (this.following = this.following.then(async () => {
      const [id, linkedBytes] = [addressPart('device'), addressPart('bytes')];
      const named = LISTED.find((manifest) => manifest.id === id);
      this.notices.clear('address');
      if (id !== null && !named) {
        const text = `The address names the device “${id.slice(0, 40)}”, which Inkwire does not know. Choose one from the list.`;
        this.notices.show('address', { tone: 'warning', text });
      }
      const shown = await this.show(named ?? DEVICES[0]);
      if (linkedBytes !== null && (named ?? id === null)) shown?.services.tabs.open('Decode', { linkedBytes });
    }));
  }

  private async show(manifest: Manifest): Promise<Workspace | undefined> {
    const left = this.workspace;
    this.wanted = manifest;
    const next = this.workspaces.get(manifest.id) ?? (await this.load(manifest));
    if (!next || next === left) return next;
    if (left && !(await left.services.connection.disconnect())) {
      // The address that was declined must not stay in the history.
      location.replace(`#device=${left.services.device.id}`);
      return undefined;
    }
    this.provider.setValue(next.services);
    document.title = `${manifest.name} · Inkwire`;
    return (this.workspace = next);
  }

  private async load(manifest: Manifest): Promise<Workspace | undefined> {
    this.loading = true;
    const workspace = await loadWorkspace(manifest, this.devices, this.clock).catch(() => undefined);
    this.loading = false;
    if (!workspace) this.notices.show('address', { tone: 'error', text: LOAD_FAILED });
    else {
      this.workspaces.set(manifest.id, workspace);
      follow(this, () => Object.values(workspace.services) as object[]);
    }
    return workspace;
  }
}
