import { asciiBytes } from '../../../core/bytes/ascii';
import type { Lamp, StatusView } from '../../../core/protocol/device';
import type { Tone } from '../../../core/protocol/frame';
import { MASK, setBits, worst } from './impulse';
import { isSameMessage, type PageHistory } from './page-history';
import type { Words } from './sent-frame';
import type { Marker, Meanings, Mode, WarmBit } from './settings';
import { showsNumbering, taskName, taskNumber, tasksNumbered, warmth } from './status-page';
import type { StatusPage, TaskStatus } from './status-page';

/** What a page is read with. A pasted page has no history. */
export type PageContext = PageHistory & Partial<Meanings>;

/** What the wire has told, with the settings that polling depends on. */
export interface ControllerState extends PageContext {
  readonly mode: Mode;
  /** Absent while what is typed for it is no marker. */
  readonly marker: Marker | undefined;
  readonly emulated: boolean;
  /** Bytes have been sent with no end marker after them. */
  readonly lineOpen: boolean;
  /** Only on a network link: why the last request got no page, and whether that was for want of a password. */
  readonly network?: { readonly failure?: Words; readonly locked?: boolean };
}

interface Reading {
  readonly text: string;
  readonly tone: Tone;
  readonly remedy?: string;
}

const CHECK_BIT = 'Compare with the controller’s screen, and then choose “At temp bit” in the line settings.';

const UNCHECKED_BIT: Reading = {
  text: 'temperature not checked',
  tone: 'plain',
  remedy: 'The At temp bit is set, which may mean warm or cold.',
};

function temperature(page: StatusPage, task: TaskStatus, warmBit: WarmBit): Reading[] {
  const heat = warmth(page, task, warmBit);
  if (heat === 'warm') return [];
  if (heat === 'unknown') {
    const remedy = 'An impulse status of 0 fits both valve heads and cold impulse heads.';
    return [{ text: 'temperature not known', tone: 'plain', remedy }];
  }
  if (warmBit !== 'unchecked')
    return [{ text: 'not at temperature', tone: 'warning', remedy: 'Let the heads warm up.' }];
  const remedy = `Either the heads are cold, or this controller clears that bit when they are warm. ${CHECK_BIT}`;
  return [{ text: 'At temp is off', tone: 'warning', remedy }];
}

function messageTroubles(page: StatusPage, task: TaskStatus, { asked = [], used = [] }: PageContext): Reading[] {
  const wanted = asked.findLast((each) => tasksNumbered(page, each.task).includes(task));
  if (wanted && !isSameMessage(wanted.name, task.message)) {
    if (wanted.instead === undefined) return [{ text: `waiting for “${wanted.name}”`, tone: 'plain' }];
    const remedy =
      'Check that a message of exactly that name is stored, and send the request again. A message with prntonce may have printed and ended already.';
    return [{ text: `not “${wanted.name}” as asked`, tone: 'warning', remedy }];
  }
  // A second task with no message may not be in use.
  if (task.message || (!used.includes(task.index) && page.tasks.some(({ message }) => message))) return [];
  return [{ text: 'so boxes pass unmarked', tone: 'warning', remedy: 'To print, choose a message for the task.' }];
}

export function troubles(page: StatusPage, index: number, context: PageContext): Reading[] {
  const task = page.tasks.find((each) => each.index === index);
  const ink = page.inks.find((each) => each.index === index);
  const found: Reading[] = setBits(task?.impulse ?? 0).flatMap(({ name, tone, remedy }) =>
    remedy ? [{ text: name.toLowerCase(), tone, remedy }] : [],
  );
  if (task?.paused) found.push({ text: 'paused', tone: 'warning', remedy: 'Resume the task at the controller.' });
  if (task) {
    found.unshift(...messageTroubles(page, task, context));
    found.push(...temperature(page, task, context.warmBit ?? 'unchecked'));
  }
  if (ink?.brokenLine)
    found.push({ text: 'broken ink line', tone: 'error', remedy: 'Look for a leak in the ink line.' });
  if (ink && ink.ink !== (context.normalInk ?? 0))
    found.push({
      text: `ink status ${ink.ink}`,
      tone: 'warning',
      remedy:
        'The manual does not define this number. It may mean low ink, or be normal here. If there is enough ink, choose it as “Normal ink status” in the line settings.',
    });
  // The bit may mean the reverse, so it alone never makes a task good.
  const restsOnBit = found.length === 0 && task?.impulse && (context.warmBit ?? 'unchecked') === 'unchecked';
  return restsOnBit ? [UNCHECKED_BIT] : found;
}

/** What is not known is no fault, and is not good either. */
function toneOf(readings: readonly Reading[]): Tone {
  const tone = worst(readings);
  return tone === 'good' && readings.some((each) => each.tone === 'plain') ? 'plain' : tone;
}

/** One page, or a damaged one, proves neither that all is well nor a fault. */
const DOUBTED: Record<Tone, Tone> = { good: 'plain', plain: 'plain', warning: 'warning', error: 'warning' };

/** Each task in words. */
export function readTasks(page: StatusPage, context: PageContext = {}): (Reading & { readonly index: number })[] {
  const indices = [...new Set([...page.tasks, ...page.inks].map(({ index }) => index))].sort((a, b) => a - b);
  return indices.map((index) => {
    const task = page.tasks.find((each) => each.index === index);
    const found = troubles(page, index, context);
    const message = task ? [task.message ? `“${task.message}”` : 'no message'] : [];
    const words = [...message, ...found.map(({ text }) => text)].join(', ') || 'no ink fault';
    const remedy = [...new Set(found.flatMap((each) => each.remedy ?? []))].join(' ');
    const tone = toneOf(found);
    const doubted = context.unconfirmed === true || page.problems.length > 0;
    return { index, text: `${taskName(page, index)}: ${words}`, tone: doubted ? DOUBTED[tone] : tone, remedy };
  });
}

export function summarise(page: StatusPage, context: PageContext = {}): Reading {
  const again =
    'Some of the status may be missing or wrong. If this stays, check the cable and, on a serial port, the baud rate.';
  const all = [
    ...page.problems.map((text): Reading => ({ text, tone: 'warning', remedy: again })),
    ...readTasks(page, context),
  ];
  const remedy = [...new Set(all.flatMap((each) => (each.remedy ? [each.remedy] : [])))].join(' ');
  return { text: all.map(({ text }) => text).join(' · '), tone: toneOf(all), ...(remedy && { remedy }) };
}

function lamps(page: StatusPage | undefined): Lamp[] {
  const hasMessage = (number: number): Lamp => {
    const task = page?.tasks.find(({ index }) => showsNumbering(page) && taskNumber(page, index) === number);
    return { label: `Task ${number} has a message`, on: task && task.message !== '' };
  };
  const any = (mask: number): boolean | undefined =>
    page?.tasks.length ? page.tasks.some(({ impulse }) => impulse & mask) : undefined;
  const broken = page?.inks.length ? page.inks.some(({ brokenLine }) => brokenLine) : undefined;
  return [
    hasMessage(1),
    hasMessage(2),
    { label: 'Low ink', tone: 'warning', on: any(MASK.inkLow) },
    { label: 'No ink', tone: 'error', on: any(MASK.inkOut) },
    { label: 'Waste', tone: 'error', on: any(MASK.wasteFull) },
    { label: 'Leak', tone: 'error', on: broken },
  ];
}

const NO_POLL: Record<Exclude<Mode, 'control'>, string> = {
  unknown: 'choose the port’s mode on the Build tab first, since in look-up mode a poll would cancel printing',
  'look-up': 'in look-up mode a poll would be an unknown name, and cancel printing',
  external: 'in external input mode a poll would be printed on the next box',
};

export function describeController(state: ControllerState): StatusView {
  const { mode, page, stale, unconfirmed, network } = state;
  if (network?.failure) {
    const { summary: sentence, tone, detail: advice } = network.failure;
    return {
      sentence,
      tone,
      advice: network.locked ? 'Type it above, or on the Network tab.' : advice,
      lamps: lamps(undefined),
    };
  }
  if (!page || mode === 'look-up' || mode === 'external') {
    const advice = mode === 'control' ? undefined : `Not polled: ${NO_POLL[mode]}.`;
    return { sentence: 'No status page', tone: 'plain', lamps: lamps(undefined), advice };
  }
  if (stale) return { sentence: 'The last request got no status page', tone: 'warning', lamps: lamps(undefined) };
  const { text, tone, remedy } = summarise(page, state);
  if (page.problems.length > 0) {
    const lit = lamps(page).map((lamp) => (lamp.on ? lamp : { ...lamp, on: undefined }));
    return { sentence: text, tone, advice: remedy, lamps: lit };
  }
  const why = unconfirmed ? 'A page has no checksum, so it is trusted only when a second page agrees.' : undefined;
  return {
    sentence: unconfirmed ? `${text} · not confirmed yet` : text,
    tone,
    advice: remedy ?? why,
    lamps: lamps(page),
  };
}

export function lineBytes(text: string, marker: Marker): Uint8Array {
  return Uint8Array.from([...asciiBytes(text), ...marker]);
}

export function pollRequest({ mode, marker, lineOpen, network }: ControllerState): Uint8Array | { paused: string } {
  if (network?.locked) return { paused: 'the controller asks for a password' };
  if (mode !== 'control') return { paused: NO_POLL[mode] };
  if (!marker) return { paused: 'the end marker is not a number from 0 to 65535' };
  return lineOpen ? { paused: 'a line has been begun and has no end marker yet' } : lineBytes('status.cgi', marker);
}
