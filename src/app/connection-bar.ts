import { html, nothing, type TemplateResult } from 'lit';
import { describeLine } from '../core/link/line-settings';
import type { Outputs } from '../core/link/link';
import { portLabel } from '../core/link/port-label';
import type { Role } from '../features/tap/station';
import { ask } from '../ui/parts/ask';
import { lamp } from '../ui/parts/lamp';
import type { Services } from '../ui/services/services';
import './line-menu';

const OUTPUT_NAMES: Record<keyof Outputs, string> = { dtr: 'DTR', rts: 'RTS', break: 'Break' };

const ROLE_NAMES: Record<Role, string> = { listen: 'Listening', relay: 'Relaying', serve: 'Emulated printer' };

function driveLines({ notices }: Pick<Services, 'notices'>, action: Promise<void> | undefined): void {
  action?.catch(() =>
    notices.show('connection', {
      tone: 'error',
      text: 'The port refused to change that line. Some adapters do not have it, and RTS cannot be set by hand under RTS/CTS on Windows.',
    }),
  );
}

async function resetByDtr(services: Pick<Services, 'notices' | 'connection'>): Promise<void> {
  const text = 'If its reset line is wired to DTR, the unit will stop printing, restart, and lose what was sent to it.';
  if (await ask('Reset the unit?', text, 'Yes, reset')) driveLines(services, services.connection.session?.pulseDtr());
}

async function switchByHand(
  services: Pick<Services, 'notices' | 'connection'>,
  line: keyof Outputs,
  on: boolean,
): Promise<void> {
  const { task, session } = services.connection;
  if (session?.lineRefusal) {
    services.notices.show('connection', {
      tone: 'warning',
      text: session.lineRefusal,
      applies: () => session.lineRefusal !== undefined,
    });
    return;
  }
  if (
    task &&
    !(await ask(
      `Switch ${OUTPUT_NAMES[line]}?`,
      `The port is in use by ${task.name}, which this may disturb.`,
      'Yes, switch it',
    ))
  )
    return;
  const text = 'On this device the line may drive an input, which will then stay on until you switch the line back.';
  const drives = services.connection.session?.signals !== undefined && line !== 'break' && !on;
  if (drives && !(await ask(`Lower ${OUTPUT_NAMES[line]}?`, text, 'Yes, lower it'))) return;
  driveLines(services, services.connection.session?.setOutputs({ [line]: on }));
}

function outputButton(
  services: Pick<Services, 'device' | 'notices' | 'traffic' | 'connection'>,
  line: keyof Outputs,
): TemplateResult {
  const { traffic, device, connection } = services;
  const on = traffic.conversation.lines[line];
  const resets = line === 'dtr' && device.resetsOnDtr ? ' Raising it resets the unit.' : '';
  return html`<button
    class="lamp quiet"
    data-on=${on ?? 'unknown'}
    aria-pressed=${on ?? 'mixed'}
    title=${on === undefined ? 'Not known: a Bluetooth port has no modem lines.' : `Switch ${OUTPUT_NAMES[line]} by hand.${resets}`}
    ?disabled=${!connection.session || on === undefined}
    @click=${() => switchByHand(services, line, !on)}
  >
    ${OUTPUT_NAMES[line]}
  </button>`;
}

function lineLamps(services: Pick<Services, 'device' | 'notices' | 'traffic' | 'connection'>): TemplateResult {
  const { traffic, connection } = services;
  const { lines } = traffic.conversation;
  const station = connection.tap?.station;
  // On the bench the outputs are the host's, and a tap that only listens sees no modem line.
  const seen = (line: keyof typeof lines): TemplateResult =>
    lamp({ label: line.toUpperCase(), on: station?.role === 'listen' ? undefined : lines[line] });
  const modemLines = html`<span class="outputs"
      >${station ? (['dtr', 'rts'] as const).map(seen) : (['dtr', 'rts', 'break'] as const).map((line) => outputButton(services, line))}</span
    >
    ${(['cts', 'dsr', 'dcd', 'ri'] as const).map(seen)}`;
  return html`
    <div class="line-lamps" role="group" aria-label="Lines">
      ${lamp({ label: 'TX', on: traffic.isActive('tx') })} ${lamp({ label: 'RX', on: traffic.isActive('rx') })}
      ${connection.session?.onNetwork ? nothing : modemLines}
    </div>
  `;
}

function linkBadge({
  preferences,
  connection,
}: Pick<Services, 'preferences' | 'connection'>): TemplateResult | typeof nothing {
  const { session } = connection;
  const { line } = preferences;
  const badge = (text: string, emulated: boolean): TemplateResult =>
    html`<span class="badge ${emulated ? 'tone-warning' : 'tone-good'}" title=${text}>${text}</span>`;
  if (session)
    return badge(session.link.emulated ? 'Emulated link' : portLabel(session.link.name), session.link.emulated);
  const station = connection.tap?.station;
  if (!station?.isUp) return nothing;
  const openAt = describeLine(station.settings);
  const stale = openAt === describeLine(line) ? '' : `, still at ${openAt}`;
  return badge(ROLE_NAMES[station.role] + stale, station.role === 'serve');
}

export function connectionBar(
  services: Pick<Services, 'device' | 'notices' | 'preferences' | 'traffic' | 'connection'>,
  connectActions: () => unknown,
): TemplateResult {
  const { connection, device } = services;
  const { session } = services.connection;
  const { isUp } = connection;
  // One button changes its name, so that the keyboard's focus stays on it.
  return html`
    <iw-line-menu></iw-line-menu>
    <button
      class=${isUp ? '' : 'primary'}
      aria-disabled=${connection.busy}
      @click=${() => (isUp ? connection.disconnect() : connection.connect())}
    >
      ${isUp ? 'Disconnect' : 'Connect'}
    </button>
    ${isUp ? nothing : html`${connectActions()}<button @click=${() => connection.emulate()}>Try the emulator</button>`}
    ${device.resetsOnDtr ? html`<button ?disabled=${!session || session.link.noLines} @click=${() => resetByDtr(services)}>Reset by DTR</button>` : nothing}
    ${linkBadge(services)} ${lineLamps(services)}
  `;
}
