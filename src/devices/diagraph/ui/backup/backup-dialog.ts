import { html, nothing, render, type TemplateResult } from 'lit';
import { plural } from '../../../../core/bytes/parsed';
import { checkbox } from '../../../../ui/parts/field';
import { isSame } from '../../protocol/backup/compare-files';
import { kindOf, type Backup, type BackupFile } from '../../protocol/backup/read-backup';
import './backup.css';
import { keepFile, ownFiles, refreshOwnFiles } from './own-files';

function list(title: string, lines: readonly string[]): unknown {
  if (lines.length === 0) return nothing;
  return html`<h3>${title}</h3>
    <ul aria-label=${title}>
      ${lines.map((line) => html`<li>${line}</li>`)}
    </ul>`;
}

const isAsset = ({ name }: BackupFile): boolean => kindOf(name) === 'font' || kindOf(name) === 'logo';

/** What opening each file would do to one of the user's that has its name and other bytes. */
function clashesOf(files: readonly BackupFile[]): Map<BackupFile, string> {
  const own = new Map(ownFiles().map(({ name, bytes }) => [name.toLowerCase(), bytes]));
  return new Map(
    files.flatMap((file): [BackupFile, string][] => {
      const bytes = own.get(file.name.toLowerCase());
      if (!bytes || isSame(bytes, file.bytes)) return [];
      if (isAsset(file)) return [[file, ' (replaces yours)']];
      return kindOf(file.name) === 'message' ? [[file, ' (yours differs, so this one gets a number)']] : [];
    }),
  );
}

/** Lists all that a backup holds, and opens the chosen files in Messages and Config. */
export async function showBackup(fileName: string, { files, notFiles }: Backup): Promise<void> {
  await refreshOwnFiles();
  const known = files.filter(({ name }) => kindOf(name));
  const unknown = [
    ...files.flatMap(({ name, path, bytes }) => (kindOf(name) ? [] : [`${path} (${plural(bytes.length, 'byte')})`])),
    ...notFiles.map((path) => `${path} (a link or a device)`),
  ];
  const clashes = clashesOf(known);
  let chosen = new Set(known.filter((file) => !(isAsset(file) && clashes.has(file))));
  let opening = false;
  const dialog = document.body.appendChild(document.createElement('dialog'));
  dialog.className = 'controller-backup';
  dialog.setAttribute('aria-labelledby', 'backup-title');
  dialog.addEventListener('close', () => dialog.remove());

  const show = (text: string, body: unknown, buttons: unknown): void =>
    void render(
      html`<h2 id="backup-title">Backup “${fileName}”</h2>
        <p role="status">${text}</p>
        <div class="backup-files" role="group" aria-label="Files of the backup" tabindex="0">${body}</div>
        <div class="row end">${buttons}<button @click=${() => dialog.close()}>Close</button></div>`,
      dialog,
    );

  async function openChosen(): Promise<void> {
    if (opening) return;
    opening = true;
    const [failures, wanted] = [[] as string[], [...chosen]];
    for (const file of wanted) {
      const kept = await keepFile(file, fileName.replace(/(\.tar)?\.\w+$/i, ''));
      if (!kept.ok) failures.push(`${file.path}: ${kept.message}`);
    }
    if (failures.length === 0) dialog.close();
    else
      show(
        `Opened ${wanted.length - failures.length} of ${plural(wanted.length, 'file')}.`,
        list('Not opened', failures),
        nothing,
      );
  }

  function choose(next: Iterable<BackupFile>): void {
    chosen = new Set(next);
    const box = (file: BackupFile): TemplateResult =>
      checkbox(file.path + (clashes.get(file) ?? ''), chosen.has(file), (on) =>
        choose(on ? [...chosen, file] : [...chosen].filter((each) => each !== file)),
      );
    show(
      known.length > 0
        ? 'Messages, fonts and logos open on the Messages tab, and configurations on Config. Nothing is sent.'
        : 'It has no message, font, logo or configuration.',
      html`${known.map(box)}${list('Not known to Inkwire', unknown)}`,
      html`<button class="small" @click=${() => choose(chosen.size > 0 ? [] : known)}>
          ${chosen.size > 0 ? 'Choose none' : 'Choose all'}
        </button>
        <span class="grow"></span>
        <button class="primary" ?disabled=${chosen.size === 0} @click=${openChosen}>Open chosen files</button>`,
    );
  }

  choose(chosen);
  dialog.showModal();
}
