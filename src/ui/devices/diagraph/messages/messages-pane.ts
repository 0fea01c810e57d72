import { html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { refuse, type Parsed } from '../../../../bytes/parsed';
import { identifyConfig } from '../../../../devices/diagraph/config/check';
import { readDocumentFile, type DocumentFile } from '../../../../devices/diagraph/markup/file';
import type { OpenedFile } from '../../../parts/file-button';
import './assets-pane';
import { boxControls } from './box-controls';
import { DocumentsElement } from './documents-element';
import './editor';
import type { DocumentEditor } from './editor';
import { fieldList } from './field-list';
import { fileBar, smallButton } from './file-bar';
import './messages.css';
import { proof } from './proof';
import { placeSnippet, SNIPPETS } from './snippets';
import { messageDocuments } from './store';

/** The Messages tab: a .prd document's text, what its fields print, and the fonts and logos. */
@customElement('iw-diagraph-messages')
export class MessagesPane extends DocumentsElement {
  @state() private showAssets = false;
  @query('iw-diagraph-editor') private editor!: DocumentEditor;
  private readonly documents = messageDocuments();

  protected sources(): (typeof proof)[] {
    return [proof];
  }

  protected override render(): TemplateResult {
    const { documents, problem, report, showAssets } = this;
    const content = documents.current?.content;
    const file = content?.ok ? content.value : undefined;
    return html`
      ${fileBar({ documents, noun: 'message', open: (opened) => this.open(opened), problem, report })}
      ${boxControls(this.bench)}
      <div class="row diagraph-tools">
        ${smallButton('Text and fields', 'Text and fields', () => (this.showAssets = false), !showAssets)}
        ${smallButton('Fonts and logos', 'Fonts and logos', () => (this.showAssets = true), showAssets)}
        <span class="grow"></span>
        ${file && !showAssets ? this.renderSnippets(file) : nothing}
      </div>
      ${file ? this.renderFile(file) : nothing}
      ${showAssets ? html`<iw-diagraph-assets .bench=${this.bench}></iw-diagraph-assets>` : nothing}
    `;
  }

  private renderSnippets({ text }: DocumentFile): TemplateResult {
    const insert = (): void => {
      const name = this.querySelector<HTMLSelectElement>('#snippet')?.value ?? '';
      const placed = placeSnippet(text, this.editor.line, SNIPPETS[name] ?? '');
      this.editor.insertAt(placed.offset, placed.insert);
    };
    return html`<select id="snippet" class="small" aria-label="Field to insert">
        ${Object.keys(SNIPPETS).map((name) => html`<option>${name}</option>`)}
      </select>
      ${smallButton('Insert', 'Insert field', insert)}`;
  }

  private renderFile(file: DocumentFile): TemplateResult {
    const rendered = proof.render(this.bench.values);
    return html`<div class="messages-body" ?hidden=${this.showAssets}>
      <iw-diagraph-editor
        label="Message text"
        .file=${file}
        .problems=${rendered.problems}
        .edit=${(edited: DocumentFile) => this.documents.edit(edited)}
      ></iw-diagraph-editor>
      ${guard([rendered, this.bench.tab], () => fieldList(file.text, rendered.fields, (span) => this.editor.goTo(span)))}
    </div>`;
  }

  private open({ name, stem, bytes }: OpenedFile): Parsed<unknown> {
    const file = readDocumentFile(bytes);
    if (!file.ok) return file;
    const config = identifyConfig(file.value.text);
    if (config) return refuse(`It is a controller’s ${config}. Open it on the Config tab.`);
    const taken = this.documents.all.some((each) => each.name === stem);
    const remark = `A message “${stem}” was already kept, so ${name} has a number added. The controller finds a message by its name.`;
    this.documents.add(stem, file.value, taken ? remark : undefined);
    return file;
  }
}
