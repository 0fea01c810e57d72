import type { Variation } from '../../../../core/protocol/variation';

/** What the printer does with forms and paper. */
export const FORM_READINGS = [
  {
    id: 'etb-ack',
    label: 'When the buffer goes on after ETB',
    section: '7.3',
    why: 'The ACK comes “when a form is finally inserted”.',
    alternatives: [
      { value: 'clamped', label: 'When the form is clamped' },
      { value: 'inserted', label: 'When the form is sensed' },
    ],
    coping: 'That ACK is not taken for printing.',
  },
  {
    id: 'ff-ack',
    label: 'When the buffer goes on after FF',
    section: '6.4, 8',
    why: 'FF waits for the form to be removed, but the job is complete before that.',
    alternatives: [
      { value: 'removed', label: 'When the form is taken out' },
      { value: 'ejected', label: 'When the form is ejected' },
    ],
    coping: 'The request that counts goes before FF.',
  },
  {
    id: 'form-already-in',
    label: 'A form that is in before ETB',
    section: '6.4',
    why: 'The printer “awaits form to be inserted”.',
    alternatives: [
      { value: 'accepted', label: 'It is used' },
      { value: 'reinsert', label: 'It must be inserted again' },
    ],
    coping: 'The prompt asks for it to be inserted again.',
  },
  {
    id: 'after-pull',
    label: 'The rest of a job whose form is pulled out',
    section: '3.5',
    why: 'Printing is aborted, but validation mode lasts until FF.',
    alternatives: [
      { value: 'ignored', label: 'It is ignored' },
      { value: 'next-form', label: 'It is printed on the next form' },
    ],
    coping: 'The printer is reset.',
  },
  {
    id: 'capacity',
    label: 'What a form holds',
    section: '3.5',
    why: 'It holds “8 lines at 6 lines/inch”.',
    alternatives: [
      { value: 'height', label: '8/6 inch' },
      { value: 'lines', label: '8 lines, however they are spaced' },
    ],
    coping: 'A form that is let go early is not called done.',
  },
  {
    id: 'overflow',
    label: 'Too many lines for a form',
    section: '3.5, 7.1',
    why: 'The form is returned. The manual does not say whether that is an error.',
    alternatives: [
      { value: 'no-error', label: 'ERROR stays clear' },
      { value: 'error', label: 'ERROR is set' },
    ],
    coping: 'A form that is let go early is not called done.',
  },
  {
    id: 'initialise',
    label: 'ESC @ in validation mode',
    section: '6.1',
    why: 'It resets “any modes”, but only FF is said to end this one.',
    alternatives: [
      { value: 'stays', label: 'The mode stays' },
      { value: 'ends', label: 'The mode ends' },
    ],
    coping: 'It is sent before ETB.',
  },
  {
    id: 'paper-out',
    label: 'What an empty roll stops',
    section: '3.3, 7',
    why: 'Printing stops, and a reply may be delayed without end.',
    alternatives: [
      { value: 'printing', label: 'All printing' },
      { value: 'roll', label: 'Only printing on the roll' },
      { value: 'everything', label: 'Every command in the buffer' },
    ],
    coping: 'With no reply, the troubleshooter names every cause.',
  },
  {
    id: 'firmware',
    label: 'Age of the firmware',
    section: '6.12, 7.4',
    why: 'The fast clamp and the font’s name were added in 2002.',
    alternatives: [
      { value: '2003', label: 'From 2002 on: it has both' },
      { value: '2001', label: 'Older: it ignores both' },
      { value: '2001-empty', label: 'Older: it has no fast clamp, and gives an empty name' },
    ],
    coping: 'A value with no reply is shown as not read.',
  },
] as const satisfies readonly Variation[];
