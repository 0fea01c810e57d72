import {
  history,
  historyKeymap,
  insertNewline,
  redo,
  redoDepth,
  standardKeymap,
  undo,
  undoDepth,
} from '@codemirror/commands';
import { setDiagnostics } from '@codemirror/lint';
import { Compartment, EditorState, type Extension, type Transaction } from '@codemirror/state';
import { EditorView, highlightActiveLine, highlightSpecialChars, keymap, lineNumbers } from '@codemirror/view';
import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { grouped, plural, type Parsed } from '../../../../core/bytes/parsed';
import type { TextEdit } from '../../protocol/markup/edit';
import { writeDocumentFile, type DocumentFile } from '../../protocol/markup/file';
import { lineAndColumn, MAX_DOCUMENT_CHARACTERS, type Problem, type Span } from '../../protocol/markup/parse';
import { typing } from '../../../../ui/browser/typing';
import { followed, PlainElement } from '../../../../ui/element';
import {
  hiddenPasswords,
  highlighting,
  keepRawText,
  rawText,
  transactionOf,
  underlines,
  type EditOptions,
} from './editor-state';
import './editor.css';
import { editorPosition, rawOffset } from './raw-text';

const MAX_LISTED = 50;
/** These are shown at once, also while the user types. */
const URGENT = ['refusal', 'folded', 'showPassword'];
const SEVERITIES = { error: 'Error', warning: 'Warning', info: 'Note' };
const ORDER = Object.keys(SEVERITIES);

/** The cursor as an offset in the file's text, and what the undo history holds. */
export interface EditorStatus {
  readonly cursor: number;
  readonly canUndo: boolean;
  readonly canRedo: boolean;
}

/** Edits one of the controller's documents, and lists its problems. What is not edited keeps its bytes. */
@customElement('iw-diagraph-editor')
export class DocumentEditor extends PlainElement {
  @property() label = '';
  @property({ attribute: false }) file!: DocumentFile;
  /** With offsets in the file's text. */
  @property({ attribute: false }) problems: readonly Problem[] = [];
  @property({ attribute: false }) showPassword = false;
  @property({ attribute: false }) edit!: (file: DocumentFile) => void;
  /** Told at each change of the text or the cursor. */
  @property({ attribute: false }) report: ((status: EditorStatus) => void) | undefined;
  @property({ attribute: false }) extensions: Extension = [];
  /** Shows only the errors and warnings. The text and its history stay, for another view to edit. */
  @property({ type: Boolean, reflect: true }) folded = false;
  @followed readonly typing = typing;
  @state() private refusal: string | undefined;
  @state() private cursor = '';
  @query('.editor-host') private host!: HTMLElement;

  private view: EditorView | undefined;
  /** The view has it only while it is shown. */
  private current = EditorState.create();
  private underlined: readonly Problem[] | undefined;
  private readonly masking = new Compartment();
  /** The file that the editor's state stands for. Any other starts a new undo history. */
  private held: DocumentFile | undefined;

  /** Puts the cursor at an offset in the file's text. */
  goTo({ from }: Pick<Span, 'from'>, { focus = true } = {}): void {
    const anchor = editorPosition(this.file.text, from);
    this.apply([this.current.update({ selection: { anchor }, scrollIntoView: true })]);
    if (focus && !this.folded) this.view?.focus();
  }

  /** Makes edits that come from outside the text, or shows why there are none. */
  change(edits: Parsed<readonly TextEdit[]>, options: EditOptions = {}): void {
    const { current } = this;
    this.refusal = edits.ok ? undefined : edits.message;
    if (edits.ok && edits.value.length > 0)
      this.apply([current.update({ ...transactionOf(current, edits.value, options), scrollIntoView: true })]);
  }

  step(way: 'undo' | 'redo'): void {
    (way === 'undo' ? undo : redo)({ state: this.current, dispatch: (transaction) => this.apply([transaction]) });
  }

  protected override render(): TemplateResult {
    const { problems, file, refusal } = this;
    const listed = this.folded ? problems.filter(({ severity }) => severity !== 'info') : problems;
    const sorted = listed.toSorted((a, b) => ORDER.indexOf(a.severity) - ORDER.indexOf(b.severity) || a.from - b.from);
    const counts = Object.entries(SEVERITIES).flatMap(([severity, name]) => {
      const count = problems.filter((each) => each.severity === severity).length;
      return count > 0 ? [plural(count, name.toLowerCase())] : [];
    });
    return html`
      <div class="editor-host"></div>
      ${refusal ? html`<p class="toned tone-error editor-line" role="alert">That edit was not made. ${refusal}</p>` : nothing}
      <p class="row editor-line hint">
        <b role="status" class="grow">${counts.join(', ') || 'No problems found'}</b>
        <span>${this.cursor}</span
        ><span
          >${file.encoding === 'Windows-1252' ? 'Not Unicode: read as Windows-1252' : file.encoding}${file.byteOrderMark ? ' with BOM' : ''}</span
        >
      </p>
      <ul class="editor-problems" aria-label="Problems in ${this.label}" ?hidden=${sorted.length === 0}>
        ${sorted.slice(0, MAX_LISTED).map((problem) => this.renderProblem(problem))}
        ${sorted.length > MAX_LISTED ? html`<li class="hint">And ${grouped(sorted.length - MAX_LISTED)} more.</li>` : nothing}
      </ul>
    `;
  }

  private renderProblem(problem: Problem): TemplateResult {
    const { line, column } = lineAndColumn(this.file.text, problem.from);
    return html`<li>
      <button
        type="button"
        class="place"
        title=${this.folded ? problem.message : nothing}
        @click=${() => this.goTo(problem)}
      >
        <b class="severity-${problem.severity}"
          >${SEVERITIES[problem.severity]}<span class="problem-place">, line ${line}, column ${column}</span>:</b
        >
        ${problem.message}
      </button>
    </li>`;
  }

  protected override shouldUpdate(changes: PropertyValues): boolean {
    return !typing.now || this.held !== this.file || URGENT.some((name) => changes.has(name));
  }

  protected override updated(changes: PropertyValues): void {
    const view = (this.view ??= new EditorView({ parent: this.host, dispatchTransactions: (all) => this.apply(all) }));
    if (this.held !== this.file) {
      this.held = this.file;
      this.refusal = undefined;
      this.current = this.newState();
      this.underlined = undefined;
      this.tell(this.current);
    }
    if (this.folded) return;
    if (view.state !== this.current) view.setState(this.current);
    if (changes.has('showPassword'))
      view.dispatch({ effects: this.masking.reconfigure(this.showPassword ? [] : hiddenPasswords) });
    if (changes.has('folded'))
      view.dispatch({ effects: EditorView.scrollIntoView(view.state.selection.main, { y: 'center' }) });
    if (this.underlined !== this.problems) this.underline(view);
  }

  private underline(view: EditorView): void {
    this.underlined = this.problems;
    const at = (offset: number): number => Math.min(editorPosition(this.file.text, offset), view.state.doc.length);
    const marks = this.problems
      .slice(0, 4 * MAX_LISTED)
      .map((each) => ({ ...each, from: at(each.from), to: at(each.to) }));
    view.dispatch(setDiagnostics(view.state, marks));
  }

  /** Tab is not bound, so that it always leaves the editor. */
  private newState(): EditorState {
    return EditorState.create({
      doc: this.file.text,
      extensions: [
        keepRawText(this.file.text),
        history(),
        keymap.of([{ key: 'Enter', run: insertNewline }, ...standardKeymap, ...historyKeymap]),
        lineNumbers(),
        highlightActiveLine(),
        highlightSpecialChars(),
        highlighting,
        underlines,
        this.extensions,
        this.masking.of(this.showPassword ? [] : hiddenPasswords),
        EditorView.lineWrapping,
        EditorView.contentAttributes.of({ 'aria-label': this.label, tabindex: '0' }),
      ],
    });
  }

  /** An edit that could not be saved is refused, so that the kept document always has its bytes. */
  private apply(transactions: readonly Transaction[]): void {
    const state = transactions.at(-1)?.state;
    // A hidden view may still send what it began while it was shown.
    if (!state || transactions[0]?.startState !== this.current) return;
    const edited = transactions.some(({ docChanged }) => docChanged);
    const file = { ...this.file, text: state.field(rawText) };
    if (edited) {
      const bytes = writeDocumentFile(file);
      const long = file.text.length > MAX_DOCUMENT_CHARACTERS;
      this.refusal = long
        ? `The limit is ${grouped(MAX_DOCUMENT_CHARACTERS)} characters.`
        : bytes.ok
          ? undefined
          : bytes.message;
      if (this.refusal) {
        this.view?.update([]);
        return;
      }
    }
    if (!this.folded && this.view?.state === this.current) this.view.update(transactions);
    this.current = state;
    if (edited) this.edit((this.held = this.file = file));
    if (edited || transactions.some(({ selection }) => selection)) this.tell(state);
  }

  private tell(state: EditorState): void {
    const { head } = state.selection.main;
    const line = state.doc.lineAt(head);
    this.cursor = `Line ${line.number}, column ${head - line.from + 1}`;
    const cursor = rawOffset(state.field(rawText), head);
    this.report?.({ cursor, canUndo: undoDepth(state) > 0, canRedo: redoDepth(state) > 0 });
  }
}
