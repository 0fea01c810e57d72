import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import { grouped } from '../../../../core/bytes/parsed';
import { followed, PlainElement, service } from '../../../../ui/element';
import type { Connection } from '../../../../ui/services/connection';
import type { Form } from '../../../../ui/services/form';
import type { Notices } from '../../../../ui/services/notices';
import type { Sender } from '../../../../ui/services/sender';
import type { Tabs } from '../../../../ui/services/tabs';
import type { Traffic } from '../../../../ui/services/traffic';
import { samplingText } from '../../protocol/trace/measure';
import './chart';
import { signalControls } from './controls';
import { dumpBar, vcdButtons } from './dump-controls';
import './explanations';
import { counts, cycleTimesMenu } from './figures';
import type { Scope } from './scope';
import './signals.css';
import { stoppedNote, triggerChoice } from './trigger-controls';

@customElement('iw-signals')
export class SignalsPane extends PlainElement {
  @service notices!: Notices;
  @service form!: Form;
  @service tabs!: Tabs;
  @service traffic!: Traffic;
  @service connection!: Connection;
  @service sender!: Sender;
  @followed @property({ attribute: false }) scope!: Scope;

  protected override render(): TemplateResult {
    const { scope } = this;
    const { view, imported } = scope;
    const { trace } = view;
    const button = (text: string, action: () => void, label?: string): TemplateResult =>
      html`<button class="small" aria-label=${label ?? nothing} @click=${() => this.act(action)}>${text}</button>`;
    const stopped = stoppedNote(scope);
    const none = scope.isLive ? 'Connect, or try the emulator.' : 'It has no signals.';
    return html`
      ${imported ? dumpBar(scope, imported) : this.traffic.opened ? nothing : signalControls(this)}
      <div class="row bar tools">
        ${button('−', () => view.zoom(2), 'Zoom out')} ${button('+', () => view.zoom(0.5), 'Zoom in')}
        ${button('Fit', () => view.fit())}
        ${
          scope.isLive
            ? html`<button
                class="small"
                aria-pressed=${view.following}
                @click=${() => this.act(() => view.follow(!view.following))}
              >
                ${view.following ? '●' : '○'} Live
              </button>`
            : nothing
        }
        ${button('Clear cursors', () => view.clearCursors())}
        ${imported || this.traffic.opened ? nothing : triggerChoice(this)}
        <span class="grow"></span>
        ${trace.emulated ? html`<span class="badge tone-warning">Emulated signals</span>` : nothing}
        ${vcdButtons(this, scope)}
      </div>
      <iw-signal-chart .scope=${scope}></iw-signal-chart>
      <div class="bar tally">
        <div class="row">
          <p class="grow" role="group" aria-label="Counts">${counts(trace)}</p>
          ${cycleTimesMenu(trace)} ${scope.isLive ? button('Reset counts', () => trace.resetCounts()) : nothing}
          ${stopped && html`<button class="small primary" @click=${() => scope.rearm()}>Continue the chart</button>`}
        </div>
        ${stopped}
        <p class="hint" ?hidden=${stopped !== undefined}>
          A batch holds ISSUING on, so it counts as one label. ${trace.samples.length > 0 ? samplingText(trace) : none}
          ${trace.dropped > 0 ? `The first ${grouped(trace.dropped)} changes are only in the capture.` : ''}
        </p>
      </div>
      ${this.traffic.opened ? html`<iw-signal-explanations .scope=${scope}></iw-signal-explanations>` : nothing}
    `;
  }

  private act(action: () => void): void {
    action();
    this.scope.changed.emit();
  }
}
