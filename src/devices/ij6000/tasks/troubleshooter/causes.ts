import type { Tone } from '../../../../core/protocol/frame';
import type { Cause } from '../../../../features/troubleshoot/contract';

const TEXTS = {
  healthy: ['No fault found', 'If the host still cannot print, compare its line settings and bytes with this capture.'],
  'mid-command': [
    'The printer is in the middle of a command',
    'Nothing was sent, because it would be read as data. Use Reset the printer beside the status, or switch it off and on.',
  ],
  'no-power': ['No power', 'Check the power supply, its plug and the outlet.'],
  'off-line': ['The printer is off-line', 'Put it on-line from its panel, so that the On-Line LED is steady.'],
  download: ['DIP switch 1 is on, for firmware download', 'Set switch 1 off, and switch the printer off and on.'],
  cable: [
    'The printer is on-line, but nothing gets through',
    'Check the cable: the RJ-45 is RS-232, not Ethernet. Try another adapter.',
    'If it has not been switched off and on, do that: it may wait for the rest of a picture, or be in its self-test.',
  ],
  stuck: [
    'The printer took no commands until it was switched off and on',
    'It was in its self-test, which lasts until the power is cut, or it waited for the rest of a command.',
    'Do not hold the Paper-Feed button while you switch it on.',
  ],
  'self-test-passed': [
    'The printer passes its own self-test',
    'Switch it off and on: it takes no commands until then.',
    'If it does not print from the host, use Find the fault to check the cable and the line settings.',
  ],
  untested: ['Nothing was tested', 'The self-test needs no computer. You can run it at any time.'],
  'self-test-failed': [
    'The self-test does not print',
    'Check the paper, the cartridge and the head’s path, and try once more.',
    'If it still does not print, the printer needs service.',
  ],
  lost: ['The printer stopped replying', 'Check the power and the cable for a loose contact.'],
  'wrong-baud': [
    'The printer is set to another baud rate',
    'Set the host program to the line settings that worked, or move DIP switch 3: off is 9600, and on is 38400.',
  ],
  'wrong-parity': ['The port has the wrong data bits or parity', 'Set the host program to 8N1.'],
  'no-cts': [
    'CTS does not reach the computer',
    'Use a cable that takes the printer’s RTS to the computer’s CTS.',
    'Until then, short jobs can go with flow control off. Long ones will overrun the 4 KB buffer.',
  ],
  asleep: [
    'The printer was asleep',
    'A hard reset (CAN) has been sent to wake it. Look for ESC V in what the host sends.',
  ],
  waiting: [
    'A job waits in the printer',
    'If the Form LED is on, insert a form; if it flashes, take the form out.',
    'Otherwise check the paper, the cartridge and the head’s path. The printer cannot say more until the job is gone.',
  ],
  stalled: [
    'An earlier job blocked the printer, and a reset cleared it',
    'Send the job again. If it stops again, look in it for ETB, which waits for a form, and ESC P, which parks the head.',
  ],
  'head-jam': ['The head is jammed', 'Switch off, clear the head’s path, and switch on.'],
  'no-cartridge': ['The cartridge is removed', 'Fit an HP C6602A cartridge and latch it.'],
  'ink-empty': [
    'The cartridge is empty',
    'Fit a new HP C6602A cartridge.',
    'Reset the ink counter on the Printer tab: the printer counts drops, and does not sense ink.',
  ],
  loading: ['The head is parked at the loading station', 'Send Dock the head from the Build tab, or a hard reset.'],
  'paper-out': ['The paper is out', 'Load a roll. If there is one, clean the paper sensor.'],
  'feed-fault': ['The paper feed has a fault', 'Clear the paper path, and check that the roll turns.'],
  'not-ready': [
    'The printer is not ready, and gives no reason',
    'Check the paper, the cartridge, the head’s path and the form slot.',
    'Switch it off and on, and run the self-test.',
  ],
  unchecked: [
    'The printer is not ready, so it cannot be checked',
    'Use Find the fault first. Then start the check again.',
  ],
  unfinished: [
    'Not confirmed: the printer did not say that it had finished the test',
    'It may have lost its power for a moment, or the cable may have lost a byte. Run the test again.',
  ],
  'form-sensor-stuck': [
    'The form sensor sees a form that is not there',
    'Clear scraps from the slot, and clean the sensor.',
  ],
  'form-sensor-dead': ['The form sensor does not see the form', 'Push the form fully in, and clean the sensor.'],
  'form-skewed': [
    'The form goes in crooked',
    'Put it straight against the guide and the stop.',
    'Clear scraps from the slot.',
  ],
  'form-slips': [
    'The form slips in the clamp',
    'Let go of the form once it is clamped.',
    'Clean the clamp and its rollers, and try a flat, new form.',
  ],
  'form-blank': [
    'The printer prints on the roll, but the form stays blank',
    'Push the form fully in, against the guide and the stop. It must be at least 5.5 in (140 mm) wide.',
    'If the two lines are on the roll, or the form was in the right place, have the clamp checked.',
  ],
  'form-cut': [
    'Only a part of the test is on the form',
    'The form may not have been fully in, or the cable may have lost a byte. Push it against the stop, and run the test again.',
  ],
  dry: [
    'No ink reaches the paper',
    'Remove any tape from the nozzles, and wipe the cartridge’s contacts.',
    'Fit a new cartridge: the printer only counts drops, so it can miss a dry one.',
  ],
  clogged: [
    'A nozzle is clogged, or its contact is dirty',
    'Blot the nozzle plate with a damp, lint-free cloth, and wipe the contacts.',
    'If the streak stays, fit a new cartridge.',
  ],
  misaligned: [
    'The two print directions are not aligned',
    'On the Printer tab, print the alignment pattern, and store the number whose bars line up.',
  ],
  'double-spacing': [
    'DIP switch 4 is on, so CR and LF each feed a line',
    'If the host ends its lines with CR LF, set switch 4 off, and switch the printer off and on.',
    'If the host sends CR alone, leave it on, and set “CR also feeds a line” under Device settings, beside the line settings.',
  ],
  'code-page': [
    'The printer has the other code page',
    'Change Code page under Device settings, beside the line settings, and in the host program. Only characters above 7FH differ.',
  ],
} as const;

export type CauseId = keyof typeof TEXTS;

/** Verdicts that are no fault of the printer. */
const TONES: Partial<Record<CauseId, Tone>> = {
  healthy: 'good',
  'self-test-passed': 'good',
  untested: 'plain',
  unfinished: 'warning',
  unchecked: 'warning',
  'form-cut': 'warning',
  'double-spacing': 'warning',
  'code-page': 'warning',
};

export function cause(id: CauseId): Cause {
  const [name, ...remedy] = TEXTS[id];
  return { id, name, remedy, tone: TONES[id] ?? 'error' };
}
