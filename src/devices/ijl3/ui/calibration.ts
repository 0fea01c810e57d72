import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { Parsed } from '../../../core/bytes/parsed';
import type { Input } from '../../../core/protocol/command';
import { PlainElement, service } from '../../../ui/element';
import { fieldView, options } from '../../../ui/parts/field';
import type { Form } from '../../../ui/services/form';
import { buildPacket } from '../protocol/build-packet';
import {
  correct,
  lengthText,
  parseLength,
  printRuler,
  type Correction,
  type LengthUnit,
  RULER_SETUP,
  rulerText,
  type Ruler,
} from '../tasks/calibration';
import { testSetupValues } from '../tasks/print-once';
import './calibration.css';
import { chosenSetup, formSetup } from './form-setup';
import { labelDraft, showDraft } from './label-draft';
import { TROUBLESHOOT_TAB, type Drafts } from './preview-draft';
import { sendForm } from './sending';
import type { Ijl3Services } from './services';

interface Measurements {
  length: string;
  unit: LengthUnit;
  start: string;
  span: string;
  wanted: string;
  phase: 'idle' | 'sending' | 'armed';
  ruler?: Ruler;
  problem?: string;
}

const LENGTHS = options({ 2: '2 in (50.8 mm)', 4: '4 in (101.6 mm)', 6: '6 in (152.4 mm)' });
const UNITS = options({ in: 'Inches', mm: 'Millimetres' });
/** They outlive the element, which goes when another device is chosen. */
export function newMeasurements(): Measurements {
  return { length: '4', unit: 'in', start: '', span: '', wanted: '', phase: 'idle' };
}

@customElement('iw-ijl3-calibration')
export class Calibration extends PlainElement {
  @service form!: Form;
  @service traffic!: Ijl3Services['traffic'];
  @service connection!: Ijl3Services['connection'];
  @service sender!: Ijl3Services['sender'];
  @property({ attribute: false }) work!: Measurements;
  @property({ attribute: false }) drafts!: Drafts;
  /** It has no size while another tool is chosen. */
  private readonly resizes = new ResizeObserver(() => this.previewRuler());

  override connectedCallback(): void {
    super.connectedCallback();
    this.resizes.observe(this);
  }

  override disconnectedCallback(): void {
    super.disconnectedCallback();
    this.resizes.disconnect();
  }

  protected override updated(): void {
    this.previewRuler();
  }

  private previewRuler(): void {
    const setup = (): Parsed<Uint8Array> =>
      buildPacket(chosenSetup(this), testSetupValues(this.form.values, RULER_SETUP));
    const draft = this.closest('[hidden]') ? undefined : labelDraft(rulerText(Number(this.work.length)), setup());
    showDraft(this.drafts, TROUBLESHOOT_TAB, draft);
  }

  protected override render(): TemplateResult {
    const { phase, ruler, problem } = this.work;
    const idle = phase === 'idle';
    return html`
      <p>
        Prints a ruler on one page, to find the scanner’s true speed and the right indent. It cancels any armed label,
        and leaves the unit with the setup form’s values.
      </p>
      <div class="fields">
        ${this.field('length', 'Ruler length', LENGTHS)} ${this.field('unit', 'Measure in', UNITS)}
      </div>
      <div class="row">
        <button
          class=${idle && !ruler ? 'primary' : ''}
          @click=${() => (idle ? this.print() : this.connection.session?.stop())}
        >
          ${idle ? 'Print the ruler' : 'Cancel the ruler'}
        </button>
        <span role="status">${phase === 'armed' ? 'Armed. Feed one blank page.' : idle ? '' : 'Sending…'}</span>
      </div>
      ${problem ? html`<p role="alert" class="toned tone-error">${problem}</p>` : nothing}
      ${ruler && idle ? this.measuring(ruler) : nothing}
    `;
  }

  private measuring(ruler: Ruler): TemplateResult {
    const { work } = this;
    const { unit } = work;
    const [start, span, wanted] = [work.start, work.span, work.wanted].map((text) =>
      text.trim() === '' ? undefined : parseLength(text, unit),
    );
    // A length that names its own unit gets no other beside it.
    const input = (text: string): Input => ({
      kind: 'number',
      unit: /[a-z"″]/i.test(text) ? '' : unit,
      range: 'A length',
    });
    const result =
      start?.ok && span?.ok && wanted?.ok
        ? correct(ruler, { startIn: start.value, spanIn: span.value, wantedIn: wanted.value }, unit)
        : undefined;
    const side = formSetup(this)?.rightJustified ? 'end' : 'start';
    return html`
      <p>
        Measure from the edge that went in first. The two tallest bars were sent ${lengthText(ruler.lengthIn, unit)}
        apart, at ${ruler.speedIps.toFixed(2)} in/s. If one is missing, print a shorter ruler.
      </p>
      <div class="fields">
        ${this.field('start', 'Edge to first bar', input(work.start), start)}
        ${this.field('span', 'First bar to last bar', input(work.span), span)}
        ${this.field('wanted', `Wanted: edge to label ${side}`, input(work.wanted), wanted)}
      </div>
      <div role="status">
        ${result?.ok ? this.result(result.value) : result && html`<p class="toned tone-error">${result.message}</p>`}
      </div>
    `;
  }

  private result({ speed, indent, ratio, offsetIn }: Correction): TemplateResult {
    const has = (setup = formSetup(this)): boolean =>
      setup?.speedIps === Number(speed) && setup.indentIn === Number(indent);
    const { setup } = this.traffic.conversation.state;
    const next = !has()
      ? { label: 'Put into the setup form', note: '', run: () => this.form.setValues({ speed, indent }) }
      : setup && has(setup)
        ? {
            label: 'Open the setup',
            note: 'The form and the unit have these values.',
            run: () => this.form.openCommand(chosenSetup(this)),
          }
        : {
            label: 'Send the setup',
            note: 'The form has these values; the unit does not yet.',
            run: () => sendForm(this, chosenSetup(this)),
          };
    return html`
      <p><strong>Paper speed ${speed} in/s, indent ${indent} in</strong></p>
      <p class="hint">
        The paper ran at ${(100 * ratio).toFixed(1)}% of the speed that the unit was told. The sensor’s position and
        delay move each label ${lengthText(Math.abs(offsetIn), this.work.unit)}
        ${offsetIn < -0.005 ? 'towards' : 'away from'} the edge.
      </p>
      <div class="row"><button class="primary" @click=${next.run}>${next.label}</button>${next.note}</div>
    `;
  }

  private field(id: keyof Measurements, label: string, input: Input, parsed?: Parsed<number>): TemplateResult {
    const set = (text: string): void => this.change({ [id]: text });
    const problem = parsed?.ok === false ? parsed.message : undefined;
    return fieldView({ id, label, input, help: '', initial: '' }, this.work[id] as string, set, {
      problem,
      scope: 'calibration',
    });
  }

  private change(change: Partial<Measurements>): void {
    Object.assign(this.work, change);
    this.requestUpdate();
  }

  private async print(): Promise<void> {
    const { work } = this;
    const session = this.sender.needSession();
    if (!session) return;
    this.change({ phase: 'sending', problem: undefined });
    const form = { command: chosenSetup(this), values: this.form.values };
    const { printed, warning } = await printRuler(session, form, Number(work.length), () =>
      this.change({ phase: 'armed' }),
    );
    // With its unit, so that a change of unit does not change it.
    const wanted = work.wanted || lengthText(formSetup(this)?.indentIn ?? 1, work.unit);
    if (printed.ok) this.change({ ruler: printed.value, start: '', span: '', wanted });
    // A ruler that the user cancelled is no error.
    const failed = !printed.ok && printed.end !== 'stopped';
    this.change({ phase: 'idle', problem: failed ? `${printed.message} ${warning ?? ''}` : warning });
  }
}
