import type { TemplateResult } from 'lit';
import type { Parsed } from '../../../bytes/parsed';
import type { Setting } from '../../../devices/command';
import type { LineState } from '../../../devices/generic/line-state';
import type { LoopBack } from '../../../devices/generic/loop-back';
import { gapsOf, numberOf, textOf, type Quantity } from '../../../devices/generic/settings';
import type { Outcome } from '../../../session/session';
import { fieldView } from '../../parts/field';
import type { Workbench } from '../../workbench';

export type GenericBench = Workbench<LineState, LoopBack>;

/** A stored setting as a control. A number checks itself; for other text, `read` is what it was read as. */
export function settingView(bench: GenericBench, setting: Setting | Quantity, read?: Parsed<unknown>): TemplateResult {
  const result = 'scale' in setting ? numberOf(setting, bench.values) : read;
  return fieldView(setting, textOf(setting, bench.values), (text) => bench.setValues({ [setting.id]: text }), {
    problem: result?.ok === false ? result.message : undefined,
  });
}

/** Sends with the user's delays, or tells why not. */
export function sendPaced(bench: GenericBench, bytes: Uint8Array, pasted = false): Promise<Outcome> | undefined {
  const gaps = gapsOf(bench.values, pasted);
  if (!gaps.ok) {
    bench.notices.show('delays', { tone: 'warning', text: `Nothing was sent. ${gaps.message}` });
    return undefined;
  }
  bench.notices.clear('delays');
  return bench.needSession()?.send(bytes, { gaps: gaps.value });
}
