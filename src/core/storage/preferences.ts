import * as v from 'valibot';
import { lineSchema } from '../link/line-schema';
import type { LineSettings } from '../link/line-settings';
import type { Values } from '../protocol/command';
import type { LocalFormat } from './local-format';
import { mergeChange } from './merge';

/** What is kept for one device between visits. */
export interface Preferences {
  /** Absent while the device's preset is in use. */
  readonly line?: LineSettings;
  readonly polling: boolean;
  /** The name of the last port. */
  readonly port?: string;
  /** Every form field and setting that the user has changed, as typed. */
  readonly values: Values;
}

export const PREFERENCES: LocalFormat<Preferences> = {
  noun: 'settings',
  header: { version: 1 },
  schema: v.object({
    line: v.optional(lineSchema),
    polling: v.boolean(),
    port: v.optional(v.string()),
    values: v.record(v.string(), v.string()),
  }),
  empty: { polling: true, values: {} },
};

/** As `mergeChange`. A line that is absent is the preset, so that one tab's baud rate and another's parity both stay. */
export function mergePreferences(
  preset: LineSettings,
  before: Preferences,
  after: Preferences,
  stored: Preferences,
): Preferences {
  return mergeChange(after.line && stored.line ? { ...before, line: before.line ?? preset } : before, after, stored);
}
