import { html, nothing, type TemplateResult } from 'lit';
import { plural } from '../../../../core/bytes/parsed';
import { valueOf } from '../../../../ui/element';
import { download } from '../../../../ui/parts/download';
import { fileButton } from '../../../../ui/parts/file-button';
import type { Services } from '../../../../ui/services/services';
import { nameOf, PINS, type Mode, type Pin } from '../../protocol/pins';
import { guessReading, traceOfDump, type Reading } from '../../protocol/trace/dump-trace';
import { MAX_VCD_BYTES, readVcd } from '../../protocol/trace/vcd-reader';
import { writeVcd } from '../../protocol/trace/vcd-writer';
import { modeOf } from '../../protocol/wiring';
import type { ImportedDump, Scope } from './scope';

function showDump(scope: Scope, file: ImportedDump): void {
  scope.showDump({ ...file, trace: traceOfDump(file.dump, file.reading) });
}

export function vcdButtons(
  { notices, form, traffic }: Pick<Services, 'notices' | 'form' | 'traffic'>,
  scope: Scope,
): TemplateResult {
  const { trace } = scope.view;
  const save = (): void => {
    scope.catchUp();
    const stem = scope.imported?.name ?? (traffic.opened ?? traffic.recorder).source.name;
    download(new Blob([writeVcd(trace)], { type: 'application/octet-stream' }), `${stem}.vcd`);
  };
  return html`
    <button
      class="small"
      ?disabled=${!trace.samples.some(({ levels }) => PINS.some((pin) => levels[pin] !== undefined))}
      @click=${save}
    >
      Export VCD
    </button>
    ${fileButton({
      label: 'Import VCD',
      accept: '.vcd',
      maxBytes: MAX_VCD_BYTES,
      open: ({ stem, bytes }) => {
        const read = readVcd(bytes);
        if (read.ok)
          showDump(scope, { name: stem, dump: read.value, reading: guessReading(read.value, modeOf(form.values)) });
        return read;
      },
      report: (text) => (text ? notices.show('vcd', { tone: 'error', text }) : notices.clear('vcd')),
    })}
  `;
}

function assignment(
  { dump, reading }: ImportedDump,
  pin: Pin,
  change: (part: Partial<Reading>) => void,
): TemplateResult {
  const name = nameOf(pin, reading.mode);
  const use = reading.pins[pin];
  const set = (wire: number, inverted: boolean): void =>
    change({ pins: { ...reading.pins, [pin]: wire < 0 ? undefined : { wire, inverted } } });
  return html`
    <span>${pin} ${name}</span>
    <select
      class="small"
      aria-label="Wire for ${name}"
      @change=${(event: Event) => set(Number(valueOf(event)), use?.inverted ?? false)}
    >
      <option value="-1" .selected=${!use}>None</option>
      ${dump.wires.map((wire, at) => html`<option value=${at} .selected=${at === use?.wire}>${wire.name}</option>`)}
    </select>
    <label class="check">
      <input
        type="checkbox"
        aria-label="0 is ON for ${name}"
        ?disabled=${!use}
        .checked=${use?.inverted ?? false}
        @change=${() => use && set(use.wire, !use.inverted)}
      />0 is ON
    </label>
  `;
}

/** Names the imported file, and lets its wires be given to pins. */
export function dumpBar(scope: Scope, file: ImportedDump): TemplateResult {
  const { name, dump, reading } = file;
  const change = (part: Partial<Reading>): void => showDump(scope, { name, dump, reading: { ...reading, ...part } });
  const used = new Set(PINS.flatMap((pin) => reading.pins[pin]?.wire ?? [])).size;
  const skipped = dump.skipped.length > 0 ? ` ${plural(dump.skipped.length, 'vector')} passed over.` : '';
  return html`<div class="row signal-controls">
    <p class="grow">
      <b>${name}</b>: ${used} of ${plural(dump.wires.length, 'wire')} shown.${skipped}
      ${used === 0 ? html`<span class="toned tone-warning">No name matches a printer signal. Assign the signals yourself.</span>` : nothing}
    </p>
    <button class="small menu-button" popovertarget="dump-wires">Assign wires</button>
    <div id="dump-wires" class="menu" popover role="group" aria-label="Wires of the file">
      <div class="assignments">
        ${PINS.map((pin) => assignment(file, pin, change))}
        <label for="dump-mode">Mode of the file</label>
        <select id="dump-mode" class="small" @change=${(event: Event) => change({ mode: valueOf(event) as Mode })}>
          <option value="standard" .selected=${reading.mode === 'standard'}>Standard</option>
          <option value="in-line" .selected=${reading.mode === 'in-line'}>In-line</option>
        </select>
      </div>
    </div>
    <button class="small" @click=${() => scope.showDump(undefined)}>Close VCD</button>
  </div>`;
}
