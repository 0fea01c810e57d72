import { html, nothing, type TemplateResult } from 'lit';
import { formatHex } from '../../bytes/hex';
import { grouped, plural } from '../../bytes/parsed';
import type { Row } from '../../session/traffic-log';
import '../parts/copy-buttons';
import { labelledBytes } from '../parts/labelled-bytes';

/** More than a row can show. */
const ROW_BYTES = 48;

const seconds = (t: number): string => (t / 1000).toFixed(3);

function direction({ frame, poll }: Row): [arrow: string, word: string] {
  if (poll) return ['⇄', 'polls'];
  if (!frame) return ['·', 'event'];
  return frame.dir === 'tx' ? ['→', 'sent'] : ['←', 'received'];
}

function meaning({ summary, count, poll }: Row): string {
  if (poll) return `${summary} (${plural(count, 'more poll')})`;
  return count > 1 ? `${summary} × ${grouped(count)}` : summary;
}

export function rowView(row: Row, selected: boolean, select: () => void): TemplateResult {
  const { frame, poll } = row;
  const [arrow, word] = direction(row);
  const hex = frame ? formatHex(frame.bytes.subarray(0, ROW_BYTES)) + (frame.bytes.length > ROW_BYTES ? ' …' : '') : '';
  return html`
    <div
      id="row${row.id}"
      class="traffic-row ${word} tone-${row.tone}"
      role="option"
      aria-selected=${selected}
      @click=${select}
    >
      <span class="time">${seconds(row.t)}</span> <span class="arrow" role="img" aria-label=${word}>${arrow}</span>
      <span class="toned">${meaning(row)}</span>
      <span class="hex">${poll ? `${formatHex(poll.bytes)} ⇄ ${hex || 'nothing'}` : hex}</span>
      <span class="verdict ${frame?.checksum?.ok === false ? 'problem' : ''}">${frame?.checksum?.verdict}</span>
      <span class="time">${frame?.answers ? `+${grouped(Math.round(frame.answers.delayMs))} ms` : ''}</span>
    </div>
  `;
}

/** All of a row that does not fit in it. */
export function rowDetail(row: Row): TemplateResult {
  const { frame, t, lastT, count } = row;
  return html`
    <p><b>${meaning(row)}</b></p>
    <p class="hint">
      At ${seconds(t)}
      s${count > 1 ? ` to ${seconds(lastT)} s` : ''}${frame ? `, ${plural(frame.bytes.length, 'byte')}` : ''}${frame?.answers ? `, in reply to ${frame.answers.request.summary}` : ''}.
    </p>
    ${frame?.detail ? html`<p>${frame.detail}</p>` : nothing}
    ${
      frame
        ? html`<div class="bytes">${frame.chunks ? labelledBytes(frame.chunks) : formatHex(frame.bytes)}</div>
            <iw-copy subject="row" .bytes=${frame.bytes}></iw-copy>`
        : nothing
    }
  `;
}
