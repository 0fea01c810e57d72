import { html, nothing, type TemplateResult } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Documents } from '../../../core/storage/documents';
import { followed, PlainElement, service } from '../../../ui/element';
import { documentsOf } from '../../../ui/parts/document-bar';
import { stamp } from '../../../ui/report/paper';
import type { Connection } from '../../../ui/services/connection';
import type { Form } from '../../../ui/services/form';
import type { Services } from '../../../ui/services/services';
import type { Procedure } from '../contract';
import './troubleshoot-run';
import { playProfile, profileKind, type Profile } from '../profile';
import { checkProcedure, NOT_FOUND, replyTimeText, valuesFor, type UnitCheck } from '../unit-check';
import './unit-check.css';

/** The tool's view. Its profiles outlive the element, which goes when another device is chosen. */
export function unitCheckView(
  { device, form, connection }: Pick<Services, 'device' | 'form' | 'connection'>,
  check: UnitCheck,
): () => TemplateResult {
  const profiles = documentsOf(profileKind(device.id, () => valuesFor(check, form.values)));
  const procedures: Procedure[] = [
    checkProcedure(check, (found) => {
      const now = new Date();
      const checked = { time: now.toISOString(), emulated: connection.session?.link.emulated === true };
      profiles.add(`${checked.emulated ? 'Emulator' : 'Unit'} ${stamp(now)}`, { device: device.id, checked, ...found });
    }),
  ];
  return () =>
    html`<iw-troubleshoot-run .procedures=${procedures} fold-findings></iw-troubleshoot-run>
      <iw-profiles .check=${check} .profiles=${profiles}></iw-profiles>`;
}

/** The saved profiles: what each says of its unit, and the buttons that put it to use. */
@customElement('iw-profiles')
export class ProfilesPane extends PlainElement {
  @service form!: Form;
  @service connection!: Connection;
  @property({ attribute: false }) check!: UnitCheck;
  @followed @property({ attribute: false }) profiles!: Documents<Profile>;
  /** What was last done, and with which profile. */
  @state() private done: { readonly id: string | undefined; readonly text: string } | undefined;

  protected override render(): unknown {
    const { profiles, done } = this;
    const { current } = profiles;
    return html`<section aria-label="Profiles" ?hidden=${this.connection.task !== undefined}>
      <h2>Profiles</h2>
      <iw-document-bar name-box .documents=${profiles}></iw-document-bar>
      ${current?.content.ok ? this.profile(current.content.value, done?.id === current.id ? done.text : '') : nothing}
    </section>`;
  }

  private profile(profile: Profile, done: string): TemplateResult {
    const { checked, readings, replyTimes } = profile;
    const rows = this.check.readings.map(({ id, label, alternatives }) => ({
      label,
      found: alternatives.find(({ value }) => value === readings[id])?.label,
    }));
    return html`
      <div class="row">
        <button title="Fill in the forms and the settings" @click=${() => this.apply(profile)}>
          Apply this profile
        </button>
        <button @click=${() => this.play(profile)}>Play it in the emulator</button>
        <button title="Replace its setup and settings with those in the form" @click=${() => this.keepSetup(profile)}>
          Save my setup in it
        </button>
        ${checked?.emulated ? html`<span class="badge stand-in">Profile of the emulator</span>` : nothing}
      </div>
      <p role="status">${done}</p>
      ${
        checked
          ? html`<p class="hint">
                Checked ${stamp(new Date(checked.time))}. ${replyTimes.map(replyTimeText).join('. ')}.
              </p>
              <table>
                ${[...rows.filter(({ found }) => found), ...rows.filter(({ found }) => !found)].map(
                  ({ label, found }) =>
                    html`<tr>
                      <th scope="row">${label}</th>
                      <td class=${found ? '' : 'hint'}>${found ?? NOT_FOUND}</td>
                    </tr>`,
                )}
              </table>`
          : html`<p class="hint">This profile has only a setup and settings. Each check makes a new profile.</p>`
      }
    `;
  }

  private say(text: string): void {
    this.done = { id: this.profiles.current?.id, text };
  }

  private apply({ values }: Profile): void {
    this.form.setValues(valuesFor(this.check, values));
    this.say('The forms and the settings now have its values. Nothing was sent to the unit.');
  }

  private async play(profile: Profile): Promise<void> {
    const { connection } = this;
    if (!connection.isUp) await connection.emulate();
    if (!connection.emulator) {
      this.say('The emulator needs the connection. Disconnect first.');
      return;
    }
    this.apply(profile);
    playProfile(profile, connection.emulator);
    this.say(
      'The form has its values, and the emulator acts like this unit. Values that were not found are Inkwire’s guesses.',
    );
  }

  private keepSetup(profile: Profile): void {
    this.profiles.edit({ ...profile, values: valuesFor(this.check, this.form.values) });
    this.say('The profile now has the setup and settings of the form.');
  }
}
