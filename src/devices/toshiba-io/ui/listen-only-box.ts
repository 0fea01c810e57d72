import { nothing, type TemplateResult } from 'lit';
import { checkbox } from '../../../ui/parts/field';
import type { Services } from '../../../ui/services/services';
import { isListening, LISTEN_ONLY } from '../protocol/wiring';

/** The switch for listen-only mode. Several tabs have it, so it is drawn only on the open `tab`. */
export function listenOnlyBox(
  { form, tabs, connection, notices }: Pick<Services, 'form' | 'tabs' | 'connection' | 'notices'>,
  tab: string,
): TemplateResult | typeof nothing {
  if (tabs.current !== tab) return nothing;
  const isHeld = (): boolean => connection.session?.signals?.caution !== undefined;
  const set = (on: boolean): void => {
    const text = 'Release PAUSE first. Listen only would release it, and the printer may then issue labels.';
    if (isHeld()) notices.show('signals', { tone: 'warning', text, applies: isHeld });
    // Also when nothing changes, so that the box is drawn again as it was.
    form.setValues(isHeld() ? {} : { [LISTEN_ONLY.id]: on ? 'yes' : 'no' });
  };
  return checkbox(LISTEN_ONLY.label, isListening(form.values), set, LISTEN_ONLY.help);
}
