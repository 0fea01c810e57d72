import { invertedEffects, isolateHistory } from '@codemirror/commands';
import {
  StateEffect,
  StateField,
  type EditorState,
  type Extension,
  type Range,
  type TransactionSpec,
} from '@codemirror/state';
import {
  Decoration,
  EditorView,
  MatchDecorator,
  ViewPlugin,
  WidgetType,
  type DecorationSet,
  type ViewUpdate,
} from '@codemirror/view';
import { MASK, secretSpans } from '../../protocol/config/secrets';
import type { TextEdit } from '../../protocol/markup/edit';
import { applyEdits, editorPosition, type Edit } from './raw-text';

const restoreRaw = StateEffect.define<string>();

/** The file's own text. */
export const rawText = StateField.define<string>({
  create: () => '',
  update(raw, { docChanged, changes, effects }) {
    if (!docChanged) return raw;
    // Of several edits that are undone as one, the oldest comes last.
    const restored = effects.findLast((effect) => effect.is(restoreRaw));
    if (restored) return restored.value;
    const edits: Edit[] = [];
    changes.iterChanges((from, to, _from, _to, text) => edits.push({ from, to, insert: text.toString() }));
    return applyEdits(raw, edits);
  },
});

/** Undo brings back each line's own end too. */
export const keepRawText = (raw: string): Extension => [
  rawText.init(() => raw),
  invertedEffects.of(({ docChanged, startState }) => (docChanged ? [restoreRaw.of(startState.field(rawText))] : [])),
];

export interface EditOptions {
  /** It may be undone together with the edit just before it, as typing is. */
  readonly joins?: boolean;
  /** Where the cursor goes: to an offset in the text as it was, or to the element that the last edit inserts. */
  readonly cursor?: number | 'inserted';
}

/** Edits of the file's own text, as a step of the editor's undo history. */
export function transactionOf(state: EditorState, edits: readonly TextEdit[], options: EditOptions): TransactionSpec {
  const at = (offset: number): number => editorPosition(state.field(rawText), offset);
  const changes = state.changes(edits.map(({ from, to, insert }) => ({ from: at(from), to: at(to), insert })));
  const { joins, cursor } = options;
  const { from = 0, insert = '' } = edits.at(-1) ?? {};
  const anchor =
    cursor === 'inserted'
      ? changes.mapPos(at(from), -1) + insert.indexOf('<')
      : changes.mapPos(cursor === undefined ? state.selection.main.head : at(cursor), -1);
  return { changes, selection: { anchor }, annotations: joins ? [] : isolateHistory.of('full') };
}

/** Attribute names take the editor's own colour, which halves the marks that a keystroke lays out. */
const TOKENS = ['comment', 'tag', 'value'].map((name) => Decoration.mark({ class: `token-${name}` }));
const tokens = new MatchDecorator({
  regexp: /(<!--.*?(?:-->|$))|(<\/?[a-z][\w.-]*|\/?>)|((?<==\s{0,3})(?:'[^']*'?|"[^"]*"?))/gi,
  decoration: (match) => TOKENS.find((_, index) => match[index + 1] !== undefined) ?? null,
});

export const highlighting: Extension = ViewPlugin.define(
  (view) => ({
    marks: tokens.createDeco(view),
    update(update: ViewUpdate): void {
      this.marks = tokens.updateDeco(update, this.marks);
    },
  }),
  { decorations: ({ marks }) => marks },
);

/** The library's own underline is a picture, which is slow to paint at each keystroke. */
export const underlines: Extension = EditorView.theme({
  '.cm-lintRange': {
    backgroundImage: 'none',
    textDecoration: 'underline dotted 2px var(--muted)',
    textUnderlineOffset: '3px',
  },
  '.cm-lintRange-warning': { textDecorationColor: 'var(--warning)' },
  '.cm-lintRange-error': { textDecoration: 'underline solid 2px var(--error)' },
});

class Mask extends WidgetType {
  toDOM(): HTMLElement {
    return Object.assign(document.createElement('span'), { textContent: MASK, title: 'The password is hidden' });
  }
}
const mask = Decoration.replace({ widget: new Mask() });

const masksOf = ({ doc }: EditorState): Range<Decoration>[] =>
  secretSpans(doc.toString()).map(({ from, to }) => mask.range(from, to));

/** The password is never put in the page. It stays hidden while an edit beside it spoils its attribute. */
export const hiddenPasswords: Extension = StateField.define<DecorationSet>({
  create: (state) => Decoration.set(masksOf(state), true),
  update(old, { docChanged, changes, state }) {
    if (!docChanged) return old;
    const add = masksOf(state);
    const filter = (from: number, to: number): boolean =>
      from < to && !add.some((each) => each.from < to && each.to > from);
    return old.map(changes).update({ add, filter, sort: true });
  },
  provide: (field) => [
    EditorView.decorations.from(field),
    EditorView.atomicRanges.of(({ state }) => state.field(field)),
  ],
});
