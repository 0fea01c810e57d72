import { ignored, normal, possible, type Words } from './finding';
import { ACTIVATE_MS, type InputPin, type Levels, type Mode } from './pins';

const HIDDEN = 'checking its head, in system mode, or storing commands or characters';
/** Why an input may have no effect, where the wires cannot show it. */
export const UNSEEN: Record<InputPin, string> = {
  IN0: `a broken wire, or the printer is waiting for a label to be taken, ${HIDDEN}`,
  IN1: `no label has been issued by the host yet, a broken wire, or the printer is waiting for a label to be taken, ${HIDDEN}`,
  IN2: `a broken wire, or the printer acts when the pulse ends, or is paused, waiting for a label to be taken, ${HIDDEN}`,
  IN3: `the issue mode is not strip, the label is at the standby position already, a broken wire, or the printer is ${HIDDEN}`,
};

export const ASKS: Record<InputPin, string> = {
  IN0: 'feed one label',
  IN1: 'issue the last label again',
  IN2: `after ${ACTIVATE_MS} ms, carry out one label of the host’s commands`,
  IN3: 'feed back to the standby position',
};

/** The state on the wires, if any, in which the printer ignores an input (4.1.2, 4.2.2). */
export function blockerOf(pin: InputPin, { OUT0, OUT1, OUT2, OUT3, OUT5 }: Levels, mode: Mode): string | undefined {
  if (OUT5 === false) return 'off';
  if (OUT1) return 'issuing';
  if (OUT0) return 'feeding';
  if (pin === 'IN0') return undefined;
  if (OUT3) return 'in error';
  if (pin === 'IN3') return undefined;
  if (mode === 'in-line') return OUT2 === false ? 'inactive' : undefined;
  return OUT2 ? 'pausing' : undefined;
}

export function pauseWords(on: boolean, { OUT0, OUT1, OUT3, OUT5 }: Levels): Words {
  if (OUT5 === false) return ignored('PAUSE ignored: the printer is off');
  if (OUT3)
    return ignored(
      on
        ? 'PAUSE ignored: the printer is in error, and may resume its issue after RESTART'
        : 'PAUSE off does not clear an error; only the RESTART key does',
    );
  if (!on) return normal('PAUSE off: the pause ends, also one from the PAUSE key, unless the head is open');
  return normal(OUT0 || OUT1 ? 'PAUSE on: the printer pauses after this label' : 'PAUSE on: the printer pauses');
}

const orOff = ({ OUT5 }: Levels): string => (OUT5 === undefined ? ', or the printer was switched off' : '');

export function errorWords(on: boolean, levels: Levels): Words {
  if (!on) return normal(`ERROR off: the error is cleared${orOff(levels)}`);
  return {
    ...possible('ERROR on: the printer has stopped. The wires do not say why; its display does.'),
    isError: true,
  };
}

/** For PAUSING, which is ACTIVE in in-line mode. */
export function pausingWords(on: boolean, levels: Levels, mode: Mode): Words {
  if (mode === 'in-line')
    return normal(
      on
        ? 'ACTIVE on: the host has sent a Feed or Issue Command'
        : `ACTIVE off: all the host’s commands are done${orOff(levels)}`,
    );
  if (!on && levels.IN2)
    return possible(`PAUSING off, though PAUSE is on. Possible causes: an error, or a broken wire${orOff(levels)}.`);
  if (!on) return normal(`PAUSING off: the pause is cleared${orOff(levels)}`);
  return levels.IN2
    ? normal('PAUSING on: paused by PAUSE')
    : possible('PAUSING on. Possible causes: the PAUSE key, an open head, or PAUSE from other equipment.');
}
