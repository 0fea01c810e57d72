import type { Clock } from '../../core/link/clock';
import type { Device, Emulator } from '../../core/protocol/device';
import { TabDrafts } from '../tab-drafts';
import { Connection } from './connection';
import { Form } from './form';
import { Layout } from './layout';
import type { LeaveQuestion } from './leave-guard';
import { Notices } from './notices';
import { PreferenceStore } from './preferences';
import { Sender } from './sender';
import { Tabs } from './tabs';
import { Traffic } from './traffic';

/** What the screen of one device is made from. Elements and views take only those that they use. */
export interface Services<State = unknown, Emulated extends Emulator = Emulator> {
  readonly device: Device<State, Emulated>;
  readonly devices: DeviceList;
  readonly clock: Clock;
  readonly notices: Notices;
  readonly preferences: PreferenceStore;
  readonly tabs: Tabs;
  readonly layout: Layout;
  /** Bytes that a tab would send, for the preview to draw while it is open. */
  readonly tabBytes: TabDrafts<Uint8Array>;
  readonly form: Form;
  readonly traffic: Traffic<State>;
  readonly connection: Connection<State, Emulated>;
  readonly sender: Sender<State>;
}

/** Of “I don't know” in the device list. */
export const UNKNOWN_DEVICE_ID = 'unknown';

export interface ListedDevice {
  /** As in `#device=`, and the name of the device's folder. */
  readonly id: string;
  readonly name: string;
  readonly load: () => Promise<{ device: Device }>;
}

export interface DeviceList {
  readonly all: readonly ListedDevice[];
  /** Ends the connection and shows another device. Undefined if the user would rather stay. */
  switchTo(id: string, question?: LeaveQuestion): Promise<Services | undefined>;
}

/** The id stands in for a device that is not listed. */
export function deviceName({ all }: DeviceList, id: string): string {
  return all.find((listed) => listed.id === id)?.name ?? id;
}

/** They outlive connections, and switches to other devices. */
export function createServices<State, Emulated extends Emulator>(
  device: Device<State, Emulated>,
  devices: DeviceList,
  clock: Clock,
): Services<State, Emulated> {
  const notices = new Notices();
  const preferences = new PreferenceStore(device, notices);
  const tabs = new Tabs();
  const layout = new Layout(device.id, tabs, notices);
  const form = new Form(device, preferences, tabs);
  const traffic: Traffic<State> = new Traffic({ device, clock, notices, form }, () => connection);
  const connection = new Connection({ device, clock, notices, preferences, form, traffic });
  const sender = new Sender(connection, notices);

  for (const { changed } of [preferences, form, connection]) changed.listen(() => notices.review());
  return {
    device,
    devices,
    tabBytes: new TabDrafts(),
    clock,
    notices,
    preferences,
    tabs,
    layout,
    form,
    traffic,
    connection,
    sender,
  };
}
