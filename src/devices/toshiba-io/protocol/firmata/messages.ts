import type { Direction } from '../../../../core/capture/record';

export const PORT_LEVELS = 0x90;
export const REPORT_PORT = 0xd0;
export const SYSEX = 0xf0;
export const PIN_MODE = 0xf4;
export const SET_PIN = 0xf5;
export const END_SYSEX = 0xf7;
export const VERSION = 0xf9;
export const SYSTEM_RESET = 0xff;

export const ASK_CAPABILITIES = 0x6b;
export const CAPABILITIES = 0x6c;
export const ASK_PIN_STATE = 0x6d;
export const PIN_STATE = 0x6e;
export const FIRMWARE = 0x79;
/** Ends one pin's list in the capabilities. */
export const END_OF_PIN = 0x7f;

export const INPUT = 0x00;
export const OUTPUT = 0x01;
export const PULL_UP = 0x0b;

const ANSWERS: Readonly<Record<number, number>> = {
  [VERSION]: VERSION,
  [ASK_CAPABILITIES]: CAPABILITIES,
  [ASK_PIN_STATE]: PIN_STATE,
  [FIRMWARE]: FIRMWARE,
};
const LONGEST_QUESTION = 4;

/** A Mega's capabilities take about 600 bytes. */
const LONGEST_SYSEX = 2048;
const LONGEST_NOISE = 64;

export interface Message {
  readonly t: number;
  readonly bytes: readonly number[];
  /** False for one that was cut off, and for bytes that belong to no message. */
  readonly whole: boolean;
}

/** A message's first byte without the port or pin that some carry in their low bits. */
export function kindOf(first: number): number {
  return first < SYSEX ? first & 0xf0 : first;
}

/** Its first byte, or the second of a long message. */
export function topicOf({ bytes: [first, second], whole }: Message): number | undefined {
  return whole ? (first === SYSEX ? second : first) : undefined;
}

/** For a question, the topic of its answer. */
export function answerTo(message: Message): number | undefined {
  const topic = topicOf(message);
  return message.bytes.length <= LONGEST_QUESTION && topic !== undefined ? ANSWERS[topic] : undefined;
}

function lengthOf(first: number, dir: Direction): number | undefined {
  const kind = kindOf(first);
  if (kind === VERSION) return dir === 'tx' ? 1 : 3;
  if ([PORT_LEVELS, 0xe0, PIN_MODE, SET_PIN].includes(kind)) return 3;
  if (kind === REPORT_PORT || kind === 0xc0) return 2;
  return kind === SYSTEM_RESET ? 1 : undefined;
}

/** Cuts one direction's bytes into messages. Only a first byte has its top bit set, so it finds its place again. */
export class MessageReader {
  private bytes: number[] = [];
  private t = 0;
  /** That of the message under way, where its first byte tells. */
  private length: number | undefined;

  constructor(
    private readonly dir: Direction,
    private readonly deliver: (message: Message) => void,
  ) {}

  get unfinished(): Message | undefined {
    return this.bytes.length > 0 ? { t: this.t, bytes: [...this.bytes], whole: false } : undefined;
  }

  push(t: number, bytes: Iterable<number>): void {
    for (const byte of bytes) {
      const endsSysex = byte === END_SYSEX && this.bytes[0] === SYSEX;
      if (byte > 0x7f && !endsSysex) this.flush();
      if (this.bytes.length === 0) {
        this.t = t;
        this.length = lengthOf(byte, this.dir);
      }
      const length = this.bytes.push(byte);
      const first = this.bytes[0] ?? byte;
      // A port has eight pins, so a larger last byte shows that a stray one has come before it.
      if (endsSysex || length === this.length) this.flush(kindOf(first) !== PORT_LEVELS || byte <= 1);
      else if (length >= (first === SYSEX ? LONGEST_SYSEX : LONGEST_NOISE)) this.flush();
    }
  }

  flush(whole = false): void {
    const { t, bytes } = this;
    this.bytes = [];
    if (bytes.length > 0) this.deliver({ t, bytes, whole });
  }
}

/** The modes that each pin has. */
export function readCapabilities(message: readonly number[]): number[][] {
  const pins: number[][] = [];
  let modes: number[] = [];
  for (let at = 2; at < message.length - 1; at++) {
    if (message[at] === END_OF_PIN) {
      pins.push(modes);
      modes = [];
    } else modes.push(message[at++] ?? 0);
  }
  return pins;
}

/** The level of each pin that a port's message or a single pin's gives. */
export function pinLevels([first = 0, a = 0, b = 0]: readonly number[]): [pin: number, high: boolean][] {
  if (first === SET_PIN) return [[a, b !== 0]];
  if (kindOf(first) !== PORT_LEVELS) return [];
  return Array.from({ length: 8 }, (_, bit) => [8 * (first & 0x0f) + bit, (((a | (b << 7)) >> bit) & 1) === 1]);
}
