// A device's logic on the fake clock, with no browser.
import { XOFF, XON } from '../../src/core/bytes/ascii';
import { Capture } from '../../src/core/capture/capture';
import type { CaptureRecord } from '../../src/core/capture/record';
import { EmulatedLink, type DevicePort, type WiredDevice } from '../../src/core/link/emulated-link';
import type { LineSettings } from '../../src/core/link/line-settings';
import { Builder, defaultValues } from '../../src/core/protocol/builder';
import type { Values } from '../../src/core/protocol/command';
import type { Device, Emulator, EmulatorOptions } from '../../src/core/protocol/device';
import type { Frame } from '../../src/core/protocol/frame';
import { Conversation } from '../../src/core/session/conversation';
import { Session } from '../../src/core/session/session';
import { ENQ } from '../../src/devices/ij101/protocol/codes';
import { FakeClock } from './fake-clock';

/** Kept apart from the page's own parser, so that a literal in a test does not depend on it. */
export const hex = (text: string) => Uint8Array.from(Buffer.from(text.replace(/\s/g, ''), 'hex'));
export const latin1 = (text: string) => Uint8Array.from(Buffer.from(text, 'latin1'));
export const toHex = (bytes: Iterable<number>) =>
  Array.from(bytes, (byte) => byte.toString(16).toUpperCase().padStart(2, '0')).join(' ');

export function build(device: Device, id: string, values: Values = {}) {
  const command = device.commands.find((each) => each.id === id);
  if (!command) throw new Error(`No command ${id}`);
  return new Builder(device).build(command, { ...defaultValues(device), ...values });
}

export function packetOf(device: Device, id: string, values: Values = {}) {
  const { packet, problems } = build(device, id, values);
  if (!packet) throw new Error(JSON.stringify(problems));
  return packet.bytes;
}

/** All the frames of some records, the unfinished ones last. */
export function dissect<State>(device: Device<State>, records: readonly CaptureRecord[], settings: Values = {}) {
  const frames: Frame[] = [];
  const terminal: number[] = [];
  const output = {
    frame: (frame: Frame) => frames.push(frame),
    terminal: (bytes: number | Uint8Array) =>
      void (typeof bytes === 'number' ? terminal.push(bytes) : bytes.forEach((byte) => terminal.push(byte))),
  };
  const dissector = device.createDissector(output, () => ({ ...defaultValues(device), ...settings }));
  for (const record of records) dissector.push(record);
  return { frames: [...frames, ...dissector.unfinished()], terminal, state: dissector.state };
}

/** The bytes that went one way, in order. Those that act on receipt are apart: their frames pass one that they split. */
export function bytesInOrder(device: Device, parts: readonly { dir?: string; bytes: Uint8Array }[], dir: string) {
  const bytes = parts.flatMap((part) => (part.dir === dir ? [...part.bytes] : []));
  const urgent = device.id === 'ij101' ? (dir === 'tx' ? [ENQ] : []) : [XON, XOFF];
  return [false, true].map((apart) => toHex(bytes.filter((byte) => urgent.includes(byte) === apart)));
}

/** A unit as the gate sees it, after some records. */
export function conversationOf<State>(
  device: Device<State>,
  settings: Values = {},
  records: readonly CaptureRecord[] = [],
) {
  const conversation = new Conversation(device, () => ({ ...defaultValues(device), ...settings }));
  for (const record of records) conversation.push(record);
  return conversation;
}

/** Records from lines such as `> 02 53` (sent) and `< 68` (received), 10 ms apart. */
export function exchange(...lines: (string | object)[]) {
  return lines.map((line, index) =>
    typeof line === 'string'
      ? { t: 10 * index, dir: line.startsWith('>') ? 'tx' : 'rx', bytes: hex(line.slice(1)) }
      : { t: 10 * index, ...line },
  ) as CaptureRecord[];
}

interface Options extends EmulatorOptions {
  line?: Partial<LineSettings>;
  polling?: boolean;
  settings?: Values;
}

/** An open session with any far end. */
export async function wire<State, Far extends WiredDevice>(
  device: Device<State>,
  far: (port: DevicePort, settings: () => Values) => Far,
  { line, polling = false, settings }: Options = {},
) {
  const clock = new FakeClock();
  const values = () => ({ ...defaultValues(device), ...settings });
  const capture = new Capture(clock);
  const conversation = new Conversation(device, values);
  const records: CaptureRecord[] = [];
  capture.read((record) => {
    records.push(record);
    conversation.push(record);
  });
  const link = new EmulatedLink(clock, (port) => far(port, values));
  let lose = () => {};
  const open = link.open.bind(link);
  link.open = (settings, listener) => {
    lose = listener.lost;
    return open(settings, listener);
  };
  const session = new Session(link, { ...device.line, ...line }, capture, conversation, clock);
  session.polling = polling;
  await session.open();
  const bytes = (dir: 'tx' | 'rx') =>
    records.flatMap((record) => ('dir' in record && record.dir === dir ? [...record.bytes] : []));
  return {
    clock,
    capture,
    conversation,
    records,
    session,
    emulator: link.device,
    sent: () => bytes('tx'),
    received: () => bytes('rx'),
    /** The adapter is pulled out, so nothing more reaches the unit. */
    unplug() {
      void link.close();
      lose();
    },
    /** Sends as if typed raw, waits for the exchange to end, and gives the replies in hex. */
    ask: async (packet: Uint8Array) =>
      toHex((await clock.until(session.send(packet, { typed: true }))).replies.flatMap((reply) => [...reply.bytes])),
  };
}

/** An open session with the device's own emulator. */
export async function emulate<State, Emulated extends Emulator>(device: Device<State, Emulated>, options?: Options) {
  const build = await device.loadEmulator();
  return wire(device, (port, settings) => build(port, settings, options), options);
}

/** Puts an emulator behind an adapter that returns each byte as it leaves. */
export function addEcho({ emulator }: { emulator: Emulator }) {
  const receive = emulator.receive.bind(emulator);
  emulator.receive = (byte, framing) => {
    emulator.world.sendNow([byte], framing);
    receive(byte, framing);
  };
}
