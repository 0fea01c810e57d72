import * as v from 'valibot';
import { lineSchema } from '../core/link/line-schema';
import { initialValues, type Setting, type Values } from '../core/protocol/command';
import type { Device } from '../core/protocol/device';
import { findById, spelled } from '../core/protocol/settings';
import type * as Public from './types';

/** Checks names and choices as a script does, and fills in what is left out. It throws an `Error` that names the field. */
export function readValues(device: Device, given: Public.Values = {}, fields: readonly Setting[] = []): Values {
  const known = [...fields, ...device.settings];
  const values = { ...initialValues(known) };
  for (const [name, value] of Object.entries(given)) {
    const setting = findById(known, name);
    if (!setting)
      throw new Error(`There is no “${name}” here. There is: ${known.map(({ id }) => id).join(', ') || 'nothing'}.`);
    if (typeof value !== 'string' && !Number.isFinite(value)) throw new Error(`${setting.id}: Give text or a number.`);
    const text = spelled(setting, String(value));
    if (!text.ok) throw new Error(`${setting.id}: ${text.message}`);
    values[setting.id] = text.value;
  }
  return values;
}

export function readDevice(device: Public.Device): Device {
  if (Array.isArray((device as Partial<Device> | undefined)?.commands)) return device as Device;
  throw new Error('The device must be one from “inkwire/devices/…”, such as ijl3.');
}

export function readBytes(bytes: unknown): Uint8Array {
  // Not `instanceof`, which fails for an array from another realm.
  if (Object.prototype.toString.call(bytes) === '[object Uint8Array]') return bytes as Uint8Array;
  throw new Error('Bytes must be a Uint8Array.');
}

export function readData({ dir, bytes }: Public.Data): Public.Data {
  if (['tx', 'rx'].includes(dir)) return { dir, bytes: readBytes(bytes) };
  throw new Error('Traffic must be a Uint8Array, or a list of { dir, bytes } with “tx” or “rx” as dir.');
}

export function readLine(device: Device, change: Partial<Public.LineSettings> | undefined): Public.LineSettings {
  const result = v.safeParse(lineSchema, { ...device.line, ...change });
  if (!result.success) throw new Error(`line.${v.getDotPath(result.issues[0]) ?? ''}: ${result.issues[0].message}`);
  const { flow } = result.output;
  if (flow === 'dtr-dsr') throw new Error('line.flow: A stream has no DSR line.');
  return { ...result.output, flow };
}
