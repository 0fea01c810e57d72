import { html, noChange, nothing, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { accept } from '../../../../core/bytes/parsed';
import { typing } from '../../../../ui/browser/typing';
import { followed, PlainElement, service } from '../../../../ui/element';
import { lazyView } from '../../../../ui/lazy';
import '../../../../ui/parts/document-bar';
import type { FileButton } from '../../../../ui/parts/file-button';
import type { Form } from '../../../../ui/services/form';
import { removeElement } from '../../protocol/markup/edit';
import type { DocumentFile } from '../../protocol/markup/file';
import type { Element } from '../../protocol/markup/parse';
import { duplicate, insert, moveField, type Design } from '../../protocol/message/design';
import type { LaidField } from '../../protocol/message/render';
import { partName, selectionAt } from '../../protocol/message/selection';
import { openBackupButton } from '../backup/open-backup-button';
import type { NetworkForm } from '../network/network-form';
import { partButton } from '../small-button';
import './assets-pane';
import { boxControls } from './box-controls';
import './canvas';
import type { CanvasActions, MessageCanvas } from './canvas';
import './designer.css';
import './editor';
import type { DocumentEditor, EditorStatus } from './editor';
import { fieldList } from './field-list';
import type { FormView } from './form/form-view';
import { headCountOf } from './head-settings';
import { inspector, type InspectorActions } from './inspector';
import { historyKey } from './keys';
import './messages.css';
import { proof } from './proof';
import { messageDocuments } from './store';
import { textHelp } from './text-help';
import { toolbar } from './toolbar';

const VIEWS = ['Layout', 'Text and fields', 'Fonts and logos'] as const;

const printPanel = lazyView(
  () => import('./print-panel'),
  (_, network: NetworkForm, { text, rendered }: Design, close: () => void) =>
    html`<iw-diagraph-print
      .network=${network}
      .text=${text}
      .problems=${rendered.problems.filter(({ severity }) => severity !== 'info').length}
      .close=${close}
    ></iw-diagraph-print>`,
);

/** The Messages tab. The canvas and the form only edit the text, whose editor holds the selection and the history. */
@customElement('iw-diagraph-messages')
export class MessagesPane extends PlainElement {
  @service form!: Form;
  @followed readonly proof = proof;
  @followed readonly typing = typing;
  @property({ attribute: false }) network!: NetworkForm;
  @state() private printing = false;
  @state() private view: (typeof VIEWS)[number] = 'Layout';
  @state() private zoom = 1;
  @state() private status: EditorStatus = { cursor: 0, canUndo: false, canRedo: false };
  @query('iw-diagraph-editor') private editor!: DocumentEditor;
  @query('iw-diagraph-canvas') private canvas!: MessageCanvas | null;
  @query('iw-diagraph-field-form') private formView!: FormView | null;

  /** Of the form that was last shown. */
  private subject: string | undefined;
  private readonly documents = messageDocuments();
  private readonly extensions = textHelp(() => proof.context(this.form.values));
  private readonly edit = (file: DocumentFile): void => this.documents.edit(file);
  private readonly report = (status: EditorStatus): void => void (this.status = status);

  private readonly barButtons = (report: FileButton['report']): TemplateResult =>
    html`${openBackupButton(report)}
      <button type="button" class="small primary open-printing" @click=${() => this.showPrinting(true)}>
        Upload and print…
      </button>`;
  private readonly closePrinting = (): void => this.showPrinting(false);

  private readonly actions: CanvasActions & InspectorActions = {
    select: (element) => this.editor.goTo(element, { focus: false }),
    move: (element, to, how) =>
      this.editor.change(moveField(this.design.text, element, to), { joins: how === 'nudge' }),
    openForm: () => {
      this.view = 'Layout';
      void this.updateComplete.then(() => this.formView?.updateComplete).then(() => this.formView?.focusFirst());
    },
    remove: () => {
      const { design, removable } = this;
      const cursor = design.part?.element.from ?? 0;
      if (removable) this.editor.change(accept([removeElement(design.text, removable)]), { cursor });
    },
    duplicate: () => {
      const { design, field } = this;
      if (field) this.editor.change(duplicate(design, field), { cursor: 'inserted' });
    },
    apply: (outcome) => {
      if ('settings' in outcome) this.form.setValues(outcome.settings);
      else this.editor.change(accept(outcome.edits), { joins: true, cursor: this.selected?.from ?? 0 });
    },
  };

  private get file(): DocumentFile | undefined {
    const content = this.documents.current?.content;
    return content?.ok ? content.value : undefined;
  }

  private get design(): Design {
    const { values } = this.form;
    const rendered = proof.render(values);
    const { part } = selectionAt(rendered, this.status.cursor);
    return {
      text: this.file?.text ?? '',
      context: proof.context(values),
      rendered,
      part,
      headCount: headCountOf(values),
    };
  }

  private get selected(): Element | undefined {
    return selectionAt(proof.render(this.form.values), this.status.cursor).element;
  }

  private get field(): LaidField | undefined {
    const { design, selected } = this;
    return design.part?.fields.find(({ element }) => element === selected);
  }

  /** All but a message's only product. */
  private get removable(): Element | undefined {
    const { design, selected } = this;
    const products = design.rendered.parts.filter(({ element }) => element.name === 'product');
    return selected?.name === 'product' && products.length < 2 ? undefined : selected;
  }

  protected override render(): TemplateResult {
    const { file, view } = this;
    const assets = view === 'Fonts and logos';
    return html`
      <iw-document-bar name-box .documents=${this.documents} .extra=${this.barButtons}></iw-document-bar>
      <div class="row diagraph-tools design-tools" @keydown=${this.onKey}>
        <span class="row">${VIEWS.map((name) => partButton(name, name === view, () => (this.view = name)))}</span>
        ${file && !assets ? this.renderTools() : nothing}
      </div>
      ${file ? this.renderFile(file) : nothing} ${assets ? html`<iw-diagraph-assets></iw-diagraph-assets>` : nothing}
    `;
  }

  private renderTools(): TemplateResult {
    const { actions, status } = this;
    return toolbar({
      zoom: this.zoom,
      setZoom: (zoom) => (this.zoom = zoom),
      insert: (kind) => {
        this.editor.change(insert(this.design, kind), { cursor: 'inserted' });
        this.canvas?.focus();
      },
      duplicate: this.field && actions.duplicate,
      remove: this.removable && actions.remove,
      undo: status.canUndo ? () => this.editor.step('undo') : undefined,
      redo: status.canRedo ? () => this.editor.step('redo') : undefined,
    });
  }

  private renderFile(file: DocumentFile): TemplateResult {
    const { design, selected, actions, view } = this;
    const { rendered, part } = design;
    const { values } = this.form;
    const layout = view === 'Layout';
    const canvas = part
      ? html`<iw-diagraph-canvas
          .shown=${part}
          .selected=${selected}
          .headCount=${design.headCount}
          .zoom=${this.zoom}
          .actions=${actions}
          @keydown=${this.onKey}
        ></iw-diagraph-canvas>`
      : html`<p class="empty hint no-product">This message has no product. Insert a field to start one.</p>`;
    return html`<div class="designer ${layout ? '' : 'with-text'}" ?hidden=${view === 'Fonts and logos'}>
      <div class="designer-main">
        ${rendered.parts.length > 1 ? this.renderParts(design) : nothing} ${canvas}
        <iw-diagraph-editor
          label="Message text"
          ?folded=${layout}
          .file=${file}
          .problems=${rendered.problems}
          .extensions=${this.extensions}
          .edit=${this.edit}
          .report=${this.report}
        ></iw-diagraph-editor>
      </div>
      <div class="designer-side">
        ${this.printing ? printPanel(this.network, design, this.closePrinting) : nothing}
        ${layout && selected ? html`<div @keydown=${this.onFormKey}>${inspector(design, selected, values, actions)}</div>` : nothing}
        ${typing.now ? noChange : fieldList(rendered, (span) => this.editor.goTo(span))}
        ${guard([proof.box, values], () => boxControls(this))}
      </div>
    </div>`;
  }

  private renderParts({ rendered: { parts }, part }: Design): TemplateResult {
    return html`<div class="row diagraph-tools design-parts">
      ${parts.map((each) => partButton(partName(each, parts), each === part, () => this.actions.select(each.element)))}
    </div>`;
  }

  protected override updated(): void {
    const { rendered, part } = this.design;
    proof.showPart(part ? rendered.parts.indexOf(part) : 0);
    const subject = this.formView?.subject;
    const form = subject !== this.subject && this.subject !== undefined && this.formView?.closest('section');
    // Only the side is scrolled. In one column the page would move, and take the canvas from under the finger.
    if (form) this.querySelector('.designer-side')?.scrollTo(0, form.offsetTop);
    this.subject = subject;
  }

  private showPrinting(shown: boolean): void {
    this.printing = shown;
    if (this.view === 'Fonts and logos') this.view = 'Layout';
    this.querySelector<HTMLElement>(shown ? '.print-now' : '.open-printing')?.focus();
  }

  private onFormKey(event: KeyboardEvent): void {
    if (event.key === 'Escape') this.canvas?.focus();
    else this.onKey(event);
  }

  private onKey(event: KeyboardEvent): void {
    const way = historyKey(event);
    if (!way || !this.file) return;
    event.preventDefault();
    this.editor.step(way);
  }
}
