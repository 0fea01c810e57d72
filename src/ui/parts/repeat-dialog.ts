import { html, render } from 'lit';
import { numberOf, quantity } from '../../core/protocol/settings';
import { Repeat } from '../../core/session/repeat';
import type { UserSendOptions } from '../services/sender';
import type { Services } from '../services/services';
import { settingView } from './setting-view';

const TOPIC = 'repeat';
const INTERVAL = quantity({ id: 'repeatMs', label: 'Repeat every', help: '' }, 1000, 'ms', 10, 3_600_000);

/** Undefined if the user cancels. */
function askInterval({ form }: Pick<Services, 'form'>, name: string): Promise<number | undefined> {
  const dialog = document.body.appendChild(document.createElement('dialog'));
  dialog.setAttribute('aria-labelledby', 'repeat-title');
  const draw = (): unknown =>
    render(
      html`<form method="dialog">
        <h2 id="repeat-title">Repeat “${name}”</h2>
        <p>The same bytes will be sent until you press Stop repeating, under Traffic. You can send others meanwhile.</p>
        <div class="fields">${settingView({ form }, INTERVAL)}</div>
        <div class="row end">
          <button class="primary" value="start" ?disabled=${!numberOf(INTERVAL, form.values).ok}>
            Start repeating
          </button>
          <button type="button" @click=${() => dialog.close()}>Cancel</button>
        </div>
      </form>`,
      dialog,
    );
  const unlisten = form.changed.listen(draw);
  draw();
  dialog.showModal();
  dialog.querySelector('input')?.select();
  return new Promise((resolve) =>
    dialog.addEventListener('close', () => {
      unlisten();
      dialog.remove();
      const interval = numberOf(INTERVAL, form.values);
      resolve(dialog.returnValue === 'start' && interval.ok ? interval.value : undefined);
    }),
  );
}

/** Asks for the interval, and once about the gate's warnings. It takes the place of a repeat with the same name. */
export async function startRepeat(
  services: Pick<Services, 'form' | 'sender' | 'notices'>,
  name: string,
  bytes: Uint8Array,
  options: UserSendOptions<unknown>,
): Promise<void> {
  const { sender, notices } = services;
  const everyMs = sender.needSession() && (await askInterval(services, name));
  const accepted =
    everyMs && (await sender.approve(bytes, { ...options, question: `Repeat “${name}”?`, yes: 'Yes, repeat it' }));
  const session = accepted && sender.needSession();
  if (!everyMs || !accepted || !session) return;
  notices.clear(TOPIC);
  for (const other of session.repeats) if (other.name === name) other.stop();
  const why = await new Repeat(session, name, everyMs, bytes, { ...options, accepted }).ended;
  if (why) notices.show(TOPIC, { tone: 'warning', text: `“${name}” is no longer repeated. ${why}` });
}
