import { byteString, longByteString } from '../../../core/bytes/ascii';
import { findUnescaped, unescapeData } from './escaping';
import type { Marker } from './settings';

/** A Command & Control line, taken apart. */
export interface ScriptCall {
  readonly script: string;
  /** From 0. */
  readonly task?: 0 | 1;
  readonly name?: string;
  /** The `status` argument of print.cgi. It is not in the manual. */
  readonly action?: string;
  /** By field number, for those from fst to lst. */
  readonly data: ReadonlyMap<number, string>;
  readonly problems: readonly string[];
}

/** What a public driver for a related controller gives print.cgi as its `status`. */
export const PRINT_ACTIONS = {
  Start: 'Start printing',
  Pause: 'Pause printing',
  Cancel: 'Cancel printing',
  ResetCount: 'Reset the count',
};
export type PrintAction = keyof typeof PRINT_ACTIONS;

/** `task` is from 1. */
export const printLine = (task: number, action: PrintAction): string => `print.cgi?idx=${task - 1}&status=${action}`;

const taskOf = (index: string | undefined): 0 | 1 | undefined => (index === '0' ? 0 : index === '1' ? 1 : undefined);

/** The lines of a serial send. A script may name CR LF as its end marker, whatever the setting is. */
export function linesIn(bytes: Uint8Array, marker: Marker | undefined): string[] {
  const text = longByteString(bytes);
  return (marker ? text.replaceAll(byteString(marker), '\n') : text).split(/[\r\n]/).filter(Boolean);
}

export function readCall(line: string): ScriptCall | undefined {
  const [, script, query = ''] = /^(\w+\.cgi)(?:\?(.*))?$/.exec(line) ?? [];
  if (!script) return undefined;
  const data = new Map<number, string>();
  const problems: string[] = [];
  if (script === 'print.cgi') {
    const argument = (key: string): string | undefined => new RegExp(`(?:^|&)${key}=([^&]*)`).exec(query)?.[1];
    return { script, task: taskOf(argument('idx')), action: argument('status'), data, problems };
  }
  if (script !== 'serial.cgi') return { script, data, problems };

  const given = new Map<string, string>();
  for (const pair of query.split('&').filter(Boolean)) {
    const [key = '', ...rest] = pair.split('=');
    const value = rest.join('=');
    const at = findUnescaped(value);
    if (!/^(idx|nme|fst|lst|net|d\d+)$/.test(key))
      problems.push(`“${key.slice(0, 20)}” is not an argument in the manual.`);
    else if (at >= 0) problems.push(`“${value.charAt(at)}” in ${key} should be escaped.`);
    given.set(key, unescapeData(value));
  }
  const [first, last] = [Number(given.get('fst')), Number(given.get('lst'))];
  for (const [key, value] of given) {
    if (!/^d\d+$/.test(key)) continue;
    const number = Number(key.slice(1));
    if (number >= first && number <= last) data.set(number, value);
    else problems.push(`${key} is not between fst and lst.`);
  }
  if (data.size < last - first + 1) problems.push(`Not every field from ${first} to ${last} has data.`);
  const index = given.get('idx');
  const task = taskOf(index);
  if (index !== undefined && task === undefined) problems.push('idx must be 0 or 1.');
  if (given.has('nme') !== given.has('idx')) problems.push('idx and nme go together.');
  return { script, task, name: given.get('nme'), data, problems };
}
