import type { Signal } from '../../scripts/signals';
import type { Values } from '../command';
import { isInput, nameOf, PINS, type Mode, type Pin } from './pins';
import { signalPortOf } from './port';
import { modeOf } from './wiring';

const PAUSE_RISK =
  'When it goes off, also on Disconnect, the printer issues any waiting labels, or in issue mode E the last one again.';

function signalOf(pin: Pin, name: string, mode: Mode): Signal {
  const watched: Signal = {
    name,
    read: (session) => signalPortOf(session)?.levels[pin],
    whyUnknown: (session) => signalPortOf(session)?.problem ?? 'It is not wired: see the Wiring tab.',
  };
  if (!isInput(pin)) return watched;
  return {
    ...watched,
    async set(session, on) {
      const port = signalPortOf(session);
      if (!port) throw new Error('The link is closed.');
      await port.started();
      await port.set(pin, on);
    },
    // Releasing PAUSE can issue a label, which a failure or a stop must not do.
    ...(pin === 'IN2' && mode === 'standard' ? { confirm: PAUSE_RISK } : { rest: false }),
  };
}

/** Only the chosen mode's names, since PAUSE on an in-line printer would start an issue. Pin names work in both. */
export function scriptSignals(values: Values): Signal[] {
  const mode = modeOf(values);
  return [
    ...PINS.map((pin) => signalOf(pin, nameOf(pin, mode).replace(' ', '-'), mode)),
    ...PINS.map((pin) => signalOf(pin, pin, mode)),
  ];
}
