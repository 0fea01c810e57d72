import { html, nothing, type TemplateResult } from 'lit';
import { guard } from 'lit/directives/guard.js';
import { plural, refuse, type Parsed } from '../../../../core/bytes/parsed';
import { runTask } from '../../../../core/task/task';
import { ask } from '../../../../ui/parts/ask';
import { download } from '../../../../ui/parts/download';
import { checkbox } from '../../../../ui/parts/field';
import { fileButton, type OpenedFile } from '../../../../ui/parts/file-button';
import { compareFiles, type ComparedFile } from '../../protocol/backup/compare-files';
import { isSetup, readControllerBackup, type BackupFile } from '../../protocol/backup/read-backup';
import { fetchBackup, restoreFiles, restoreProblem, someNames } from '../../tasks/controller-files';
import type { Said } from '../../tasks/said';
import { showBackup } from '../backup/backup-dialog';
import { BACKUP_FILE } from '../backup/open-backup-button';
import { ownFiles } from '../backup/own-files';
import type { DiagraphServices } from '../services';
import { networkLinkOf, WITHOUT_COMMAND } from './connect';
import { saidLine } from './controls';
import type { NetworkForm } from './network-form';
import { SETUP_RISK } from './plans';

type Needed = Pick<DiagraphServices, 'connection' | 'sender'>;

const TONES = { different: 'warning', missing: 'warning', extra: 'plain', same: 'good' };

function backupName(host: string): string {
  return `diagraph-${host.replace(':', '-')}-${new Date().toLocaleDateString('sv')}.tgz`;
}

async function readFiles({ connection, sender }: Needed, network: NetworkForm): Promise<void> {
  const [session, link] = [sender.needSession(), networkLinkOf(connection)];
  if (!session || !link) return;
  network.set({
    controllerFiles: undefined,
    chosenPaths: [],
    restored: { tone: 'plain', text: 'Getting the backup…' },
  });
  const result = await runTask(session, {
    name: 'the backup',
    accepted: 'all',
    run: (task) => fetchBackup(task, link),
  });
  const bytes = result.ok ? result.value : refuse(result.message);
  if (!bytes.ok) {
    network.set({ restored: { tone: 'error', text: `There is no backup. ${bytes.message}` } });
    return;
  }
  const backup = readControllerBackup(bytes.value);
  const restored: Said = backup.ok
    ? {
        tone: 'plain',
        text: `At ${new Date().toLocaleTimeString()}, the controller’s backup had ${plural(backup.value.files.length, 'file')}.`,
      }
    : { tone: 'warning', text: `The reply cannot be read as a backup. ${backup.message} You can still save it.` };
  network.set({ controllerFiles: { bytes: bytes.value, backup: backup.ok ? backup.value : undefined }, restored });
}

async function restore(
  { connection, sender }: Needed,
  network: NetworkForm,
  files: readonly BackupFile[],
): Promise<void> {
  const [link, problem] = [networkLinkOf(connection), restoreProblem(files)];
  if (problem) network.set({ restored: { tone: 'error', text: `Nothing was sent. ${problem}` } });
  if (problem || !link) return;
  const setup = files.some(isSetup) ? ` ${SETUP_RISK}` : '';
  const consequence = `${someNames(files)} will replace what ${link.name} has under the same name.${setup} To keep what it has now, save its backup first.`;
  if (!(await ask(`Restore ${plural(files.length, 'file')}?`, consequence, 'Yes, restore'))) return;
  const session = sender.needSession();
  if (session?.link !== link) return;
  network.set({ controllerFiles: undefined, chosenPaths: [], restored: { tone: 'plain', text: 'Restoring…' } });
  const result = await runTask(session, {
    name: 'the restore',
    caution: 'Only some of the files may be restored.',
    accepted: 'all',
    run: (task) => restoreFiles(task, link, files, network.form),
  });
  if (result.ok) network.set({ restored: result.value, controllerFiles: result.value.after });
  else
    network.set({
      restored: {
        tone: 'warning',
        text: `${result.message} Some files may have been restored. Get the backup to check.`,
      },
    });
}

function table(network: NetworkForm, compared: readonly ComparedFile[]): TemplateResult {
  const { chosenPaths } = network;
  const choose = (path: string, on: boolean): void =>
    network.set({ chosenPaths: on ? [...chosenPaths, path] : chosenPaths.filter((each) => each !== path) });
  const row = ({ path, own, state, words }: ComparedFile): TemplateResult =>
    html`<tr>
      <td>
        ${own && state !== 'same' ? checkbox(path, chosenPaths.includes(path), (on) => choose(path, on)) : html`<span class="network-unchosen">${path}</span>`}
      </td>
      <td><span class="toned tone-${TONES[state]}">${words}</span></td>
    </tr>`;
  return html`<div class="network-list network-compared" role="region" aria-label="Compared files" tabindex="0">
    <table>
      <thead>
        <tr>
          <th scope="col">File</th>
          <th scope="col">Yours and the controller’s</th>
        </tr>
      </thead>
      <tbody>
        ${compared.map(row)}
      </tbody>
    </table>
  </div>`;
}

/** `revision` changes with the user's own files. */
export function filesView(services: Needed, network: NetworkForm, revision: number): unknown {
  const link = networkLinkOf(services.connection);
  if (!link)
    return html`<p class="hint">
        To back up, use Download the backup, under Request. Messages and Config open that file. To compare and restore,
        use Connect by network.
      </p>
      <p class="hint">${WITHOUT_COMMAND}</p>`;
  const { controllerFiles, savedBackup, chosenPaths, restored } = network;
  const open = ({ name, bytes }: OpenedFile): Parsed<unknown> => {
    const backup = readControllerBackup(bytes);
    if (backup.ok) network.set({ savedBackup: { name, backup: backup.value }, chosenPaths: [] });
    return backup;
  };
  const report = (text: string | undefined): void =>
    network.set({ restored: text ? { tone: 'error', text } : undefined });
  // Polls redraw the tab several times a second, and the files may be large.
  return guard([link, controllerFiles, savedBackup, chosenPaths, restored, revision], () => {
    const { bytes, backup } = controllerFiles ?? {};
    const compared = backup ? compareFiles(savedBackup?.backup.files ?? ownFiles(), backup.files) : [];
    const chosen = compared.flatMap(({ path, own, state }) =>
      own && state !== 'same' && chosenPaths.includes(path) ? [own] : [],
    );
    const links = [savedBackup?.backup, backup].flatMap((each) => each?.notFiles ?? []).map((name) => ({ name }));
    const name = backupName(link.name);
    return html`
      <div class="row">
        <button class=${bytes ? '' : 'primary'} @click=${() => readFiles(services, network)}>Get the backup</button>
        <button ?disabled=${!bytes} @click=${() => bytes && download(new Blob([bytes.slice()]), name)}>
          Save the backup
        </button>
        <button ?disabled=${!backup} @click=${() => backup && showBackup(name, backup)}>Open its files</button>
        <span class="grow"></span>
        <button
          class=${bytes ? 'primary' : ''}
          ?disabled=${chosen.length === 0}
          @click=${() => restore(services, network, chosen)}
        >
          Restore chosen files
        </button>
      </div>
      <div class="row">
        <span class="hint"
          >Your files: ${savedBackup ? `the backup “${savedBackup.name}”` : 'those on Messages and Config'}.</span
        >
        ${fileButton({ ...BACKUP_FILE, label: 'Compare with a saved backup', open, report })}
        ${savedBackup ? html`<button class="small" @click=${() => network.set({ savedBackup: undefined, chosenPaths: [] })}>Compare with Messages and Config</button>` : nothing}
      </div>
      ${saidLine(restored)}
      ${links.length > 0 ? html`<p class="hint">Not compared, as links or devices: ${someNames(links)}.</p>` : nothing}
      ${backup ? table(network, compared) : html`<p class="hint">backup.cgi is not in the manual. A public backup tool uses it.</p>`}
    `;
  });
}
