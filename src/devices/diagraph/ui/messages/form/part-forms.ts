import { accept, refuse, type Parsed } from '../../../../../core/bytes/parsed';
import { wholeNumber } from '../../../protocol/config/values';
import { changeHeadType } from '../../../protocol/message/design';
import type { Part } from '../../../protocol/message/render';
import { MAX_HEADS, stageOf } from '../../../protocol/message/stage';
import { lengthTicksPerIn } from '../../../protocol/message/surface';
import { HEAD_COUNT, HEAD_DOTS, MAX_HEAD_DOTS } from '../head-settings';
import { asEdits, type Control, type Controls, type FieldForm, type Outcome } from './control';

const HEAD_TYPES = [
  ['valve', 'Valve: large dots'],
  ['impulse', 'Impulse Jet: fine dots, bar codes'],
] as const;

/** The heads are the line's, so a message does not hold them. */
function headControls({ design }: Controls, part: Part): Control[] {
  const { headTops, dots, guessed } = stageOf(part, design.headCount);
  const [count, each] = [headTops.length, Math.round(headTops[1] ?? dots)];
  const store = (heads: number, dotsEach: number): Parsed<Outcome> =>
    accept({ settings: { [HEAD_COUNT]: String(heads), [HEAD_DOTS]: String(heads * dotsEach) } });
  const box = (label: string, shown: number, most: number, set: (value: number) => Parsed<Outcome>): Control => ({
    label,
    input: 'number',
    isSetting: true,
    value: guessed ? '' : String(shown),
    placeholder: `${shown} (a guess)`,
    set(typed) {
      if (typed.trim() === '') return accept({ settings: { [HEAD_DOTS]: '' } });
      const value = wholeNumber(typed, 1, most);
      return value ? set(value) : refuse(`Type a number from 1 to ${most}.`);
    },
  });
  return [
    box('Number of heads', count, Math.min(MAX_HEADS, Math.floor(MAX_HEAD_DOTS / each)), (heads) => store(heads, each)),
    box('Dots in each head', each, Math.floor(MAX_HEAD_DOTS / count), (dotsEach) => store(count, dotsEach)),
  ];
}

export function productForm(controls: Controls, part: Part): FieldForm {
  const { fine } = part.surface;
  const back = controls.flag('Print on the back too', 'mirror');
  const stops = controls.flag('Stop after some boxes', 'prntonce');
  const wide = (control: Control): Control => ({ ...control, wide: true });
  return {
    main: [
      controls.inches('Length', 'len', lengthTicksPerIn(fine)),
      controls.inches('Margin', 'margin', 100, { placeholder: '0' }),
      {
        label: 'Head type',
        input: HEAD_TYPES,
        value: fine ? 'impulse' : 'valve',
        wide: true,
        set: (typed) => asEdits(changeHeadType(controls.design.text, part, typed === 'impulse')),
      },
      ...headControls(controls, part),
    ],
    more: [
      controls.text('Name inside the file', 'name'),
      fine ? controls.choice('Columns per inch', 'hspc') : controls.inches('Column width', 'charwidth', 100),
      controls.number('Letter spacing', 'cspc', { unit: 'columns' }),
      wide(back),
      ...(back.value === '1' ? [controls.inches('Margin on the back', 'margin2', 100)] : []),
      wide(controls.flag('Upside down', 'prntupsdn')),
      wide(controls.flag('Print continuously', 'contprnt')),
      wide(stops),
      ...(stops.value === '1'
        ? [controls.number('Boxes to print', 'prnt_n', { placeholder: '1', hint: '0 asks the operator.', wide: true })]
        : []),
    ],
  };
}

export function labelForm(controls: Controls, isTemplate: boolean): FieldForm {
  const file = [controls.text('Label file', 'src'), controls.text('Data for the label', 'data')];
  const template = [
    controls.number('Width', 'wid', { unit: 'in' }),
    controls.number('Height', 'hght', { unit: 'in' }),
    controls.choice('Turn', 'rot', { unit: '°' }),
    controls.choice('Speed', 'spd', { unit: 'in/s', unset: 'Not set' }),
    controls.choice('Darkness', 'drk', { unset: 'Not set' }),
  ];
  return isTemplate ? { main: template, more: file } : { main: file, more: [] };
}
