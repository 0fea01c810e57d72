import type { Inputs } from '../../../core/link/link';
import type { Setting, Values } from '../../../core/protocol/command';
import { choice } from '../../../core/protocol/settings';
import { isInput, nameOf, PINS, type InputPin, type Mode, type Pin } from './pins';

export type Way = 'lines' | 'firmata';
/** `dtr-only` is an opto-coupler between DTR and RTS; `dtr` is one between DTR and ground. */
export type DriveLine = 'dtr-only' | 'rts-only' | 'dtr' | 'rts';

/** Where a pin is wired, and the level there that means ON. */
export interface Lead<At> {
  readonly at: At;
  readonly onHigh: boolean;
}

/** What the computer does with each pin that is wired. */
export interface Leads<Drive, Read> {
  readonly drives: Readonly<Partial<Record<InputPin, Lead<Drive>>>>;
  readonly reads: Readonly<Partial<Record<Pin, Lead<Read>>>>;
}

export interface Wiring {
  readonly way: Way;
  readonly mode: Mode;
  /** Other equipment drives the inputs, so they are read like the outputs, and `drives` is empty. */
  readonly listening: boolean;
  readonly lines: Leads<DriveLine, keyof Inputs>;
  readonly firmata: Leads<number, number>;
}

/** One of the four circuits. Each has its own settings. */
export type Circuit = Pick<Wiring, 'way' | 'listening'>;

export const WAY = choice(
  { id: 'way', label: 'Interface', help: 'What is between the computer and the opto-couplers.' },
  { lines: 'Serial adapter’s own lines', firmata: 'StandardFirmata board' },
);
export const MODE = choice(
  { id: 'mode', label: 'Printer mode', help: 'As set in the printer’s system mode. It changes pins 3 and 9.' },
  { standard: 'Standard (TYPE1)', 'in-line': 'In-line (TYPE2)' },
);

export const LISTEN_ONLY = choice(
  { id: 'listen-only', label: 'Listen only', help: 'A PLC drives the printer’s inputs. Inkwire only reads them.' },
  { no: 'No', yes: 'Yes' },
);

const NONE = { none: 'Not wired' };
const DRIVE_LINES = { 'dtr-only': 'DTR against RTS', 'rts-only': 'RTS against DTR', dtr: 'DTR', rts: 'RTS' };
const READ_LINES = { cts: 'CTS', dsr: 'DSR', dcd: 'DCD', ri: 'RI' };
/** Pins 0 and 1 are the board's serial port. An Uno's A0 to A5 are 14 to 19. */
const BOARD_PINS = Object.fromEntries(Array.from({ length: 18 }, (_, at) => [at + 2, `Pin ${at + 2}`]));

const USUAL: Record<Way, Partial<Record<Pin, string>>> = {
  lines: { IN0: 'dtr-only', IN1: 'rts-only', OUT0: 'cts', OUT1: 'dsr', OUT2: 'dcd', OUT3: 'ri' },
  firmata: { IN0: '2', IN1: '3', IN2: '4', IN3: '5', OUT0: '8', OUT1: '9', OUT2: '10', OUT3: '11', OUT5: '12' },
};

/**
 * A board listens on other pins than it drives with, so a driving circuit that is still fitted stays off. They are an
 * Uno's A2 to A5, which share a port and are not outputs even while it starts.
 */
const USUAL_LISTENING: typeof USUAL = {
  lines: { IN1: 'cts', IN2: 'dcd', OUT1: 'dsr', OUT3: 'ri' },
  firmata: { ...USUAL.firmata, IN0: '16', IN1: '17', IN2: '18', IN3: '19' },
};

const isDriven = ({ listening }: Circuit, pin: Pin): boolean => isInput(pin) && !listening;

/** Such as `lines-IN0` or `listen-lines-IN0`. A board reads the outputs in the same way in both of its circuits. */
function placeId({ way, listening }: Circuit, pin: Pin): string {
  return `${listening && (way === 'lines' || isInput(pin)) ? 'listen-' : ''}${way}-${pin}`;
}

/** Where `pin` is wired. Its value may be `none`. */
export function placeSetting(circuit: Circuit, pin: Pin): Setting {
  const { way, listening } = circuit;
  const places = way === 'firmata' ? BOARD_PINS : isDriven(circuit, pin) ? DRIVE_LINES : READ_LINES;
  const label = `${pin} ${way === 'lines' ? 'adapter line' : 'board pin'}`;
  const help = `Where ${nameOf(pin, 'standard')} is wired.`;
  return {
    ...choice({ id: placeId(circuit, pin), label, help }, { ...NONE, ...places }),
    initial: (listening ? USUAL_LISTENING : USUAL)[way][pin] ?? 'none',
  };
}

/** `high` or `low`, with an id such as `lines-IN0-on`. `dtr-only` and `rts-only` take no notice of it. */
export function polaritySetting(circuit: Circuit, pin: Pin): Setting {
  const label = `${pin} ${circuit.way === 'lines' ? 'adapter' : 'board'} polarity`;
  const named = { id: `${placeId(circuit, pin)}-on`, label, help: 'The level on the computer’s side that means ON.' };
  // An opto-coupler pulls a board's pin down against its pull-up.
  const initial = circuit.way === 'firmata' && !isDriven(circuit, pin) ? 'low' : 'high';
  return { ...choice(named, { high: 'ON when high', low: 'ON when low' }), initial };
}

export function wiringSettings(circuit: Circuit): Setting[] {
  return PINS.flatMap((pin) => [placeSetting(circuit, pin), polaritySetting(circuit, pin)]);
}

const CIRCUITS = (['lines', 'firmata'] as const).flatMap((way) =>
  [false, true].map((listening) => ({ way, listening })),
);
const BY_ID = new Map([WAY, MODE, ...CIRCUITS.flatMap(wiringSettings)].map((setting) => [setting.id, setting]));

/** A stored value that is not among the choices reads as the usual one. */
function chosen(id: string, values: Values): string {
  const { input, initial = '' } = BY_ID.get(id) ?? {};
  return (input?.kind === 'choice' ? input.options : []).find(({ value }) => value === values[id])?.value ?? initial;
}

export function modeOf(values: Values): Mode {
  return chosen(MODE.id, values) as Mode;
}

export function isListening(values: Values): boolean {
  return values[LISTEN_ONLY.id] === 'yes';
}

/** Until the user chooses an interface, an `emulated` printer has a board, which carries all nine signals. */
export function wiringOf(values: Values, emulated = false): Wiring {
  const listening = isListening(values);
  const leads = <At>(way: Way, driven: boolean, read: (text: string) => At): Record<string, Lead<At>> => {
    const circuit = { way, listening };
    return Object.fromEntries(
      PINS.filter((pin) => isDriven(circuit, pin) === driven).flatMap((pin) => {
        const id = placeId(circuit, pin);
        const at = chosen(id, values);
        const onHigh = at.endsWith('-only') || chosen(`${id}-on`, values) === 'high';
        return at === 'none' ? [] : [[pin, { at: read(at), onHigh }]];
      }),
    );
  };
  return {
    way: emulated && values[WAY.id] === undefined ? 'firmata' : (chosen(WAY.id, values) as Way),
    mode: modeOf(values),
    listening,
    lines: {
      drives: leads('lines', true, (at) => at as DriveLine),
      reads: leads('lines', false, (at) => at as keyof Inputs),
    },
    firmata: { drives: leads('firmata', true, Number), reads: leads('firmata', false, Number) },
  };
}

/** The circuit that drives the inputs. While Inkwire listens, it may still be fitted. */
export function drivingWiring(values: Values): Wiring {
  return wiringOf({ ...values, [LISTEN_ONLY.id]: 'no' });
}

export function isOn({ at, onHigh }: Lead<DriveLine>, lines: { dtr?: boolean; rts?: boolean }): boolean {
  if (at === 'dtr-only') return lines.dtr === true && !lines.rts;
  if (at === 'rts-only') return lines.rts === true && !lines.dtr;
  return lines[at] === onHigh;
}
