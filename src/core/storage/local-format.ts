import type * as v from 'valibot';
import { accept, refuse, type Parsed } from '../bytes/parsed';
import { salvage, type Salvaged } from './salvage';

/** A small JSON value in local storage, which every tab may change. */
export interface LocalFormat<T extends object> {
  /** In the plural, as in “The stored settings”. */
  readonly noun: string;
  readonly header: { readonly format?: string; readonly version: number };
  readonly schema: v.GenericSchema<unknown, T>;
  readonly empty: T;
}

export function writeLocal<T extends object>({ header }: LocalFormat<T>, value: T): string {
  return JSON.stringify({ ...header, ...value });
}

/** As much of it as is sound. */
export function salvageLocal<T extends object>({ header, schema, empty }: LocalFormat<T>, text: string): Salvaged<T> {
  let json: Partial<typeof header> | null;
  try {
    json = JSON.parse(text) as typeof json;
  } catch {
    return { value: empty, damage: 'they are not JSON' };
  }
  if (json?.version === header.version && json.format === header.format) return salvage(schema, empty, json);
  return { value: empty, damage: 'they are from another version of Inkwire, or from another program' };
}

/** All of it, or why not. */
export function readLocal<T extends object>(format: LocalFormat<T>, text: string): Parsed<T> {
  const { value, damage } = salvageLocal(format, text);
  return damage === undefined ? accept(value) : refuse(damage);
}
