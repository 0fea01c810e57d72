import type { Values } from '../../../core/protocol/command';
import { INPUTS, nameOf, PINS, type InputPin, type Pin } from './pins';
import { drivingWiring, isOn, wiringOf, type Lead, type Wiring } from './wiring';

/** Why the inputs cannot be driven one at a time, in which case none is driven at all. */
export function wiringConflict({ way, mode, listening, lines, firmata }: Wiring): string | undefined {
  if (listening) return undefined;
  const leads: Partial<Record<Pin, Lead<string | number>>> =
    way === 'lines' ? lines.drives : { ...firmata.drives, ...firmata.reads };
  for (const pin of INPUTS) {
    const at = leads[pin]?.at;
    if (at === undefined) continue;
    const between = (place: string | number): boolean => String(place).endsWith('-only');
    const other = PINS.find((each) => {
      const place = leads[each]?.at;
      return each !== pin && place !== undefined && (place === at || between(place) !== between(at));
    });
    if (other)
      return `${nameOf(pin, mode)} and ${nameOf(other, mode)} share a ${way === 'lines' ? 'line' : 'pin'}, so no input is driven. Change the wiring of one.`;
  }
  return undefined;
}

const EFFECTS: Record<InputPin, string> = {
  IN0: 'feeds labels',
  IN1: 'issues labels',
  IN2: 'can start an issue',
  IN3: 'can move the paper',
};

/** What the wiring would do by itself. Empty for the usual wirings. */
export function wiringWarnings(values: Values, emulated = false): string[] {
  const wiring = wiringOf(values, emulated);
  const { way, mode, listening } = wiring;
  // No setting stops a port from raising its lines, or a board from starting low.
  const { lines, firmata } = drivingWiring(values);
  const ifFitted = listening ? 'If the driving circuit is still fitted, remove it: ' : '';
  const unasked = INPUTS.flatMap((pin) => {
    const [line, board] = [lines.drives[pin], firmata.drives[pin]];
    let when: string | undefined;
    if (way === 'firmata') {
      if (board?.onHigh === false) when = 'while the board starts, since its pins boot low and connecting restarts it';
      else if (board?.at === 13) when = 'while the board starts, since it blinks pin 13';
    } else if (line && isOn(line, { dtr: true, rts: true })) when = 'on connecting, which raises DTR and RTS';
    else if (line && isOn(line, { dtr: false, rts: false }))
      when = 'after disconnecting or closing the tab, which drops DTR and RTS';
    return when ? [`${ifFitted}${nameOf(pin, mode)} comes ON ${when}. That ${EFFECTS[pin]}.`] : [];
  });
  const reads: Partial<Record<Pin, Lead<unknown>>> = wiring[way].reads;
  const doubled = PINS.flatMap((pin, at) => {
    const other = reads[pin] && PINS.slice(at + 1).find((each) => reads[each]?.at === reads[pin]?.at);
    return other ? [`${nameOf(pin, mode)} and ${nameOf(other, mode)} are read from the same place.`] : [];
  });
  return [...unasked, wiringConflict(wiring) ?? [], ...doubled].flat();
}
