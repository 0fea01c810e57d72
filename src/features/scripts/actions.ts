import { parseEscapedText } from '../../core/bytes/escaped-text';
import { parseHex } from '../../core/bytes/hex';
import { grouped } from '../../core/bytes/parsed';
import {
  encodeCommand,
  fieldsOf,
  initialValues,
  toPacket,
  type Command,
  type Setting,
  type Values,
} from '../../core/protocol/command';
import type { Device } from '../../core/protocol/device';
import { findById, spelled } from '../../core/protocol/settings';
import { fillIn, type Counters } from './counters';
import { bitsPiece, exactly, hexPiece, patternOf, type Pattern, type Piece } from './pattern';
import type { Signal } from './signals';
import { Mistake, shown, type Word, type Words } from './words';

export const USUAL_WITHIN_MS = 2000;
export const MAX_PATTERN_BYTES = 5000;

export type Action =
  | { readonly kind: 'send'; readonly bytes: Uint8Array; readonly command?: Command }
  | { readonly kind: 'reply'; readonly pattern: Pattern; readonly notation: string; readonly ms: number }
  | { readonly kind: 'silence' | 'wait'; readonly ms: number }
  | { readonly kind: 'set'; readonly signal: Signal; readonly on: boolean }
  | { readonly kind: 'pulse' | 'level'; readonly signal: Signal; readonly on: boolean; readonly ms: number };

/** What a script is read for. `settings` has the device's settings, and nothing from the Build form. */
export interface Target {
  readonly device: Device;
  readonly settings: Values;
  readonly signals: readonly Signal[];
}

/** A line's action for some values of the counters. It throws a `Mistake` for values that do not fit. */
export type Maker = (counters: Counters) => Action;

function wordsUntil(words: Words, keyword: string, what: string): Word[] {
  const found: Word[] = [];
  while (words.peek() && words.peek()?.key === undefined && words.keyword !== keyword) found.push(words.next(what));
  if (found.length === 0) throw words.wanted(what);
  return found;
}

function quotedText(words: Words, { device, settings }: Target): (counters: Counters) => Uint8Array {
  if (!words.peek()?.quoted || words.peek()?.key !== undefined) throw words.wanted('text in double quotes');
  const word = words.next('text');
  if (word.text === '') throw new Mistake(word.column, 'The text is empty.');
  return (counters) => {
    const bytes = parseEscapedText(fillIn(word, counters), device.encoding?.(settings));
    if (!bytes.ok) throw new Mistake(word.column, `In this text: ${bytes.message}`);
    return bytes.value;
  };
}

function hexBytes(word: Word, counters: Counters): number[] {
  const text = fillIn(word, counters);
  const bytes = parseHex(text);
  if (bytes.ok && bytes.value.length > 0) return [...bytes.value];
  throw new Mistake(word.column, `${shown(text)} is not hex. Write two digits for each byte, such as 1B 40.`);
}

function sendCommand(words: Words, { device, settings }: Target): Maker {
  const { column } = words;
  const command = findById(device.commands, words.keyword);
  if (!command) throw words.wanted(`hex, text or a command (${device.commands.map(({ id }) => id).join(', ')})`);
  words.next('a command');
  const fields = fieldsOf(command);
  const known = [...fields, ...device.settings];
  const given = new Map<Setting, Word>();
  for (let word = words.peek(); word; word = words.peek()) {
    const field = findById(known, word.key);
    if (fields.length === 0 && !field) throw words.wanted(`nothing after ${command.id}, which has no fields`);
    if (!field) throw words.wanted(`a field (${fields.map(({ id }) => `${id}=`).join(', ')})`);
    if (given.has(field)) throw new Mistake(word.column, `${field.id} is given twice.`);
    given.set(field, words.next('a field'));
  }
  return (counters) => {
    const values: Record<string, string> = { ...initialValues(fields), ...settings };
    for (const [field, word] of given) {
      const text = spelled(field, fillIn(word, counters));
      if (!text.ok) throw new Mistake(word.column, `${field.id}: ${text.message}`);
      values[field.id] = text.value;
    }
    const encoded = encodeCommand(command, values);
    if (encoded.ok) return { kind: 'send', command, bytes: toPacket(device.frame(encoded.chunks, values)).bytes };
    const [id = '', message = ''] = Object.entries(encoded.problems)[0] ?? [];
    const [, word] = [...given].find(([field]) => field.id === id) ?? [];
    throw new Mistake(word?.column ?? column, `${id}: ${message}`);
  };
}

function send(words: Words, target: Target): Maker {
  // A device may have a command called text or hex. That is followed by fields, or by nothing.
  const after = words.peek(1);
  const raw = after ? after.key === undefined : !target.device.commands.some(({ id }) => id === words.keyword);
  if (raw && words.take('hex')) {
    const list = wordsUntil(words, '', 'bytes in hex');
    return (counters) => ({ kind: 'send', bytes: Uint8Array.from(list.flatMap((word) => hexBytes(word, counters))) });
  }
  if (!(raw && words.take('text')) && !words.peek()?.quoted) return sendCommand(words, target);
  const text = quotedText(words, target);
  return (counters) => ({ kind: 'send', bytes: text(counters) });
}

function signalOf(words: Words, signals: readonly Signal[], what: string): Signal {
  const signal = signals.find(({ name }) => name.toLowerCase() === words.keyword);
  if (!signal) throw words.wanted(`${what} (${signals.map(({ name }) => name).join(', ')})`);
  words.next(what);
  return signal;
}

function withinMs(words: Words): number {
  return words.take('within') ? words.timeMs() : USUAL_WITHIN_MS;
}

function expectReply(words: Words, notation: string, target: Target): Maker {
  const { column } = words;
  let pieces: (counters: Counters) => Piece[];
  if (notation === 'text') {
    const text = quotedText(words, target);
    pieces = (counters) => ['gap', exactly(text(counters))];
  } else {
    const list = wordsUntil(words, 'within', notation === 'hex' ? 'bytes in hex' : 'eight bits');
    const piece = notation === 'hex' ? hexPiece : bitsPiece;
    pieces = (counters) => list.map((word) => piece(fillIn(word, counters), word.column));
  }
  const ms = withinMs(words);
  return (counters) => {
    const pattern = patternOf(pieces(counters));
    if (pattern.at(-1)?.length === 0) throw new Mistake(column, 'A byte must follow “...”, to show where it ends.');
    if (pattern.flat().length > MAX_PATTERN_BYTES)
      throw new Mistake(column, `One step can expect up to ${grouped(MAX_PATTERN_BYTES)} bytes.`);
    return { kind: 'reply', pattern, notation, ms };
  };
}

const always =
  (action: Action): Maker =>
  () =>
    action;

function expect(words: Words, target: Target): Maker {
  const notation = words.keyword ?? 'text';
  if (words.take('hex', 'bits', 'text') || words.peek()?.quoted) return expectReply(words, notation, target);
  if (words.take('silence')) {
    words.take('for');
    return always({ kind: 'silence', ms: words.timeMs() });
  }
  const signal = signalOf(words, target.signals, 'hex, bits, text, silence or a signal');
  return always({ kind: 'level', signal, on: words.level(), ms: withinMs(words) });
}

/** Reads a line that is one step. */
export function readAction(words: Words, target: Target): Maker {
  const outputs = target.signals.filter((signal) => signal.set !== undefined);
  const output = (): Signal => signalOf(words, outputs, 'a signal that the computer drives');
  if (words.take('send')) return send(words, target);
  if (words.take('expect')) return expect(words, target);
  if (words.take('wait')) return always({ kind: 'wait', ms: words.timeMs() });
  if (words.take('set')) return always({ kind: 'set', signal: output(), on: words.level() });
  if (!words.take('pulse')) throw words.wanted('send, expect, wait, set, pulse, repeat or end');
  const signal = output();
  const on = /^[a-z]/.test(words.keyword ?? '') ? words.level() : true;
  return always({ kind: 'pulse', signal, on, ms: words.timeMs() });
}
