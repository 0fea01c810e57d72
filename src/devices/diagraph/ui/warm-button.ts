import { html, nothing } from 'lit';
import { ask } from '../../../ui/parts/ask';
import { MASK } from '../protocol/impulse';
import { AT_TEMP } from '../protocol/settings';
import type { DiagraphServices } from './services';

/** Learns what the At temp bit means from heads that the user knows to be warm. */
export function warmButton({ form, traffic }: Pick<DiagraphServices, 'form' | 'traffic'>): unknown {
  const { page, warmBit, unconfirmed, stale } = traffic.conversation.state;
  const bits = new Set(page?.tasks.flatMap(({ impulse }) => (impulse ? [impulse & MASK.atTemp] : [])));
  if (warmBit !== 'unchecked' || unconfirmed || stale || bits.size !== 1) return nothing;
  const meaning = bits.has(0) ? 'clear' : 'set';
  const learn = async (): Promise<void> => {
    const consequence = `Look at the controller’s screen. Inkwire will read a ${meaning} At temp bit as warm from now on. To change that, use “At temp bit” in the line settings.`;
    if (await ask('Are the heads warm now?', consequence, 'Yes, they are warm'))
      form.setValues({ [AT_TEMP.id]: meaning });
  };
  return html`<button class="small" @click=${learn}>Heads are warm</button>`;
}
