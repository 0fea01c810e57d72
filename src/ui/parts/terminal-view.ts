import { FitAddon } from '@xterm/addon-fit';
import { SearchAddon } from '@xterm/addon-search';
import { Terminal } from '@xterm/xterm';
import '@xterm/xterm/css/xterm.css';
import { html, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { plural } from '../../bytes/parsed';
import { marked, VisibleStream } from '../../session/visible-stream';
import { BenchElement, valueOf } from '../element';

const SCROLLBACK_LINES = 5000;

/** The conversation's terminal bytes in xterm.js, with search. It sends `keys` with what is typed or pasted. */
@customElement('iw-terminal')
export class TerminalView extends BenchElement {
  @query('.screen') private screen!: HTMLElement;
  @query('input[type=search]') private searchBox!: HTMLInputElement;
  @state() private missed = false;

  private readonly terminal = new Terminal({
    fontSize: 13,
    scrollback: SCROLLBACK_LINES,
    cursorBlink: false,
    minimumContrastRatio: 4.5,
  });
  private readonly fit = new FitAddon();
  private readonly search = new SearchAddon();
  private readonly stream = new VisibleStream();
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
  private place = 0;
  private writing = false;
  private unlistenRecords: (() => void) | undefined;

  override focus(): void {
    this.terminal.focus();
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.unlistenRecords?.();
    this.resizes.disconnect();
    this.scheme.removeEventListener('change', this.applyTheme);
    this.terminal.dispose();
  }

  protected override render(): TemplateResult {
    return html`
      <div class="screen"></div>
      <div class="row nowrap">
        <input
          type="search"
          class="small grow"
          aria-label="Search the terminal"
          placeholder="Search (Ctrl+Shift+F)"
          @input=${(event: Event) => (this.missed = valueOf(event) !== '' && !this.search.findNext(valueOf(event), { incremental: true }))}
          @keydown=${(event: KeyboardEvent) => event.key === 'Enter' && this.find(event.shiftKey)}
        />
        <span class="problem" role="status">${this.missed ? 'Not found' : ''}</span>
        <button class="small" aria-label="Previous match" @click=${() => this.find(true)}>↑</button>
        <button class="small" aria-label="Next match" @click=${() => this.find(false)}>↓</button>
        <button class="small" @click=${() => this.terminal.clear()}>Clear</button>
      </div>
    `;
  }

  protected override firstUpdated(): void {
    const { terminal } = this;
    this.applyTheme();
    terminal.loadAddon(this.fit);
    terminal.loadAddon(this.search);
    terminal.open(this.screen);
    terminal.attachCustomKeyEventHandler((event) => this.isForTerminal(event));
    terminal.onData((detail) => this.dispatchEvent(new CustomEvent('keys', { detail })));
    this.fit.fit();
    this.resizes.observe(this.screen);
    this.scheme.addEventListener('change', this.applyTheme);
    this.unlistenRecords = this.bench.conversation.records.listen(() => this.catchUp());
    this.catchUp();
  }

  private find(backwards: boolean): void {
    const { value } = this.searchBox;
    this.missed = value !== '' && !(backwards ? this.search.findPrevious(value) : this.search.findNext(value));
  }

  /** Tab must be able to leave the terminal, and copy and paste must work as everywhere else. */
  private isForTerminal(event: KeyboardEvent): boolean {
    const shortcut = event.ctrlKey ? event.key.toLowerCase() : '';
    if (shortcut === 'f' && event.shiftKey) {
      event.preventDefault();
      this.searchBox.focus();
      return false;
    }
    return !(event.key === 'Tab' || shortcut === 'v' || (shortcut === 'c' && this.terminal.hasSelection()));
  }

  /** One write at a time, so that a flood is skipped here and never queues up inside xterm.js. */
  private catchUp(): void {
    const feed = this.bench.conversation.terminal;
    if (this.writing || this.place === feed.total) return;
    const { bytes, skipped } = feed.since(this.place);
    const gap = skipped > 0 ? `\r\n${marked(`${plural(skipped, 'byte')} skipped here; the capture has them`)}\r\n` : '';
    this.place = feed.total;
    this.writing = true;
    this.terminal.write(gap + this.stream.translate(bytes), () => {
      this.writing = false;
      this.catchUp();
    });
  }
}
