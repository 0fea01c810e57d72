import { html, nothing, type TemplateResult } from 'lit';
import { formatHex } from '../../core/bytes/hex';
import type { Chunk } from '../../core/protocol/command';

/** A browser lays out and paints a long packet in a third of the time when its short chunks are boxed in fours. */
const GROUP = { chunks: 4, fromChunks: 40, maxChunkBytes: 2 };

function chunkView({ bytes, label, field, role }: Chunk, index: number): TemplateResult {
  return html`${index > 0 ? ' ' : ''}<span
      class="chunk ${role ?? ''}"
      data-label=${label}
      data-field=${field?.id ?? nothing}
      title=${field ? `${field.label}: ${label}` : label}
      >${formatHex(bytes)}</span
    >`;
}

/**
 * Bytes in hex with each run's meaning under it. The labels are drawn by the style sheet, so that the text itself,
 * as selected, copied or read by a script, is only the bytes.
 */
export function labelledBytes(chunks: readonly Chunk[]): TemplateResult[] {
  const shown = chunks.filter(({ bytes }) => bytes.length > 0);
  if (shown.length < GROUP.fromChunks) return shown.map(chunkView);
  return Array.from({ length: Math.ceil(shown.length / GROUP.chunks) }, (_, index) => {
    const group = shown.slice(GROUP.chunks * index, GROUP.chunks * (index + 1));
    const isShort = group.every(({ bytes }) => bytes.length <= GROUP.maxChunkBytes);
    return html`${index > 0 ? ' ' : ''}<span class=${isShort ? 'chunk-group' : nothing}>${group.map(chunkView)}</span>`;
  });
}
