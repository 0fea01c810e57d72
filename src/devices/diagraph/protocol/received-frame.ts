import { asciiBytes, CR, isPrintable, LF } from '../../../core/bytes/ascii';
import { quoted } from '../../../core/protocol/byte-run';
import type { Chunk } from '../../../core/protocol/command';
import type { Frame } from '../../../core/protocol/frame';
import { summarise, type PageContext } from './controller-state';
import type { Heard } from './reply-reader';
import { shown, type Words } from './sent-frame';
import type { StatusPage } from './status-page';

const TAB = 0x09;

function chunksOf({ echo, text }: Heard): Chunk[] {
  const pieces = text.split(/(<!--\s*i(?:fc|ds)\d[^<>]*-->)/i).map((piece, at) => ({
    bytes: asciiBytes(piece),
    label: at % 2 === 0 ? 'HTML' : /^<!--\s*ifc/i.test(piece) ? 'task' : 'ink system',
  }));
  return [{ bytes: asciiBytes(echo), label: 'echo' }, ...pieces].filter(({ bytes }) => bytes.length > 0);
}

/** The text of some HTML. */
export function wordsOf(html: string): string {
  return html
    .replace(/<(script|style)\b[^]*?(<\/\1>|$)|<[^<>]*>|&nbsp;/gi, ' ')
    .replace(/\s+/g, ' ')
    .trim();
}

export function pageWords(page: StatusPage, context: PageContext): Words {
  const { text, tone, remedy } = summarise(page, context);
  const counts = page.tasks.map(({ count, photocell }) => `${count}${photocell ? ' (photocell on)' : ''}`);
  return { summary: counts.length > 0 ? `${text} · count ${counts.join(', ')}` : text, tone, detail: remedy };
}

/** What the controller sent. `status` has the page in it, if there is one. Its HTML is only ever text. */
export function receivedFrame(heard: Heard, echoes: boolean, status?: PageContext): Frame {
  const { t, echo, text } = heard;
  const bytes = Uint8Array.from(asciiBytes(echo + text));
  const base = { t, dir: 'rx', bytes } as const;
  const surprise =
    echo && !echoes
      ? 'Echo is set to Off here. Either the controller has it on, the adapter echoes, or the cable is looped back.'
      : undefined;
  if (status?.page) {
    const words = pageWords(status.page, status);
    return { ...base, kind: 'reply', chunks: chunksOf(heard), ...words, detail: words.detail ?? surprise };
  }
  if (heard.goesOn) return { ...base, kind: 'text', summary: 'A page that has not ended yet', tone: 'plain' };
  if (echo && text === '') {
    const tone = surprise ? 'warning' : 'plain';
    return { ...base, kind: 'flow', summary: `Echo ${quoted(bytes)}`, tone, detail: surprise };
  }
  if (!echo && text.length <= 4 && bytes.every((byte) => byte > 0 && byte <= 0x20))
    return { ...base, kind: 'flow', summary: 'Line end', tone: 'plain' };
  if (!bytes.every((byte) => isPrintable(byte) || [CR, LF, TAB].includes(byte))) {
    const detail = 'The controller sends only text. Check the baud rate and the cable.';
    return { ...base, kind: 'noise', summary: `Noise ${quoted(bytes)}`, tone: 'warning', detail };
  }
  return { ...base, kind: 'text', summary: `Text ${shown(wordsOf(text) || text)}`, tone: 'plain' };
}
