import type { Font } from '../../../core/dots/font';
import type { TabDrafts } from '../../../ui/tab-drafts';
import type { Setup } from '../protocol/setup';

/** What a tab wants in the preview in place of the Build tab's label, or why there is nothing to draw. */
export type Draft =
  /** In a font that the unit may not have yet. */
  | { readonly label: readonly number[]; readonly ramFont: Font | undefined }
  /** With a setup of its own. */
  | { readonly label: readonly number[]; readonly setup: Setup }
  | string;

export const FONTS_TAB = 'Fonts';
export const RUNS_TAB = 'Runs';
export const TROUBLESHOOT_TAB = 'Troubleshoot';
/** On the Troubleshoot tab. */
export const SENSOR_TOOL = 'Paper sensor';

export type Drafts = TabDrafts<Draft>;
