import { accept, refuse, type Parsed } from '../../../../../core/bytes/parsed';
import { calendarAt, MAX_OFFSET_DAYS } from '../../../protocol/codes/calendar';
import { formulaDays, formulaText, openFormats, withFormulaDays } from '../../../protocol/codes/formula';
import { bracketed, bracketedItems, GS1_NAMES, type Gs1Item } from '../../../protocol/codes/gs1';
import { formatName, patternId, patternText, type OpenFormat } from '../../../protocol/codes/patterns';
import { formulaChoices, type Choices } from '../../../protocol/message/choices';
import { SOURCE, sourceOf } from '../../../protocol/message/sources';
import { GS1_MATRIX } from '../../../protocol/message/symbologies';
import { typedWhole, type Control, type Controls, type Outcome } from './control';

const MAX_DATA_FIELD = 15;
const GS1_DATE = /^1[1-7]$/;
const PATTERN_HINTS = {
  date: 'DD day, MM or MMM month, YY or YYYY year, JJJ day of the year, WW week.',
  time: 'HH hour, MM minute, SS second. Add AM/PM for 12 hours.',
};

/** The user's own reading of a format that the manual does not define. It holds for every message. */
export function patternControl({ values, design: { context } }: Controls, open: OpenFormat): Control {
  const id = patternId(open);
  return {
    label: `Your pattern for ${formatName(open)}`,
    input: 'text',
    value: values[id] ?? '',
    placeholder: open.kind === 'date' ? 'Such as DD.MM.YYYY' : 'Such as HH:MM',
    hint: `Type what your controller prints: ${PATTERN_HINTS[open.kind]} It changes only the preview and the emulator.`,
    wide: true,
    isSetting: true,
    set(typed) {
      const text = patternText(open.kind, typed, calendarAt(context.clockMs, context.site));
      return text.ok ? accept({ settings: { [id]: typed } }) : text;
    },
  };
}

export function daysControl(label: string, days: string, write: (days: number) => Parsed<Outcome>): Control {
  const set = (typed: string): Parsed<Outcome> => {
    const value = typedWhole(typed);
    if (!value.ok) return value;
    return value.value > MAX_OFFSET_DAYS ? refuse(`The limit is ${MAX_OFFSET_DAYS} days.`) : write(value.value);
  };
  return { label, input: 'number', unit: 'days', value: days, set };
}

const adder = (label: string, choices: Choices, add: (value: string) => Parsed<Outcome>): Control => ({
  label,
  input: [['', 'Choose…'], ...choices],
  value: '',
  wide: true,
  set: (value) => (value === '' ? accept({ edits: [] }) : add(value)),
});

/** A box for each element string, so that no brackets or codes need be typed. */
function gs1Controls(controls: Controls, written: string, isFormula: boolean): Control[] {
  const items = bracketedItems(written);
  const add = items.length === 0 && written !== '' ? 'Replace all with' : 'Add';
  const write = (all: readonly Gs1Item[]): Parsed<Outcome> =>
    controls.write({ [isFormula ? 'prompt' : 'str']: bracketed(all) });
  const boxes = items.flatMap(({ identifier, value }, at): Control[] => {
    if (items.findIndex((item) => item.identifier === identifier) < at) return [];
    const set = (typed: string): Parsed<Outcome> => write(items.with(at, { identifier, value: typed }));
    const name = `${GS1_NAMES[identifier] ?? 'Item'} (${identifier})`;
    if (!isFormula || !/^%\d*k$/.test(value)) return [{ label: name, input: 'text', value, wide: true, set }];
    const label = identifier === '17' ? 'Expires in' : `${name} in`;
    return [
      { ...daysControl(label, String(formulaDays(value)), (days) => set(withFormulaDays(value, days))), wide: true },
    ];
  });
  const choices = Object.entries(GS1_NAMES)
    .sort(([a], [b]) => a.localeCompare(b))
    .map(([identifier, name]) => {
      const has = items.some((item) => item.identifier === identifier);
      return [identifier, `${has ? 'Remove' : add} (${identifier}) ${name}`] as const;
    })
    .filter(([identifier]) => items.length > 1 || identifier !== items[0]?.identifier);
  const toggle = (identifier: string): Parsed<Outcome> => {
    const others = items.filter((item) => item.identifier !== identifier);
    if (others.length < items.length) return write(others);
    if (!GS1_DATE.test(identifier)) return write([...items, { identifier, value: '' }]);
    // A date changes from day to day, which takes a formula.
    const kept = isFormula ? items : items.map((item) => ({ ...item, value: item.value.replaceAll('%', '%%') }));
    return controls.write({ src: SOURCE.formula, prompt: bracketed([...kept, { identifier, value: '%k' }]) });
  };
  return [...boxes, adder('Add or remove GS1 data', choices, toggle)];
}

function formulaControls(controls: Controls, formula: string): Control[] {
  const days = formulaDays(formula);
  const write = (prompt: string): Parsed<Outcome> => controls.write({ prompt });
  const { context } = controls.design;
  const example = formulaText(formula.slice(0, 200), { ...context, userText: '' }).text;
  return [
    controls.text('Formula', 'prompt', { hint: `Prints: ${example}` }),
    adder('Add to the formula', formulaChoices(context), (code) => write(formula + withFormulaDays(code, days ?? 0))),
    ...(days === undefined
      ? []
      : [daysControl('Expires in', String(days), (to) => write(withFormulaDays(formula, to)))]),
  ];
}

/** Where a variable field or a bar code gets its data, and what that source needs. */
export function dataControls(controls: Controls): { source: Control; data: Control[]; more: Control[] } {
  const { element } = controls;
  const { kind, index } = sourceOf(element, Number(controls.read('src') ?? 0) & 255);
  const isFormula = kind === SOURCE.formula;
  const own = element.name === 'var' ? controls.text('Example text', 'txt') : controls.text('Bar code data', 'str');
  const written = isFormula ? (controls.read('prompt') ?? '') : own.value;
  const dataField = (number: number): Parsed<Outcome> => controls.write({ src: SOURCE.data + 16 * number });
  const source: Control = {
    ...controls.choice('Data comes from', 'src', { value: String(kind), wide: true }),
    set(typed) {
      if (Number(typed) === SOURCE.data) return dataField(index);
      const start = Number(typed) === SOURCE.formula && !controls.read('prompt') && element.name === 'barcode';
      return controls.write({ src: Number(typed), ...(start && { prompt: own.value.replaceAll('%', '%%') }) });
    },
  };
  const ofFormula = [
    ...((isFormula && /%\d+X/.test(written)) || kind === SOURCE.databaseFormula
      ? [controls.text('Question to the operator', 'usrtxt')]
      : []),
    ...(isFormula ? openFormats(written).map((open) => patternControl(controls, open)) : []),
  ];
  const isGs1 = element.name === 'barcode' && Number(controls.read('type')) === GS1_MATRIX;
  if (isGs1 && (isFormula || kind === SOURCE.fixed)) {
    const whole = isFormula ? controls.text('Formula', 'prompt') : own;
    return { source, data: [...gs1Controls(controls, written, isFormula), whole, ...ofFormula], more: [] };
  }
  if (kind === SOURCE.fixed) return { source, data: [own], more: [] };
  const numbers = Array.from({ length: MAX_DATA_FIELD }, (_, at) => [String(at + 1), `d${at + 1}`] as const);
  const data: Record<number, Control[]> = {
    [SOURCE.prompt]: [controls.text('Question to the operator', 'prompt')],
    [SOURCE.data]: [
      { label: 'Data field', input: numbers, value: String(index), set: (typed) => dataField(Number(typed)) },
    ],
    [SOURCE.formula]: isFormula ? formulaControls(controls, written) : [],
  };
  return { source, data: [...(data[kind] ?? []), ...ofFormula], more: [{ ...own, label: 'Example text' }] };
}
