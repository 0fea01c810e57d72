import { html, nothing, type TemplateResult } from 'lit';
import type { Services } from '../../../../ui/services/services';
import { nameOf, type InputPin } from '../../protocol/pins';
import { modeOf } from '../../protocol/wiring';
import { PULSE_MS, signalPortOf, type SignalPort } from '../../tasks/port';

export const MAX_PULSE_MS = 60_000;
const TOPIC = 'signals';

export function pulseText({ form }: Pick<Services, 'form'>): string {
  const { values } = form;
  return values.pulseMs ?? String(PULSE_MS);
}

export function pulseLength(services: Pick<Services, 'form'>): number | undefined {
  const ms = Number(/^\s*(\d+)\s*(?:ms)?\s*$/i.exec(pulseText(services))?.[1]);
  return ms >= 1 && ms <= MAX_PULSE_MS ? ms : undefined;
}

export function drive(
  { notices, traffic, sender }: Pick<Services, 'notices' | 'traffic' | 'sender'>,
  action: (port: SignalPort) => Promise<void>,
): void {
  const session = sender.needSession();
  const port = signalPortOf(session);
  notices.clear(TOPIC);
  if (!port) return;
  // What is driven by hand must be seen.
  if (traffic.opened) traffic.show(undefined);
  // An emulated board is ready within moments. A real one takes seconds, and a pulse must not come that late.
  const isStarting = session?.link.emulated && port.problem !== undefined && port.lapses === 0;
  (isStarting ? port.started().then(() => action(port)) : action(port)).catch((error: unknown) => {
    const { problem, drives } = port;
    const applies = (): boolean => port.problem === problem && port.drives.join() === drives.join();
    notices.show(TOPIC, { tone: 'warning', text: (error as Error).message, applies });
  });
}

export function isUnwired({ connection }: Pick<Services, 'connection'>, pin: InputPin): boolean {
  return signalPortOf(connection.session)?.drives.includes(pin) === false;
}

export function pulseButton(
  services: Pick<Services, 'notices' | 'form' | 'traffic' | 'connection' | 'sender'>,
  pin: InputPin,
): TemplateResult {
  const ms = pulseLength(services);
  return html`<button
    type="button"
    aria-disabled=${isUnwired(services, pin)}
    aria-description=${signalPortOf(services.connection.session)?.refusal(pin) ?? nothing}
    ?disabled=${ms === undefined}
    @click=${() => drive(services, (each) => each.pulse(pin, ms))}
  >
    Pulse ${nameOf(pin, modeOf(services.form.values))}
  </button>`;
}
