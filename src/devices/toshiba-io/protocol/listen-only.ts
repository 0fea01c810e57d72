import type { Lock } from '../../../core/protocol/device';
import { answerTo, MessageReader } from './firmata/messages';

/** Lets only whole questions through. Anything else, even half a message, could set a board's pin. */
export const LISTEN_LOCK: Lock = {
  reason: 'Listen only is on, so Inkwire drives nothing',
  allows(bytes) {
    let onlyAsks = true;
    const reader = new MessageReader('tx', (message) => (onlyAsks &&= answerTo(message) !== undefined));
    reader.push(0, bytes);
    reader.flush();
    return onlyAsks;
  },
};
