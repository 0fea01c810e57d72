import { XOFF, XON } from '../../../core/bytes/ascii';
import type { Signature } from '../../../features/identify/identify';
import { FAST_BAUD, LINE, START_UP_MS, STATUS, STATUS_REQUEST } from '../protocol/packet';
import { explainStatus, isAck, isError, isStatusShaped } from '../protocol/status';

/** Flow control, and what a spike on the line is read as. */
const IGNORED = [XON, XOFF, 0x00, 0xff];

export const signature: Signature = {
  lines: [LINE, { ...LINE, baudRate: FAST_BAUD }],
  request: STATUS_REQUEST,
  requestName: 'STX S',
  startUpMs: START_UP_MS,
  fit(reply) {
    if (reply.length <= STATUS_REQUEST.length && reply.at(-1) === STATUS)
      return { reading: 'An echo of the S, as in Monitor mode', usual: false };
    const [byte, ...more] = reply.filter((each) => !IGNORED.includes(each));
    if (byte === undefined || more.length > 0 || !isStatusShaped(byte)) return undefined;
    if (isAck(byte) || isError(byte)) return { reading: explainStatus(byte).title, usual: true };
    return { reading: 'A repeat of its last response, such as its version', usual: false };
  },
};
