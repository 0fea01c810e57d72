import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, query } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { live } from 'lit/directives/live.js';
import { highlighter } from '../../core/session/row-highlight';
import { noteAt } from '../../core/session/row-search';
import { inEncoding } from '../../core/session/row-text';
import { timeKindOf, timeText } from '../../core/session/row-time';
import type { RowView } from '../../core/session/row-view';
import type { Row } from '../../core/session/traffic-log';
import { PlainElement, service } from '../../ui/element';
import '../../ui/parts/row-list';
import type { RowList } from '../../ui/parts/row-list';
import type { Form } from '../../ui/services/form';
import type { Notices } from '../../ui/services/notices';
import type { Sender } from '../../ui/services/sender';
import type { Traffic } from '../../ui/services/traffic';
import './row-detail';
import { showRowMenu } from './row-menu';
import { shortcutKey } from '../../ui/parts/shortcut';
import { Selection } from './selection';
import './traffic-list.css';
import { bytesText, notationOf, rowView, type RowLook } from './traffic-row';

/** The rows, their selection, and the detail of the selected row. It sends `follow` and `scrolled`. */
@customElement('iw-traffic-list')
export class TrafficList extends PlainElement {
  @service form!: Form;
  @service notices!: Notices;
  @service sender!: Sender;
  @service traffic!: Traffic;
  /** It changes in place. */
  @property({ attribute: false, hasChanged: () => true }) view!: RowView;
  @property({ attribute: false }) following = true;
  @query('iw-rows') private list!: RowList;
  /** A mark that was set by its button stays when another row is selected. */
  private keepsMark = false;
  /** The index to bring into view, as soon as the search has come that far. */
  private wanted: number | undefined;
  private topIndex = 0;

  /** The index of the first row in view, and the one after the last. */
  get inView(): number[] {
    const { view } = this;
    const [first, last] = this.hasUpdated ? this.list.inView : [0, Infinity];
    return [view.indexAt(first), view.indexAt(Math.min(last + 1, view.count))];
  }

  /** Selects a row and brings it into view, or the next row that is listed. A negative index selects nothing. */
  go(index: number): void {
    this.select(index < 0 ? undefined : this.view.rows.at(index));
    if (index >= 0) this.wanted = index;
  }

  /** For a change of the filter: the selected row stays in view, or else the top one. */
  keepPlace(): void {
    const index = this.view.indexOf(this.view.selected);
    this.wanted = index >= 0 ? index : this.following ? undefined : (this.wanted ?? this.topIndex);
  }

  protected override render(): TemplateResult {
    const { view } = this;
    const index = view.indexOf(view.selected);
    const { pinned } = this;
    return html`
      ${view.count === 0 ? html`<p class="empty hint">${view.done ? 'No row matches the filter.' : 'Searching…'}</p>` : nothing}
      <iw-rows
        class="traffic-list"
        role="listbox"
        aria-label="Rows"
        aria-multiselectable="true"
        tabindex="0"
        touchable
        ?hidden=${view.count === 0}
        .count=${view.count}
        .selected=${index < 0 ? -1 : view.placeNear(index)}
        .following=${live(this.following)}
        .pinned=${pinned}
        .renderRow=${this.rowRenderer(pinned)}
        @follow=${({ detail }: CustomEvent<boolean>) => this.dispatchEvent(new CustomEvent('follow', { detail }))}
        @choose=${({ detail }: CustomEvent<number>) => this.select(view.rows.at(view.indexAt(detail)))}
        @extend=${({ detail }: CustomEvent<number>) => this.select(view.rows.at(view.indexAt(detail)), true)}
        @scroll=${this.scrolled}
        @keydown=${this.onKey}
        @contextmenu=${this.onMenu}
      ></iw-rows>
      ${
        index < 0
          ? nothing
          : html`<iw-row-detail
              class="row-detail"
              role="group"
              aria-label="Selected row"
              tabindex="0"
              .rows=${view.rows}
              .index=${index}
              .marked=${view.indexOf(view.marked)}
              .notes=${view.notes}
              @choose=${({ detail }: CustomEvent<number>) => this.go(detail)}
              @mark=${({ detail }: CustomEvent<boolean>) => this.mark(detail)}
              @menu=${({ detail }: CustomEvent<Element>) => this.showMenuBy(detail)}
              @noted=${this.noted}
            ></iw-row-detail>`
      }
    `;
  }

  protected override updated(): void {
    const { wanted, view, list } = this;
    if (wanted === undefined || view.count === 0 || !view.hasReached(wanted)) return;
    this.wanted = undefined;
    void list.updateComplete.then(() => list.reveal(Math.min(view.count - 1, view.placeNear(wanted)), true));
  }

  /** The places of what was sent last and of its reply, while newer rows could push them out of view. */
  private get pinned(): number[] {
    const { view } = this;
    const sent = view.landmarks.found.sent.at(-1);
    if (sent === undefined || !this.following) return [];
    const indexes = view.rows.at(sent + 1)?.frame?.answers ? [sent, sent + 1] : [sent];
    return indexes.map((index) => view.placeOf(index)).filter((place) => place >= 0);
  }

  private rowRenderer(pinned: readonly number[]): (place: number) => unknown {
    const { view, form, traffic } = this;
    const { rows, notes } = view;
    const [kind, ruleOf, { wallTime }] = [timeKindOf(form.values), highlighter(form.values, form.encoding), traffic];
    const [[first, last], active, marked] = [view.range, view.indexOf(view.selected), view.indexOf(view.marked)];
    return (place) => {
      const index = view.indexAt(place);
      const stored = rows.at(index);
      if (!stored) return nothing;
      const row = inEncoding(stored, form.encoding);
      const note = noteAt(rows, index, row.t, notes);
      const previous = kind === 'previous' && place > 0 ? rows.at(view.indexAt(place - 1)) : undefined;
      const look: RowLook = {
        time: timeText(kind, wallTime, row.t, previous?.t),
        bytes: bytesText(row, notationOf(form.values.trafficBytes, form.encoding)),
        note,
        rule: ruleOf(row, note),
        selected: index >= first && index <= last,
        active: index === active,
        marked: index === marked,
        pinned: pinned.includes(place),
      };
      const shown = [row.id, row.lastT, row.count, row.summary, row.frame?.bytes.length, JSON.stringify(look)];
      return guard(shown, () => rowView(row, look, (event) => this.point(row, look, event)));
    };
  }

  private point(row: Row, { selected, active }: RowLook, { type, shiftKey }: MouseEvent): void {
    if (type === 'contextmenu' && selected) return;
    this.select(active && !this.view.marked ? undefined : row, shiftKey);
    if (this.view.selected) this.keepPlace();
  }

  private select(row: Row | undefined, extend = false): void {
    const { view, traffic } = this;
    if (!row) this.keepsMark = false;
    if (row && extend) view.marked ??= view.selected;
    else if (!this.keepsMark) view.marked = undefined;
    view.selected = row;
    this.requestUpdate();
    if (!traffic.opened) return;
    traffic.opened.selected = row;
    traffic.changed.emit();
  }

  private mark(on: boolean): void {
    this.keepsMark = on;
    this.view.marked = on ? this.view.selected : undefined;
    this.requestUpdate();
  }

  private noted(): void {
    this.view.searchAgain();
    if (this.view.search) this.keepPlace();
    this.traffic.changed.emit();
  }

  private scrolled(): void {
    if (this.wanted === undefined) this.topIndex = this.view.indexAt(this.list.inView[0]);
    this.dispatchEvent(new Event('scrolled'));
  }

  private onKey(event: KeyboardEvent): void {
    const { view } = this;
    const shortcut = shortcutKey(event);
    const key = shortcut ? `Ctrl+${shortcut}` : event.key.toLowerCase();
    if (key === 'escape') this.select(undefined);
    else if (key === 'Ctrl+c' && view.selected) void new Selection(this, view).copyLines();
    else if (key === 'Ctrl+a') {
      view.marked = view.rows.at(view.indexAt(0));
      this.select(view.rows.at(view.indexAt(view.count - 1)), true);
    } else if (key === 'contextmenu' || (key === 'f10' && event.shiftKey))
      this.showMenuBy(this.list.querySelector('[data-active]') ?? this.list);
    else return;
    event.preventDefault();
  }

  private onMenu(event: MouseEvent): void {
    event.preventDefault();
    this.showMenu(event.clientX, event.clientY);
  }

  private showMenuBy(element: Element): void {
    const { left, bottom } = element.getBoundingClientRect();
    this.showMenu(left, bottom);
  }

  private showMenu(xPx: number, yPx: number): void {
    if (this.view.selected) showRowMenu(this, new Selection(this, this.view), xPx, yPx);
  }
}
