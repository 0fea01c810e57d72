import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import { grouped, plural, refuse, type Parsed } from '../../../../core/bytes/parsed';
import type { Entry } from '../../../../features/lists/column';
import { followed, PlainElement, service } from '../../../../ui/element';
import { ask } from '../../../../ui/parts/ask';
import { checkbox, options } from '../../../../ui/parts/field';
import type { Form } from '../../../../ui/services/form';
import { buildPacket, setupOfPacket } from '../../protocol/build-packet';
import { labelBytes } from '../../protocol/label';
import { previewLabel } from '../../protocol/preview';
import { readRequest, summarize } from '../../protocol/request';
import { canTime } from '../../protocol/setup';
import { labelAt, longestLabel, planSize, runSetupValues, type Plan } from '../../tasks/run/plan';
import { feederAdvice } from '../../tasks/run/timing';
import { chosenSetup, formSetup } from '../form-setup';
import { labelDraft, showDraft } from '../label-draft';
import { RUNS_TAB, SENSOR_TOOL, type Drafts } from '../preview-draft';
import type { Ijl3Services } from '../services';
import { counterDraft, listDraft, type Draft } from './draft';
import './label-list';
import type { LabelLine } from './label-list';
import { runField } from './list-source';
import type { RunController } from './run-controller';

const KINDS = options({ counter: 'A counter', list: 'A list' });
const NUMBER = { kind: 'number', unit: '', range: '' } as const;
const INITIAL = { runKind: 'counter', runPrefix: 'DOC', runFirst: '000001', runCount: '100', runStopOnLostPaper: 'on' };
type Key = keyof typeof INITIAL;

function span(plan: Plan): string {
  const size = planSize(plan);
  const shown = (index: number): string => labelAt(plan, index).slice(0, 40);
  return size > 1 ? `${shown(0)} to ${shown(size - 1)}` : shown(0);
}

/** With anything to report, only that is listed. */
function draftLine({ plan, rows, findings }: Draft, index: number): LabelLine {
  const finding = findings[index];
  const row = finding?.row ?? rows?.[index];
  const place = row === undefined ? grouped(index + 1) : `Row ${grouped(row)}`;
  if (!finding) return { place, label: labelAt(plan, index) };
  const { label, fatal, message } = finding;
  return { place, label, state: fatal ? 'problem' : 'check', tone: fatal ? 'error' : 'warning', note: message };
}

@customElement('iw-ijl3-new-run')
export class NewRun extends PlainElement {
  @service form!: Form;
  @service tabs!: Ijl3Services['tabs'];
  @service traffic!: Ijl3Services['traffic'];
  @service sender!: Ijl3Services['sender'];
  @followed @property({ attribute: false }) controller!: RunController;
  @property({ attribute: false }) drafts!: Drafts;
  @state() private listed: Parsed<Draft> | undefined;

  protected override render(): TemplateResult {
    const isList = this.value('runKind') === 'list';
    const draft = isList
      ? this.listed
      : counterDraft(this.value('runPrefix'), this.value('runFirst'), this.value('runCount'));
    const setup = this.setupPacket();
    const set = (key: Key) => (text: string) => this.form.setValues({ [key]: text });
    return html`
      <div class="run-form">
        <div class="fields">${runField('Labels from', KINDS, this.value('runKind'), set('runKind'))}</div>
        <div class="fields" ?hidden=${isList}>
          ${runField('Prefix', { kind: 'text' }, this.value('runPrefix'), set('runPrefix'))}
          ${runField('First number', NUMBER, this.value('runFirst'), set('runFirst'))}
          ${runField('Number of pages', NUMBER, this.value('runCount'), set('runCount'))}
        </div>
        <iw-ijl3-list-source ?hidden=${!isList} @entries=${this.takeEntries}></iw-ijl3-list-source>
        <div class="row">
          ${checkbox(
            'Fail a label if the paper is lost',
            this.value('runStopOnLostPaper') === 'on',
            (on) => set('runStopOnLostPaper')(on ? 'on' : 'off'),
            'If the setup keeps printing with no paper, the unit reports half a label as good.',
          )}
          <button class="small" @click=${() => this.form.openCommand(chosenSetup(this))}>Edit the run’s setup</button>
          <button
            class="small"
            title="Finds edge times for punched sheets and short gaps"
            @click=${() => this.tabs.open('Troubleshoot', { tool: SENSOR_TOOL })}
          >
            Trace the paper sensor
          </button>
        </div>
        ${setup.ok ? html`<p class="hint">${summarize(readRequest(setup.value))}.</p>` : nothing}
      </div>
      <div class="run-check">
        ${draft?.ok ? this.renderDraft(draft.value, setup) : nothing}
        ${draft ? nothing : html`<p class="empty hint">Paste a list or open a file. Every label is checked here before any is sent.</p>`}
        <p class="problem" role="alert">${draft?.ok === false ? draft.message : ''}</p>
      </div>
    `;
  }

  protected override updated(): void {
    if (!this.controller.open && !this.querySelector('iw-ijl3-labels'))
      showDraft(this.drafts, RUNS_TAB, 'The run has no label to draw yet.');
  }

  private value(key: Key): string {
    return this.form.values[key] ?? INITIAL[key];
  }

  private takeEntries({ detail }: CustomEvent<Parsed<Entry[]> | undefined>): void {
    this.listed = detail?.ok ? listDraft(detail.value) : detail;
  }

  private renderDraft(draft: Draft, setup: Parsed<Uint8Array>): TemplateResult {
    const { plan, findings } = draft;
    const problems = findings.filter(({ fatal }) => fatal).length;
    const verdict =
      problems > 0
        ? `${plural(problems, 'label')} of ${grouped(planSize(plan))} cannot be printed. Correct the list.`
        : `${plural(planSize(plan), 'label')}, ${span(plan)}.${findings.length > 0 ? ` Check ${plural(findings.length, 'row')}:` : ''}`;
    return html`
      <div class="row nowrap">
        <p class="grow toned tone-${problems > 0 ? 'error' : 'plain'}" role="status">${verdict}</p>
        <button
          class="primary"
          ?disabled=${problems > 0 || !setup.ok || this.controller.busy}
          @click=${() => setup.ok && this.start(draft, setup.value)}
        >
          Start the run
        </button>
      </div>
      ${setup.ok ? nothing : html`<p class="problem">${setup.message}</p>`}
      ${problems === 0 ? this.renderRate(plan, setup) : nothing}
      <iw-ijl3-labels
        name="Labels to print"
        .count=${findings.length || planSize(plan)}
        .line=${(index: number) => draftLine(draft, index)}
        .show=${(label: string) => this.controller.open ?? showDraft(this.drafts, RUNS_TAB, labelDraft(label, setup))}
      ></iw-ijl3-labels>
    `;
  }

  private renderRate(plan: Plan, packet: Parsed<Uint8Array>): unknown {
    const setup = setupOfPacket(packet);
    if (!setup || !canTime(setup)) return nothing;
    const { text, isLimited } = feederAdvice(plan, setup, this.controller.pageIn, this.traffic.conversation.state);
    return html`<p class=${isLimited ? 'toned tone-warning' : 'hint'}>${text}</p>`;
  }

  private setupPacket(): Parsed<Uint8Array> {
    const values = runSetupValues(this.form.values, this.value('runStopOnLostPaper') === 'on');
    const packet = buildPacket(chosenSetup(this), values);
    return packet.ok ? packet : refuse(`The setup cannot be sent. ${packet.message}`);
  }

  /** What the preview would say of the longest label. */
  private fitWarnings(plan: Plan): readonly string[] {
    const setup = formSetup(this);
    const longest = longestLabel(plan);
    const { ramFont } = this.traffic.conversation.state;
    const { pageIn } = this.controller;
    const job = { label: labelBytes(longest), increments: false, ramFont, pageIn };
    const warnings = setup ? previewLabel({ ...job, setup }).warnings : [];
    return warnings.length > 0 ? [`For “${longest}” on a page of ${pageIn} in:`, ...warnings] : [];
  }

  private async start({ plan, findings }: Draft, setup: Uint8Array): Promise<void> {
    if (!this.sender.needSession()) return;
    const [first] = findings;
    const doubts = first
      ? [`${plural(findings.length, 'row')} may not be as you meant. Row ${grouped(first.row)}: ${first.message}`]
      : [];
    // The form keeps its values, so the next batch could easily get the same numbers.
    const start = span(plan).split(' to ')[0];
    const { runs, emulated } = this.controller;
    const earlier = runs.find((run) => run.emulated === emulated && run.title.split(' to ')[0] === start);
    if (earlier) doubts.push(`An earlier run, ${earlier.title}, began with the same label.`);
    const warnings = [...doubts, ...this.fitWarnings(plan)].join(' ');
    if (warnings && !(await ask('Start the run as it is?', warnings, 'Start anyway'))) return;
    await this.controller.start(plan, setup, span(plan));
  }
}
