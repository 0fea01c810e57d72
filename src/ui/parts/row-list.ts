import { html, nothing, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { styleMap } from 'lit/directives/style-map.js';
import { PlainElement } from '../element';
import { onResize } from './on-resize';

/** As in the style sheets. */
const ROW_PX = 20;
const TOUCH = { rowPx: 40, belowWidthPx: 800 };
/** Browsers make no element much taller than this. */
const MAX_HEIGHT_PX = 30_000_000;
const SPARE_ROWS = 30;

/**
 * A list of any length that renders only the rows near the view, and keeps to its end until the user scrolls away.
 * Rows are asked for by index and are of one height, so it needs neither an array of them nor measurements.
 * It sends `choose` with the index that the keyboard has moved to, or with Shift `extend` if it is multiselectable,
 * and `follow` when it leaves or reaches the end.
 */
@customElement('iw-rows')
export class RowList extends PlainElement {
  @property({ attribute: false }) count = 0;
  @property({ attribute: false }) renderRow: (index: number) => unknown = () => nothing;
  /** -1 for none. */
  @property({ attribute: false }) selected = -1;
  @property({ attribute: false }) following = true;
  /** Rows that are rendered however far above the view they are, so that their style can make them stick. */
  @property({ attribute: false }) pinned: readonly number[] = [];
  /** In a narrow window its rows are tall enough for a finger. Their parent then has the class `touch-rows`. */
  @property({ type: Boolean }) touchable = false;
  @state() private isNarrow = false;
  @state() private topPx = 0;
  @state() private heightPx = 0;

  constructor() {
    super();
    onResize(this, () => {
      this.heightPx = this.clientHeight;
      this.isNarrow = innerWidth < TOUCH.belowWidthPx;
    });
    this.addEventListener('scroll', () => this.scrolled());
    this.addEventListener('keydown', (event) => this.onKey(event));
  }

  private get rowPx(): number {
    return this.touchable && this.isNarrow && this.count * TOUCH.rowPx <= MAX_HEIGHT_PX ? TOUCH.rowPx : ROW_PX;
  }

  /** The indexes of the first and the last row in view. */
  get inView(): [first: number, last: number] {
    const topPx = this.following ? Math.max(0, this.count * this.rowPx - this.heightPx) : this.topPx;
    const last = Math.ceil((topPx + this.heightPx) / this.rowPx) - 1;
    return [Math.floor(topPx / this.rowPx), this.following ? Infinity : last];
  }

  /** Scrolls as little as it takes to show a row. With `centred`, one that is out of view comes to the middle, and the list does not start to follow. */
  reveal(index: number, centred = false): void {
    const { scrollTop, clientHeight } = this;
    const nearestPx = Math.min(index * this.rowPx, Math.max(scrollTop, (index + 1) * this.rowPx - clientHeight));
    this.setFollowing(index >= this.count - 1 && (this.following || !centred));
    this.scrollTop = centred && nearestPx !== scrollTop ? (index + 0.5) * this.rowPx - clientHeight / 2 : nearestPx;
    // The user has not scrolled, so reaching the end in this way does not start following.
    this.topPx = this.scrollTop;
  }

  protected override render(): TemplateResult {
    const topPx = this.following ? this.count * this.rowPx - this.heightPx : this.topPx;
    const first = Math.max(0, Math.floor(topPx / this.rowPx) - SPARE_ROWS);
    const end = Math.min(this.count, Math.ceil((topPx + this.heightPx) / this.rowPx) + SPARE_ROWS);
    const above = this.pinned.filter((index) => index < first);
    // Not lit's `repeat`, which leaves a marker node behind for each row that scrolls away.
    return html`<div
      role="presentation"
      class=${this.rowPx === TOUCH.rowPx ? 'touch-rows' : ''}
      style=${styleMap({ height: `${this.count * this.rowPx}px`, paddingTop: `${(first - above.length) * this.rowPx}px` })}
    >
      ${above.map((index) => this.renderRow(index))}
      ${Array.from({ length: Math.max(0, end - first) }, (_, offset) => this.renderRow(first + offset))}
    </div>`;
  }

  protected override updated(changes: PropertyValues): void {
    // Scrolling forces a layout, so not for rows that have only changed in place.
    const moved = ['count', 'following', 'heightPx', 'isNarrow'].some((name) => changes.has(name));
    if (this.following && moved) this.scrollTop = this.count * this.rowPx;
    const active = this.querySelector('[data-active]') ?? this.querySelector('[aria-selected=true]');
    if (active) this.setAttribute('aria-activedescendant', active.id);
    else this.removeAttribute('aria-activedescendant');
  }

  private setFollowing(following: boolean): void {
    this.following = following;
    this.dispatchEvent(new CustomEvent('follow', { detail: following }));
  }

  private scrolled(): void {
    const { scrollTop, scrollHeight, clientHeight } = this;
    const atEnd = scrollHeight - scrollTop - clientHeight < this.rowPx / 2;
    // A list that has become shorter is at its end too, and nobody scrolled it there.
    const isScrolled = atEnd ? scrollTop > this.topPx : scrollTop < this.topPx;
    // The browser also moves the rows while a pane changes its height.
    if (atEnd !== this.following && isScrolled && clientHeight === this.heightPx) this.setFollowing(atEnd);
    this.topPx = scrollTop;
  }

  private onKey(event: KeyboardEvent): void {
    const at = this.selected < 0 ? this.count : this.selected;
    const page = Math.floor(this.clientHeight / this.rowPx);
    const to = { ArrowUp: at - 1, ArrowDown: at + 1, PageUp: at - page, PageDown: at + page, Home: 0, End: Infinity }[
      event.key
    ];
    if (to === undefined || this.count === 0) return;
    event.preventDefault();
    const index = Math.max(0, Math.min(this.count - 1, to));
    const extend = event.shiftKey && this.ariaMultiSelectable === 'true';
    this.dispatchEvent(new CustomEvent(extend ? 'extend' : 'choose', { detail: index }));
    this.reveal(index);
  }
}
