import { KNOWN_FORMATS } from '../../../protocol/codes/formats';
import type { PatternKind } from '../../../protocol/codes/patterns';
import type { Changes } from '../../../protocol/markup/edit';
import { CODE_128, QR, SYMBOLOGIES } from '../../../protocol/message/symbologies';
import type { Control, Controls, FieldForm } from './control';
import { dataControls, daysControl, patternControl } from './data-controls';

const font = (controls: Controls): Control => controls.choice('Font', 'fnt', { wide: true });

const lettering = (controls: Controls): Control[] => [
  controls.text('Font file', 'fnt', { hint: 'For a font that is not in the list.' }),
  controls.number('Letter spacing', 'cspc', { unit: 'columns' }),
];

function clockForm(controls: Controls, kind: PatternKind): FieldForm {
  const value = controls.readNumber('fmt') || '0';
  const format = Number(value);
  const days = daysControl('Expires in', controls.readNumber('offset') || '0', (offset) => controls.write({ offset }));
  return {
    main: [
      ...(kind === 'date' ? [{ ...days, unit: 'days (0 is today)', wide: true }] : []),
      controls.choice('Format', 'fmt', { value, wide: true }),
      ...(format in KNOWN_FORMATS[kind] || !(format >= 0) ? [] : [patternControl(controls, { kind, format })]),
      font(controls),
    ],
    more: [controls.text('Example text', 'txt'), ...lettering(controls)],
  };
}

function countForm(controls: Controls): FieldForm {
  // Section 5, “Count fields”: these two are padded for their longest value.
  const widen =
    (name: string) =>
    (longest: number): Changes => {
      const old = controls.read(name);
      const width = String(longest).length;
      return old === undefined ? {} : { [name]: /^0\d/.test(old) ? old.padStart(width, '0') : old.padEnd(width) };
    };
  const pallets = controls.flag('Count pallets', 'pallet');
  const pallet = [
    controls.number('Boxes on a pallet', 'psize', {}, widen('picnt')),
    controls.number('Next box on it', 'picnt'),
  ];
  return {
    main: [
      controls.number('Next number', 'cnt'),
      controls.number('Step', 'inc'),
      controls.number('First number', 'start', {}, widen('cnt')),
      controls.number('Last number', 'stop', {}, widen('cnt')),
      controls.flag('Zeros in front', 'zeros'),
      pallets,
      ...(pallets.value === '1' ? pallet : []),
      font(controls),
    ],
    more: [controls.text('Example text', 'txt'), ...lettering(controls)],
  };
}

function variableForm(controls: Controls): FieldForm {
  const { source, data, more } = dataControls(controls);
  const centred = controls.design.part?.surface.isLabel ? [controls.flag('Centred', 'align')] : [];
  return {
    main: [source, ...data, controls.inches('Room for the text', 'length', 100), ...centred, font(controls)],
    more: [...more, ...lettering(controls)],
  };
}

function barCodeForm(controls: Controls): FieldForm {
  const type = Number(controls.read('type'));
  const bars = SYMBOLOGIES.get(type)?.shape !== 'matrix';
  const { source, data, more } = dataControls(controls);
  const readable = controls.flag('Print the data under it', 'human');
  const frame = [
    controls.number('Frame height', 'bbhgt', { unit: 'dots' }),
    controls.number('Frame width', 'bbwid', { unit: 'columns' }),
  ];
  return {
    main: [
      controls.choice('Kind of bar code', 'type', { wide: true }),
      ...data,
      source,
      controls.number(bars ? 'Bar width' : 'Square size', 'mil', { unit: 'mil' }),
      ...(bars ? [controls.number('Bar height', 'hgt', { unit: 'dots' })] : []),
      ...(type === QR
        ? [controls.choice('Error correction', 'ecl', { value: controls.readNumber('ecl') || '0' })]
        : []),
      { ...readable, wide: true },
      ...(readable.value === '1' ? [font(controls)] : []),
    ],
    more: [
      ...more,
      ...(bars ? frame : []),
      controls.number('Thinner bars', 'bleed', { unit: 'half columns', wide: true }),
      ...(type === CODE_128 ? [{ ...controls.flag('Add FNC1 and a check digit', 'opt'), wide: true }] : []),
      ...lettering(controls),
    ],
  };
}

const FORMS: Readonly<Record<string, (controls: Controls) => FieldForm>> = {
  text: (controls) => ({ main: [controls.text('Text to print', 'txt'), font(controls)], more: lettering(controls) }),
  time: (controls) => clockForm(controls, 'time'),
  date: (controls) => clockForm(controls, 'date'),
  var: variableForm,
  count: countForm,
  barcode: barCodeForm,
  logo: (controls) => ({
    main: [
      controls.choice('Logo', 'bmp', { wide: true, hint: 'Add logos under “Fonts and logos”.' }),
      controls.text('Logo file', 'bmp', { hint: 'For a logo that is not in the list.' }),
    ],
    more: [],
  }),
  block: (controls) => ({
    main: [
      controls.number('Width', 'width', { unit: controls.design.part?.surface.isLabel ? 'dots' : 'in' }),
      controls.number('Height', 'height', { unit: 'dots' }),
    ],
    more: [],
  }),
};

/** What is special to the field's kind, and then what every field has. */
export function fieldForm(controls: Controls): FieldForm {
  const { main = [], more = [] } = FORMS[controls.element.name]?.(controls) ?? {};
  return {
    main: [
      ...main,
      controls.number('From the left', 'indent', { unit: 'columns', placeholder: '0' }),
      controls.number('From the top', 'startdot', { unit: 'dots', placeholder: '0' }),
    ],
    more: [
      ...more,
      controls.choice('Columns per inch', 'hspc', { unset: 'As the product' }),
      controls.flag('Upside down', 'vflip'),
      controls.flag('Mirrored', 'hflip'),
      { ...controls.flag('Draft: half the columns', 'draft'), wide: true },
    ],
  };
}
