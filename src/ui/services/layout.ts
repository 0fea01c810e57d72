import { Emitter } from '../../core/emitter';
import {
  MAX_PERCENT,
  MIN_PERCENT,
  LAYOUT,
  UNCHANGED_LAYOUT,
  type PaneName,
  type Split,
  type StoredLayout,
} from '../../core/storage/layout';
import { LocalItem } from '../browser/local-item';
import type { Notices } from './notices';
import type { Tabs } from './tabs';

/** The sizes of one device's panes, and which are collapsed or maximised. Sizes are kept for each tab. */
export class Layout {
  readonly changed = new Emitter();
  private readonly item: LocalItem<StoredLayout>;

  constructor(
    deviceId: string,
    private readonly tabs: Tabs,
    notices: Notices,
  ) {
    this.item = new LocalItem(`inkwire.layout.${deviceId}`, LAYOUT, notices);
    tabs.changed.listen(() => this.reveal('Tools'));
  }

  get current(): StoredLayout {
    return this.item.current;
  }

  /** Where the user has put a splitter on the open tab. */
  percent(split: Split): number | undefined {
    return this.current.percents[this.tabs.current]?.[split];
  }

  /** With no `percent`, the splitter goes back to where the tab starts with it. */
  resize(split: Split, percent?: number): void {
    const { percents } = this.current;
    const others = Object.entries(percents[this.tabs.current] ?? {}).filter(([name]) => name !== split);
    const moved = percent === undefined ? {} : { [split]: Math.min(MAX_PERCENT, Math.max(MIN_PERCENT, percent)) };
    this.update({ percents: { ...percents, [this.tabs.current]: { ...Object.fromEntries(others), ...moved } } });
  }

  toggleMaximised(pane: PaneName): void {
    this.update({ maximised: this.current.maximised === pane ? undefined : pane, collapsed: this.collapsedBut(pane) });
  }

  toggleCollapsed(pane: PaneName): void {
    const { collapsed } = this.current;
    this.update({
      maximised: undefined,
      collapsed: collapsed.includes(pane) ? this.collapsedBut(pane) : [...collapsed, pane],
    });
  }

  /** Brings a pane into view, for something that is about to be shown in it. */
  reveal(pane: PaneName): void {
    const { collapsed, maximised = pane } = this.current;
    if (maximised !== pane || collapsed.includes(pane))
      this.update({ maximised: undefined, collapsed: this.collapsedBut(pane) });
  }

  reset(): void {
    // What other tabs have changed goes too.
    this.item.refresh();
    this.item.set(UNCHANGED_LAYOUT);
    this.changed.emit();
  }

  private collapsedBut(pane: PaneName): PaneName[] {
    return this.current.collapsed.filter((name) => name !== pane);
  }

  private update(change: Partial<StoredLayout>): void {
    this.item.set({ ...this.current, ...change });
    this.changed.emit();
  }
}
