import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { fileText } from '../../core/bytes/file-text';
import { accept, type Parsed } from '../../core/bytes/parsed';
import { Documents, type StoredKind } from '../../core/storage/documents';
import { shelf, whenShelfCleared } from '../browser/shelf';
import { typing } from '../browser/typing';
import { followed, PlainElement, valueOf } from '../element';
import { leaveGuard } from '../services/leave-guard';
import { ask } from './ask';
import './document-bar.css';
import { download } from './download';
import { fileButton, type FileButton, type OpenedFile } from './file-button';

const opened = new Map<string, unknown>();

/** The page's one set of documents of a kind. It outlives the panes that show it. */
export function documentsOf<Content, Kind extends StoredKind<Content>>(
  kind: Kind & StoredKind<Content>,
): Documents<Content, Kind> {
  if (opened.has(kind.kind)) return opened.get(kind.kind) as Documents<Content, Kind>;
  const documents = new Documents<Content, Kind>(kind, shelf);
  opened.set(kind.kind, documents);
  void documents.refresh();
  addEventListener('focus', () => void documents.refresh());
  whenShelfCleared(() => documents.storeAgain());
  leaveGuard.watchUnsaved(() => documents.unsaved && `A ${kind.noun} is not stored. Save it as a file.`);
  return documents;
}

/**
 * Chooses, names, deletes, opens and saves documents. Each control's name has the kind's noun, to be unique. It keeps
 * one set of documents for life.
 */
@customElement('iw-document-bar')
export class DocumentBar extends PlainElement {
  @followed @property({ attribute: false }) documents!: Documents<unknown>;
  /** More controls, after the bar's own. They are given the bar's way to report a refused file. */
  @property({ attribute: false }) extra: ((report: (problem: string | undefined) => void) => unknown) | undefined;
  /** Leaves out Open file, for a pane that has a button of its own. */
  @property({ type: Boolean, attribute: 'no-open' }) noOpen = false;
  /** Takes an opened file in the bar's place. */
  @property({ attribute: false }) openFile: FileButton['open'] | undefined;
  /** The name has a box of its own, in place of Rename. */
  @property({ type: Boolean, attribute: 'name-box' }) nameBox = false;
  @state() private renaming = false;
  @state() private problem: string | undefined;

  @followed readonly typing = typing;
  private saving = false;

  /** “Saving…” stays until the typing pauses, and does not flicker at each key. */
  protected override shouldUpdate(changes: PropertyValues): boolean {
    if (typing.now && this.saving && changes.size === 0 && !this.documents.failure) return false;
    this.saving = this.documents.busy;
    return true;
  }

  protected override render(): unknown {
    const { documents } = this;
    const { current, kind, failure, remark } = documents;
    if (!current) return html`<p class="hint">Loading…</p>`;
    const { noun } = kind;
    const report = (problem: string | undefined): void => void (this.problem = problem);
    const button = (text: string, run: () => unknown): TemplateResult =>
      html`<button
        type="button"
        class="small"
        aria-label="${text} ${noun}"
        @click=${() => {
          report(undefined);
          run();
        }}
      >
        ${text}
      </button>`;
    const problems = [
      this.problem,
      failure && `${failure} Until then, use Save file to save your work.`,
      !current.content.ok && `This ${noun} cannot be read. It was not changed. ${current.content.message}`,
    ];
    return html`
      <div class="row">
        ${this.renaming ? this.renderName(current.name) : this.renderChoice(current.id)}
        ${this.nameBox ? this.renderNameBox(current.name) : nothing}
        ${button('New', () => documents.add('', kind.blank()))}
        ${this.nameBox ? nothing : button('Rename', () => this.setRenaming(true))}
        ${button('Delete', () => this.delete(current.name))}
        ${this.noOpen ? nothing : fileButton({ label: `Open file of a ${noun}`, text: 'Open file', accept: kind.extension, maxBytes: kind.maxFileBytes, open: this.openFile ?? ((file) => this.open(file)), report })}
        <button type="button" class="small" aria-label="Save file of this ${noun}" @click=${() => this.save(current)}>
          Save file
        </button>
        ${this.extra?.(report)}
        <span class="hint document-state">${failure ? 'Not saved' : documents.busy ? 'Saving…' : 'Saved'}</span>
      </div>
      ${problems.map((text) => (text ? html`<p class="toned tone-error" role="alert">${text}</p>` : nothing))}
      ${remark ? html`<p class="toned tone-warning" role="alert">${remark}</p>` : nothing}
    `;
  }

  private renderChoice(chosen: string): TemplateResult {
    const { documents } = this;
    return html`<select
      class="small document-name"
      aria-label="Stored ${documents.kind.noun}s"
      @change=${(event: Event) => documents.choose(valueOf(event))}
    >
      ${documents.all.map(({ id, name }) => html`<option value=${id} .selected=${live(id === chosen)}>${name}</option>`)}
    </select>`;
  }

  private renderNameBox(name: string): TemplateResult {
    const { documents } = this;
    const rename = (event: Event): void => {
      documents.rename(valueOf(event));
      (event.target as HTMLInputElement).value = documents.current?.name ?? '';
    };
    return html`<label class="check"
      >Name
      <input
        class="small document-name"
        aria-label="Name of this ${documents.kind.noun}"
        .value=${name}
        @change=${rename}
      />
    </label>`;
  }

  private renderName(name: string): TemplateResult {
    const finish = (event: Event): void => {
      if (this.renaming) this.documents.rename(valueOf(event));
      this.renaming = false;
    };
    const onKey = (event: KeyboardEvent): void => {
      if (event.key !== 'Enter' && event.key !== 'Escape') return;
      event.preventDefault();
      if (event.key === 'Enter') finish(event);
      void this.setRenaming(false);
    };
    return html`<input
      class="small document-name"
      aria-label="Name of this ${this.documents.kind.noun}"
      .value=${name}
      @blur=${finish}
      @keydown=${onKey}
    />`;
  }

  private async setRenaming(renaming: boolean): Promise<void> {
    this.renaming = renaming;
    await this.updateComplete;
    const control = this.querySelector<HTMLElement>('.document-name');
    control?.focus();
    if (control instanceof HTMLInputElement) control.select();
  }

  private async delete(name: string): Promise<void> {
    const consequence = 'It will be deleted from this browser permanently. Files that you saved will not change.';
    if (await ask(`Delete “${name}”?`, consequence, 'Yes, delete it')) await this.documents.remove();
  }

  private save({ name, content }: { readonly name: string; readonly content: Parsed<unknown> }): void {
    const { kind, text } = this.documents;
    const data = kind.file ? (content.ok ? kind.file.write(content.value) : content) : accept(text);
    if (data.ok) download(new Blob([data.value.slice()]), kind.file?.name ?? name + kind.extension);
    this.problem = data.ok ? undefined : `Nothing was saved. ${data.message}`;
  }

  private open({ name, stem, bytes }: OpenedFile): Parsed<unknown> {
    const { documents } = this;
    const { kind } = documents;
    const bare = documents.withoutExtension(name);
    const wanted = bare === name ? stem : bare;
    if (kind.file) {
      const content = kind.file.read(bytes);
      const taken = documents.all.some((each) => each.name === wanted);
      const remark = `A ${kind.noun} “${wanted}” was already saved, so a number was added to ${name}. The device finds a ${kind.noun} by its name.`;
      if (content.ok) documents.add(wanted, content.value, taken ? remark : undefined);
      return content;
    }
    const file = fileText(bytes);
    if (!file.ok) return file;
    const content = kind.read(file.value.text);
    const guessed = file.value.encoding === 'Windows-1252';
    const remark = `“${name}” is not Unicode, and was read as Windows-1252. Check its accented letters.`;
    if (content.ok) documents.add(wanted, content.value, guessed ? remark : undefined);
    return content;
  }
}
