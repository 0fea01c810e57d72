import { expect, test } from 'vitest';
import { changedInk } from '../../../../src/core/dots/changed-ink';

const sheet = (dots, xIn = 10) => ({
  patches: [{ columns: 4, rows: 2, dots: Uint8Array.from(dots), xIn, yIn: 1, pitchXIn: 1, pitchYIn: 1 }],
});
const before = sheet([1, 0, 0, 0, 0, 0, 0, 1]);

test.each([
  ['nothing', sheet([1, 0, 0, 0, 0, 0, 0, 1]), undefined],
  ['the columns that differ', sheet([1, 0, 2, 0, 0, 1, 0, 1]), { left: 11, top: 1, right: 13, bottom: 3 }],
  [
    'both places of a patch that moved',
    sheet([1, 0, 0, 0, 0, 0, 0, 1], 12),
    { left: 10, top: 1, right: 16, bottom: 3 },
  ],
  ['a patch that has gone', { patches: [] }, { left: 10, top: 1, right: 14, bottom: 3 }],
])('what must be painted again is %s', (_, after, box) => expect(changedInk(before, after)).toEqual(box));
