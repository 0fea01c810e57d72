import { html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import { live } from 'lit/directives/live.js';
import { grouped, plural } from '../../core/bytes/parsed';
import type { Clock } from '../../core/link/clock';
import type { Device } from '../../core/protocol/device';
import { indexAtTime, SCOPES, stepAmong, type Scope } from '../../core/session/row-search';
import { timeKindOf } from '../../core/session/row-time';
import { RowView } from '../../core/session/row-view';
import { PlainElement, service, valueOf } from '../../ui/element';
import { lazyView } from '../../ui/lazy';
import { checkbox } from '../../ui/parts/field';
import { filePicker } from '../../ui/parts/file-button';
import type { Form } from '../../ui/services/form';
import type { Notices } from '../../ui/services/notices';
import type { DeviceList } from '../../ui/services/services';
import type { Traffic } from '../../ui/services/traffic';
import { columnHeaders, smallSelect } from './column-headers';
import './raw-sender';
import type { TrafficList } from './traffic-list';
import './traffic-pane.css';

@customElement('iw-traffic')
export class TrafficPane extends PlainElement {
  @service device!: Device;
  @service devices!: DeviceList;
  @service clock!: Clock;
  @service notices!: Notices;
  @service form!: Form;
  @service traffic!: Traffic;
  /** Whether the list keeps its newest row in view. */
  @state() private following = true;
  @state() private text = '';
  @state() private scope: Scope = 'all';
  /** All rows stay listed, and Enter goes from match to match. */
  @state() private inContext = false;
  @query('iw-traffic-list') private list!: TrafficList | null;
  private view!: RowView;
  private revision = -1;
  private sentByHand = 0;

  /** The code of the list and of the overview is not needed until there is a row. */
  private readonly listView = lazyView(
    () => import('./traffic-list'),
    // A bare `keyed` would make the list anew at the first redraw after loading, and a click on it would be lost.
    () =>
      html`${keyed(
        this.view,
        html`<iw-traffic-list
          .view=${this.view}
          .following=${this.following}
          @follow=${({ detail }: CustomEvent<boolean>) => (this.following = detail && !this.traffic.opened)}
          @scrolled=${this.scrolled}
        ></iw-traffic-list>`,
      )}`,
  );

  private readonly overview = lazyView(
    () => import('./overview-strip'),
    () =>
      html`<iw-overview
        .view=${this.view}
        .shown=${this.list?.inView ?? []}
        @jump=${({ detail }: CustomEvent<number>) => this.go(detail)}
      ></iw-overview>`,
  );

  /** Selects the row at a time since the start of the capture that is shown, and brings it into view. */
  async revealTime(t: number): Promise<void> {
    [this.text, this.scope] = ['', 'all'];
    await this.updateComplete;
    this.go(indexAtTime(this.view.rows, t));
  }

  protected override willUpdate(): void {
    const { conversation, opened, recorder, sentByHand } = this.traffic;
    const { notes } = opened ?? recorder;
    if (!this.hasUpdated || this.view.notes !== notes)
      [this.view, this.revision, this.following] = [new RowView(notes), -1, !opened];
    if (sentByHand !== this.sentByHand) [this.sentByHand, this.following] = [sentByHand, !opened];
    const { view, text, scope, inContext } = this;
    const rows = opened?.rows ?? (this.revision === conversation.revision ? view.rows : conversation.rows());
    this.revision = conversation.revision;
    const filter = { text, scope, inContext, hidePolls: this.hidePolls, encoding: this.form.encoding };
    if (view.update(rows, filter)) this.list?.keepPlace();
    if (!view.done) setTimeout(() => this.requestUpdate());
  }

  protected override render(): TemplateResult {
    const empty = this.traffic.opened ? '' : 'Every byte on the wire will be listed here, with its meaning.';
    return html`
      <iw-pane-buttons pane="Traffic"></iw-pane-buttons>
      ${this.renderBar()} ${this.renderNavigation()}
      <div class="traffic-main">
        <div class="traffic-columns">${columnHeaders(this.form)}</div>
        ${this.view.rows.length > 0 ? this.listView() : html`<p class="empty hint">${empty}</p>`}
      </div>
      <iw-raw-sender></iw-raw-sender>
    `;
  }

  /** A list that follows scrolls at each redraw. Another for that would take newer rows, and so on in every frame. */
  private scrolled(): void {
    if (!this.following) this.requestUpdate();
  }

  private get hidePolls(): boolean {
    return this.form.values.hidePolls === 'yes';
  }

  private get summary(): string {
    const { search, rows } = this.view;
    const { opened, dropped, wallTime } = this.traffic;
    return [
      search && `${grouped(search.matches.length)} found${search.done ? '' : ' so far'}.`,
      opened && !wallTime.startMs && timeKindOf(this.form.values) === 'day' && 'This file has no time of day.',
      opened && `“${opened.source.name}”, ${plural(rows.length, 'row')}${opened.loading ? ' so far' : ''}.`,
      dropped?.rows &&
        `The first ${grouped(dropped.rows)} rows are no longer in this list. Open the capture on the Captures tab to see them.`,
    ]
      .filter(Boolean)
      .join(' ');
  }

  private renderBar(): TemplateResult {
    const { search } = this.view;
    const { opened } = this.traffic;
    return html`<div class="row bar traffic-bar">
      <h2>Traffic</h2>
      <input
        type="search"
        class="small"
        aria-label="Filter"
        placeholder="Filter: text or hex"
        .value=${live(this.text)}
        @input=${(event: Event) => (this.text = valueOf(event))}
        @keydown=${({ key, shiftKey }: KeyboardEvent) => key === 'Enter' && this.step(search?.matches ?? [], shiftKey)}
      />
      ${smallSelect('Show', SCOPES, this.scope, (scope) => (this.scope = scope as Scope))}
      ${search ? html`<button class="small" aria-pressed=${this.inContext} title="List all rows. Enter in the filter goes to the next match." @click=${() => (this.inContext = !this.inContext)}>In context</button>` : nothing}
      ${checkbox('Hide polls', this.hidePolls, (on) => this.form.setValues({ hidePolls: on ? 'yes' : 'no' }), 'A change of status is still listed.')}
      <button
        class="small"
        aria-haspopup="dialog"
        @click=${async () => (await import('./highlight-rules')).editHighlights(this.form)}
      >
        Highlight
      </button>
      <span class="row capture-buttons">
        ${opened ? html`<button class="small primary" @click=${() => this.traffic.show(undefined)}>Back to live</button>` : html`<button class="small" title="The current capture will stay on the Captures tab." @click=${() => this.traffic.newCapture()}>New capture</button>`}
        ${filePicker(
          { label: 'Open capture' },
          'A capture, or any tool’s log. You can also drop it on the page.',
          async (file) => (await import('../../features/logs/ui/open-file')).openFile(this, file),
        )}
        <button class="small" @click=${async () => (await import('./save-captures')).saveCaptures(this)}>
          Save capture
        </button></span
      >
    </div>`;
  }

  private renderNavigation(): TemplateResult {
    const { summary } = this;
    const { opened } = this.traffic;
    return html`<div class="row traffic-navigation">
      ${keyed(
        this.view,
        html`<input
          class="small go-to"
          aria-label="Go to time"
          placeholder="Go to time"
          title="Type seconds, such as 12.5, or a time of day, such as 14:30:05. Then press Enter."
          @input=${({ target }: Event) => (target as HTMLInputElement).setCustomValidity('')}
          @keydown=${({ key, target }: KeyboardEvent) => key === 'Enter' && this.goToTyped(target as HTMLInputElement)}
        />`,
      )}
      <div class="overview-box">${this.view.rows.length > 0 ? this.overview() : nothing}</div>
      ${summary ? html`<span class="hint clip" title=${summary}>${summary}</span>` : nothing}
      ${this.following || opened ? nothing : html`<button class="small" @click=${() => (this.following = true)}>Follow the newest</button>`}
      ${this.renderProblems()}
    </div>`;
  }

  private renderProblems(): TemplateResult {
    const { landmarks } = this.view;
    const { problems } = landmarks.found;
    const count = problems.length + (this.traffic.dropped?.problems ?? 0);
    const step = (backwards: boolean): void => {
      landmarks.advance(Infinity);
      this.step(problems, backwards);
    };
    const button = (name: string, arrow: string, backwards: boolean): TemplateResult =>
      html`<button
        class="small"
        aria-label=${name}
        title=${name}
        ?disabled=${problems.length === 0}
        @click=${() => step(backwards)}
      >
        ${arrow}
      </button>`;
    return html`<span class="problem-steps">
      <span class=${count > 0 ? 'toned tone-warning' : 'hint'}>${plural(count, 'problem')}</span>
      ${button('Previous problem', '↑', true)}${button('Next problem', '↓', false)}
    </span>`;
  }

  private async goToTyped(box: HTMLInputElement): Promise<void> {
    const { readTime } = await import('../../core/session/row-time-reader');
    const { rows } = this.view;
    const t = readTime(box.value, this.traffic.wallTime, rows.at(rows.length - 1)?.lastT ?? 0);
    // The list rounds its times to the millisecond.
    if (t.ok) this.go(indexAtTime(rows, t.value - 0.5));
    box.setCustomValidity(t.ok ? '' : t.message);
    box.reportValidity();
  }

  private step(indexes: readonly number[], backwards: boolean): void {
    const index = stepAmong(indexes, this.view.indexOf(this.view.selected), backwards);
    if (index !== undefined) this.go(index);
  }

  /** A row that the filter leaves out is shown in context, and for a hidden poll the next listed row stands in. */
  private go(index: number): void {
    const { view } = this;
    const isHiddenPoll = this.hidePolls && view.rows.at(index)?.routine;
    const target =
      isHiddenPoll && view.count > 0 ? view.indexAt(Math.min(view.count - 1, view.placeNear(index))) : index;
    if (view.search && view.placeOf(target) < 0) this.inContext = true;
    this.list?.go(target);
  }
}
