import type { Cancel } from '../clock';
import { portName } from './serial-link';

export function hasWebSerial(): boolean {
  return Boolean((navigator as Partial<Navigator>).serial);
}

/** The ports that this page has been given and that go by `name`. Two adapters of one make look alike. */
export async function portsNamed(name: string): Promise<SerialPort[]> {
  return (await navigator.serial.getPorts()).filter((port) => portName(port) === name);
}

/** The remembered port when only one fits, and otherwise the user's choice. */
export async function pickPort(rememberedName: string | undefined): Promise<SerialPort> {
  const [only, another] = rememberedName === undefined ? [] : await portsNamed(rememberedName);
  return only && !another ? only : navigator.serial.requestPort();
}

/**
 * Waits for an unplugged adapter to come back. `twins` are the adapters of its make that were there beside it:
 * if one of them has gone too, the one that comes back could be either, and `port` is undefined.
 * Given the `lost` port, it also looks at once, since the adapter may be back already as a new port.
 */
export function awaitReplug(
  name: string,
  twins: SerialPort[],
  back: (port: SerialPort | undefined) => void,
  lost?: SerialPort,
): Cancel {
  let waiting = true;
  const look = async (except?: SerialPort): Promise<void> => {
    const present = await portsNamed(name);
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
  if (lost) void look(lost);
  return cancel;
}

interface UnplugWatch {
  gone: boolean;
  onGone?: () => void;
  readonly cancel: Cancel;
}

/** Notices an unplugging while the port is not open. */
export function watchUnplug(port: SerialPort): UnplugWatch {
  const watch: UnplugWatch = { gone: false, cancel: () => port.removeEventListener('disconnect', unplugged) };
  const unplugged = (): void => {
    watch.gone = true;
    watch.onGone?.();
  };
  port.addEventListener('disconnect', unplugged);
  return watch;
}
