import type { Signal } from '../../../features/scripts/signals';
import type { Session } from '../../../core/session/session';
import type { Values } from '../../../core/protocol/command';
import { isInput, nameOf, PINS, type Pin } from '../protocol/pins';
import type { SignalState } from '../protocol/state';
import { signalPortOf } from './port';
import { isListening, modeOf } from '../protocol/wiring';

const PAUSE_RISK =
  'When it goes off, also on Disconnect, the printer issues any waiting labels, or in issue mode E the last one again.';

function whyUnknown(session: Session): string {
  return signalPortOf(session)?.problem ?? 'It is not wired: see the Wiring tab.';
}

function signalOf(pin: Pin, name: string, values: Values): Signal {
  const watched: Signal = { name, read: (session) => signalPortOf(session)?.levels[pin], whyUnknown };
  if (!isInput(pin)) return watched;
  return {
    ...watched,
    async set(session, on) {
      const port = signalPortOf(session);
      if (!port) throw new Error('Not connected.');
      await port.started();
      await port.set(pin, on);
    },
    // Releasing PAUSE can issue a label, which a failure or a stop must not do.
    ...(isListening(values)
      ? {}
      : pin === 'IN2' && modeOf(values) === 'standard'
        ? { confirm: PAUSE_RISK }
        : { rest: false }),
  };
}

/** Unlike POWER-ON it is known in every wiring, so one script can check the power wherever that can be seen. */
const SEEN_UNPOWERED: Signal = {
  name: 'SEEN-UNPOWERED',
  read(session) {
    const port = signalPortOf(session);
    if (!port?.reads.includes('OUT5')) return port && false;
    return port.levels.OUT5 === undefined ? undefined : !port.levels.OUT5;
  },
  whyUnknown,
};

/** On from when a board stops answering or restarts, until an input next changes. */
const BOARD_LAPSED: Signal = {
  name: 'BOARD-LAPSED',
  read: ({ conversation }) => (conversation.state as SignalState).lapse !== undefined,
};

/** Only the chosen mode's names, since PAUSE on an in-line printer would start an issue. Pin names work in both. */
export function scriptSignals(values: Values): Signal[] {
  const mode = modeOf(values);
  return [
    ...PINS.map((pin) => signalOf(pin, nameOf(pin, mode).replace(' ', '-'), values)),
    ...PINS.map((pin) => signalOf(pin, pin, values)),
    SEEN_UNPOWERED,
    BOARD_LAPSED,
  ];
}
