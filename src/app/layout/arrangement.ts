import type { PaneName, Split, StoredLayout } from '../../core/storage/layout';
import type { TabLayout } from '../../ui/device-panes';

export type PaneState = 'open' | 'collapsed' | 'hidden';

/** Where the splitters start. They are chosen for a window of 1280 × 600. */
export const STARTING_PERCENTS: Record<TabLayout, Record<Split, number>> = {
  form: { top: 53.6, tools: 55, traffic: 70, start: 46 },
  'wide-form': { top: 53.6, tools: 63, traffic: 70, start: 46 },
  editor: { top: 60.8, tools: 63, traffic: 70, start: 46 },
  large: { top: 64, tools: 70, traffic: 70, start: 46 },
  canvas: { top: 64.5, tools: 76.5, traffic: 70, start: 46 },
};

/** Gives the state of a pane, or of a group of panes. Only those that are `present` can show, or be maximised. */
export function arrange(
  { collapsed, maximised }: StoredLayout,
  present: readonly PaneName[],
): (...group: PaneName[]) => PaneState {
  const shown = maximised && present.includes(maximised) ? [maximised] : present;
  return (...group) => {
    const panes = group.filter((pane) => shown.includes(pane));
    if (panes.length === 0) return 'hidden';
    return panes.every((pane) => collapsed.includes(pane)) ? 'collapsed' : 'open';
  };
}
