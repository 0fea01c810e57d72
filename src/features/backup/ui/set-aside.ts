import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { plural } from '../../../core/bytes/parsed';
import { describeLine } from '../../../core/link/line-settings';
import { readLocal } from '../../../core/storage/local-format';
import { PREFERENCES } from '../../../core/storage/preferences';
import { readPackets } from '../../../core/storage/saved-packets';
import { PlainElement, service } from '../../../ui/element';
import { deviceName, type DeviceList } from '../../../ui/services/services';
import { listSetAside, restore, type SetAside } from '../settings';
import { settingStore } from './store';

function titleOf(devices: DeviceList, { device, kind }: SetAside): string {
  return `${deviceName(devices, device)} ${kind === 'packets' ? 'packets' : 'settings'}`;
}

/** Enough to tell two of a kind apart. */
function contentOf({ kind, text }: SetAside): string {
  if (kind === 'packets') {
    const packets = readPackets(text);
    return packets.ok ? packets.value.map(({ name }) => name).join(', ') : `They cannot be read: ${packets.message}.`;
  }
  const read = readLocal(PREFERENCES, text);
  if (!read.ok) return `They cannot be read: ${read.message}.`;
  const { line, polling, values } = read.value;
  const changed = Object.values(values);
  return [
    line ? describeLine(line) : 'The preset line',
    polling ? 'polling' : 'no polling',
    plural(changed.length, 'changed field') + (changed.length > 0 ? `: ${changed.join(', ').slice(0, 200)}` : ''),
  ].join(' · ');
}

function stored(): SetAside[] {
  try {
    return listSetAside(settingStore);
  } catch {
    // The browser blocks this site's data, so there is none.
    return [];
  }
}

/** What imports have set aside, to restore or delete. It sends `done`, with a message and whether to reload. */
@customElement('iw-set-aside')
export class SetAsideList extends PlainElement {
  @service devices!: DeviceList;
  /** The key of the one whose Delete has been pressed once. A dialog would close the menu that this is in. */
  @state() private doomed: string | undefined;

  protected override render(): unknown {
    const all = stored();
    if (all.length === 0) return nothing;
    return html`<h3>Set aside by an import</h3>
      <ul>
        ${all.map((item, index) => this.renderItem(item, all.length > 1 ? `, number ${index + 1}` : ''))}
      </ul>`;
  }

  private renderItem(item: SetAside, which: string): TemplateResult {
    const [title, content] = [titleOf(this.devices, item), contentOf(item)];
    const deletion = this.doomed === item.key ? 'Yes, delete' : 'Delete';
    return html`<li class="row nowrap">
      <div class="grow">
        <b>${title}</b>
        <p class="hint clip" title=${content}>${content}</p>
      </div>
      <button class="small" aria-label="Restore ${title}${which}" @click=${() => this.restore(item)}>Restore</button>
      <button
        class="small"
        aria-label="${deletion} ${title}${which}"
        @click=${(event: MouseEvent) => event.detail <= 1 && this.delete(item)}
        @blur=${() => (this.doomed = undefined)}
      >
        ${deletion}
      </button>
    </li>`;
  }

  private restore(item: SetAside): void {
    try {
      const swapped = restore(settingStore, item) === 'swapped';
      this.done(
        `Restored the ${titleOf(this.devices, item)}.${swapped ? ' Those that were in use are set aside.' : ''}`,
        true,
      );
    } catch {
      this.done('Nothing was restored: the browser’s storage is full.', false);
    }
  }

  private delete(item: SetAside): void {
    if (this.doomed !== item.key) {
      this.doomed = item.key;
      return;
    }
    settingStore.remove(item.key);
    this.done(`Deleted the ${titleOf(this.devices, item)} that were set aside.`, false);
  }

  private done(message: string, needsReload: boolean): void {
    this.doomed = undefined;
    this.requestUpdate();
    this.dispatchEvent(new CustomEvent('done', { detail: { message, needsReload } }));
  }
}
