import type { Fault } from '../../../core/protocol/device';

export const FAULTS = [
  { id: 'silence', label: 'No power or cable', help: 'No reply, no LED and no print.' },
  {
    id: 'power-dip',
    label: 'Power lost for a moment',
    help: 'The board restarts and drops its line. It then shows 62H, as some boards may.',
  },
  { id: 'reply-wire', label: 'Broken reply wire', help: 'No reply, but the LED lights and lines print.' },
  { id: 'wrong-baud', label: 'Wrong baud rate', help: 'Switch 1 is the other way: double or half the rate.' },
  { id: 'wrong-parity', label: 'Wrong data bits', help: 'Switches 3 and 4 give 7E1 for 8N1, or 8N1 for 7 bits.' },
  { id: 'noise', label: 'Noisy line', help: 'Some bytes change, in both directions.' },
  { id: 'other-reset', label: 'Other code for CAN', help: 'Reset does nothing until its code is changed.' },
  { id: 'form-sensor-dead', label: 'Form sensor dead', help: 'FORM never sets; not ready while a form passes.' },
  { id: 'form-sensor-stuck', label: 'Form sensor dirty', help: 'FORM never clears.' },
  { id: 'head-sensor-dead', label: 'Head sensor dead', help: 'Forms pass blank, and the line still waits.' },
  { id: 'head-sensor-stuck', label: 'Head sensor dirty', help: 'Not ready with no form; the LED flashes.' },
  { id: 'sensors-swapped', label: 'J4 and J6 swapped', help: 'Not ready as a form goes in, then FORM; no print.' },
  { id: 'leaves-early', label: 'Form leaves early', help: 'The print is cut off, and LMPS clears.' },
  { id: 'brown-out', label: 'Weak power supply', help: 'The board restarts as it fires: cut off, with no error.' },
  { id: 'slipping', label: 'Paper slips', help: 'It moves at 60% of its speed, so the print is squeezed.' },
  { id: 'no-ink', label: 'No ink, or no 30 V', help: 'A good status and a blank form.' },
  { id: 'clogged', label: 'Clogged nozzle', help: 'A white streak runs through the print.' },
] as const satisfies readonly Fault[];

export type FaultId = (typeof FAULTS)[number]['id'];
