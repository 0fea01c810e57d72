import { html, type TemplateResult } from 'lit';
import { valueOf } from '../../../../ui/element';
import type { Services } from '../../../../ui/services/services';
import { wallClockMs } from '../../protocol/codes/calendar';
import { wholeNumber } from '../../protocol/config/values';
import { smallButton } from '../small-button';
import { HEAD_DOTS, MAX_HEAD_DOTS } from './head-settings';
import { proof } from './proof';

const STEPS_MS = { minute: 60_000, hour: 3_600_000, day: 86_400_000, week: 604_800_000 };
const [EARLIEST, LATEST] = ['1970-01-01T00:00', '2999-12-31T23:59'];
const MAX_BOXES = 999_999_999;
/** The manual gives no heights for Impulse Jet heads. */
const HEADS = {
  9: 'One 9-dot head',
  18: 'One 18-dot head, or two 9-dot',
  36: 'Two 18-dot heads',
  72: 'Four 18-dot heads',
  128: '128 dots',
  256: '256 dots',
};

function setClock(clockMs: number): void {
  if (clockMs >= Date.parse(`${EARLIEST}Z`) && clockMs <= Date.parse(`${LATEST}Z`)) proof.set({ clockMs });
}

/** Which box the preview shows: its time, its number, and the head that prints it. */
export function boxControls({ form }: Pick<Services, 'form'>): TemplateResult {
  const { clockMs, products } = proof.box;
  const clock = new Date(clockMs).toISOString().slice(0, 19);
  const head = form.values[HEAD_DOTS] ?? '';
  const badHead = head.trim() !== '' && !wholeNumber(head, 1, MAX_HEAD_DOTS);
  const step = (sign: number) => (): void => {
    const unit = document.querySelector<HTMLSelectElement>('#clock-step')?.value;
    setClock(proof.box.clockMs + sign * Number(unit));
  };
  const setBox = (event: Event): void =>
    proof.set({ products: (wholeNumber(valueOf(event), 1, MAX_BOXES) ?? products + 1) - 1 });
  /** A box that is left half typed goes back to what the preview shows. */
  const restore =
    (text: string) =>
    (event: Event): void =>
      void ((event.target as HTMLInputElement).value = text);
  return html`<div class="row box-controls">
    <h2>Preview another day or box</h2>
    <span class="row">
      <label for="box-clock">Clock</label>
      <input
        id="box-clock"
        class="small"
        type="datetime-local"
        step="1"
        min=${EARLIEST}
        max=${LATEST}
        .value=${clock}
        @input=${(event: Event) => setClock(Date.parse(`${valueOf(event)}Z`))}
        @blur=${restore(clock)}
      />
      ${smallButton('−', 'Step the clock back', step(-1))}
      <select id="clock-step" class="small" aria-label="Clock step">
        ${Object.entries(STEPS_MS).map(([name, ms]) => html`<option value=${ms} ?selected=${name === 'day'}>${name}</option>`)}
      </select>
      ${smallButton('+', 'Step the clock on', step(1))}
      ${smallButton('Now', 'Now', () => setClock(wallClockMs(new Date())))}
    </span>
    <span class="row nowrap">
      <label for="box-number">Box</label>
      <input
        id="box-number"
        class="small"
        type="number"
        min="1"
        max=${MAX_BOXES}
        .value=${String(products + 1)}
        @input=${setBox}
        @blur=${restore(String(products + 1))}
      />
      ${smallButton('Next', 'Next box', () => proof.set({ products: Math.min(products + 1, MAX_BOXES - 1) }))}
    </span>
    <span class="row nowrap">
      <label for="box-head">Head dots</label>
      <input
        id="box-head"
        class="small"
        inputmode="numeric"
        list="box-heads"
        placeholder="any"
        title="The height of all the task’s heads together"
        aria-invalid=${badHead}
        .value=${head}
        @input=${(event: Event) => form.setValues({ [HEAD_DOTS]: valueOf(event) })}
      />
      <datalist id="box-heads">
        ${Object.entries(HEADS).map(([dots, name]) => html`<option value=${dots}>${name}</option>`)}
      </datalist>
      <span class="problem" role="alert">${badHead ? `From 1 to ${MAX_HEAD_DOTS}` : ''}</span>
    </span>
  </div>`;
}
