import { html, nothing, type TemplateResult } from 'lit';
import { customElement, query, state } from 'lit/decorators.js';
import { guard } from 'lit/directives/guard.js';
import { keyed } from 'lit/directives/keyed.js';
import { refuse, type Parsed } from '../../../../core/bytes/parsed';
import { follow, PlainElement, service } from '../../../../ui/element';
import '../../../../ui/parts/document-bar';
import { checkbox } from '../../../../ui/parts/field';
import type { OpenedFile } from '../../../../ui/parts/file-button';
import type { Form } from '../../../../ui/services/form';
import type { PreferenceStore } from '../../../../ui/services/preferences';
import type { Tabs } from '../../../../ui/services/tabs';
import { checkConfig, identifyConfig, type CheckedConfig, type Section } from '../../protocol/config/check';
import { describeEndMarker, readCom, type ComSettings } from '../../protocol/config/com';
import { CONFIG_NAMES, type ConfigName } from '../../protocol/config/elements';
import { readDocumentFile, type DocumentFile } from '../../protocol/markup/file';
import { COM_PORT, ECHO, END_MARKER } from '../../protocol/settings';
import { openBackupButton } from '../backup/open-backup-button';
import '../messages/editor';
import type { DocumentEditor } from '../messages/editor';
import type { DiagraphServices } from '../services';
import { partButton } from '../small-button';
import './config.css';
import { configDocuments } from './store';
import './style-converter';

const MAX_SECTIONS = 100;

/** The Config tab: each of the three documents beside what it means, and head style numbers. */
@customElement('iw-diagraph-config')
export class ConfigPane extends PlainElement {
  @service preferences!: PreferenceStore;
  @service tabs!: Tabs;
  @service form!: Form;
  @service connection!: DiagraphServices['connection'];
  /** Undefined shows the style numbers. */
  @state() private name: ConfigName | undefined = 'setup.cfg';
  @state() private showPassword = false;
  @query('iw-diagraph-editor') private editor!: DocumentEditor;
  private checked: (CheckedConfig & { readonly file: DocumentFile }) | undefined;
  private shownId: string | undefined;

  constructor() {
    super();
    follow(this, () => CONFIG_NAMES.map(configDocuments));
  }

  protected override willUpdate(): void {
    const id = this.name && configDocuments(this.name).current?.id;
    // Being shown one password is no wish to be shown the next, or to come back to it.
    if (id !== this.shownId || this.tabs.current !== 'Config') this.showPassword = false;
    this.shownId = id;
  }

  protected override render(): TemplateResult {
    const { name } = this;
    return html`
      <div class="row diagraph-tools" role="group" aria-label="Configuration to show">
        ${CONFIG_NAMES.map((each) => partButton(each, each === name, () => (this.name = each)))}
        ${partButton('Head styles', !name, () => (this.name = undefined))}
        <span class="grow"></span>
        ${name === 'setup.cfg' ? checkbox('Show password', this.showPassword, (on) => (this.showPassword = on)) : nothing}
      </div>
      ${name ? this.renderDocument(name) : nothing}
      <iw-diagraph-style class="diagraph-sheet" ?hidden=${name !== undefined}></iw-diagraph-style>
    `;
  }

  private renderDocument(name: ConfigName): unknown {
    const documents = configDocuments(name);
    const bar = keyed(
      documents,
      html`<iw-document-bar
        name-box
        .documents=${documents}
        .openFile=${this.open}
        .extra=${openBackupButton}
      ></iw-document-bar>`,
    );
    const content = documents.current?.content;
    if (!content?.ok) return bar;
    const file = content.value;
    if (this.checked?.file !== file) this.checked = { file, ...checkConfig(name, file.text) };
    const { sections, problems } = this.checked;
    return html`${bar}
      <div class="config-body">
        <iw-diagraph-editor
          label="Configuration text"
          .file=${file}
          .problems=${problems}
          .showPassword=${this.showPassword}
          .edit=${(edited: DocumentFile) => documents.edit(edited)}
        ></iw-diagraph-editor>
        <section class="diagraph-sheet config-words" aria-label="Configuration in words" tabindex="0">
          ${guard([sections], () => sections.slice(0, MAX_SECTIONS).map((section) => this.renderSection(section)))}
          ${sections.length > MAX_SECTIONS ? html`<p class="hint">Only the first ${MAX_SECTIONS} elements are explained.</p>` : nothing}
          ${name === 'setup.cfg' ? html`<p class="hint">A controller reads a new setup.cfg after sys.cgi?state=config.</p>` : nothing}
        </section>
      </div>`;
  }

  private renderSection({ title, element, rows, table, note }: Section): TemplateResult {
    const com = element.name === 'com' ? readCom(element) : undefined;
    return html`
      <h2>
        <button type="button" class="place" title="Go to it in the text" @click=${() => this.editor.goTo(element)}>
          ${title}
        </button>
      </h2>
      <dl class=${table ? 'codes' : ''} ?hidden=${rows.length === 0}>
        ${rows.map(
          ({ label, words, bad }) =>
            html`<div>
              <dt>${label}</dt>
              <dd class=${bad ? 'problem' : ''}>${words}</dd>
            </div>`,
        )}
      </dl>
      ${note ? html`<p class="hint">${note}</p>` : nothing}
      ${com?.ok ? html`<button type="button" class="small" @click=${() => this.useCom(com.value)}>Use COM${com.value.port + 1}’s settings</button>` : nothing}
      ${com && !com.ok ? html`<p class="hint">Its settings cannot be used. ${com.message}</p>` : nothing}
    `;
  }

  private useCom({ port, baudRate, endMarker, echo }: ComSettings): void {
    this.preferences.update({ line: { ...this.preferences.line, baudRate } });
    this.form.setValues({
      [COM_PORT.id]: String(port + 1),
      [END_MARKER.id]: String(endMarker),
      ...(echo === undefined ? {} : { [ECHO.id]: echo ? 'on' : 'off' }),
    });
    const isStale = ({ session } = this.connection): boolean =>
      session?.onNetwork === false && session.settings.baudRate !== baudRate;
    const stale = isStale();
    const echoWords =
      echo === undefined ? '. The file does not give the echo, so that is unchanged' : `, echo ${echo ? 'on' : 'off'}`;
    this.connection.tell({
      tone: stale ? 'warning' : 'good',
      text: `Inkwire is set for COM${port + 1}: ${baudRate} baud, end marker ${describeEndMarker(endMarker)}${echoWords}. Choose the port’s mode yourself.${stale ? ' The open port will keep its speed until it is reopened.' : ''}`,
      applies: () => stale === isStale(),
      actions: stale ? [{ label: 'Reopen the link', run: () => this.connection.reopen() }] : [],
    });
  }

  /** A file goes with its own kind, whichever is showing. */
  private readonly open = ({ name, stem, bytes }: OpenedFile): Parsed<unknown> => {
    const file = readDocumentFile(bytes);
    if (!file.ok) return file;
    const kind =
      identifyConfig(file.value.text) ?? CONFIG_NAMES.find((each) => each.toLowerCase() === name.toLowerCase());
    if (!kind)
      return refuse('It has no <cfg>, <alphacodes> or <amsevents> element. Open a message on the Messages tab.');
    configDocuments(kind).add(stem, file.value);
    this.name = kind;
    return file;
  };
}
