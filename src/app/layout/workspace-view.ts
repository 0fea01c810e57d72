import { html, nothing, type TemplateResult } from 'lit';
import { keyed } from 'lit/directives/keyed.js';
import type { PaneName, Split } from '../../core/storage/layout';
import { lazyView } from '../../ui/lazy';
import { statusPane } from '../status-pane';
import '../tabs';
import '../traffic/traffic-pane';
import type { Workspace } from '../workspace';
import { arrange, STARTING_PERCENTS, type PaneState } from './arrangement';
import './pane-buttons';
import { splitter } from './splitter';

const captureSide = lazyView(
  () => import('../capture-side'),
  (_, state: (pane: PaneName) => PaneState) => html`<iw-capture-side .paneState=${state}></iw-capture-side>`,
);

function presentPanes({ services: { device, traffic, connection } }: Workspace): PaneName[] {
  const present: PaneName[] = ['Tools', 'Status', 'Traffic'];
  if (!traffic.opened || device.loadPreview) present.push('Preview');
  if (!traffic.opened && connection.emulator) present.push('Emulator');
  if (!traffic.opened && !connection.isUp && !connection.emulator) present.push('Start');
  return present;
}

/** Two rows: the tools beside the status and preview, and under them Traffic beside the emulator or Start. */
export function workspaceView(workspace: Workspace): TemplateResult {
  const { services, panes } = workspace;
  const { tabs, traffic, connection, layout } = services;
  const { emulator } = connection;
  const state = arrange(layout.current, presentPanes(workspace));
  const starting = STARTING_PERCENTS[panes.tabs.find(({ name }) => name === tabs.current)?.layout ?? 'form'];
  const percent = (split: Split): number => layout.percent(split) ?? starting[split];
  const between = (split: Split, before: PaneName[], after: PaneName[]): unknown =>
    state(...before) === 'open' && state(...after) === 'open' ? splitter(layout, split, percent(split)) : nothing;
  const before = (split: Split): string => `flex-grow: ${percent(split)}`;
  const after = (split: Split): string => `flex-grow: ${100 - percent(split)}`;
  const upper: PaneName[] = ['Tools', 'Status', 'Preview'];
  const lower: PaneName[] = ['Traffic', 'Emulator', 'Start'];
  // Start takes Traffic's room only while that has nothing to show.
  const lowerSplit = state('Start') !== 'hidden' && traffic.conversation.rows().length === 0 ? 'start' : 'traffic';
  const fitsForm =
    tabs.current === 'Build' && layout.percent('top') === undefined && state(...lower) === 'open' && !traffic.opened;
  return html`
    <main>
      <div class="pane-row ${fitsForm ? 'fits-form' : ''}" data-pane=${state(...upper)} style=${before('top')}>
        <iw-tabs class="card" data-pane=${state('Tools')} style=${before('tools')} .all=${[...panes.tabs]}></iw-tabs>
        ${between('tools', ['Tools'], ['Preview'])}
        <div
          class="side"
          data-pane=${state('Status', 'Preview')}
          style=${state('Preview') === 'open' ? after('tools') : 'flex-grow: 1'}
        >
          ${traffic.opened ? captureSide(state) : nothing}
          <div class="live-side" ?hidden=${traffic.opened !== undefined}>
            ${statusPane(services, panes.statusActions, state('Status'))}
            <section class="card preview" aria-label="Preview" data-pane=${state('Preview')}>
              <iw-pane-buttons pane="Preview"></iw-pane-buttons>${panes.preview()}
            </section>
          </div>
        </div>
      </div>
      ${between('top', upper, lower)}
      <div class="pane-row" data-pane=${state(...lower)} style=${after('top')}>
        <iw-traffic
          class="card"
          role="region"
          aria-label="Traffic"
          data-pane=${state('Traffic')}
          style=${before(lowerSplit)}
        ></iw-traffic>
        ${between(lowerSplit, ['Traffic'], ['Emulator', 'Start'])}
        ${
          emulator
            ? html`<section
                class="card emulator"
                aria-label="Emulator"
                data-pane=${state('Emulator')}
                style=${after(lowerSplit)}
              >
                <iw-pane-buttons pane="Emulator"></iw-pane-buttons>${keyed(emulator, panes.emulator(emulator))}
              </section>`
            : nothing
        }
        ${state('Start') === 'hidden' ? nothing : html`<section class="card start" aria-label="Start" data-pane=${state('Start')} style=${after(lowerSplit)}><iw-pane-buttons pane="Start"></iw-pane-buttons>${workspace.start()}</section>`}
      </div>
    </main>
  `;
}
