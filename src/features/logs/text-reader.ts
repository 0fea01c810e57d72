import { longByteString } from '../../core/bytes/ascii';
import { evidentEncoding } from '../../core/bytes/file-text';
import { grouped } from '../../core/bytes/parsed';
import type { LogBuilder } from './log-builder';
import { chunksOf, type LogFile } from './log-file';
import type { LineReader, LogReader, TextFormat } from './reader';

export const MAX_LINE_CHARACTERS = 16_000_000;
const MAX_TEXT_BYTES = 1e9;
const HEAD_LINES = 1500;
const HEAD_LINE_CHARACTERS = 2000;
// eslint-disable-next-line no-control-regex -- Several tools colour their output.
const COLOUR_CODE = /\x1b\[[\d;]{0,20}m/g;

/** Decodes a file's chunks in turn. What is not UTF-16 is UTF-8 until that fails, and then one character a byte. */
export function textDecoder(
  start: Uint8Array,
  verbatim = false,
): { encoding: string; decode(chunk: Uint8Array): string } {
  const evident = evidentEncoding(start.subarray(0, start.length & ~1));
  const unicode = new TextDecoder(evident ?? 'UTF-8', { fatal: !evident });
  let bytewise = verbatim && !evident?.startsWith('UTF-16');
  return {
    encoding: evident ?? '',
    decode(chunk) {
      try {
        if (!bytewise) return unicode.decode(chunk, { stream: true });
      } catch {
        bytewise = true;
      }
      return longByteString(chunk);
    },
  };
}

export function withoutColours(text: string): string {
  return text.includes('\x1b') ? text.replace(COLOUR_CODE, '') : text;
}

/** The lines by which a format is recognised. `whole` says that no more text follows. */
export function headOf(text: string, whole: boolean): string[] {
  const lines = withoutColours(text.replace(/^\uFEFF/, '')).split(/[\r\n]+/);
  if (!whole && lines.length > 1) lines.pop();
  return lines
    .slice(0, HEAD_LINES)
    .map((line) => line.slice(0, HEAD_LINE_CHARACTERS).replaceAll('\xa0', ' '))
    .filter((line) => line.trim() !== '');
}

/** Splits text, as it comes, into lines for a format's reader, and keeps the account of them. */
export class LineFeed {
  private readonly reader: LineReader;
  private rest = '';
  /** A CR at the end of a chunk may be half of a line end. */
  private heldReturn = '';

  constructor(
    private readonly format: TextFormat,
    private readonly log: LogBuilder,
    head: readonly string[],
  ) {
    this.reader = format.start(log, head);
  }

  /** Says whether reading can go on. */
  push(chunk: string): boolean {
    const text = this.heldReturn + chunk;
    this.heldReturn = text.endsWith('\r') ? '\r' : '';
    let at = 0;
    for (const { 0: ending, index } of text.matchAll(/\r?\n|\r(?!$)/g)) {
      this.line(this.rest + text.slice(at, index), ending);
      this.rest = '';
      at = index + ending.length;
    }
    this.rest += text.slice(at, text.length - this.heldReturn.length);
    if (this.rest.length <= MAX_LINE_CHARACTERS) return true;
    this.rest = '';
    this.log.mistake(
      `It is longer than the limit of ${grouped(MAX_LINE_CHARACTERS)} characters. Reading stopped there.`,
      this.log.findings.line + 1,
    );
    return false;
  }

  end(): void {
    const { log, rest, heldReturn } = this;
    const { findings } = log;
    const mayBeCut = !this.format.typed && rest !== '' && !heldReturn && !findings.firstMistake && log.messageCount > 1;
    if (rest || heldReturn) this.line(rest, heldReturn);
    this.reader.end?.();
    log.endMessage();
    if (!mayBeCut || !findings.firstMistake) return;
    [findings.mistakeCount, findings.firstMistake] = [0, undefined];
    findings.warn('The file seems to be cut off in {lines}. It is shown up to there.');
  }

  private line(whole: string, ending: string): void {
    const { findings } = this.log;
    const unmarked = findings.line++ === 0 ? whole.replace(/^(?:\uFEFF|\xef\xbb\xbf)/, '') : whole;
    const text = this.format.verbatim ? unmarked : withoutColours(unmarked).replaceAll('\xa0', ' ');
    if (!this.format.verbatim && !/[^\s,;]/.test(text)) return;
    const kind = this.reader.line(text, ending);
    findings.account(text, kind);
    // It may have been meant to start another message, so what follows must not join the one above.
    if (kind === 'unknown') this.log.endMessage();
    else if (typeof kind !== 'string') this.log.mistake(kind.message);
  }
}

export function textReader(format: TextFormat, file: LogFile, start: Uint8Array, head: readonly string[]): LogReader {
  const { encoding } = textDecoder(start);
  return {
    id: format.id,
    name: format.name,
    maxBytes: MAX_TEXT_BYTES,
    async *read(log) {
      if (encoding.startsWith('UTF-16')) log.findings.remark(`The text is in ${encoding}.`);
      const decoder = textDecoder(start, format.verbatim);
      const feed = new LineFeed(format, log, head);
      for await (const chunk of chunksOf(file)) {
        if (!feed.push(decoder.decode(chunk))) return;
        yield chunk.length;
      }
      feed.end();
    },
  };
}
