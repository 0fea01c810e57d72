import { timeOfDay } from './row-time';
import type { TerminalFeed } from './terminal-feed';
import type { Translator } from './visible-stream';

/** Puts the time of day before each line for a terminal. It is the time of the line's first character. */
export class TimedLines {
  private atLineStart = true;

  constructor(private readonly feed: TerminalFeed) {}

  /** `bytes` are the feed's, from `place` on. */
  translate(stream: Translator, bytes: Uint8Array, place: number): string {
    let text = '';
    for (let at = 0; at < bytes.length;) {
      const { epochMs, until } = this.feed.timeAt(place + at);
      const stamp = Number.isNaN(epochMs) ? '' : `\x1b[2m${timeOfDay(epochMs)}\x1b[22m `;
      for (const part of stream.translate(bytes.subarray(at, until - place)).match(/[\r\n]+|[^\r\n]+/g) ?? []) {
        const isEnd = /^[\r\n]/.test(part);
        text += this.atLineStart && !isEnd ? stamp + part : part;
        this.atLineStart = isEnd;
      }
      at = until - place;
    }
    return text;
  }
}
