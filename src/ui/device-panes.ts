import type { Emulator } from '../core/protocol/device';
import { lazyView } from './lazy';
import type { Action } from './services/notices';

/**
 * The room that a tab starts with. A `form` leaves most to the preview and Traffic, a `wide-form` is as high and
 * wider, an `editor` takes more, a terminal or chart is `large`, and a `canvas` takes all that the other panes can spare.
 */
export type TabLayout = 'form' | 'wide-form' | 'editor' | 'large' | 'canvas';

export interface Tab {
  readonly name: string;
  /** A `form` unless it is given. */
  readonly layout?: TabLayout;
  /** First called when the tab is first opened. */
  readonly render: () => unknown;
}

/** A tab whose code is loaded when it is first opened. */
export function lazyTab<T>(
  name: string,
  load: () => Promise<T>,
  view: (loaded: T) => unknown,
  layout: TabLayout = 'editor',
): Tab {
  return { name, layout, render: lazyView(load, view) };
}

/** A device's part of the screen. What it leaves out has a default. */
export interface DevicePanes<Emulated extends Emulator = Emulator> {
  /** The first is Build. Troubleshoot, Summary, Scripts, Bench and Captures follow them. */
  readonly tabs?: readonly Tab[];
  /** The name of the tab that is open at first, if that is not Build. */
  readonly openAt?: string;
  /** Further sections of the Troubleshoot tab. */
  readonly troubleshootTools?: readonly Tab[];
  /** Buttons that get the unit out of a state in which the gate refuses. */
  remedies?(): readonly Action[];
  /** Other ways to connect, as buttons beside Connect. */
  connectActions?(): unknown;
  /** Buttons for the step that the live status calls for. */
  statusActions?(): unknown;
  preview?(): unknown;
  emulator?(emulator: Emulated): unknown;
}
