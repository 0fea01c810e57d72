import { html, nothing, type TemplateResult } from 'lit';
import { live } from 'lit/directives/live.js';
import type { Parsed } from '../../../../bytes/parsed';
import { writeDocumentFile, type DocumentFile } from '../../../../devices/diagraph/markup/file';
import type { Documents } from '../../../../storage/documents';
import { valueOf } from '../../../element';
import { ask } from '../../../parts/ask';
import { download } from '../../../parts/download';
import { fileButton, type OpenedFile } from '../../../parts/file-button';

interface FileBar {
  readonly documents: Documents<DocumentFile>;
  /** In the controls' names. */
  readonly noun: string;
  /** The name that the controller looks for, where it is not the document's own. */
  readonly fileName?: string;
  readonly open: (file: OpenedFile) => Parsed<unknown> | Promise<Parsed<unknown>>;
  readonly problem: string | undefined;
  readonly report: (problem: string | undefined) => void;
}

export function smallButton(text: string, label: string, run: () => unknown, pressed?: boolean): TemplateResult {
  return html`<button type="button" class="small" aria-label=${label} aria-pressed=${pressed ?? nothing} @click=${run}>
    ${text}
  </button>`;
}

/** As `iw-document-bar`, but its files are the controller's own bytes and not the stored form. */
export function fileBar({ documents, noun, fileName, open, problem, report }: FileBar): TemplateResult {
  const { current, kind, failure, remark, busy } = documents;
  if (!current) return html`<p class="hint padded">Loading…</p>`;
  const { id, name, content } = current;
  const save = (): void => {
    const bytes = content.ok ? writeDocumentFile(content.value) : content;
    if (bytes.ok) download(new Blob([bytes.value.slice()]), fileName ?? name + kind.extension);
    report(bytes.ok ? undefined : `Nothing was saved. ${bytes.message}`);
  };
  const remove = async (): Promise<void> => {
    if (
      await ask(
        `Delete “${name}”?`,
        'It goes from this browser for good. Saved files and the controller are not touched.',
        'Yes, delete it',
      )
    )
      await documents.remove();
  };
  const alerts = [
    problem,
    remark,
    failure && `${failure} Until then, keep your work with Save file.`,
    !content.ok && `“${name}” cannot be read, and is left as it is. ${content.message}`,
  ];
  return html`<div class="row diagraph-tools">
      <select
        class="small kept-name"
        aria-label="Stored ${noun}s"
        @change=${(event: Event) => documents.choose(valueOf(event))}
      >
        ${documents.all.map((each) => html`<option value=${each.id} .selected=${live(each.id === id)}>${each.name}</option>`)}
      </select>
      <label class="check"
        >Name
        <input
          class="small kept-name"
          aria-label="Name of this ${noun}"
          .value=${name}
          @change=${(event: Event) => documents.rename(valueOf(event))}
        />
      </label>
      ${smallButton('New', `New ${noun}`, () => documents.add('untitled', kind.blank()))}
      ${smallButton('Delete', `Delete ${noun}`, remove)}
      ${fileButton({ label: `Open file of a ${noun}`, text: 'Open file', accept: kind.extension, mostBytes: kind.mostFileBytes, open, report })}
      ${smallButton('Save file', `Save file of this ${noun}`, save)}
      <span class="grow"></span><span class="hint">${failure ? 'Not kept' : busy ? 'Keeping…' : 'Kept'}</span>
    </div>
    ${alerts.map((text) => (text ? html`<p class="toned tone-error diagraph-tools" role="alert">${text}</p>` : nothing))}`;
}
