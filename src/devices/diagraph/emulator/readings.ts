import type { Variation } from '../../../core/protocol/variation';

const NO_HTML = 'The manual shows the comments, and not the page around them.';
const READS_ALL = 'Each form is read.';
const ON_SILENCE = 'A page ends at `</html>` or after 1.5 s of silence, however long it is.';
const CHECKS_NAME = 'Live status says whether the task shows the name that was asked for.';

export const READINGS = [
  {
    id: 'first-task',
    label: 'The first task’s X in ifcX',
    section: '3',
    why: 'X is “the task number”, but idx and the notifications count from 0.',
    alternatives: [
      { value: '0', label: '0' },
      { value: '1', label: '1' },
    ],
    coping: 'A 0 or a 2 on the page settles it. With neither, the task’s name is marked as our reading.',
  },
  {
    id: 'comment-spacing',
    label: 'Spacing in a comment',
    section: '3',
    why: 'The text says tabs, and the example shows spaces. A public driver looks for a comment with no space after its mark.',
    alternatives: [
      { value: 'tabs', label: 'Tabs, and a space inside each mark' },
      { value: 'tight', label: 'Tabs, and nothing inside the marks' },
      { value: 'all-tabs', label: 'Tabs everywhere' },
      { value: 'spaces', label: 'Spaces everywhere' },
    ],
    coping: READS_ALL,
  },
  {
    id: 'page-size',
    label: 'Length of the status page',
    section: '3',
    why: NO_HTML,
    alternatives: [
      { value: '0', label: 'Little more than the comments' },
      { value: '5000', label: '5 kB' },
    ],
    coping: ON_SILENCE,
  },
  {
    id: 'page-form',
    label: 'Around the comments',
    section: '3',
    why: NO_HTML,
    alternatives: [
      { value: 'html', label: 'HTML, with the comments near its end' },
      { value: 'first', label: 'HTML, with the comments near its start' },
      { value: 'after', label: 'HTML, and then the comments' },
      { value: 'http', label: 'An HTTP header, and then HTML' },
      { value: 'unclosed', label: 'HTML that is never closed' },
      { value: 'bare', label: 'Plain text' },
    ],
    coping: 'A page with no end counts as cut, until it ends the same way twice and nothing is missing.',
  },
  {
    id: 'page-ending',
    label: 'After the page',
    section: '2, serial data',
    why: 'The end marker is defined only for what the controller receives.',
    alternatives: [
      { value: 'none', label: 'Nothing' },
      { value: 'lf', label: 'LF' },
      { value: 'marker', label: 'The end marker' },
    ],
    coping: READS_ALL,
  },
  {
    id: 'page-timing',
    label: 'Time to write the page',
    section: '1',
    why: 'A Lua script writes it, and no times are given.',
    alternatives: [
      { value: 'at-once', label: 'It comes at once' },
      { value: 'late', label: 'It begins after 2 s' },
      { value: 'pauses', label: 'It pauses for 1 s before its second comment' },
    ],
    coping: `It has 2.5 s to begin, and a later one is still read. ${ON_SILENCE}`,
  },
  {
    id: 'echo',
    label: 'Echo',
    section: '4, Com',
    why: 'No default is given, so the user may not know.',
    alternatives: [
      { value: 'as-set', label: 'As set in Inkwire' },
      { value: 'on', label: 'Always on' },
    ],
    coping: 'An echo is recognised, whatever the setting.',
  },
  {
    id: 'script-reply',
    label: 'Reply to other scripts',
    section: '2, serial data',
    why: 'None is described for the serial port. The web server replies with a page.',
    alternatives: [
      { value: 'none', label: 'None' },
      { value: 'html', label: 'A short HTML page' },
      { value: 'line', label: 'An empty line' },
    ],
    coping: 'None is waited for, and none is taken for a status or a success.',
  },
  {
    id: 'load-time',
    label: 'Time to change the message',
    section: '2',
    why: 'No time is given.',
    alternatives: [
      { value: '0', label: 'At once' },
      { value: '1200', label: '1.2 s' },
    ],
    coping: 'A message has 5 s to show on the status page before Inkwire warns.',
  },
  {
    id: 'unknown-name',
    label: 'serial.cgi with an unknown name',
    section: '2, serial data',
    why: 'Only look-up mode is said to cancel printing.',
    alternatives: [
      { value: 'keeps', label: 'The task keeps its message' },
      { value: 'cancels', label: 'The task is cancelled' },
    ],
    coping: CHECKS_NAME,
  },
  {
    id: 'name-match',
    label: 'How a name must be sent',
    section: '2, serial data',
    why: 'The requests have .prd, and the controller’s own list does not.',
    alternatives: [
      { value: 'either', label: 'With or without .prd' },
      { value: 'exact', label: 'Only with .prd' },
      { value: 'any-case', label: 'With or without .prd, in any case' },
    ],
    coping: CHECKS_NAME,
  },
  {
    id: 'shown-name',
    label: 'The name on the status page',
    section: '3, s8',
    why: 'No example is given.',
    alternatives: [
      { value: 'file', label: 'With .prd, or empty' },
      { value: 'bare', label: 'Without .prd, or “None”' },
    ],
    coping: 'Names are compared without .prd, and “None” is no message.',
  },
  {
    id: 'data-taken',
    label: 'When new data is used',
    section: '2, serial data',
    why: '“The next photocell trip” is said only of external input.',
    alternatives: [
      { value: 'next-box', label: 'On the next box' },
      { value: 'next-message', label: 'When a message is next chosen' },
    ],
    coping: 'No page shows the data, so Inkwire says only that it was sent, and to check the next box.',
  },
  {
    id: 'print-script',
    label: 'What print.cgi does',
    section: '2, HTTP server',
    why: 'The manual gives no arguments. A public driver for a related controller sends idx and status.',
    alternatives: [
      { value: 'status', label: 'It starts, pauses, cancels or resets the count, as status says' },
      { value: 'cancels', label: 'It always cancels' },
    ],
    coping: 'Such calls are marked as not from the manual, and Live status shows their effect.',
  },
  {
    id: 'at-temp',
    label: 'The At temp bit',
    section: '3, d7',
    why: 'The manual only names it. A public driver warns when it is set.',
    alternatives: [
      { value: 'set', label: 'Set when the heads are warm' },
      { value: 'clear', label: 'Set when the heads are cold' },
    ],
    coping:
      'A setting. Until it is chosen, the status is never green, both meanings are named, and the troubleshooter judges by a printed box.',
  },
  {
    id: 'impulse-form',
    label: 'How d7 is written',
    section: '3, d7',
    why: 'It has 16 bits, and no example is given.',
    alternatives: [
      { value: 'decimal', label: 'In decimal' },
      { value: 'signed', label: 'In decimal, negative when bit 15 is set' },
      { value: 'hex', label: 'In hex, after 0x' },
    ],
    coping: READS_ALL,
  },
  {
    id: 'count',
    label: 'What d5 counts',
    section: '3, d5',
    why: 'It is called the “non-printable count value”.',
    alternatives: [
      { value: 'trips', label: 'Photocell trips' },
      { value: 'printed', label: 'Boxes that were printed' },
      { value: 'missed', label: 'Boxes that were not printed' },
    ],
    coping: 'A count that moves shows a working photocell. One that stands still proves nothing.',
  },
  {
    id: 'photocell',
    label: 'The photocell’s value',
    section: '3, d3',
    why: 'No values are given.',
    alternatives: [
      { value: '1', label: '1 while it sees a box' },
      { value: '0', label: '0 while it sees a box' },
    ],
    coping: 'The photocell is blamed only if its value does not change.',
  },
  {
    id: 'ink-status',
    label: 'Ink status of a sound ink system',
    section: '3, ids d3',
    why: 'No values are given.',
    alternatives: [
      { value: '0', label: '0' },
      { value: '1', label: '1' },
    ],
    coping: 'A setting. Any other number is shown, with both things that it may mean.',
  },
  {
    id: 'boot-time',
    label: 'Time to start',
    section: '1',
    why: 'No time is given.',
    alternatives: [
      { value: '0', label: 'At once' },
      { value: '15000', label: '15 s' },
    ],
    coping: 'The troubleshooter tries the first settings again before it blames them.',
  },
] as const satisfies readonly Variation[];

export type Readings = typeof READINGS;
