import { hexWord } from '../../core/bytes/hex';
import type { Cancel } from '../../core/link/clock';

/** It ignores the line settings and `setSignals`, and reads every input as low. */
export const isBluetooth = (port: SerialPort): boolean => port.getInfo().bluetoothServiceClassId !== undefined;

/** The maker's and product's numbers are all that a page may know of an adapter. */
export function portName(port: SerialPort): string {
  const { usbVendorId, usbProductId } = port.getInfo();
  if (isBluetooth(port)) return 'Bluetooth port';
  if (usbVendorId === undefined) return 'Serial port';
  return `USB ${[usbVendorId, usbProductId ?? 0].map(hexWord).join(':')}`;
}

export function hasWebSerial(): boolean {
  return Boolean((navigator as Partial<Navigator>).serial);
}

/** The ports that this page has been given and that go by `name`. Two adapters of one make look alike. */
async function portsNamed(name: string): Promise<SerialPort[]> {
  return (await navigator.serial.getPorts()).filter((port) => portName(port) === name);
}

/** The remembered port when only one fits, and otherwise the user's choice. */
export async function pickPort(rememberedName: string | undefined): Promise<SerialPort> {
  const [only, another] = rememberedName === undefined ? [] : await portsNamed(rememberedName);
  return only && !another ? only : navigator.serial.requestPort();
}

/**
 * Waits for the `lost` adapter to come back. `twins` are the adapters of its make that were there beside it:
 * if one of them has gone too, the one that comes back could be either, and `port` is undefined.
 */
export function awaitReplug(
  lost: SerialPort,
  twins: SerialPort[],
  back: (port: SerialPort | undefined) => unknown,
): Cancel {
  let waiting = true;
  const look = async (except?: SerialPort): Promise<void> => {
    const present = await portsNamed(portName(lost));
    const [fresh, ...others] = present.filter((port) => port !== except && !twins.includes(port));
    if (!waiting || !fresh) return;
    cancel();
    back(others.length === 0 && twins.every((twin) => present.includes(twin)) ? fresh : undefined);
  };
  const plugged = (): void => void look();
  const cancel = (): void => {
    waiting = false;
    navigator.serial.removeEventListener('connect', plugged);
  };
  navigator.serial.addEventListener('connect', plugged);
  // It may be back already, as a new port.
  void look(lost);
  return cancel;
}

interface PortWatch {
  gone: boolean;
  onGone?: () => void;
  /** The other adapters of its make, when it was last seen. After a loss, the list may hold its own successor. */
  twins: SerialPort[];
  /** Notes the twins, and says whether the port is there. */
  readonly look: () => Promise<boolean>;
  readonly cancel: Cancel;
}

/** Notices an unplugging, also while the port is not open, and each adapter that is plugged in beside it. */
export function watchPort(port: SerialPort, twins: SerialPort[]): PortWatch {
  const unplugged = (): void => {
    watch.gone = true;
    watch.onGone?.();
  };
  const plugged = (): void => void watch.look();
  const watch: PortWatch = {
    gone: false,
    twins,
    async look() {
      const present = await portsNamed(portName(port));
      if (present.includes(port)) watch.twins = present.filter((other) => other !== port);
      return present.includes(port);
    },
    cancel() {
      port.removeEventListener('disconnect', unplugged);
      navigator.serial.removeEventListener('connect', plugged);
    },
  };
  port.addEventListener('disconnect', unplugged);
  navigator.serial.addEventListener('connect', plugged);
  return watch;
}
