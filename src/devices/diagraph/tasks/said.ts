import type { Tone } from '../../../core/protocol/frame';
import type { Outcome } from '../../../core/session/turn';
import type { ControllerState } from '../protocol/controller-state';

export interface Said {
  readonly tone: Tone;
  readonly text: string;
}

/** A row's summary, with one full stop. */
export const asSentence = (summary: string): string => `${summary.replace(/\.$/, '')}.`;

/** What came of one request over the network. `state` is as it was just after that. */
export function outcomeSaid(
  { end, replies, refusal }: Omit<Outcome, 'end'> & { readonly end: string },
  { network }: ControllerState,
): Said {
  const reply = replies.find(({ tone }) => tone === 'error') ?? replies[0];
  if (reply) return { tone: reply.tone, text: `${asSentence(reply.summary)} ${reply.detail ?? ''}`.trim() };
  const why = end === 'timeout' ? network?.failure?.detail : 'The wait was ended. The request may have arrived.';
  return { tone: 'warning', text: refusal ?? `No reply came. ${why ?? ''}`.trim() };
}
