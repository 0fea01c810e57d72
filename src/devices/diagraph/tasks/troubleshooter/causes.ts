import type { Cause } from '../../../../features/troubleshoot/contract';
import type { Words } from '../../protocol/sent-frame';
import { asSentence } from '../said';

const cause = (id: string, name: string, ...remedy: string[]): Cause => ({ id, name, remedy });
const warning = (id: string, name: string, ...remedy: string[]): Cause => ({
  ...cause(id, name, ...remedy),
  tone: 'warning',
});

export const HEALTHY: Cause = { id: 'healthy', name: 'No fault was found', tone: 'good', remedy: [] };

export const WRONG_MODE = cause(
  'wrong-mode',
  'The port is not in Command & Control',
  'Nothing was sent. Set Port mode in Inkwire to match the controller, so that it does not poll.',
  'In look-up mode, a name that is not stored cancels printing: check the spelling, and choose the message again.',
  'To read the status, set the port to Command & Control at the controller, or paste its status page on the Decode tab.',
);
export const MODE_UNSET = warning(
  'mode-unset',
  'Inkwire is set to another mode than the port',
  'Choose Command & Control on the Build tab, and run this again.',
);
export const MODE_UNSURE = warning(
  'mode-unsure',
  'The port’s mode is not known, so nothing was sent',
  'Look it up in the controller’s serial port setup, and run this again.',
);
export const SILENCE = cause(
  'silence',
  'The controller does not reply',
  'Check its power, and that the cable is in the COM port that is set to Command & Control.',
  'Try a null-modem adapter, in case transmit and receive are crossed.',
  'Compare baud and endmrk in setup.cfg with the settings here: only a few end markers were tried.',
  'If it has only just been switched on, let it start, and run this again.',
);
export const ECHO_ONLY = cause(
  'echo-only',
  'Requests come back, but no status page does',
  'Remove any loopback plug.',
  'If it is the controller’s echo, the cable and baud rate are right: check the port’s mode and end marker.',
);

export const PASSWORD = cause(
  'password',
  'The controller needs its password',
  'Type the password under the header, and run this again. It is passwd in the controller’s setup.cfg.',
);
export const networkFailure = (failure: Words | undefined): Cause =>
  failure?.tone === 'error'
    ? cause(
        'no-status',
        'Something replies at this address, but not with a status page',
        asSentence(failure.summary),
        'Check that the address is the controller’s, and open its status page in a new tab.',
      )
    : cause(
        'silence',
        'The controller does not reply',
        failure?.detail ?? '',
        'If it has only just been switched on, let it start, and run this again.',
      );
export const NETWORK_LOSSES = cause(
  'network-losses',
  'Status pages are lost or cut short',
  'Traffic says what happened to each. Check the network cable and the switch.',
  'Check that no other device has the controller’s address, and that no other program keeps the controller busy.',
);

export const unreadable = (problem: string): Cause =>
  warning(
    'unreadable',
    'The status page cannot be read completely',
    problem,
    'This was the same each time, so it is not noise. The controller may write its page in a form that Inkwire does not know.',
    'Read the status at the controller. Save the capture, so that the form can be added.',
  );
export const UNSTEADY = warning(
  'unsteady',
  'No two status pages agreed',
  'The status may be changing, or bytes may be getting lost. Check the cable, and run this again.',
);

export const wrongBaud = (baudRate: number): Cause =>
  cause(
    'wrong-baud',
    `The controller runs at ${baudRate} baud`,
    `Use ${baudRate} baud on the host, or change baud in setup.cfg.`,
  );

export const wrongMarker = (name: string, number: number): Cause =>
  cause(
    'wrong-marker',
    `The controller’s end marker is ${name}`,
    `Set End marker to ${number} here and on the host, or change endmrk in setup.cfg.`,
  );

export const INK_OUT = cause(
  'ink-out',
  'The ink has run out',
  'Replace the ink supply.',
  'Check the next boxes for missing print.',
);
export const WASTE_FULL = cause('waste-full', 'The waste bottle is full', 'Replace the waste bottle.');
export const BROKEN_LINE = cause(
  'broken-line',
  'The ink system reports a broken line',
  'Look for a leak or a loose fitting between the ink system and the heads.',
);
export const ASLEEP = cause(
  'asleep',
  'The heads are asleep',
  'Turn sleep off at the controller, and let them warm up.',
);
export const COLD = cause(
  'cold',
  'The heads are not at temperature',
  'Let them warm up.',
  'If they do not, check their power and cables.',
);
const CHECK_BIT = 'Look at the controller’s screen, and then choose “At temp bit” in the line settings.';
export const PROBABLY_COLD: Cause = {
  ...COLD,
  name: 'The heads are probably not at temperature',
  remedy: [
    ...COLD.remedy,
    `If they are warm, this controller reverses that bit, and the fault is in the heads or the message. ${CHECK_BIT}`,
  ],
};
export const MAYBE_COLD = warning(
  'maybe-cold',
  'Either the heads are cold, or this controller reverses the At temp bit',
  CHECK_BIT,
);
export const PAUSED = cause('paused', 'A task is paused', 'Resume it at the controller.');
export const NO_MESSAGE = cause(
  'no-message',
  'No task has a message to print',
  'Choose one with Print a message.',
  'If this keeps happening, look for a port in look-up mode that is sent names which are not stored.',
  'A message with prntonce is removed by itself once it has printed.',
);
export const INK_LOW = warning('ink-low', 'The ink is low', 'Have the next ink supply ready.');
export const inkStatus = (status: number): Cause =>
  warning(
    'ink-status',
    `The ink system reports status ${status}`,
    'The manual does not define this number. It may mean low ink, or be normal for this controller.',
    'Check the ink supply, and the controller’s screen. If all is well, choose this number as “Normal ink status” in the line settings.',
  );
export const PHOTOCELL_STUCK = cause(
  'photocell-stuck',
  'The photocell always sees a box',
  'Clean its lens.',
  'Aim it away from rails and whatever is behind the conveyor.',
  'If this controller shows 1 for no box, the photocell never sees one: check its cable and range.',
);
export const PHOTOCELL_DEAD = cause(
  'photocell-dead',
  'The photocell does not see the boxes',
  'Check its cable, aim and range.',
  'Check extPH and share in setup.cfg.',
  'If this controller shows 0 for a box, the photocell always sees one: clean its lens.',
);
export const ENCODER = cause(
  'encoder',
  'The line speed reads 0',
  'Check that the encoder’s wheel turns with the conveyor, and check its cable.',
  'Check the encoder element in setup.cfg.',
);
const BLANK = cause(
  'blank',
  'The controller reports no fault, but the print is missing or poor',
  'Clean the heads, and check their distance from the box.',
  'Check that the message’s fields lie within the box and the heads, and the heads’ offsets in setup.cfg.',
);
/** `doubts` are causes that the status could not rule out. */
export const blank = (doubts: readonly string[]): Cause => ({ ...BLANK, remedy: [...doubts, ...BLANK.remedy] });
export const blankWithInkStatus = (status: number, { remedy }: Cause): Cause =>
  cause(
    'ink-status',
    `The print is missing or poor, and the ink system reports status ${status}`,
    'Check the ink supply first. The manual does not define this number: it may mean no ink, or be normal here.',
    ...remedy,
  );
export const DOUBTS = {
  cold: 'The heads’ temperature is not known for sure. If they are impulse heads, check at the controller that they are warm.',
  idle: 'One task has no message. If the blank side is that task’s, choose one.',
  photocell:
    'The photocell was not seen to work, but the box may have passed between two status pages. Check its lamp.',
};
export const NO_BOX = warning(
  'no-box',
  'The status shows no fault, but no box was run',
  'Run this again with the conveyor going, to test the photocell and encoder.',
);
