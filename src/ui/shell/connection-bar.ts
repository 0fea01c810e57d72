import { html, nothing, type TemplateResult } from 'lit';
import type { Outputs } from '../../link/link';
import { ask } from '../parts/ask';
import { lamp } from '../parts/lamp';
import { ACTIVITY_MS, type Workbench } from '../workbench';
import './line-menu';

const OUTPUT_NAMES: Record<keyof Outputs, string> = { dtr: 'DTR', rts: 'RTS', break: 'Break' };

function driveLines(bench: Workbench, action: Promise<void> | undefined): void {
  action?.catch(() =>
    bench.notices.show('connection', {
      tone: 'error',
      text: 'The port refused to change that line. Some adapters lack it, and RTS cannot be set by hand under RTS/CTS on Windows.',
    }),
  );
}

async function resetByDtr(bench: Workbench): Promise<void> {
  const text = 'If its reset line is wired to DTR, the unit stops printing, restarts, and forgets what it was sent.';
  if (await ask('Reset the unit?', text, 'Yes, reset')) driveLines(bench, bench.session?.pulseDtr());
}

function outputButton(bench: Workbench, line: keyof Outputs): TemplateResult {
  const on = bench.conversation.lines[line];
  const resets = line === 'dtr' && bench.device.resetsOnDtr ? ' Raising it resets the unit.' : '';
  return html`<button
    class="lamp quiet"
    data-on=${on}
    aria-pressed=${on}
    title="Switch ${OUTPUT_NAMES[line]} by hand.${resets}"
    ?disabled=${!bench.session}
    @click=${() => driveLines(bench, bench.session?.setOutputs({ [line]: !on }))}
  >
    ${OUTPUT_NAMES[line]}
  </button>`;
}

function lineLamps(bench: Workbench): TemplateResult {
  const { lines, lastDataT } = bench.conversation;
  const active = (t: number): boolean => bench.capture.now - t < ACTIVITY_MS;
  return html`
    <div class="line-lamps" role="group" aria-label="Lines">
      ${lamp({ label: 'TX', on: active(lastDataT.tx) })} ${lamp({ label: 'RX', on: active(lastDataT.rx) })}
      <span class="outputs">${(['dtr', 'rts', 'break'] as const).map((line) => outputButton(bench, line))}</span>
      ${(['cts', 'dsr', 'dcd', 'ri'] as const).map((line) => lamp({ label: line.toUpperCase(), on: lines[line] }))}
    </div>
  `;
}

export function connectionBar(bench: Workbench): TemplateResult {
  const { connection, session, device } = bench;
  // One button changes its name, so that the keyboard's focus stays on it.
  return html`
    <iw-line-menu .bench=${bench}></iw-line-menu>
    <button
      class=${session ? '' : 'primary'}
      aria-disabled=${connection.busy}
      @click=${() => (session ? connection.disconnect() : connection.connect())}
    >
      ${session ? 'Disconnect' : 'Connect'}
    </button>
    ${session ? nothing : html`<button @click=${() => connection.emulate()}>Try the emulator</button>`}
    ${device.resetsOnDtr ? html`<button ?disabled=${!session} @click=${() => resetByDtr(bench)}>Reset by DTR</button>` : nothing}
    ${
      session
        ? html`<span class="badge ${session.link.emulated ? 'tone-warning' : 'tone-good'}"
            >${session.link.emulated ? 'Emulated link' : session.link.name}</span
          >`
        : nothing
    }
    ${lineLamps(bench)}
  `;
}
