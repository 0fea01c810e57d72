import { html, nothing, type TemplateResult } from 'lit';
import { visibleText } from '../../core/bytes/ascii';
import { formatHex } from '../../core/bytes/hex';
import { grouped, plural } from '../../core/bytes/parsed';
import type { TextEncoding } from '../../core/bytes/text-encoding';
import type { Frame } from '../../core/protocol/frame';
import type { Row } from '../../core/session/traffic-log';

/** More than a row can show. */
const ROW_BYTES = 48;

export type Notation = (bytes: Uint8Array) => string;

export function notationOf(name: string | undefined, encoding: TextEncoding | undefined): Notation {
  if (name !== 'text') return formatHex;
  return encoding ? (bytes) => encoding.show(bytes) : visibleText;
}

/** All that decides how a row looks, besides the row. */
export interface RowLook {
  readonly time: string;
  readonly bytes: string;
  readonly note: string | undefined;
  /** The number of the highlight rule that it fits, or 0. */
  readonly rule: number;
  readonly selected: boolean;
  /** The end of the selection that the keyboard moves. */
  readonly active: boolean;
  readonly marked: boolean;
  /** It stays at the top when newer rows would push it out of view. */
  readonly pinned: boolean;
}

export function direction({ frame, poll }: Row): [arrow: string, word: string] {
  if (poll) return ['⇄', 'polls'];
  if (!frame) return ['·', 'event'];
  return frame.dir === 'tx' ? ['→', 'sent'] : ['←', 'received'];
}

export function meaning({ summary, count, poll }: Row): string {
  if (poll) return `${summary} (${plural(count, 'more poll')})`;
  return count > 1 ? `${summary} × ${grouped(count)}` : summary;
}

export function bytesText({ frame, poll }: Row, notation: Notation, maxBytes = ROW_BYTES): string {
  const text = ({ bytes }: Frame): string =>
    notation(bytes.subarray(0, maxBytes)) + (bytes.length > maxBytes ? ' …' : '');
  const own = frame ? text(frame) : '';
  return poll ? `${text(poll)} ⇄ ${own || 'nothing'}` : own;
}

export function delayText({ frame }: Row): string {
  return frame?.answers ? `+${grouped(Math.round(frame.answers.delayMs))} ms` : '';
}

export function rowView(row: Row, look: RowLook, point: (event: MouseEvent) => void): TemplateResult {
  const checksum = row.frame?.checksum;
  const [arrow, word] = direction(row);
  return html`
    <div
      id="row${row.id}"
      class="traffic-row ${word} tone-${row.tone} ${look.marked ? 'marked' : ''} ${look.pinned ? 'pinned' : ''}"
      role="option"
      aria-selected=${look.selected}
      ?data-active=${look.active}
      data-rule=${look.rule || nothing}
      @click=${point}
      @contextmenu=${point}
    >
      <span class="time">${look.time}</span> <span class="arrow" role="img" aria-label=${word}>${arrow}</span>
      <span class="toned">${look.note ? html`<mark>✎ ${look.note}</mark> ` : nothing}${meaning(row)}</span>
      <span class="hex">${look.bytes}</span>
      <span class="verdict ${checksum?.ok === false ? 'problem' : ''}">${checksum?.verdict}</span>
      <span class="time delay">${delayText(row)}</span>
    </div>
  `;
}
