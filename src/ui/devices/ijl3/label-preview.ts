import { html, type TemplateResult } from 'lit';
import { customElement } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { live } from 'lit/directives/live.js';
import { parseSteps } from '../../../devices/fields';
import { carriesLabel, downloadFont, isSetup, printText } from '../../../devices/ijl3/commands';
import { mergeFont } from '../../../devices/ijl3/font-download';
import { labelBytes } from '../../../devices/ijl3/label';
import { RAM_FONT } from '../../../devices/ijl3/layout';
import { LETTER_PAGE_IN, PAGE_SCALE, previewLabel } from '../../../devices/ijl3/preview';
import type { Preview } from '../../../dots/sheet';
import { BenchElement, valueOf } from '../../element';
import '../../panes/preview-pane';
import { formSetup, readBack, type Ijl3Bench } from './bench';
import { draftOf } from './fonts/draft';

/** Chooses the bytes and the setup to draw: the unit's own where the wire has shown them, and else the forms'. */
@customElement('iw-ijl3-preview')
export class LabelPreview extends BenchElement<Ijl3Bench> {
  private get pageText(): string {
    return this.bench.values.pageLength ?? String(LETTER_PAGE_IN);
  }

  protected override render(): TemplateResult {
    const { bench } = this;
    const { setup, ramFont, label, needsSetup } = bench.conversation.state;
    let basis = 'Drawn with the setup form.';
    if (setup && !isSetup(bench.command)) basis = 'Drawn with the setup that the unit accepted.';
    else if (needsSetup === false && !isSetup(bench.command))
      basis = 'Drawn with the setup form; the unit’s own is not known.';
    const draft = draftOf(bench);
    if (draft) basis = `From the Fonts tab, whatever font the unit has. ${basis}`;
    const controls = html`<label class="hint" for="page-length">Page</label>
      <input
        id="page-length"
        class="small mono short"
        inputmode="decimal"
        .value=${live(this.pageText)}
        @input=${(event: Event) => bench.setValues({ pageLength: valueOf(event) })}
      />
      <span class="hint">in</span>`;
    return html`<iw-preview
      .preview=${guard([bench.values, bench.command, bench.occupant, setup, ramFont, label, draft], () => this.draw())}
      .controls=${controls}
      basis=${basis}
    ></iw-preview>`;
  }

  private draw(): Preview | string {
    const { bench } = this;
    const { command } = bench;
    const unit = bench.conversation.state;
    const page = parseSteps(this.pageText, PAGE_SCALE);
    if (!page.ok) return `Page length: ${page.message}`;
    const setup = (isSetup(command) ? undefined : unit.setup) ?? formSetup(bench);
    if (!setup) return 'The setup form has a value that cannot be sent, so there is nothing to draw with.';
    const job = { setup, ramFont: unit.ramFont, pageIn: page.value / 100 };

    const draft = draftOf(bench);
    if (typeof draft === 'string') return draft;
    if (draft) return previewLabel({ ...job, ...draft, increments: false, setup: { ...setup, font: RAM_FONT } });
    if (command === downloadFont) {
      const values = readBack(bench, command);
      if (!values) return 'There is no packet to draw.';
      const label = [...mergeFont(undefined, values).glyphs.keys()];
      return previewLabel({
        ...job,
        label,
        increments: false,
        ramFont: mergeFont(unit.ramFont, values),
        setup: { ...setup, font: RAM_FONT },
      });
    }
    // Arm, Print now and a run fire what the unit has stored, whatever the form says by now.
    const stored = command.id === 'arm' || command.id === 'now' || bench.occupant ? unit.label : undefined;
    if (stored) {
      const increments = stored.repeat === 'increment';
      const preview = previewLabel({ ...job, label: stored.bytes, increments });
      const doubt = 'The unit counts on by itself, so its label may be later than this. Request next label tells.';
      return increments && !bench.occupant ? { ...preview, warnings: [doubt, ...preview.warnings] } : preview;
    }
    const values = readBack(bench, carriesLabel(command) ? command : printText);
    if (!values) return 'The label cannot be sent, so there is nothing to draw.';
    return previewLabel({ ...job, label: labelBytes(values.text), increments: values.repeat === 'increment' });
  }
}
