import type { Cause } from '../../../../features/troubleshoot/contract';
import type { PrinterError } from '../../emulator/errors';
import { connectorPin, isInput, nameOf, type Mode, type Pin } from '../../protocol/pins';

const cause = (id: string, name: string, ...remedy: string[]): Cause => ({ id, name, remedy });
const caution = (id: string, name: string, ...remedy: string[]): Cause => ({ id, name, remedy, tone: 'warning' });

/** The specification lists the errors and gives no remedies. These are general practice. */
const FIRST_STEP: Readonly<Record<string, string>> = {
  'paper-end': 'Load labels, and check that they pass the sensor.',
  'paper-jam': 'Clear the paper path, and check that the host’s label size matches the stock.',
  cutter: 'Switch off before you reach into the cutter, then clear it.',
  'ribbon-end': 'Load a new ribbon.',
  ribbon: 'Check that the ribbon is unbroken, tight and threaded correctly.',
  'head-open': 'Close and lock the print head.',
  rewinder: 'Take the backing paper off the rewinder.',
  command: 'Correct the command that the host sent last.',
  hardware: 'Check the host’s cable, and that its line settings match the printer’s.',
  head: 'Have the print head and its cable checked.',
  'head-hot': 'Let the print head cool. Do not touch it.',
  'memory-write': 'Check the storage memory, and store the data again.',
  'memory-format': 'Check the storage memory. Formatting it again erases what it holds.',
  'memory-full': 'Store less, or free some of the storage memory.',
};
const CLEAR =
  'Press RESTART, which feeds paper. If the error stays, switch off and on. No input signal clears an error.';
const CYCLE = 'Switch off and on if RESTART does not clear it. The host must then send its labels again.';

export function errorCause({ id, label, restartClears }: PrinterError): Cause {
  return cause(id, label, FIRST_STEP[id] ?? 'See the printer’s own manual.', restartClears ? CLEAR : CYCLE);
}

/** The wires and the user disagree about `pin`. */
export function wireCause(pin: Pin, mode: Mode): Cause {
  const name = nameOf(pin, mode);
  return cause(
    `wire-${pin}`,
    isInput(pin) ? `${name} does not seem to reach the printer` : `${name} does not match what the printer does`,
    `Check ${name}’s place and polarity${pin === 'OUT2' ? ', and the printer mode,' : ''} on the Wiring tab.`,
    `Check the 24 V supply, ${isInput(pin) ? 'COM1 (pin 15)' : 'COM2 (pin 21)'}, and the wire and opto-coupler on pin ${connectorPin(pin)}.`,
    ...(isInput(pin)
      ? [
          'The wires cannot show a head check, system mode, or the storing of commands. Each makes the printer ignore it.',
          ...(pin === 'IN1' ? ['In in-line mode, the printer also ignores it while it has no command.'] : []),
        ]
      : []),
  );
}

export const noInterface = (problem: string): Cause =>
  cause('no-interface', 'The interface is not ready', problem, 'Check the interface and mapping on the Wiring tab.');

export const BOARD_LAPSED = cause(
  'board-hung',
  'The Firmata board stopped replying, or restarted',
  'This test says nothing about the printer. Check the board’s USB cable and power, reset it, and test again.',
  'A board that restarts releases every input.',
);

export const inputHeld = (name: string): Cause =>
  caution(
    'input-held',
    `Inkwire is holding ${name} on`,
    'Release it on the Signals tab. Releasing PAUSE can issue labels.',
  );

export const NO_POWER = cause('no-power', 'The printer has no power', 'Check its switch, cord and outlet.');
export const OTHER_ERROR = cause(
  'other-error',
  'An error that the specification does not list',
  'Look the message up in the printer’s own manual.',
  CLEAR,
);
export const NOT_ON_LINE = caution(
  'not-on-line',
  'The printer is not on line',
  'It may be in system mode, or storing commands or characters, and then ignores its inputs. Bring it back to ON LINE.',
);
export const PAUSED = caution(
  'paused',
  'The printer is paused',
  'If the PAUSE key was pressed, press RESTART. Waiting labels will then be issued.',
  'In standard mode, a pause that RESTART does not clear comes from other equipment holding PAUSE (pin 3) on.',
);
export const AWAITS_ACTIVATE = caution(
  'awaits-activate',
  'The printer has a command and waits for ACTIVATE',
  'Give ACTIVATE (pin 3) a pulse of 80 ms or more for each label, while the printer is at rest.',
  'If that does nothing, the PAUSE key may have been pressed too: press RESTART.',
);
export const ACTIVE_UNSURE = caution(
  'active-unsure',
  'Either a command waits for ACTIVATE, or ACTIVE reads wrongly',
  'If the host has sent a Feed or Issue Command, give ACTIVATE (pin 3) a pulse of 80 ms or more.',
  ...wireCause('OUT2', 'in-line').remedy,
);
export const BUSY = caution(
  'busy',
  'The printer is busy',
  'It ignores FEED and ISSUE while it moves. Stop the host’s job, and test again.',
);
export const LABEL_WAITING = caution(
  'label-waiting',
  'A stripped label waits to be taken',
  'Take it. With an applicator, use issue mode E, which ignores the peel-off sensor.',
);
export const NO_IMAGE = caution(
  'no-image',
  'The printer has no label to repeat',
  'ISSUE only repeats a label. Have the host send an Issue Command, and no Clear or Drawing Command after it.',
);

export const brokenRule = (text: string): Cause =>
  cause(
    'broken-rule',
    'A signal broke the specification’s rules',
    text,
    'Check the printer mode on the Wiring tab. Then set the Trigger on the Signals tab, to see what comes before it.',
  );
export const NO_EFFECT = caution(
  'no-effect',
  'The PLC asks for a label, and the printer does not act',
  'The findings name the possible causes. The wires cannot tell them apart.',
);
export const ERROR_CLEARED = caution(
  'error-cleared',
  'ERROR came on, and went off again',
  'The wires do not say why. Set the Trigger on the Signals tab, and read the display when it next stops.',
);
export const PLC_PAUSES = caution(
  'plc-pauses',
  'The PLC holds PAUSE on',
  'The printer waits until PAUSE goes off. Find out what the PLC is waiting for.',
);
export const QUIET_LINE = caution(
  'quiet-line',
  'No whole label was seen, and no fault',
  'If the line is slow or stopped, test again while it runs, or set the Trigger on the Signals tab.',
  'If the PLC did send a signal, check its wire and opto-coupler, and the mapping on the Wiring tab.',
);
export const LINE_RUNS: Cause = {
  id: 'healthy',
  name: 'No fault seen: labels were issued, and no rule was broken',
  tone: 'good',
  remedy: ['To catch a rare fault, set the Trigger on the Signals tab and leave the line running.'],
};

export const untested = (names: string): Cause =>
  caution(
    'untested',
    `No fault found, but ${names} could not be tested`,
    'To test an input, wire it and let the test move a label.',
  );

export const healthy = (names: string): Cause => ({
  id: 'healthy',
  name: `No fault found: the printer obeys ${names}`,
  tone: 'good',
  remedy: ['If the line still misses labels, watch its signals on the Signals tab. Pins 3 and 4 were not tested.'],
});
