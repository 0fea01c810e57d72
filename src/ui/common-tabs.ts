import { html } from 'lit';
import type { Tab } from './device-panes';
import { scriptsTab } from './panes/scripts/tab';

/** The tabs that every device has, after its own. */
export const COMMON_TABS: readonly Tab<unknown>[] = [
  scriptsTab,
  {
    name: 'Bench',
    load: () => import('./panes/bench-pane'),
    render: (bench) => html`<iw-bench .bench=${bench}></iw-bench>`,
  },
  {
    name: 'Captures',
    load: () => import('./panes/captures-pane'),
    render: (bench) => html`<iw-captures .bench=${bench}></iw-captures>`,
  },
];
