import type { Tone } from '../../../../core/protocol/frame';
import type { Cause } from '../../../../features/troubleshoot/contract';

const POD_CABLE =
  'Switch the unit off before you touch the print pod’s cable: moving it under power can damage the head.';
const SAME_IN_HOST = 'Check that the scanning software uses 8 data bits, odd parity, 1 stop bit and XON/XOFF too.';

/** From the guide's “Print Head Cartridge”. */
export const CLEANING = [
  'Print 10 to 20 more characters. That often clears a nozzle that was not used for a day.',
  'Hold a soft tissue to the head for a second or two, until it absorbs ink. Only press: never wipe the head.',
  'Prime it: press the bladder through the priming hole until a drop of ink forms. Let go, and remove the extra ink with a tissue.',
  'If the same rows are still missing, a jet has probably burnt out. Replace the cartridge.',
];

const CAUSES = {
  healthy: [
    'No fault found: the unit replies, senses paper and prints',
    'If it still does not print in production, look at what the scanning software sends: a setup after each reset, then a label, and Arm before the page arrives.',
  ],
  'host-software': [
    'The unit works, but it had refused its last command',
    'The finding “As found” names the error. Look it up on the Decode tab, and check what the scanning software sends.',
  ],
  'nozzles-good': ['All 12 nozzles fire', 'No cleaning is needed.'],
  incomplete: [
    'No fault found so far, but printing was not tested',
    'Run the troubleshooter again when a page can be fed and ink can be used.',
  ],
  'no-power': ['The unit has no power', 'Check the external power supply, its outlet and both of its cables.'],
  'stuck-reset': [
    'The controller is stuck in reset',
    'Unplug the serial cable, switch off for five seconds, and switch on.',
    'If the Reset LED still stays lit, the controller has probably failed and needs service.',
  ],
  'self-test': [
    'The controller fails its self-test',
    POD_CABLE,
    'Reseat that cable and switch on. If the Ready LED goes out again, the controller needs service.',
  ],
  silence: [
    'The data wires are open or crossed: the unit resets, but no data is received from it',
    'Check the cable at the unit’s DB-9: Data Out on pins 4 and 5, Data In on 8 and 9, ground on 1 and 3. It is not a PC pin-out.',
    'Try another cable and adapter. If those work elsewhere, the unit’s serial port needs service.',
  ],
  'not-connected': [
    'No data and no reset from this port reaches the unit',
    'Check that this is the right port, and that the cable is in the unit’s DB-9. Never use the DB-25, which is for the print pod.',
    'The unit needs its own cable: Reset on pin 7, Data Out on 4 and 5, Data In on 8 and 9.',
  ],
  loopback: [
    'The cable is looped back, or the adapter echoes and the unit is silent',
    'Remove any loopback plug, and look for a short between the transmit and receive wires.',
    'On an RS-422 or RS-485 adapter, choose four-wire mode. If the adapter only echoes, set Adapter echo to Yes in the line settings and run this again.',
  ],
  'wrong-parity': [
    'The port had the wrong parity or data bits',
    'Inkwire now uses 8 data bits and odd parity, and the unit replies.',
    SAME_IN_HOST,
  ],
  'wrong-line': [
    'The port had a baud rate or flow control that the unit does not use',
    'Inkwire has changed its settings, and the unit replies. It takes only 9600 or 19200 baud.',
    SAME_IN_HOST,
  ],
  'wrong-baud': [
    'The unit was locked on to the other baud rate, or had hung',
    'It replies now. It takes its rate from the first byte after a reset, and keeps it until the next.',
    'The scanning software should reset it, wait, and send STX first. Both causes look the same, so note whether this happens again.',
  ],
  'monitor-mode': [
    'The unit was left in Monitor mode, where it ignores the host’s commands',
    'It is back in Normal mode. End each Monitor session with X, and check that the host never sends three spaces outside a command.',
  ],
  'no-reset-line': [
    'DTR does not reset the unit: the reset line is not wired',
    'The unit can print without it, but the host cannot restart it or make it learn another baud rate.',
    'Wire DTR to pin 7 of the unit’s DB-9. Until then, reset it by switching off for five seconds.',
  ],
  noise: [
    'The connection damages or loses bytes',
    'Reseat the cable, check its ground (pins 1 and 3), and route it away from motors and power cables.',
    'Try a shorter cable, another adapter, or 9600 baud.',
  ],
  'power-glitch': [
    'The unit restarts by itself, and loses its setup each time',
    'Check the power supply and its plugs, and try an outlet that the scanner’s motor does not share.',
    'If the Power LED stays steady, look for a loose or noisy reset wire (pin 7).',
  ],
  intermittent: [
    'The unit replied, and then stopped replying',
    'Look for a loose serial or power cable, then run the troubleshooter again.',
  ],
  'no-monitor': [
    'The Monitor did not work as the guide says, so its tests were not finished',
    'This does not mean that there is a fault: the guide says that the Monitor may differ between ROMs. Find the fault needs it only for a blank page.',
  ],
  refused: [
    'The unit refuses a command that it should accept',
    'See the last finding for its error. For a setup, check the form on the Build tab: G is for a photocell and W for a sense wheel, and speed and column width cannot be zero.',
  ],
  'no-cartridge': [
    'The unit senses no ink cartridge',
    'Fit a cartridge, primed as its instructions say. If one is fitted, reseat it and very gently wipe the pod’s gold pads.',
    POD_CABLE,
  ],
  'sensor-stuck': [
    'The paper sensor is stuck on, so no page has a leading edge',
    'Clear scraps, dust and ink from the sensor or the sense wheel.',
    POD_CABLE,
    'Reseat that cable. If paper is still sensed, the print pod needs service.',
  ],
  'sensor-dead': [
    'The paper sensor does not see the page',
    'Check that the page passes close over the pod. Clean the sensor. If the scanner has a sense wheel, open the W setup on the Build tab and test again.',
    POD_CABLE,
    'Reseat that cable. If paper is still not sensed, the print pod needs service.',
  ],
  'not-triggered': [
    'Paper is sensed, but the setup does not accept it as a page',
    'Check that the setup is of the right kind: G for a photocell, W for a sense wheel.',
    'For a photocell, lower the edge times. For a wheel, try a slot time of 0.10 s, 14 samples and 4 slots.',
  ],
  'no-edge': [
    'Either the sensor does not see the page, or the setup does not accept it',
    'Check that the sense wheel rests on the page and turns, or that the page passes close over the photocell.',
    'Check the kind of setup: G for a photocell, W for a sense wheel. For a wheel, try a slot time of 0.10 s, 14 samples and 4 slots.',
    POD_CABLE,
    'Reseat that cable. If there is still no print, the print pod may need service.',
  ],
  'paper-lost': [
    'The page lifts away from the pod while it is being printed, or has a hole there',
    'Check the paper guides and the pod’s position, so that the page lies flat over the head. Clean the sensor.',
  ],
  empty: [
    'The cartridge is empty or dried out',
    'Prime it through its priming hole. If no drop of ink forms on the head, fit a new cartridge and prime that.',
  ],
  'pod-contact': [
    'The cartridge has ink, but does not fire: a bad contact in the print pod',
    'Reseat the cartridge, and very gently wipe the gold pads in the pod.',
    POD_CABLE,
    'Reseat that cable, then try a new cartridge. If there is still no ink, the controller and pod need service.',
  ],
  'no-ink': [
    'The unit fires, but no ink reaches the page',
    'Check that the cartridge has ink and is seated, and that the pod lies under the page. The test with V 1000 shows which is the cause.',
  ],
  misses: [
    'The head gives ink, but the label misses the page',
    'Check the pod’s position across the page, and that the setup’s paper speed is the scanner’s.',
  ],
  speed: [
    'The setup’s paper speed does not match the scanner',
    'Use Calibration on this tab to measure the speed and correct the setup.',
  ],
  clogged: ['A nozzle is probably clogged', ...CLEANING],
} as const satisfies Record<string, readonly [name: string, ...remedy: string[]]>;

export type CauseId = keyof typeof CAUSES;

const TONES: Partial<Record<CauseId, Tone>> = {
  healthy: 'good',
  'nozzles-good': 'good',
  incomplete: 'warning',
  'host-software': 'warning',
  'wrong-parity': 'warning',
  'wrong-line': 'warning',
  'wrong-baud': 'warning',
  'monitor-mode': 'warning',
  'no-reset-line': 'warning',
  'no-monitor': 'warning',
};

export function cause(id: CauseId): Cause {
  const [name, ...remedy] = CAUSES[id];
  return { id, name, remedy, tone: TONES[id] ?? 'error' };
}

/** Thrown by a step that has found why nothing can go on. */
export class Conclusion extends Error {
  constructor(readonly verdict: Cause) {
    super(verdict.name);
  }
}
