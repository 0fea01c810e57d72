import type { Tab } from './device-panes';

/** The tabs that every device has, after its own. */
export const COMMON_TABS: readonly Tab<unknown>[] = [];
