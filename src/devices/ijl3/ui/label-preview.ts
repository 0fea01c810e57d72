import { html, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { live } from 'lit/directives/live.js';
import type { Preview } from '../../../core/dots/sheet';
import { TROUBLESHOOTER_TASK } from '../../../features/troubleshoot/contract';
import { followed, PlainElement, service, valueOf } from '../../../ui/element';
import '../../../ui/panes/preview-pane';
import type { Form } from '../../../ui/services/form';
import type { Tabs } from '../../../ui/services/tabs';
import { carriesLabel, downloadFont, isSetup, printText } from '../protocol/commands';
import { mergeFont } from '../protocol/font-download';
import { labelBytes } from '../protocol/label';
import { RAM_FONT } from '../protocol/layout';
import { LETTER_PAGE_IN, pageInches, previewLabel } from '../protocol/preview';
import { formSetup, readBack, sendsChangedSetup } from './form-setup';
import { FONTS_TAB, RUNS_TAB, type Draft, type Drafts } from './preview-draft';
import type { Ijl3Services } from './services';

/** Chooses the bytes and the setup to draw: the unit's own where the wire has shown them, and else the forms'. */
@customElement('iw-ijl3-preview')
export class LabelPreview extends PlainElement {
  @service tabs!: Tabs;
  @service form!: Form;
  @service traffic!: Ijl3Services['traffic'];
  @service connection!: Ijl3Services['connection'];
  @followed @property({ attribute: false }) drafts!: Drafts;

  /** The setup form is being edited or will go with the label, so it is what the user wants to see. */
  private get usesForm(): boolean {
    const { command } = this.form;
    return !this.connection.task && (isSetup(command) || (carriesLabel(command) && sendsChangedSetup(this)));
  }

  private get isTesting(): boolean {
    return this.connection.task?.name === TROUBLESHOOTER_TASK;
  }

  private basis(draft: Draft | undefined): string {
    if (typeof draft === 'object' && 'setup' in draft)
      return this.tabs.current === RUNS_TAB
        ? 'From the Runs tab, drawn with the run’s setup.'
        : 'The calibration ruler.';
    const { setup, needsSetup, label } = this.traffic.conversation.state;
    let basis = 'Drawn with the setup form.';
    if (setup && !this.usesForm) basis = 'Drawn with the setup that the unit accepted.';
    else if (needsSetup === false && !this.usesForm) basis = 'Drawn with the setup form; the unit’s own is not known.';
    if (draft) return this.tabs.current === FONTS_TAB ? `From the Fonts tab. ${basis}` : basis;
    if (this.isTesting && label) return `Inkwire’s test label. ${basis}`;
    return this.tabs.current === 'Build' || this.connection.task ? basis : `From the Build tab. ${basis}`;
  }

  protected override render(): TemplateResult {
    const { setup, ramFont, label } = this.traffic.conversation.state;
    const draft = this.drafts.get(this.tabs.current);
    const controls = html`<label class="hint" for="page-length">Page</label>
      <input
        id="page-length"
        class="small mono short"
        inputmode="decimal"
        .value=${live(this.form.values.pageLength ?? String(LETTER_PAGE_IN))}
        @input=${(event: Event) => this.form.setValues({ pageLength: valueOf(event) })}
      />
      <span class="hint">in</span>`;
    return html`<iw-preview
      .preview=${guard([this.form.values, this.form.command, this.connection.task, setup, ramFont, label, draft], () => this.draw())}
      .controls=${controls}
      basis=${this.basis(draft)}
    ></iw-preview>`;
  }

  private draw(): Preview | string {
    const { command } = this.form;
    const unit = this.traffic.conversation.state;
    const page = pageInches(this.form.values);
    if (!page.ok) return `Page length: ${page.message}`;
    const draft = this.drafts.get(this.tabs.current);
    if (typeof draft === 'string') return draft;
    const usual = { ramFont: unit.ramFont, pageIn: page.value, increments: false };
    if (draft && 'setup' in draft) return previewLabel({ ...usual, ...draft });
    const setup = (this.usesForm ? undefined : unit.setup) ?? formSetup(this);
    if (!setup) return 'The setup form has a value that cannot be sent, so there is nothing to draw with.';
    const job = { ...usual, setup };

    if (draft) return previewLabel({ ...job, ...draft, setup: { ...setup, font: RAM_FONT } });
    if (command === downloadFont && !this.connection.task) {
      const values = readBack(this, command);
      if (!values) return 'There is no packet to draw.';
      const label = [...mergeFont(undefined, values).glyphs.keys()];
      return previewLabel({
        ...job,
        label,
        ramFont: mergeFont(unit.ramFont, values),
        setup: { ...setup, font: RAM_FONT },
      });
    }
    // Arm, Print now and a run fire what the unit has stored, whatever the form says by now.
    const stored = command.id === 'arm' || command.id === 'now' || this.connection.task ? unit.label : undefined;
    if (stored) {
      const increments = stored.repeat === 'increment';
      const preview = previewLabel({ ...job, label: stored.bytes, increments, isTest: this.isTesting });
      const doubt = 'The unit counts by itself, so its label may be later than this. Use Request next label to check.';
      return increments && !this.connection.task ? { ...preview, warnings: [doubt, ...preview.warnings] } : preview;
    }
    const values = readBack(this, carriesLabel(command) ? command : printText);
    if (!values) return 'The label cannot be sent, so there is nothing to draw.';
    return previewLabel({ ...job, label: labelBytes(values.text), increments: values.repeat === 'increment' });
  }
}
