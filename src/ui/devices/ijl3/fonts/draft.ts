import type { Font } from '../../../../dots/font';
import type { Ijl3Bench } from '../bench';

/** What the Fonts tab wants in the preview: a label in a font that the unit may not have yet, or why there is none. */
export type Draft = { readonly label: readonly number[]; readonly ramFont: Font | undefined } | string;

export const FONTS_TAB = 'Fonts';

const drafts = new WeakMap<Ijl3Bench, Draft>();

export function showDraft(bench: Ijl3Bench, draft: Draft): void {
  drafts.set(bench, draft);
  bench.refresh();
}

/** Undefined unless the Fonts tab is open. */
export function draftOf(bench: Ijl3Bench): Draft | undefined {
  return bench.tab === FONTS_TAB ? drafts.get(bench) : undefined;
}
