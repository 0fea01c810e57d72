import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { fileText } from '../../bytes/file-text';
import type { Parsed } from '../../bytes/parsed';
import type { Cancel } from '../../link/clock';
import { shelf } from '../../storage/browser/shelf';
import { Documents, type DocumentKind } from '../../storage/documents';
import { PlainElement, valueOf } from '../element';
import { ask } from './ask';
import './document-bar.css';
import { download } from './download';
import { fileButton, type OpenedFile } from './file-button';

const opened = new Map<string, unknown>();

/** The page's one set of documents of a kind. It outlives the panes that show it. */
export function documentsOf<Content>(kind: DocumentKind<Content>): Documents<Content> {
  if (opened.has(kind.kind)) return opened.get(kind.kind) as Documents<Content>;
  const documents = new Documents(kind, shelf);
  opened.set(kind.kind, documents);
  void documents.refresh();
  addEventListener('focus', () => void documents.refresh());
  addEventListener('beforeunload', (event) => documents.unsaved && event.preventDefault());
  return documents;
}

/** Chooses, names, deletes, opens and saves documents. Each control's name has the kind's noun, to be unique. */
@customElement('iw-document-bar')
export class DocumentBar extends PlainElement {
  @property({ attribute: false }) documents!: Documents<unknown>;
  /** More controls, after the bar's own. They are given the bar's way to report a refused file. */
  @property({ attribute: false }) extra: ((report: (problem: string | undefined) => void) => unknown) | undefined;
  @state() private renaming = false;
  @state() private problem: string | undefined;
  private unlisten: Cancel | undefined;

  override connectedCallback(): void {
    super.connectedCallback();
    this.unlisten = this.documents.changed.listen(() => this.requestUpdate());
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unlisten?.();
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
      failure && `${failure} Until then, keep your work with Save file.`,
      !current.content.ok && `This ${noun} cannot be read, and is left as it is. ${current.content.message}`,
    ];
    return html`
      <div class="row">
        ${this.renaming ? this.renderName(current.name) : this.renderChoice(current.id)}
        ${button('New', () => documents.add('', kind.blank()))} ${button('Rename', () => this.setRenaming(true))}
        ${button('Delete', () => this.delete(current.name))}
        ${fileButton({ label: `Open file of a ${noun}`, text: 'Open file', accept: kind.extension, mostBytes: kind.mostFileBytes, open: (file) => this.open(file), report })}
        <button
          type="button"
          class="small"
          aria-label="Save file of this ${noun}"
          @click=${() => download(new Blob([documents.text]), current.name + kind.extension)}
        >
          Save file
        </button>
        ${this.extra?.(report)}
        <span class="hint document-state">${failure ? 'Not kept' : documents.busy ? 'Keeping…' : 'Kept'}</span>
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
    const consequence = 'It is removed from this browser for good. Files that you saved are not touched.';
    if (await ask(`Delete “${name}”?`, consequence, 'Yes, delete it')) await this.documents.remove();
  }

  private open({ name, stem, bytes }: OpenedFile): Parsed<unknown> {
    const { documents } = this;
    const { extension } = documents.kind;
    const file = fileText(bytes);
    if (!file.ok) return file;
    const content = documents.kind.read(file.value.text);
    if (!content.ok) return content;
    const guessed = file.value.encoding === 'Windows-1252';
    documents.add(
      name.toLowerCase().endsWith(extension) ? name.slice(0, -extension.length) : stem,
      content.value,
      guessed ? `“${name}” is not Unicode, and was read as Windows-1252. Check its accented letters.` : undefined,
    );
    return content;
  }
}
