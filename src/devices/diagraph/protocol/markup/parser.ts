import type { Attribute, Element, Problem } from './parse';

const MAX_PROBLEMS = 200;

/** These hold other elements. Any other ends where the next begins, since the manual marks all end tags as optional. */
const CONTAINERS = new Set([
  'group',
  'product',
  'alp',
  'cfg',
  'daisychain',
  'alphacodes',
  'amsevents',
  'acsevents',
  'acsevent',
]);
const ALIASES: Readonly<Record<string, string>> = { psiz: 'psize' };

const TAG = /<(?:!--|[?!]|(\/?)([a-z][\w.-]*))/gi;
const SEPARATORS = /[\s,]*/y;
const ATTRIBUTE = /([a-z_][\w.-]*)(\s*=\s*)?/iy;
const BARE_VALUE = /(?:[^\s,<>/]|\/(?!\s*[<>]))*/y;
const TAG_END = /\/?\s*>/y;
/** The manual's own examples end one tag with /< and one with /'> . */
const MISPRINTED_END = /\/(?:<(?![a-z/])|'>)/iy;
/** Old editors end a file with this byte. */
const END_OF_FILE = '\x1a';
const MAX_DEPTH = 16;

export class Parser {
  readonly roots: Element[] = [];
  readonly problems: Problem[] = [];
  private readonly open: Element[] = [];
  private at = 0;

  constructor(private readonly text: string) {}

  run(): void {
    const { text } = this;
    while (this.at < text.length) {
      TAG.lastIndex = this.at;
      const tag = TAG.exec(text);
      this.takeText(tag?.index ?? text.length);
      if (!tag) break;
      const { 0: start, 1: slash, 2: name, index: from } = tag;
      this.at = from + start.length;
      if (name === undefined) this.skipTo(start === '<!--' ? '-->' : '>', from);
      else if (slash) this.endTag(name.toLowerCase(), from);
      else this.startTag(name.toLowerCase(), from);
    }
    this.closeDownTo(0, text.length);
  }

  private report(severity: Problem['severity'], from: number, to: number, message: string): void {
    if (this.problems.length < MAX_PROBLEMS) this.problems.push({ severity, from, to, message });
  }

  private match(pattern: RegExp): RegExpExecArray | null {
    pattern.lastIndex = this.at;
    const found = pattern.exec(this.text);
    if (found) this.at = pattern.lastIndex;
    return found;
  }

  private skipTo(end: string, from: number): void {
    const found = this.text.indexOf(end, this.at);
    if (found < 0)
      this.report('error', from, this.at, `This has no closing ${end}, so the rest of the document is ignored.`);
    this.at = found < 0 ? this.text.length : found + end.length;
  }

  private takeText(to: number): void {
    const text = this.text.slice(this.at, to).replaceAll(END_OF_FILE, ' ');
    const parent = this.open.at(-1);
    const [start, from] = [this.at, this.at + text.length - text.trimStart().length];
    this.at = to;
    if (from === to) return;
    if (parent && !CONTAINERS.has(parent.name)) {
      const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== '');
      parent.content += lines.join('\n');
      const [first = '', last = ''] = [lines[0], lines.at(-1)];
      parent.to = start + text.lastIndexOf(last) + last.length;
      parent.contentSpans.push({ from: start + text.indexOf(first), to: parent.to });
    } else this.report('warning', from, from + text.trim().length, 'This text is in no field, so it does nothing.');
  }

  /** Ends the open elements but the first `depth`, as no end tag has. */
  private closeDownTo(depth: number, at: number): void {
    for (const element of this.open.splice(depth)) {
      // A field ends with its own text, and does not take in the blank lines and comments after it.
      if (!CONTAINERS.has(element.name)) continue;
      const { name, nameSpan } = element;
      element.to = at;
      this.report('warning', nameSpan.from, nameSpan.to, `<${name}> has no </${name}>.`);
    }
  }

  private endTag(name: string, from: number): void {
    if (!this.match(TAG_END)) this.report('error', from, this.at, `</${name} has no closing >.`);
    const depth = this.open.findLastIndex((element) => element.name === name);
    if (depth < 0) this.report('warning', from, this.at, `</${name}> closes nothing.`);
    else this.endTagAt(depth, from);
  }

  private startTag(name: string, from: number): void {
    const element: Element = {
      name,
      from,
      to: this.at,
      nameSpan: { from: from + 1, to: this.at },
      attributes: [],
      children: [],
      content: '',
      contentSpans: [],
      attributesEnd: this.at,
    };
    const ended = this.readAttributes(element);
    element.to = this.at;
    const same = this.open.findLastIndex((other) => other.name === name);
    // The manual ends setup.cfg with <cfg>, and not </cfg>.
    if (name === 'cfg' && same >= 0 && element.attributes.length === 0) {
      this.endTagAt(same, from);
      return;
    }
    const leaf = this.open.findIndex((other) => !CONTAINERS.has(other.name));
    this.closeDownTo(Math.min(same < 0 ? MAX_DEPTH : same, leaf < 0 ? MAX_DEPTH : leaf), from);
    (this.open.at(-1)?.children ?? this.roots).push(element);
    if (!ended) this.open.push(element);
  }

  private endTagAt(depth: number, from: number): void {
    this.closeDownTo(depth + 1, from);
    const element = this.open.pop();
    if (!element) return;
    element.to = this.at;
    const { name, contentSpans, tagEnd } = element;
    if (name !== 'text' || contentSpans.length > 0 || !tagEnd) return;
    // A text that has been emptied keeps its place: its blank line, if it has one.
    const blank = /^(?:(\r\n|\r(?!\n)|\n)(?=[\r\n])|(?=[\r\n]|$))/.exec(this.text.slice(tagEnd.to, from));
    if (blank) contentSpans.push({ from: tagEnd.to + blank[0].length, to: tagEnd.to + blank[0].length });
  }

  /** Returns whether the tag is also the element's end. */
  private readAttributes(element: Element): boolean {
    const { text } = this;
    const seen = new Set<string>();
    for (;;) {
      this.match(SEPARATORS);
      const from = this.at;
      const end = this.match(TAG_END);
      if (end) {
        element.tagEnd = { from, to: this.at };
        return end[0].startsWith('/');
      }
      if (this.match(MISPRINTED_END)) {
        element.tagEnd = { from, to: this.at };
        this.report('warning', from, this.at, 'This is read as />.');
        return true;
      }
      if (from === text.length || text[from] === '<') {
        this.report('error', element.from, element.nameSpan.to, `<${element.name} has no closing >.`);
        return !CONTAINERS.has(element.name);
      }
      const [, written, equals] = this.match(ATTRIBUTE) ?? [];
      if (written === undefined) this.passStray(element);
      else if (equals === undefined) this.report('warning', from, this.at, `“${written.slice(0, 30)}” has no value.`);
      else {
        const lower = written.toLowerCase();
        const name = Object.hasOwn(ALIASES, lower) ? (ALIASES[lower] ?? lower) : lower;
        if (seen.has(name))
          this.report('warning', from, from + written.length, `“${name}” is given twice; the first is used.`);
        seen.add(name);
        const attribute = { name, from, ...this.readValue(name), to: this.at };
        element.attributes.push(attribute);
        if (attribute.quote ? attribute.to > attribute.valueSpan.to : attribute.value) element.attributesEnd = this.at;
      }
    }
  }

  /** The manual's counts go on past their closing quote: padding, then the quote again. */
  private passStray(element: Element): void {
    const last = element.attributes.at(-1);
    const padded = last && this.text[this.at] === last.quote && /^ +$/.test(this.text.slice(last.to, this.at));
    if (padded) element.attributesEnd = this.at + 1;
    else
      this.report(
        'error',
        this.at,
        this.at + 1,
        `“${this.text.charAt(this.at)}” does not belong here. Write name='value'.`,
      );
    this.at++;
  }

  private readValue(name: string): Pick<Attribute, 'value' | 'quote' | 'valueSpan'> {
    const { text } = this;
    const quote = /['"]/.test(text.charAt(this.at)) ? text.charAt(this.at++) : '';
    const from = this.at;
    if (!quote) this.match(BARE_VALUE);
    else {
      this.match(quote === "'" ? /[^'\r\n]*/y : /[^"\r\n]*/y);
      if (text[this.at] !== quote) {
        this.report('error', from - 1, this.at, `The value of “${name}” has no closing ${quote} on its line.`);
        // Leave the tag's end, if the line has one, so that one slip does not spoil the next field.
        const end = /\/?>/.exec(text.slice(from, this.at));
        if (end) this.at = from + end.index;
        return { value: text.slice(from, this.at), quote, valueSpan: { from, to: this.at } };
      }
    }
    const to = this.at;
    this.at += quote.length;
    return { value: text.slice(from, to), quote, valueSpan: { from, to } };
  }
}
