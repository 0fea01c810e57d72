import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { plural } from '../../../core/bytes/parsed';
import { PlainElement } from '../../../ui/element';
import { download } from '../../../ui/parts/download';
import '../../../ui/parts/file-button.css';
import { leaveGuard } from '../../../ui/services/leave-guard';
import { MAX_BACKUP_BYTES } from '../format';
import { readBackup } from '../reader';
import type { BackupStore } from '../store';
import './backup.css';
import { exportBackup } from './export';
import { Importer } from './import';
import './set-aside';
import { backupText } from './text';

const LIMIT = `${MAX_BACKUP_BYTES / 1e9} GB`;

/** Exports all that is stored as one file, and imports such a file. */
@customElement('iw-backup')
export class Backup extends PlainElement {
  /** Those of every device. */
  @property({ attribute: false }) loadStores!: () => Promise<BackupStore[]>;
  @state() private busy = false;
  @state() private message = '';
  /** What the last export or import does not have. */
  @state() private leftOut: readonly string[] = [];
  @state() private needsReload = false;

  override render(): TemplateResult {
    return html`<h3>Backup</h3>
      <p>Settings, packets, documents, service reports, run journals and captures, as one file of up to ${LIMIT}.</p>
      <div class="row">
        <button type="button" class="small" aria-disabled=${this.busy} @click=${() => this.run(() => this.save())}>
          Export everything
        </button>
        <span class="file-button">
          <span aria-hidden="true">Import a backup</span>
          <input type="file" aria-label="Import a backup" accept=".jsonl" @change=${this.chosen} />
        </span>
      </div>
      <p role="status">${this.message}</p>
      ${this.leftOut.length > 0 ? html`<div class="problem" role="alert">${this.leftOut.map((what) => html`<p>${what}</p>`)}</div>` : nothing}
      ${
        this.needsReload
          ? html`<div class="row nowrap">
              <button type="button" class="small primary" @click=${() => leaveGuard.reload()}>Reload now</button>
              <p class="hint">Reload to use it. That will end any connection.</p>
            </div>`
          : nothing
      }
      <iw-set-aside @done=${this.setAsideChanged}></iw-set-aside>`;
  }

  /** The list is read from storage as it is drawn. */
  protected override updated(): void {
    this.querySelector<PlainElement>('iw-set-aside')?.requestUpdate();
  }

  private async setAsideChanged({ detail }: CustomEvent<{ message: string; needsReload: boolean }>): Promise<void> {
    this.message = detail.message;
    this.needsReload ||= detail.needsReload;
    await this.updateComplete;
    // The button that had the focus may be gone, or be another item's now.
    this.querySelector<HTMLElement>(detail.needsReload ? '.primary' : 'button')?.focus();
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
    this.leftOut = [];
    this.message = await task().finally(() => (this.busy = false));
  }

  private async save(): Promise<string> {
    this.message = 'Exporting…';
    try {
      const made = new Date().toISOString();
      const leftOut = leaveGuard.unsavedWork;
      const file = await exportBackup(await this.loadStores(), made, (what) => leftOut.push(what));
      this.leftOut = leftOut;
      const name = `inkwire-backup-${made.slice(0, 10)}.jsonl`;
      download(file, name);
      return `Exported ${plural(file.size, 'byte')} as ${name}. It includes any passwords in your documents and captures.`;
    } catch (error) {
      return `Nothing was exported. ${(error as Error).message}`;
    }
  }

  private async load(file: File): Promise<string> {
    const refused = `“${file.name}” was not imported, and nothing was changed.`;
    if (file.size > MAX_BACKUP_BYTES) return `${refused} It is over the limit of ${LIMIT}.`;
    let importer: Importer | undefined;
    try {
      this.message = 'Checking the file…';
      const checked = await readBackup(backupText(file));
      if (!checked.ok) return `${refused} ${checked.message}`;
      this.message = 'Importing…';
      this.leftOut = checked.value.faults;
      importer = new Importer(await this.loadStores(), checked.value.incomplete);
      const read = await readBackup(backupText(file), importer.take);
      if (!read.ok) throw new Error(read.message);
      return importer.summary;
    } catch (error) {
      return `The import did not finish. ${(error as Error).message} Import the file again to add the rest.`;
    } finally {
      this.needsReload ||= importer?.added === true;
    }
  }
}
