import { html, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { plural } from '../../../../core/bytes/parsed';
import { WIDTH_SCALE } from '../../protocol/font-download';
import {
  CODES,
  cutByWidth,
  glyphOf,
  invertGlyph,
  shiftGlyph,
  withGlyph,
  withWidth,
} from '../../protocol/ram-font/edit';
import { History } from '../../protocol/ram-font/history';
import type { Font, Glyph } from '../../../../core/dots/font';
import { PlainElement, valueOf } from '../../../../ui/element';
import { shortcutKey } from '../../../../ui/parts/shortcut';
import { ask } from '../../../../ui/parts/ask';
import './dot-grid';
import { DIRECTIONS } from './dot-grid';
import { glyphPicker } from './glyph-picker';
import { glyphName } from './glyph-picture';

const ARROWS: Readonly<Record<string, string>> = { Left: '←', Right: '→', Up: '↑', Down: '↓' };
const WIDTHS = Array.from({ length: WIDTH_SCALE.maxSteps }, (_, index) => index + 1);

/** The characters, the chosen one's dots, and the tools. */
@customElement('iw-font-editor')
export class FontEditor extends PlainElement {
  @property({ attribute: false }) font!: Font;
  @property({ attribute: false }) documentId = '';
  @property({ attribute: false }) replace!: (font: Font) => void;
  @state() private code = 'A'.charCodeAt(0);
  /** It outlasts the choice of another font, so glyphs can be carried between fonts. */
  @state() private copied: Glyph | undefined;
  private readonly histories = new Map<string, History<Font>>();
  private history = new History<Font>();

  protected override willUpdate(changes: PropertyValues): void {
    if (!changes.has('documentId')) return;
    this.history = this.histories.get(this.documentId) ?? new History();
    this.histories.set(this.documentId, this.history);
  }

  protected override render(): TemplateResult {
    const { font, code, history, copied } = this;
    const glyph = glyphOf(font, code);
    const tool = (text: string, name: string, hint: string, run: () => void, enabled = true): TemplateResult =>
      html`<button type="button" class="small" aria-label=${name} title=${hint} aria-disabled=${!enabled} @click=${run}>
        ${text}
      </button>`;
    return html`<div class="font-editor" @keydown=${this.onKey}>
      <div class="font-characters">
        <div class="row nowrap">
          <label for="font-width">Font width</label>
          <select id="font-width" class="small" @change=${(event: Event) => this.setWidth(Number(valueOf(event)))}>
            ${WIDTHS.map((width) => html`<option value=${width} .selected=${live(width === font.width)}>${plural(width, 'column')}</option>`)}
          </select>
          <span class="hint">${plural(font.glyphs.size, 'glyph')}</span>
        </div>
        ${glyphPicker(font, code, (chosen) => (this.code = chosen))}
      </div>
      <div class="font-glyph">
        <div class="row font-tools">
          ${tool('Undo', 'Undo', 'Ctrl+Z', () => this.travel('undo'), history.canUndo)}
          ${tool('Redo', 'Redo', 'Ctrl+Y', () => this.travel('redo'), history.canRedo)}
          ${Object.entries(DIRECTIONS).map(([name, step]) =>
            tool(ARROWS[name] ?? '', `Shift ${name.toLowerCase()}`, `Shift the glyph (Shift+${name})`, () =>
              this.setGlyph(shiftGlyph(glyph, step)),
            ),
          )}
          ${tool('Copy', 'Copy glyph', 'Ctrl+C', () => (this.copied = glyph))}
          ${tool('Paste', 'Paste glyph', 'Ctrl+V', () => this.paste(), copied !== undefined)}
          ${tool('Invert', 'Invert glyph', 'Swap ink and blank', () => this.setGlyph(invertGlyph(glyph)))}
          ${tool('Remove', 'Remove glyph', 'Take it out of the font (Delete)', () => this.setGlyph(undefined), font.glyphs.has(code))}
        </div>
        <iw-dot-grid .glyph=${glyph} .change=${this.setGlyph}></iw-dot-grid>
        <p class="glyph-caption">
          <b class="mono">${glyphName(code)}</b>
          <span id="dot-keys" class="hint">Click or drag. Arrows move, Space inks, Shift+arrows shift.</span>
        </p>
      </div>
    </div>`;
  }

  private readonly setGlyph = (glyph: Glyph | undefined, continues = false): void => {
    this.edit(withGlyph(this.font, this.code, glyph), continues);
  };

  private edit(font: Font, continues = false): void {
    if (font === this.font) return;
    if (!continues) this.history.record(this.font);
    this.replace((this.font = font));
  }

  private travel(way: 'undo' | 'redo'): void {
    const font = this.history[way](this.font);
    if (!font) return;
    // The one glyph that changes comes into view.
    const [code, another] = CODES.filter((each) => font.glyphs.get(each) !== this.font.glyphs.get(each));
    if (code && !another) this.code = code;
    this.replace((this.font = font));
  }

  private paste(): void {
    if (this.copied) this.setGlyph(this.copied);
  }

  private async setWidth(width: number): Promise<void> {
    const cut = cutByWidth(this.font, width);
    const names = cut.slice(0, 4).map(glyphName).join(', ');
    const consequence = `Dots on the right are cut from ${plural(cut.length, 'glyph')}, such as ${names}. Undo will restore them.`;
    if (cut.length === 0 || (await ask(`Narrow the font to ${plural(width, 'column')}?`, consequence, 'Yes, cut them')))
      this.edit(withWidth(this.font, width));
    this.requestUpdate();
  }

  private onKey(event: KeyboardEvent): void {
    if (event.target instanceof HTMLSelectElement || event.altKey) return;
    const turn = (step: number): void =>
      void (this.code = CODES.includes(this.code + step) ? this.code + step : this.code);
    const keys: Record<string, () => void> =
      event.ctrlKey || event.metaKey
        ? {
            z: () => this.travel(event.shiftKey ? 'redo' : 'undo'),
            y: () => this.travel('redo'),
            c: () => void (this.copied = glyphOf(this.font, this.code)),
            v: () => this.paste(),
          }
        : { delete: () => this.setGlyph(undefined), pageup: () => turn(-1), pagedown: () => turn(1) };
    const run = keys[shortcutKey(event) ?? event.key.toLowerCase()];
    if (!run) return;
    event.preventDefault();
    run();
  }
}
