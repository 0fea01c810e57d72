import type { Values } from '../../../core/protocol/command';
import { choice, numberOf, quantity, textOf, type Quantity } from '../../../core/protocol/settings';
import { modeOf } from '../protocol/wiring';
import type { PrinterSettings } from './printer';

const ISSUE_MODES = { batch: 'Batch', cut: 'Cut', strip: 'Strip (D)', applicator: 'Applicator (E)' };
const GUESS = 'The specification gives no time.';

export const ISSUE_MODE = choice(
  { id: 'issue-mode', label: 'Issue mode', help: 'How the emulated printer hands over its labels.' },
  ISSUE_MODES,
);
export const FEED_TIME = quantity({ id: 'feed-time', label: 'Feed time', help: GUESS }, 400, 'ms', 20, 60_000);
export const ISSUE_TIME = quantity({ id: 'issue-time', label: 'Issue time', help: GUESS }, 600, 'ms', 20, 60_000);
export const CUT_EVERY = quantity({ id: 'cut-every', label: 'Cut every', help: 'For cut issue.' }, 1, 'labels', 1, 100);
export const PLC_CYCLE = quantity(
  { id: 'plc-cycle', label: 'PLC cycle', help: 'How often the PLC asks for a label.' },
  2000,
  'ms',
  200,
  600_000,
);
export const HOST_LABELS = quantity(
  { id: 'host-labels', label: 'Labels to issue', help: 'How many the host’s Issue Command asks for.' },
  1,
  '',
  1,
  9999,
);

/** While a number is mistyped, its initial value holds. */
export function printerSettings(values: Values): PrinterSettings & { readonly cycleMs: number } {
  const number = (setting: Quantity): number => {
    const read = numberOf(setting, values);
    return read.ok ? read.value : Number(setting.initial);
  };
  const issueMode = textOf(ISSUE_MODE, values);
  return {
    mode: modeOf(values),
    issueMode: Object.hasOwn(ISSUE_MODES, issueMode) ? (issueMode as keyof typeof ISSUE_MODES) : 'batch',
    feedMs: number(FEED_TIME),
    issueMs: number(ISSUE_TIME),
    cutEvery: number(CUT_EVERY),
    cycleMs: number(PLC_CYCLE),
  };
}
