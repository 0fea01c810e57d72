import type { BackupStore } from '../features/backup/store';
import type { Replay } from '../features/compare/contract';
import type { Signature } from '../features/identify/identify';
import type { DeviceScripts } from '../features/scripts/signals';
import type { Summariser } from '../features/summary/contract';
import type { Troubleshooter } from '../features/troubleshoot/contract';
import type { DevicePanes } from '../ui/device-panes';
import type { ListedDevice, Services } from '../ui/services/services';

/** How to connect a device, as the Start pane shows it. */
export interface Cable {
  /** An SVG of 440 × 180, for light and dark. */
  readonly drawingUrl: string;
  /** The drawing in words, for a screen reader. */
  readonly description: string;
  readonly warnings: readonly string[];
  /** How to connect without this cable. */
  readonly otherWay?: string;
}

/** All that the app knows of a device. Each part is loaded when it is first needed, and only `load` is required. */
export interface Manifest extends ListedDevice {
  cable?(): Promise<{ cable: Cable }>;
  /** Its own tabs, preview and emulator pane. */
  panes?(): Promise<{ createPanes(services: Services): DevicePanes }>;
  troubleshooter?(): Promise<{ troubleshooter: Troubleshooter }>;
  /** Its own findings for the Summary tab. */
  summary?(): Promise<{ summariser: Summariser }>;
  /** How “Which device is this?” knows it. */
  signature?(): Promise<{ signature: Signature }>;
  /** For “Compare with the manual”. */
  replay?(): Promise<{ replay: Replay }>;
  scripts?(): Promise<{ scripts: DeviceScripts }>;
  /** What it keeps in databases of its own, for the backup. */
  stores?(): Promise<{ stores: readonly BackupStore[] }>;
}
