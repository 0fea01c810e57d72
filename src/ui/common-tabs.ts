import { html } from 'lit';
import type { Tab } from './device-panes';

/** The tabs that every device has, after its own. */
export const COMMON_TABS: readonly Tab<unknown>[] = [
  {
    name: 'Bench',
    load: () => import('./panes/bench-pane'),
    render: (bench) => html`<iw-bench .bench=${bench}></iw-bench>`,
  },
];
