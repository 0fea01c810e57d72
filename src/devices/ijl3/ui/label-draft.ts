import type { Parsed } from '../../../core/bytes/parsed';
import { setupOfPacket } from '../protocol/build-packet';
import { labelTokens } from '../protocol/label';
import type { Draft, Drafts } from './preview-draft';

export function labelDraft(text: string, packet: Parsed<Uint8Array>): Draft {
  const tokens = labelTokens(text);
  const setup = setupOfPacket(packet);
  if (!tokens.ok) return `This label cannot be sent. ${tokens.message}`;
  if (!setup) return 'The setup cannot be sent, so there is nothing to draw with.';
  return { label: tokens.value.flatMap(({ bytes }) => bytes), setup };
}

/** It is called after each render, and causes another only if the draft is new. */
export function showDraft(drafts: Drafts, tab: string, draft: Draft | undefined): void {
  if (JSON.stringify(draft) !== JSON.stringify(drafts.get(tab))) drafts.set(tab, draft);
}
