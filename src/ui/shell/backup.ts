import { html, nothing, type TemplateResult } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { plural } from '../../bytes/parsed';
import { MOST_BACKUP_BYTES } from '../../storage/backup-format';
import { readBackup } from '../../storage/backup-reader';
import { PlainElement } from '../element';
import { download } from '../parts/download';
import '../parts/file-button.css';
import { exportBackup } from './backup-export';
import { Importer } from './backup-import';
import './backup.css';

const LIMIT = `${MOST_BACKUP_BYTES / 1e9} GB`;
const PIECE_BYTES = 1 << 20;

async function* textOf(file: Blob): AsyncIterable<string> {
  const [first, second] = new Uint8Array(await file.slice(0, 2).arrayBuffer());
  const utf16 = first === 0xff && second === 0xfe ? 'utf-16le' : first === 0xfe && second === 0xff && 'utf-16be';
  const decoder = new TextDecoder(utf16 || 'utf-8');
  for (let at = 0; at < file.size; at += PIECE_BYTES)
    yield decoder.decode(await file.slice(at, at + PIECE_BYTES).arrayBuffer(), { stream: true });
}

/** Exports all that is stored as one file, and imports such a file. */
@customElement('iw-backup')
export class Backup extends PlainElement {
  @state() private busy = false;
  @state() private message = '';
  @state() private needsReload = false;

  override render(): TemplateResult {
    return html`<p>Settings, packets, documents, run journals and captures, as one file of up to ${LIMIT}.</p>
      <div class="backup-actions">
        <button type="button" aria-disabled=${this.busy} @click=${() => this.run(() => this.save())}>
          Export everything
        </button>
        <span class="file-button">
          <span aria-hidden="true">Import a backup</span>
          <input type="file" aria-label="Import a backup" accept=".jsonl" @change=${this.chosen} />
        </span>
      </div>
      <p role="status">${this.message}</p>
      ${
        this.needsReload
          ? html`<p>Reload to use it. That ends any connection, and drops settings changed since the import.</p>
              <button type="button" @click=${() => location.reload()}>Reload now</button>`
          : nothing
      }`;
  }

  private readonly chosen = (event: Event): void => {
    const input = event.target as HTMLInputElement;
    const file = input.files?.[0];
    input.value = '';
    if (file) void this.run(() => this.load(file));
  };

  private async run(task: () => Promise<string>): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    this.message = await task();
    this.busy = false;
  }

  private async save(): Promise<string> {
    this.message = 'Exporting…';
    try {
      const made = new Date().toISOString();
      const file = await exportBackup(made);
      const name = `inkwire-backup-${made.slice(0, 10)}.jsonl`;
      download(file, name);
      return `Exported ${plural(file.size, 'byte')} as ${name}. It includes any passwords in your documents and captures.`;
    } catch (error) {
      return `Nothing was exported. ${(error as Error).message}`;
    }
  }

  private async load(file: File): Promise<string> {
    const refused = `“${file.name}” was not imported, and nothing was changed.`;
    if (file.size > MOST_BACKUP_BYTES) return `${refused} It is over the limit of ${LIMIT}.`;
    const importer = new Importer();
    try {
      this.message = 'Checking the file…';
      const checked = await readBackup(textOf(file));
      if (!checked.ok) return `${refused} ${checked.message}`;
      this.message = 'Importing…';
      const read = await readBackup(textOf(file), importer.take);
      if (!read.ok) throw new Error(read.message);
      return importer.summary;
    } catch (error) {
      return `The import stopped before its end. ${(error as Error).message} Import the file again to bring in the rest.`;
    } finally {
      this.needsReload ||= importer.added;
    }
  }
}
