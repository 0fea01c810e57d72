import { FitAddon } from '@xterm/addon-fit';
import { SearchAddon } from '@xterm/addon-search';
import { Terminal } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import { html, type PropertyValues, type TemplateResult } from 'lit';
import { customElement, property, query, state } from 'lit/decorators.js';
import { plural } from '../../core/bytes/parsed';
import { VisibleStream, type Translator } from '../../core/session/visible-stream';
import { PlainElement, service, valueOf } from '../element';
import type { Form } from '../services/form';
import { checkbox } from './field';
import { keyUse } from './terminal-keys';
import { TerminalWriter } from './terminal-writer';

const SCROLLBACK_LINES = 5000;
const SAID_MS = 3000;
const LEAVE_HINT = 'Shift+Tab leaves';
/** xterm.js loops this often for a sequence that repeats, inserts or scrolls, so noise could hang the page. */
const MAX_REPEATS = 500;

function restrain({ parser }: Terminal): void {
  for (const final of 'bILMSTZ') parser.registerCsiHandler({ final }, ([count]) => Number(count) > MAX_REPEATS);
  // The answer to this query has the query's own form, and an echo of it would be answered for ever.
  parser.registerCsiHandler({ prefix: '>', final: 'c' }, (parameters) => parameters.length > 1);
  // A device's text stays text: it makes no links.
  parser.registerOscHandler(8, () => true);
}

/**
 * The conversation's terminal bytes in xterm.js, with search. It sends `keys` with what is typed or pasted, and
 * `answer` with what a terminal would reply to the device.
 */
@customElement('iw-terminal')
export class TerminalView extends PlainElement {
  @service form!: Form;
  @property({ attribute: false }) source!: TerminalWriter['source'];
  /** Changing it draws the latest bytes again. */
  @property({ attribute: false }) translator: () => Translator = () => new VisibleStream();
  @query('.screen') private screen!: HTMLElement;
  @query('input[type=search]') private searchBox!: HTMLInputElement;
  @state() private missed = false;
  @state() private skipped = 0;
  @state() private said = '';

  private readonly terminal = new Terminal({
    fontSize: 13,
    scrollback: SCROLLBACK_LINES,
    cursorBlink: false,
    minimumContrastRatio: 4.5,
  });
  private readonly fit = new FitAddon();
  private readonly search = new SearchAddon();
  private readonly resizes = new ResizeObserver(() =>
    requestAnimationFrame(() => this.offsetWidth > 0 && this.fit.fit()),
  );
  private readonly scheme = matchMedia('(prefers-color-scheme: dark)');
  private readonly applyTheme = (): void => {
    const token = (name: string): string => getComputedStyle(this).getPropertyValue(name);
    this.terminal.options.fontFamily = token('--mono');
    this.terminal.options.theme = {
      background: token('--sunken'),
      foreground: token('--text'),
      cursor: token('--accent'),
      selectionBackground: '#ffd54a',
      selectionForeground: '#111418',
    };
  };
  private writer: TerminalWriter | undefined;
  private showsTimes = false;
  private gesture: Event | undefined;
  /** The focus came here by Tab, and no other key has been pressed since. */
  private passing = false;
  private tabIsDown = false;
  private readonly noteTab = (event: KeyboardEvent): void => {
    this.tabIsDown = event.type === 'keydown' && event.key === 'Tab';
  };

  override focus(): void {
    this.terminal.focus();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.writer?.dispose();
    this.resizes.disconnect();
    this.scheme.removeEventListener('change', this.applyTheme);
    for (const type of ['keydown', 'keyup'] as const) removeEventListener(type, this.noteTab, true);
    this.terminal.dispose();
  }

  protected override render(): TemplateResult {
    return html`
      <div
        class="screen"
        @focusin=${() => (this.passing = this.tabIsDown)}
        @pointerdown=${() => (this.passing = false)}
      ></div>
      <div class="row nowrap">
        <input
          type="search"
          class="small grow"
          aria-label="Search the terminal"
          placeholder="Search"
          title="Ctrl+Shift+F"
          @input=${(event: Event) => (this.missed = valueOf(event) !== '' && !this.search.findNext(valueOf(event), { incremental: true }))}
          @keydown=${(event: KeyboardEvent) => event.key === 'Enter' && this.find(event.shiftKey)}
        />
        <span class="hint leave-hint" aria-hidden="true">${LEAVE_HINT}</span>
        <span class="problem" role="status">${this.missed ? 'Not found' : ''}</span>
        <span class="hint" role="status">${this.said}</span>
        <span class="hint" title="Data came too fast for the terminal. The capture has every byte."
          >${this.skipped > 0 ? `${plural(this.skipped, 'byte')} skipped` : ''}</span
        >
        <button class="small" aria-label="Previous match" @click=${() => this.find(true)}>↑</button>
        <button class="small" aria-label="Next match" @click=${() => this.find(false)}>↓</button>
        ${checkbox('Line times', this.form.values.terminalTimes === 'on', (on) => this.form.setValues({ terminalTimes: on ? 'on' : 'off' }), 'Show the time of day before each line')}
        <button class="small" @click=${() => this.copy(this.text)}>Copy all</button>
        <button class="small" @click=${() => this.clear()}>Clear</button>
      </div>
    `;
  }

  protected override firstUpdated(): void {
    const { terminal } = this;
    this.applyTheme();
    terminal.loadAddon(this.fit);
    terminal.loadAddon(this.search);
    terminal.open(this.screen);
    terminal.textarea?.setAttribute('aria-description', LEAVE_HINT);
    for (const type of ['keydown', 'keyup'] as const) addEventListener(type, this.noteTab, true);
    terminal.attachCustomKeyEventHandler((event) => this.isForTerminal(event));
    terminal.onData((data) => this.onData(data));
    for (const type of ['keydown', 'paste'])
      this.screen.addEventListener(type, (event) => (this.gesture = event), true);
    restrain(terminal);
    this.fit.fit();
    this.resizes.observe(this.screen);
    this.scheme.addEventListener('change', this.applyTheme);
  }

  protected override updated(changed: PropertyValues): void {
    const { source } = this;
    const same = this.writer?.source === source;
    const showsTimes = this.form.values.terminalTimes === 'on';
    if (same && !changed.has('translator') && showsTimes === this.showsTimes) return;
    this.showsTimes = showsTimes;
    const from = same ? this.writer?.clearedAt : 0;
    this.writer?.dispose();
    this.writer = new TerminalWriter(
      this.terminal,
      source,
      { translator: this.translator, showsTimes },
      from ?? 0,
      (bytes) => (this.skipped = bytes),
    );
  }

  private find(backwards: boolean): void {
    const { value } = this.searchBox;
    this.missed = value !== '' && !(backwards ? this.search.findPrevious(value) : this.search.findNext(value));
  }

  private isForTerminal(event: KeyboardEvent): boolean {
    if (event.type !== 'keydown') return true;
    // Someone who is going through the page with Tab must not get stuck here.
    if (event.key === 'Tab' && this.passing) return false;
    if (event.key !== 'Shift') this.passing = false;
    const use = keyUse(event, this.terminal.hasSelection());
    if (use === 'terminal' || use === 'browser') return use === 'terminal';
    event.preventDefault();
    if (use === 'search') this.searchBox.focus();
    else if (use !== 'copy') this.terminal.input(use.send);
    else if (this.terminal.hasSelection()) void this.copy(this.terminal.getSelection());
    return false;
  }

  /** All that the terminal still has, with wrapped lines joined. */
  private get text(): string {
    const { active } = this.terminal.buffer;
    const lines = Array.from({ length: active.length }, (_, row) => {
      const goesOn = active.getLine(row + 1)?.isWrapped;
      return (active.getLine(row)?.translateToString(true) ?? '') + (goesOn ? '' : '\n');
    });
    return lines.join('').trimEnd();
  }

  private async copy(text: string): Promise<void> {
    this.said = await navigator.clipboard.writeText(text).then(
      () => 'Copied',
      () => 'The browser does not let this page copy',
    );
    setTimeout(() => (this.said = ''), SAID_MS);
  }

  /** xterm.js reports keys and its own answers alike. Every answer starts with ESC, and no key press or paste is under way. */
  private onData(detail: string): void {
    const typed = !detail.startsWith('\x1b') || (this.gesture?.eventPhase ?? Event.NONE) !== Event.NONE;
    if (typed || this.writer?.live) this.dispatchEvent(new CustomEvent(typed ? 'keys' : 'answer', { detail }));
  }

  private clear(): void {
    this.writer?.clear();
    this.skipped = 0;
  }
}
