import { html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { followed, PlainElement, service } from '../../../../ui/element';
import '../../../../ui/parts/document-bar';
import type { Form } from '../../../../ui/services/form';
import type { Tabs } from '../../../../ui/services/tabs';
import type { DocumentFile } from '../../protocol/markup/file';
import { openBackupButton } from '../backup/open-backup-button';
import { partButton, smallButton } from '../small-button';
import './assets-pane';
import { boxControls } from './box-controls';
import './editor';
import type { DocumentEditor } from './editor';
import { fieldList } from './field-list';
import './messages.css';
import { proof } from './proof';
import { placeSnippet, SNIPPETS } from './snippets';
import { messageDocuments } from './store';

/** The Messages tab: a .prd document's text, what its fields print, and the fonts and logos. */
@customElement('iw-diagraph-messages')
export class MessagesPane extends PlainElement {
  @service tabs!: Tabs;
  @service form!: Form;
  @state() private showAssets = false;
  @query('iw-diagraph-editor') private editor!: DocumentEditor;
  private readonly documents = messageDocuments();

  @followed readonly proof = proof;

  protected override render(): TemplateResult {
    const { documents, showAssets } = this;
    const content = documents.current?.content;
    const file = content?.ok ? content.value : undefined;
    return html`
      <iw-document-bar name-box .documents=${documents} .extra=${openBackupButton}></iw-document-bar>
      ${boxControls(this)}
      <div class="row diagraph-tools">
        ${partButton('Text and fields', !showAssets, () => (this.showAssets = false))}
        ${partButton('Fonts and logos', showAssets, () => (this.showAssets = true))}
        <span class="grow"></span>
        ${file && !showAssets ? this.renderSnippets(file) : nothing}
      </div>
      ${file ? this.renderFile(file) : nothing}
      ${showAssets ? html`<iw-diagraph-assets></iw-diagraph-assets>` : nothing}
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
    const rendered = proof.render(this.form.values);
    return html`<div class="messages-body" ?hidden=${this.showAssets}>
      <iw-diagraph-editor
        label="Message text"
        .file=${file}
        .problems=${rendered.problems}
        .edit=${(edited: DocumentFile) => this.documents.edit(edited)}
      ></iw-diagraph-editor>
      ${guard([rendered, this.tabs.current], () => fieldList(file.text, rendered.fields, (span) => this.editor.goTo(span)))}
    </div>`;
  }
}
