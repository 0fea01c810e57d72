/* eslint-disable no-control-regex -- Control bytes are this file's subject. */
import { byteName, longByteString, visibleText } from '../../../core/bytes/ascii';
import type { TextEncoding } from '../../../core/bytes/text-encoding';
import { marked, type Translator } from '../../../core/session/visible-stream';
import type { NewLine } from '../protocol/line-ends';

export interface VtOptions {
  readonly encoding: TextEncoding;
  readonly newLine: NewLine;
  readonly showControls: boolean;
}

/**
 * A control string (DCS, SOS, OSC, PM, APC) hides all that follows until its terminator, which noise never sends.
 * This matches one with its terminator, or with the end of the text, or with neither; and an ESC that may start one.
 */
const CONTROL_STRING = /\x1b[PX\]^_][^\x00-\x1f]{0,512}(?:(\x07|\x1b\\)|(\x1b?$)|)|\x1b$/g;
/** The eight-bit controls, some of which start such strings too. */
const HIGH_CONTROL = /[\x80-\x9f]/g;
const ANY_CONTROL = /[\x00-\x1f\x7f-\x9f]/g;
const LINE_ENDS: Record<string, RegExp> = { any: /\r\n?|\n\r?/g, lf: /\n/g, cr: /\r\n?/g, crlf: /\n/g };

const named = (control: string): string => marked(`<${byteName(control.charCodeAt(0))}>`);
const exposed = (unended: string): string => named(unended) + unended.slice(1);

/** Prepares received bytes for a terminal that obeys escape sequences. */
export class VtStream implements Translator {
  private readonly decode: (bytes: Uint8Array) => string;
  /** The start of what may be the user's own line end. */
  private heldBytes = new Uint8Array();
  private held = '';
  /** The second half of CR LF or LF CR, which starts no new line if it comes next. */
  private partner = '';

  constructor(private readonly options: VtOptions) {
    this.decode = options.encoding.decoder();
  }

  translate(bytes: Uint8Array): string {
    const { newLine, showControls } = this.options;
    if (typeof newLine === 'string') return this.translateText(bytes);
    // The user's own line end need not be text, so it is found before the bytes are decoded.
    const all = Uint8Array.from([...this.heldBytes, ...bytes]);
    const [within, end] = [longByteString(all), longByteString(newLine)];
    let [text, start] = ['', 0];
    for (let at; (at = within.indexOf(end, start)) >= 0; start = at + end.length) {
      text += this.translateText(all.subarray(start, at)) + this.endControlString();
      text += `${showControls ? marked(visibleText(newLine)) : ''}\r\n`;
    }
    let heldFrom = Math.max(start, all.length - end.length);
    while (!end.startsWith(within.slice(heldFrom))) heldFrom++;
    this.heldBytes = all.subarray(heldFrom);
    return text + this.translateText(all.subarray(start, heldFrom));
  }

  settle(): string {
    const { heldBytes } = this;
    this.heldBytes = new Uint8Array();
    return this.translateText(heldBytes) + this.endControlString();
  }

  private translateText(bytes: Uint8Array): string {
    const text = this.decode(bytes);
    if (text === '') return '';
    return this.options.showControls ? this.show(text) : this.obey(text);
  }

  private endControlString(): string {
    // A lone ESC hides nothing, and a slow device may yet go on with it.
    if (this.held.length < 2) return '';
    const { held } = this;
    this.held = held.endsWith('\x1b') ? '\x1b' : '';
    return exposed(held.slice(0, held.length - this.held.length));
  }

  private obey(arrived: string): string {
    const text = this.held + this.endLines(arrived);
    this.held = '';
    return text
      .replace(CONTROL_STRING, (match, terminator?: string, open?: string) => {
        if (terminator) return match;
        if (open === undefined && match.length > 1) return exposed(match);
        this.held = match;
        return '';
      })
      .replace(HIGH_CONTROL, named);
  }

  private endLines(text: string): string {
    const { newLine } = this.options;
    if (typeof newLine !== 'string') return text.replace(/[\r\n]/g, named);
    if (newLine === 'crlf') return text;
    if (newLine === 'cr') return text.replaceAll('\n', '').replaceAll('\r', '\r\n');
    return this.replaceEnds(this.takePartner(text), () => '\r\n');
  }

  /** A line breaks after its whole end, so after half of one the break waits for the next byte. */
  private show(text: string): string {
    const { partner } = this;
    const rest = this.takePartner(text);
    const start = partner && `${rest === text ? '' : named(partner)}\r\n`;
    // No decoder gives a lone surrogate, so one can stand for the break while controls are named.
    const lines = this.replaceEnds(rest, (end) => (this.partner ? end : `${end}\udc00`));
    return start + lines.replace(ANY_CONTROL, named).replace(/\udc00/gu, '\r\n');
  }

  private takePartner(text: string): string {
    const { partner } = this;
    this.partner = '';
    return partner && text.startsWith(partner) ? text.slice(1) : text;
  }

  private replaceEnds(text: string, replace: (end: string) => string): string {
    const { newLine } = this.options;
    if (typeof newLine !== 'string') return text;
    const pairs = newLine === 'any' || newLine === 'cr';
    return text.replace(LINE_ENDS[newLine] ?? /\n/g, (end, at: number) => {
      if (pairs && at === text.length - 1) this.partner = end === '\r' ? '\n' : '\r';
      return replace(end);
    });
  }
}
