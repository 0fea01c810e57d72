import { attributeOf, eachElement, parseMarkup, type Element } from '../markup/parse';

export type AlphaTable = 'hour' | 'minute' | 'day' | 'date' | 'week' | 'month';

/** What a controller's configuration adds to its messages' codes. */
export interface Site {
  /** In the order of their start times, which are minutes after midnight. */
  readonly shifts: readonly { readonly startMinutes: number; readonly code: string }[];
  /** When the printed date changes. */
  readonly rolloverMinutes: number;
  /** By the number in the attribute's name: hours and minutes from 0, the others from 1. */
  readonly alphacodes: Readonly<Partial<Record<AlphaTable, ReadonlyMap<number, string>>>>;
  /** The user's own readings of formats that the manual does not define. See `patternId`. */
  readonly patterns?: Readonly<Record<string, string>>;
}

export const NO_SITE: Site = { shifts: [], rolloverMinutes: 0, alphacodes: {} };

const TABLES: readonly AlphaTable[] = ['hour', 'minute', 'day', 'date', 'week', 'month'];

function minutesOf(element: Element): number | undefined {
  const [hours = 0, minutes = 0] = ['hh', 'mm'].map((name) => Number(attributeOf(element, name)?.value ?? 0));
  const fits = (value: number, end: number): boolean => Number.isInteger(value) && value >= 0 && value < end;
  return fits(hours, 24) && fits(minutes, 60) ? 60 * hours + minutes : undefined;
}

/** From the texts of setup.cfg and alphacodes.cfg; either may be empty. What is out of range is left out. */
export function readSite(setup: string, alphacodes: string): Site {
  const settings = [...eachElement(parseMarkup(setup).roots)];
  const rollover = settings.find(({ name }) => name === 'rollover');
  const shifts = settings.flatMap((element) => {
    const startMinutes = element.name === 'shift' ? minutesOf(element) : undefined;
    const code = attributeOf(element, 'code')?.value ?? '';
    return startMinutes === undefined || code === '' ? [] : [{ startMinutes, code }];
  });
  const tables: Partial<Record<AlphaTable, Map<number, string>>> = {};
  for (const { name, attributes } of eachElement(parseMarkup(alphacodes).roots)) {
    const table = TABLES.find((each) => each === name);
    const codes = attributes.filter((attribute) => /^[a-z]\d+$/.test(attribute.name));
    if (table) tables[table] ??= new Map(codes.toReversed().map((code) => [Number(code.name.slice(1)), code.value]));
  }
  return {
    shifts: shifts.sort((a, b) => a.startMinutes - b.startMinutes),
    rolloverMinutes: (rollover && minutesOf(rollover)) ?? 0,
    alphacodes: tables,
  };
}
