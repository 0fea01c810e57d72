import { html, nothing } from 'lit';
import { CHOOSE_ENCODING } from '../../core/bytes/escaped-text';
import type { Services } from '../services/services';

/** Leads from a refused character to the setting. It is nothing for any other `problem`. */
export function encodingButton(
  services: Pick<Services, 'device' | 'form'>,
  problem = '',
  closed?: () => void,
): unknown {
  if (!problem.includes(CHOOSE_ENCODING)) return nothing;
  const choose = async (): Promise<void> => (await import('./encoding-dialog')).chooseEncoding(services, closed);
  return html`<button type="button" class="small" @click=${choose}>Choose the encoding</button>`;
}
