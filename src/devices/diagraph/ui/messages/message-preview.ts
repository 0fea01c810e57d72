import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { live } from 'lit/directives/live.js';
import { grouped } from '../../../../core/bytes/parsed';
import type { Preview } from '../../../../core/dots/sheet';
import { typing } from '../../../../ui/browser/typing';
import { followed, PlainElement, service, valueOf } from '../../../../ui/element';
import '../../../../ui/panes/preview-pane';
import type { Form } from '../../../../ui/services/form';
import type { Tabs } from '../../../../ui/services/tabs';
import { findMessage, productFor } from '../../protocol/message/product';
import { brief } from '../../protocol/message/reader';
import type { NetworkForm } from '../network/network-form';
import type { DiagraphServices } from '../services';
import './messages.css';
import { proof } from './proof';
import { requested, type Requested } from './requested';
import { keptMessages, keptTexts, openMessageName } from './store';

/** A string says why there is nothing to draw. */
type Shown = { readonly name: string; readonly previews: readonly Preview[]; readonly basis: string } | string;

/** The dots of the message that a request names, or of the one that is open on the Messages tab. */
@customElement('iw-diagraph-preview')
export class MessagePreview extends PlainElement {
  @service tabs!: Tabs;
  @service form!: Form;
  @service traffic!: DiagraphServices['traffic'];
  @service connection!: DiagraphServices['connection'];
  /** The part that was chosen, and of which message. It holds until the canvas shows another. */
  @state() private chosen = { name: '', part: 0, onCanvas: 0 };

  @followed @property({ attribute: false }) network!: NetworkForm;
  @followed readonly proof = proof;
  @followed readonly typing = typing;

  /** Beside a field's form, the canvas shows each key. */
  protected override shouldUpdate(): boolean {
    return !(typing.now && document.activeElement?.closest('iw-diagraph-field-form'));
  }

  protected override render(): TemplateResult {
    const request = requested(this, this.network);
    const open = openMessageName();
    const shown = open === undefined ? 'Loading…' : request ? this.named(request) : this.opened(open);
    const { name, previews, basis } = typeof shown === 'string' ? { name: '', previews: [], basis: '' } : shown;
    const onCanvas = request ? 0 : proof.part;
    const holds = this.chosen.name === name && this.chosen.onCanvas === onCanvas;
    const part = Math.min(holds ? this.chosen.part : onCanvas, previews.length - 1);
    const parts = html`<select
      class="small"
      aria-label="Part of the message"
      @change=${(event: Event) => (this.chosen = { name, part: Number(valueOf(event)), onCanvas })}
    >
      ${previews.map((_, index) => html`<option value=${index} .selected=${live(index === part)}>Part ${index + 1} of ${previews.length}</option>`)}
    </select>`;
    return html`<iw-preview
      .preview=${typeof shown === 'string' ? shown : (previews[part] ?? `${name} has nothing to draw. The Messages tab says why.`)}
      .controls=${previews.length > 1 ? parts : nothing}
      basis=${basis}
    ></iw-preview>`;
  }

  private opened(name: string): Shown {
    const basis = `Box ${grouped(proof.box.products + 1)} of ${name} on the Messages tab, not read from a controller.`;
    return { name, previews: proof.render(this.form.values).previews, basis };
  }

  private named({ name: wanted, task, variables }: Requested): Shown {
    if (!wanted) return 'The request names no message, and no status page has said which one is printing.';
    const { values } = this.form;
    const { connection } = this;
    const own = new Map(keptTexts());
    const texts = new Map([...(connection.emulator?.stored ?? []), ...own]);
    const name = findMessage(texts.keys(), wanted);
    if (name === undefined)
      return keptMessages().some((each) => each.name === wanted)
        ? `“${brief(wanted)}” cannot be read. The Messages tab says why.`
        : `Inkwire has no copy of “${brief(wanted)}”. To see its dots, open its file or the controller’s backup on the Messages tab.`;
    const { previews } = proof.render(values, productFor(texts.get(name) ?? '', task).text, variables);
    const from = own.has(name) ? 'from the Messages tab, not read from a controller' : 'as the emulator stores it';
    return { name, previews, basis: `Box ${grouped(proof.box.products + 1)} of ${name} on task ${task + 1}, ${from}.` };
  }
}
