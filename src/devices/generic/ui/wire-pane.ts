import { html, nothing, type TemplateResult } from 'lit';
import { repeat } from 'lit/directives/repeat.js';
import { textOf } from '../../../core/protocol/settings';
import { settingView } from '../../../ui/parts/setting-view';
import type { Services } from '../../../ui/services/services';
import { RECEIVED, ruleOf } from '../protocol/checksum-rule';
import { OWN_END, typedEnd, usesOwnEnd } from '../protocol/line-ends';
import { CHARACTER_DELAY, ENCODING, LINE_DELAY } from '../protocol/settings';
import { DELIMITER, EXTRA, LENGTH, PAUSE, SPLIT, splitRuleOf } from '../protocol/split-rule';
import './hex-view';
import type { GenericServices } from './services';

function caution({ form }: Pick<Services, 'form'>): string | undefined {
  const { values } = form;
  const { by } = splitRuleOf(values);
  if (by !== textOf(SPLIT, values)) return 'Rows are split by line end until the marked field is corrected.';
  const rule = ruleOf(RECEIVED, values);
  if (by === 'line' && rule && rule.form !== 'hex')
    return 'Binary bytes can look like a line end. Split such packets by pause or length.';
  return undefined;
}

/** How rows are cut, read and verified and how fast bytes are sent, over the hex view. */
export function wirePane(services: Pick<GenericServices, 'form' | 'traffic'>): TemplateResult {
  const { values } = services.form;
  const by = textOf(SPLIT, values);
  const ownRule = !['same', 'none'].includes(textOf(RECEIVED.kind, values));
  const settings = [
    SPLIT,
    ...({ delimiter: [DELIMITER, EXTRA], length: [LENGTH], pause: [PAUSE] }[by] ?? []),
    RECEIVED.kind,
    ...(ownRule ? [RECEIVED.form, RECEIVED.skipFirst, RECEIVED.skipLast] : []),
    ENCODING,
    ...(usesOwnEnd(values) ? [OWN_END] : []),
    CHARACTER_DELAY,
    LINE_DELAY,
  ];
  const hint = caution(services);
  return html`<div class="wire-pane">
    <div class="wire-settings">
      <div class="fields">
        ${repeat(
          settings,
          ({ id }) => id,
          (setting) =>
            settingView(services, setting, setting.input.kind === 'text' ? { read: typedEnd(setting, values) } : {}),
        )}
      </div>
      ${hint ? html`<p class="hint">${hint}</p>` : nothing}
    </div>
    ${services.traffic.opened ? nothing : html`<iw-live-hex></iw-live-hex>`}
  </div>`;
}
