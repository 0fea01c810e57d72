import type { TextEncoding } from '../bytes/text-encoding';
import type { Preview } from '../dots/sheet';
import type { Emitter } from '../emitter';
import type { DevicePort, WiredDevice } from '../link/emulated-link';
import type { LineSettings } from '../link/line-settings';
import type { Chunk, Command, Setting, Values } from './command';
import type { Dissector, DissectorOutput, Tone } from './frame';
import type { SignalControl, SignalLine } from './signal-control';
import type { Choices, Variation } from './variation';
import type { World } from './world';

export interface Lamp {
  readonly label: string;
  /** Undefined when the last status does not tell. */
  readonly on: boolean | undefined;
  readonly tone?: Tone;
}

/** The live status in words. */
export interface StatusView {
  readonly sentence: string;
  readonly tone: Tone;
  readonly advice?: string;
  readonly lamps: readonly Lamp[];
  /** For a device with more than one mode. */
  readonly mode?: string;
}

/** What one status byte means. */
export interface ByteMeaning {
  readonly title: string;
  readonly tone: Tone;
  readonly cause?: string;
  readonly remedy?: string;
  /** From the top bit down. */
  readonly bits?: readonly { readonly name: string; readonly meaning: string }[];
}

export interface StatusDecoder {
  readonly name: string;
  /** Bytes worth trying, offered on the Decode tab. */
  readonly examples: readonly { readonly byte: number; readonly label: string }[];
  decode(byte: number): ByteMeaning;
}

export interface Fault {
  readonly id: string;
  readonly label: string;
  readonly help: string;
}

export interface EmulatorOptions {
  /** The alternatives that it plays from power-on. For the rest it plays ours. */
  readonly choices?: Choices;
  /** Of its chance events, such as jitter. */
  readonly seed?: number;
}

export interface Emulator extends WiredDevice {
  readonly possibleFaults: readonly Fault[];
  /** The ids of those that are on. */
  readonly faults: ReadonlySet<string>;
  setFault(id: string, on: boolean): void;
  /** Where a sound unit of this kind may differ from ours. Those of any unit are in `WORLD`. */
  readonly readings: readonly Variation[];
  /** The value of the alternative that it plays, for one of `readings` or of `WORLD`. */
  chosen(id: string): string;
  choose(id: string, value: string): void;
  /** In how many places it plays another alternative than ours. */
  readonly differences: number;
  readonly world: World;
  /** Passes one page under the head, and gives the text of each whole label on it. */
  feedPage?(): Promise<string[]>;
  /** Something that its pane shows has changed. */
  readonly changed: Emitter;
  /** Stops its timers. */
  dispose(): void;
}

/** What the sender knows of some bytes. */
export interface Origin {
  /** The command that they were built from. */
  readonly command?: Command | undefined;
  /** The same script sent the bytes before these, so it may be finishing a command that it began. */
  readonly continues?: boolean;
}

export interface Objections {
  /** Why they must not be sent now. It follows “Nothing was sent:”, and has no full stop. */
  readonly refusal?: string | undefined;
  /** Sentences that the user must accept first. */
  readonly warnings?: readonly string[];
}

/** A mode that the user has chosen, in which nothing may act on the unit: no command, and no change of a line. */
export interface Lock {
  /** It follows “Nothing was sent:”, and has no full stop. */
  readonly reason: string;
  /** Whether these bytes only ask questions. */
  allows(bytes: Uint8Array): boolean;
}

export interface DeviceSetting extends Setting {
  /** It is not stored, so each visit starts from `initial`. */
  readonly transient?: boolean;
  /** The device's panes show it, so the line settings do not. */
  readonly inOwnPane?: boolean;
}

/** A method and not a function type, so that any device is still a `Device<unknown>`. */
interface Previewer<State> {
  draw(sent: Uint8Array, settings: Values, state?: State): Preview | string;
}

/** All that shared code knows about a device. `State` is what its dissector has learnt from the wire. */
export interface Device<State = unknown, Emulated extends Emulator = Emulator> {
  readonly id: string;
  readonly line: LineSettings;
  /** The first is the one that the builder starts on. */
  readonly commands: readonly [Command, ...Command[]];
  /** Readings of the manual, and other choices, that the user can change. */
  readonly settings: readonly DeviceSetting[];
  readonly statusDecoders: readonly StatusDecoder[];
  /** Whether a rising edge on DTR restarts the device. */
  readonly resetsOnDtr: boolean;
  /** Its frames do not depend on earlier ones, so the live list may skip ahead in a flood. */
  readonly skippable?: boolean;
  /** How often to read CTS, DSR, DCD and RI, where their timing matters. */
  readonly inputPollMs?: number;
  /** What to check when nothing answers. */
  readonly silenceAdvice: string;
  /** For a device whose text may be more than ASCII. It applies wherever its bytes are shown, searched or typed as text. */
  encoding?(values: Values): TextEncoding;
  /** Whether the unit itself may now return what it is sent, with a reply after it. No adapter's echo is looked for then. */
  mayEcho?(state: State, values: Values): boolean;
  /** What speaks against sending these bytes now. The session asks before anything but raw or terminal typing goes out. */
  check?(bytes: Uint8Array, state: State, origin: Origin): Objections;
  /** Unlike `check`, it holds for raw and terminal typing too. */
  lock?(settings: Values): Lock | undefined;
  /** While the unit would print by itself, the bytes that stop it. A task that is cut short sends them. */
  disarm?(state: State): Uint8Array | undefined;
  /** For a device whose packets have a checksum: the same packet with a wrong one. */
  spoilChecksum?(chunks: readonly Chunk[]): Chunk[];
  /** Wraps a command's bytes for the wire. */
  frame(chunks: readonly Chunk[], values: Values): readonly Chunk[];
  createDissector(output: DissectorOutput, settings: () => Values): Dissector<State>;
  /** Called as each session opens. */
  attach?(line: SignalLine): SignalControl;
  loadEmulator(): Promise<(port: DevicePort, settings: () => Values, options?: EmulatorOptions) => Emulated>;

  /** What the computer's bytes would print; a string says why nothing. `state` fills in what they leave out. */
  loadPreview?(): Promise<Previewer<State>['draw']>;

  describe(state: State): StatusView;
  /** The status request to send at capture time `t`, or why now is a bad moment. */
  poll?(state: State, t: number): Uint8Array | { readonly paused: string };
}
