import type { Variation } from '../../../core/protocol/variation';

const TAKEN_ANYWAY = 'The label is explained as taken after all, and is no violation.';

export const READINGS = [
  {
    id: 'board',
    label: 'How the Firmata board starts',
    why: 'Boards differ. Opening the port restarts an Uno, which receives nothing until its sketch runs.',
    alternatives: [
      { value: 'ready', label: 'Connecting does not restart it. A restart takes 0.3 s' },
      { value: 'uno', label: 'Connecting restarts it, for 2.7 s' },
      { value: 'slow', label: 'Connecting restarts it, for 8 s' },
      { value: 'quiet', label: 'As an Uno, but it sends no greeting' },
      { value: 'quick', label: 'Connecting does not restart it. A restart takes 0.3 s, with no greeting' },
    ],
    coping:
      'It is asked for 10 s. A greeting, a forgotten pin mode, or 1.2 s with no answer ends the trace until it is set up again.',
  },
  {
    id: 'firmata',
    label: 'The board’s Firmata version',
    why: 'Many boards still have 2.4, which cannot set a single pin and has no mode for pull-ups.',
    alternatives: [
      { value: '2.5', label: '2.5' },
      { value: '2.4', label: '2.4' },
    ],
    coping: 'With 2.4 it sets a whole port at a time. An older board is refused, with the advice to update it.',
  },
  {
    id: 'reaction',
    label: 'Reaction to an input',
    section: '4.1.2',
    why: 'No time is given, and no shortest pulse except for ACTIVATE.',
    alternatives: [
      { value: 'at-once', label: 'At once, to any pulse' },
      { value: 'filtered', label: 'After 80 ms; a shorter pulse is missed' },
      { value: 'late', label: 'After 150 ms' },
    ],
    coping: 'Pulses last 100 ms, and an input has 1 s to take effect.',
  },
  {
    id: 'printer-start',
    label: 'Time to start after power-on',
    section: '4.1.2, POWER ON',
    why: 'POWER ON needs no software, so it may come on long before the printer works.',
    alternatives: [
      { value: '0', label: 'None' },
      { value: '8000', label: '8 s, in which edges are missed' },
    ],
    coping: 'A PAUSE in the first 20 s that is not taken is no violation.',
  },
  {
    id: 'power-off',
    label: 'POWER ON at switching off',
    section: '4.1.3 (15)',
    why: 'The order in which the outputs fall is not given.',
    alternatives: [
      { value: '0', label: 'Falls with the other outputs' },
      { value: '100', label: 'Falls 100 ms after them' },
    ],
    coping: 'A label whose end is followed closely by POWER ON off is not counted.',
  },
  {
    id: 'error-order',
    label: 'ERROR and the motion that it stops',
    section: '4.1.3 (12)',
    why: 'The charts that show their order cannot be read.',
    alternatives: [
      { value: 'together', label: 'They change together' },
      { value: 'after', label: 'ERROR comes 100 ms after the motion ends' },
      { value: 'before', label: 'ERROR comes 100 ms before' },
    ],
    coping: 'In either order the label is not counted, and there is no violation.',
  },
  {
    id: 'pause-in-error',
    label: 'PAUSE that is still on when an error clears',
    section: '4.1.2, PAUSING',
    why: 'PAUSE “is ignored” in an error, but while it is on the printer “does not issue a label”.',
    alternatives: [
      { value: 'taken', label: 'It pauses then' },
      { value: 'ignored', label: 'It resumes the issue, until PAUSE goes off and on' },
    ],
    coping: 'The resumed issue is explained by the error, and the status warns that the printer has not paused.',
  },
  {
    id: 'cut-off-label',
    label: 'A label of ISSUE that an error cuts off',
    section: '4.1.3 (14)',
    why: 'The chart resumes it. The text says so only of the host’s labels.',
    alternatives: [
      { value: 'again', label: 'Issued again after RESTART, in standard mode' },
      { value: 'dropped', label: 'Dropped' },
    ],
    coping: 'Only labels that end with no error are counted.',
  },
  {
    id: 'feed-in-error',
    label: 'FEED in an engine error',
    section: '4.1.2, FEED',
    why: 'That state is missing from the list of those that ignore FEED.',
    alternatives: [
      { value: 'feeds', label: 'Feeds, once the cause is gone' },
      { value: 'ignored', label: 'Ignored' },
    ],
    coping: 'Neither is a violation.',
  },
  {
    id: 'repeat-gap',
    label: 'An output between repeats',
    section: '4.1.2, FEED and ISSUE',
    why: 'The specification does not say whether it drops while its input is held.',
    alternatives: [
      { value: '60', label: 'Drops for 60 ms' },
      { value: '0', label: 'Stays on' },
    ],
    coping: 'The count of labels is a lower bound.',
  },
  {
    id: 'held-input',
    label: 'FEED or ISSUE that is still on when a pause or an error ends',
    section: '4.1.2, FEED and ISSUE',
    why: 'They act on an edge, but also on their level at the end of a label.',
    alternatives: [
      { value: 'needs-edge', label: 'Does nothing' },
      { value: 'acts', label: 'Acts then' },
    ],
    coping: 'An input that is on is named among the causes.',
  },
  {
    id: 'no-image',
    label: 'ISSUE before any Issue Command',
    section: '4.1.2, ISSUE',
    why: '“Printing is not performed properly”, and a label “may not” be issued.',
    alternatives: [
      { value: 'nothing', label: 'Nothing moves' },
      { value: 'blank', label: 'A blank label is issued' },
    ],
    coping: 'The troubleshooter asks what came out before it blames a wire. A counted label may be blank.',
  },
  {
    id: 'head-open',
    label: 'The head is opened at rest',
    section: '4.1.2, PAUSING and ERROR',
    why: 'It is listed both as a pause and as an error.',
    alternatives: [
      { value: 'pause', label: 'A pause' },
      { value: 'error', label: 'An error' },
    ],
    coping: 'The troubleshooter goes by the display.',
  },
  {
    id: 'mode-e',
    label: 'PAUSE going off in issue mode E, with no new label',
    section: '4.1.3, mode E',
    why: 'It is not clear whether the host must ask for “the same” label again.',
    alternatives: [
      { value: 'repeats', label: 'Issues the last label again' },
      { value: 'waits', label: 'Waits for the host' },
    ],
    coping: 'Inkwire warns before it releases PAUSE, and the applicator cycle waits to see each label.',
  },
  {
    id: 'issue-inactive',
    label: 'ISSUE while inactive',
    section: '4.2.2, ISSUE',
    why: 'It is listed as ignored, yet is said to repeat a label that has been issued.',
    alternatives: [
      { value: 'ignored', label: 'Ignored' },
      { value: 'issues', label: 'Issues the last label again' },
    ],
    coping: TAKEN_ANYWAY,
  },
  {
    id: 'activate-pulse',
    label: 'When ACTIVATE acts',
    section: '4.2.2, ACTIVATE',
    why: '80 ms are enough. The specification does not say that less fails, or which edge counts.',
    alternatives: [
      { value: '80', label: 'Once it has been on for 80 ms' },
      { value: '40', label: 'Once it has been on for 40 ms' },
      { value: 'release', label: 'At the end of a pulse of 80 ms' },
    ],
    coping: 'A pulse accounts for a label until 1 s after its end, or after the reverse feed that it starts.',
  },
  {
    id: 'activate-held',
    label: 'ACTIVATE that stays on',
    section: '4.2.2, ACTIVATE',
    why: 'Only pulses are described.',
    alternatives: [
      { value: 'one', label: 'One label' },
      { value: 'repeats', label: 'Label after label' },
    ],
    coping: TAKEN_ANYWAY,
  },
  {
    id: 'activate-paused',
    label: 'ACTIVATE in a pause, or while a label waits to be taken',
    section: '4.2.2, ACTIVATE',
    why: 'These states are missing from the list of those that ignore it.',
    alternatives: [
      { value: 'dropped', label: 'Has no effect' },
      { value: 'kept', label: 'Is kept, and acts when the state ends' },
    ],
    coping:
      'The unused ACTIVATE is named first among the causes of the next issue. After 30 s that issue is also flagged, except with Listen only.',
  },
] as const satisfies readonly Variation[];

export type Readings = typeof READINGS;
