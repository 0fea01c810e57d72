import * as v from 'valibot';
import type { LocalFormat } from './local-format';

const PANE_NAMES = ['Tools', 'Status', 'Preview', 'Traffic', 'Emulator', 'Start'] as const;
export type PaneName = (typeof PANE_NAMES)[number];

/** `top` divides the height. The others divide a row: `tools` the upper one, `traffic` and `start` the lower one. */
const SPLITS = ['top', 'tools', 'traffic', 'start'] as const;
export type Split = (typeof SPLITS)[number];

export const MIN_PERCENT = 15;
export const MAX_PERCENT = 85;

/** What the user has changed in one device's layout. */
export interface StoredLayout {
  /** For each tab, the share of the room that lies before each splitter. */
  readonly percents: Readonly<Record<string, Partial<Record<Split, number>>>>;
  readonly collapsed: readonly PaneName[];
  readonly maximised?: PaneName;
}

export const UNCHANGED_LAYOUT: StoredLayout = { percents: {}, collapsed: [] };

const percent = v.pipe(v.number(), v.minValue(MIN_PERCENT), v.maxValue(MAX_PERCENT));
const schema = v.object({
  percents: v.record(v.string(), v.record(v.picklist(SPLITS), percent)),
  collapsed: v.array(v.picklist(PANE_NAMES)),
  maximised: v.optional(v.picklist(PANE_NAMES)),
});

export const LAYOUT: LocalFormat<StoredLayout> = {
  noun: 'pane sizes',
  header: { version: 1 },
  schema,
  empty: UNCHANGED_LAYOUT,
};
