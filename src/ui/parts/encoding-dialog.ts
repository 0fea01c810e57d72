import { html, render } from 'lit';
import type { Services } from '../services/services';
import { settingView } from './setting-view';

/** The device's Encoding setting, wherever its pane is. A choice takes effect at once. */
export function chooseEncoding(services: Pick<Services, 'device' | 'form'>, closed?: () => void): void {
  const setting = services.device.settings.find(({ id }) => id === 'encoding');
  if (!setting) return;
  const dialog = document.body.appendChild(document.createElement('dialog'));
  dialog.setAttribute('aria-labelledby', 'encoding-title');
  render(
    html`<form method="dialog">
      <h2 id="encoding-title">Which encoding does the device use?</h2>
      <p>See its manual. The choice applies to all text that is shown or sent. Then send the text again.</p>
      <div class="fields">${settingView(services, setting, { scope: 'dialog' })}</div>
      <div class="row end"><button class="primary">Done</button></div>
    </form>`,
    dialog,
  );
  dialog.addEventListener('close', () => {
    dialog.remove();
    closed?.();
  });
  dialog.showModal();
}
