import { html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import { unsafeHTML } from 'lit/directives/unsafe-html.js';
import { pages } from 'virtual:manual';
import { plural } from '../../../core/bytes/parsed';
import { PlainElement, valueOf } from '../../../ui/element';
import { placeOfTab } from '../manual';
import { manualSearch, type Found } from '../search';
import './help.css';

/** The manual, beside the workspace, which stays usable. */
@customElement('iw-help')
class HelpPane extends PlainElement {
  @state() private place = '';
  @state() private words = '';
  /** The results are listed until one is chosen. */
  @state() private searching = false;
  @query('dialog') private readonly dialog!: HTMLDialogElement;
  private device = '';
  private readonly earlier: string[] = [];
  private search: ReturnType<typeof manualSearch> | undefined;

  async open(device: string, tab: string): Promise<void> {
    this.device = device;
    this.earlier.length = 0;
    await this.updateComplete;
    this.dialog.show();
    await this.go(placeOfTab(pages, device, tab));
  }

  protected override render(): TemplateResult {
    const page = pages.find(({ path }) => this.place.startsWith(`${path}#`));
    return html`<dialog aria-label="Manual" @click=${this.followLink} @keydown=${this.onKey}>
      <div class="row help-bar">
        <button
          class="small"
          aria-label="Back in the manual"
          aria-disabled=${this.earlier.length === 0}
          @click=${this.goBack}
        >
          ←
        </button>
        <select
          class="small"
          aria-label="Page of the manual"
          @change=${(event: Event) => this.visit(`${valueOf(event)}#`, false)}
        >
          ${pages.map(({ path, title }) => html`<option value=${path} .selected=${live(path === page?.path)}>${title}</option>`)}
        </select>
        <input
          type="search"
          class="small grow"
          aria-label="Search the manual"
          placeholder="Search"
          .value=${live(this.words)}
          @input=${this.onSearch}
        />
        <button class="quiet" aria-label="Close the manual" @click=${() => this.dialog.close()}>✕</button>
      </div>
      <div class="help-text" tabindex="0" role="group" aria-label="Text of the manual">
        ${this.searching ? this.results() : keyed(page, html`<article>${unsafeHTML(page?.html)}</article>`)}
      </div>
    </dialog>`;
  }

  private results(): TemplateResult {
    const found = (this.search ??= manualSearch(pages))(this.words, this.device);
    return html`<p class="hint" role="status">
        ${found.length > 0 ? plural(found.length, 'result') : 'Nothing was found. Try fewer words.'}
      </p>
      <ol class="help-results">
        ${found.map(resultView)}
      </ol>`;
  }

  private onSearch(event: Event): void {
    this.words = valueOf(event);
    this.searching = this.words.trim() !== '';
    if (this.searching) this.querySelector('.help-text')?.scrollTo(0, 0);
  }

  private onKey(event: KeyboardEvent): void {
    if (event.key === 'Escape') this.dialog.close();
    else if (event.key === 'Enter' && this.searching && event.target instanceof HTMLInputElement)
      this.querySelector<HTMLElement>('.help-results a')?.click();
  }

  /** The address is the workspace's, so a link must not change it. */
  private followLink(event: MouseEvent): void {
    const place = (event.target as Element).closest('a')?.dataset.place;
    if (place === undefined) return;
    event.preventDefault();
    void this.visit(place);
  }

  private visit(place: string, takesFocus = true): Promise<void> {
    this.earlier.push(this.searching ? '' : this.place);
    return this.go(place, takesFocus);
  }

  /** An empty place stands for the results. */
  private goBack(): void {
    const place = this.earlier.pop();
    if (place) void this.go(place);
    else if (place === '') this.searching = true;
  }

  private async go(place: string, takesFocus = true): Promise<void> {
    this.place = place;
    this.searching = false;
    this.requestUpdate();
    await this.updateComplete;
    const headings = [...this.querySelectorAll<HTMLElement>('[data-anchor]')];
    const heading = headings.find(({ dataset }) => dataset.anchor === place.split('#')[1]) ?? headings[0];
    heading?.scrollIntoView();
    if (takesFocus) heading?.focus({ preventScroll: true });
  }
}

function resultView({ place, page, heading, excerpt, words }: Found): TemplateResult {
  const parts = excerpt
    .split(/([\p{L}\d]+)/u)
    .map((part) => (words.includes(part.toLowerCase()) ? html`<mark>${part}</mark>` : part));
  return html`<li>
    <a href="#" data-place=${place}>${page}${heading === page ? nothing : ` › ${heading}`}</a>
    <p class="hint">${parts}</p>
  </li>`;
}

/** Opens the manual at the place that explains a device's tab. */
export function showHelp(device: string, tab: string): Promise<void> {
  const pane = document.querySelector<HelpPane>('iw-help') ?? document.body.appendChild(new HelpPane());
  return pane.open(device, tab);
}
