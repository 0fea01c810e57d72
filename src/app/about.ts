import { html, render } from 'lit';
import { version } from '../../package.json';
import { grouped } from '../core/bytes/parsed';
import type { BackupStore } from '../features/backup/store';
import '../features/backup/ui/backup';
import './about.css';
import { DEVICES } from './devices';

async function offlineState(): Promise<string> {
  const registration = await navigator.serviceWorker.getRegistration();
  if (registration?.active) return 'Ready. Every device and feature works with no network.';
  if (registration?.installing) return 'Not yet. The offline copy is still being stored.';
  return 'No copy is stored, so the page needs its server.';
}

async function storageState(): Promise<string> {
  const [kept, { usage = 0 }] = await Promise.all([navigator.storage.persisted(), navigator.storage.estimate()]);
  const fate = kept
    ? 'The browser will keep it until you clear it.'
    : 'The browser may clear it if the disk fills. Installing the page as an app usually prevents that.';
  return `${grouped(Math.ceil(usage / 1e6))} MB used. ${fate}`;
}

export async function loadStores(): Promise<BackupStore[]> {
  const loaded = await Promise.all(DEVICES.flatMap(({ stores }) => stores?.() ?? []));
  return loaded.flatMap(({ stores }) => stores);
}

/** Fills the About menu with the state as it is now. */
export async function showAbout(menu: HTMLElement): Promise<void> {
  // Both fail where the address is not secure, or the browser blocks a site's data.
  const unavailable = (): string => 'Not available in this browser at this address.';
  const [offline, storage] = await Promise.all([offlineState().catch(unavailable), storageState().catch(unavailable)]);
  render(
    html`<div class="about">
      <h2>Inkwire ${version}</h2>
      <p>Nothing has been tried on real hardware. The commands and the emulators follow the makers’ manuals.</p>
      <dl>
        <dt>Offline</dt>
        <dd>${offline}</dd>
        <dt>Storage</dt>
        <dd>${storage}</dd>
      </dl>
      <iw-backup .loadStores=${loadStores}></iw-backup>
      <p>
        Free software under the <a href="./licence.txt" target="_blank">MIT licence</a>. See also the
        <a href="./notices.txt" target="_blank">notices of its libraries</a>.
      </p>
    </div>`,
    menu,
  );
}
