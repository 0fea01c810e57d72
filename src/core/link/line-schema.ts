import * as v from 'valibot';
import { BAUD_RANGE } from './line-settings';

/** Line settings as files and storage hold them. */
export const lineSchema = v.object({
  baudRate: v.pipe(v.number(), v.integer(), v.minValue(BAUD_RANGE.min), v.maxValue(BAUD_RANGE.max)),
  dataBits: v.picklist([7, 8]),
  parity: v.picklist(['none', 'odd', 'even']),
  stopBits: v.picklist([1, 2]),
  flow: v.picklist(['none', 'xon-xoff', 'rts-cts', 'dtr-dsr']),
});
