import type { Cable } from '../../manifest';
import drawingUrl from './cable.svg?no-inline';

export const cable: Cable = {
  drawingUrl,
  description: 'A serial cable joins an RS-232 adapter to COM1, for task 1, or to COM2, for task 2.',
  warnings: [
    'Check the port’s mode before you send. In Message look-up, an unknown name stops the printing.',
    'If there is no reply, try a null-modem adapter.',
  ],
  otherWay: 'For Ethernet, open the Network tab.',
};
